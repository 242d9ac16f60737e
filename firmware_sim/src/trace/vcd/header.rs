//! The declarations at the start of a VCD file.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::io::BufRead;

use super::words::Words;
use crate::trace::Error;
use crate::trace::error::excerpt;
use crate::trace::number::{Rate, Timescale};
use crate::trace::signal::{Hierarchy, Signal};
use crate::units::{split_unit, time_unit};

pub(super) struct Header {
    pub signals: Vec<Signal>,
    /// The identifier code of each signal. Several may share one.
    pub codes: Vec<String>,
    pub timescale: Timescale,
    /// If sigrok wrote the file from a capture, the rate of that.
    pub sample_rate: Option<Rate>,
}

impl Header {
    pub fn read(words: &mut Words<impl BufRead>) -> Result<Self, Error> {
        let mut hierarchy = Hierarchy::default();
        let (mut codes, mut timescale, mut sample_rate) = (Vec::new(), None, None);
        let mut declared = HashSet::new();
        loop {
            let (keyword, arguments) = declaration(words)?;
            match (keyword.as_str(), arguments.as_slice()) {
                ("$enddefinitions", _) => break,
                ("$scope", [.., name]) => hierarchy.enter(name)?,
                ("$upscope", _) => hierarchy.leave(),
                ("$var", [kind, ..]) if kind.contains("real") || kind == "string" => {}
                ("$var", [_, width, code, reference @ ..]) => {
                    let width = width
                        .parse()
                        .map_err(|_| words.error("a $var has no width"))?;
                    // Questa declares a scope again for each `vcd add` that reaches it.
                    let identity = declared.hasher().hash_one((hierarchy.scope(), &arguments));
                    if declared.insert(identity)
                        && hierarchy.declare(&reference.join(" "), width)?
                    {
                        codes.push(code.clone());
                    }
                }
                ("$var" | "$scope", _) => {
                    return Err(words.error(format_args!("a {keyword} is incomplete")));
                }
                ("$timescale", text) => {
                    let scale = parse_timescale(&text.concat());
                    timescale =
                        Some(scale.ok_or_else(|| words.error("the $timescale is not a time"))?);
                }
                ("$comment", [first, .., rate, unit]) if first == "Acquisition" => {
                    sample_rate = Rate::parse(&format!("{rate}{unit}"));
                }
                _ => {}
            }
        }
        Ok(Self {
            signals: hierarchy.signals,
            codes,
            timescale: timescale
                .ok_or_else(|| words.error("no $timescale says what the times mean"))?,
            sample_rate,
        })
    }

    pub fn code_of(&self, name: &str) -> Option<&[u8]> {
        let signal = self
            .signals
            .iter()
            .position(|signal| &*signal.name == name)?;
        Some(self.codes[signal].as_bytes())
    }
}

fn declaration(words: &mut Words<impl BufRead>) -> Result<(String, Vec<String>), Error> {
    const TRUNCATED: &str = "the file is truncated before its first value";
    if !words.advance()? {
        return Err(words.error(TRUNCATED));
    }
    if !words.word().starts_with(b"$") {
        return Err(words.error(format_args!(
            "expected a declaration, found {}",
            excerpt(words.word())
        )));
    }
    let keyword = String::from_utf8_lossy(words.word()).into_owned();
    let arguments = words.until_end()?.ok_or_else(|| words.error(TRUNCATED))?;
    Ok((keyword, arguments))
}

fn parse_timescale(text: &str) -> Option<Timescale> {
    let (count, unit) = split_unit(text);
    Timescale::new(count, time_unit(unit)?)
}
