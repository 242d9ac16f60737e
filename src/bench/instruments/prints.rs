//! What a design's `$display`s and `$write`s print.

use firmware_sim::Time;
use num_bigint::{BigInt, BigUint};

use super::Lead;
use crate::bench::{BenchError, Device};
use crate::netlist::{Piece, Print};

#[derive(Default)]
pub struct Prints {
    /// Each with what its tap last held, and how often it has run.
    statements: Vec<(Print, Lead, BigUint, usize)>,
    /// A line each, or as much of one as was written at one time.
    pub lines: Vec<(Time, String)>,
    is_line_open: bool,
}

impl Prints {
    /// Of one statement. One that runs in every cycle would be all that the run does.
    pub const MOST_RUNS: usize = 10_000;

    pub fn new(statements: impl Iterator<Item = (Print, Lead)>) -> Self {
        let statements = statements.map(|(print, lead)| (print, lead, BigUint::ZERO, 0));
        Self {
            statements: statements.collect(),
            ..Self::default()
        }
    }

    pub fn is_cut_short(&self) -> bool {
        self.statements.iter().any(|it| it.3 == Self::MOST_RUNS)
    }

    pub(super) fn look(&mut self, device: &mut dyn Device, now: Time) -> Result<(), BenchError> {
        let mut text = String::new();
        for (print, lead, last, runs) in self
            .statements
            .iter_mut()
            .filter(|it| it.3 < Self::MOST_RUNS)
        {
            let held = lead.read(device);
            let has_run = match print.tap.edge {
                Some(_) => held.bit(0) != last.bit(0),
                None => held.bit(0) && held != *last,
            };
            if has_run {
                text += &printed(&print.pieces, &held >> 1, now);
                *runs += 1;
            }
            if print.is_once || *runs == Self::MOST_RUNS {
                lead.mute(device, true)?;
                *runs += usize::from(print.is_once) * (Self::MOST_RUNS + 1);
            }
            *last = held;
        }
        for piece in text.split_inclusive('\n') {
            let begun = self.lines.pop_if(|it| self.is_line_open && it.0 == now);
            self.lines.push((
                now,
                begun.unwrap_or_default().1 + piece.trim_end_matches('\n'),
            ));
            self.is_line_open = !piece.ends_with('\n');
        }
        Ok(())
    }
}

fn printed(pieces: &[Piece], mut bits: BigUint, now: Time) -> String {
    const TIME_COLUMNS: usize = 20;
    let piece = |piece: &Piece| match *piece {
        Piece::Text(ref text) => text.clone(),
        Piece::Time(columns) => format!("{:1$}", now.as_ns(), columns.unwrap_or(TIME_COLUMNS)),
        Piece::Value {
            width,
            is_signed,
            form,
            columns,
            is_padded_with_zeros,
        } => {
            let span = BigUint::from(1_u8) << width;
            let value = &bits % &span;
            bits >>= width;
            let in_radix = |bits_each: usize| {
                let digits = if columns == Some(0) {
                    0
                } else {
                    width.div_ceil(bits_each)
                };
                (
                    format!("{:0>digits$}", value.to_str_radix(1 << bits_each)),
                    0,
                )
            };
            let (text, usual) = match form {
                'b' => in_radix(1),
                'o' => in_radix(3),
                'h' | 'x' => in_radix(4),
                'c' => (char::from(value.to_bytes_le()[0]).to_string(), 0),
                's' => (
                    String::from_utf8_lossy(&value.to_bytes_be())
                        .trim_start_matches('\0')
                        .replace('\0', " "),
                    width.div_ceil(8),
                ),
                _ if is_signed => {
                    let below = if value.bit(width as u64 - 1) {
                        span.clone()
                    } else {
                        BigUint::ZERO
                    };
                    (
                        (BigInt::from(value) - BigInt::from(below)).to_string(),
                        (span >> 1_u8).to_string().len() + 1,
                    )
                }
                _ => (value.to_string(), (span - 1_u8).to_string().len()),
            };
            match columns.unwrap_or(usual) {
                columns if is_padded_with_zeros => format!("{text:0>columns$}"),
                columns => format!("{text:>columns$}"),
            }
        }
    };
    pieces.iter().map(piece).collect()
}
