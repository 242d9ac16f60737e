use rust_hdl::prelude::*;

use super::bar_gauge::BarGauge;
use super::by_cell;
use super::number_writer::NumberWriter;
use super::sample::Sample;
use super::word_table::WordTable;
use crate::blocks::{Optional, optional};
use crate::config::template::{Cell, Form, Slot, Template};
use crate::hdl::leaves::{FieldSelect, Tap};
use crate::hdl::{Fields, Register, Rom};
use crate::lcd::ScreenSource;

/// Which part answers for a cell.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Shows {
    Literal,
    Number,
    Character,
    Word,
    Bar,
}

/// A template as a screen.
///
/// A field is sampled when its first cell is asked for, and all its cells come from that sample.
/// The parts for numbers, words and bars are shared by all the fields, and absent if unused.
#[derive(DocumentedBlock, Defaults)]
pub(crate) struct Formatter {
    pub clock: Signal<In, Clock>,
    pub fields: Fields,
    pub screen: ScreenSource,
    shows: Rom<Shows>,
    /// A cell's fixed text; in a number, its point or its padding.
    literals: Rom<Bits<8>>,
    samples_here: Rom<Bit>,
    taps: Rom<Bits<8>>,
    select: FieldSelect,
    sample: Sample,
    /// This cell was being asked for in the last clock too.
    asked: Register<Bit>,
    numbers: Optional<NumberWriter>,
    words: Optional<WordTable>,
    bars: Optional<BarGauge>,
    has_characters: Constant<Bit>,
}

impl Shows {
    fn of(form: &Form) -> Self {
        match form {
            Form::Number(_) => Self::Number,
            Form::Characters(_) => Self::Character,
            Form::Words(_) => Self::Word,
            Form::Bar(_) => Self::Bar,
        }
    }
}

/// What is sampled at a cell of `slot`, if anything is. Each of a string's characters stands alone.
fn tap_at(
    &Slot {
        field,
        kind,
        ref form,
    }: &Slot,
    offset: usize,
) -> Option<Tap> {
    let whole = |signed| {
        (offset == 0).then_some(Tap {
            field,
            low: 0,
            width: kind.bits,
            signed,
        })
    };
    match form {
        Form::Characters(length) => Some(Tap {
            field,
            low: 8 * (length - 1 - offset),
            width: 8,
            signed: false,
        }),
        Form::Number(number) => whole(number.signed),
        Form::Words(_) | Form::Bar(_) => whole(kind.signed),
    }
}

impl Formatter {
    /// `padding` is the code that fills a number's unused cells.
    pub fn new(template: &Template, padding: u8) -> Self {
        let slot_of = |cell: &Cell| match *cell {
            Cell::Of { slot, offset } => Some((&template.slots[slot], offset)),
            Cell::Literal(_) => None,
        };
        let slots = || template.cells.iter().map(slot_of);
        let literal = |cell: &Cell| match (cell, slot_of(cell)) {
            (&Cell::Literal(code), _) => code,
            (
                _,
                Some((
                    Slot {
                        form: Form::Number(number),
                        ..
                    },
                    offset,
                )),
            ) => match number.place_at(offset) {
                None => b'.',
                Some(_) if number.zeros => b'0',
                Some(_) => padding,
            },
            _ => b' ',
        };
        let mut all_taps = Vec::new();
        let taps = by_cell(template, |slot, offset| {
            let tap = tap_at(slot, offset)?;
            if !all_taps.contains(&tap) {
                all_taps.push(tap);
            }
            all_taps
                .iter()
                .position(|known| *known == tap)
                .map(ToBits::to_bits)
        });
        let width = all_taps.iter().map(|tap| tap.width).fold(1, usize::max);
        let has = |shows| {
            template
                .slots
                .iter()
                .any(|slot| Shows::of(&slot.form) == shows)
        };
        with_defaults!(Formatter {
            fields: Fields::inputs(&template.shapes()),
            shows: Rom::new(
                slots().map(|slot| slot.map_or(Shows::Literal, |(slot, _)| Shows::of(&slot.form))),
            ),
            literals: Rom::of_text(template.cells.iter().map(literal)),
            samples_here: Rom::new(
                slots()
                    .map(|slot| slot.is_some_and(|(slot, offset)| tap_at(slot, offset).is_some())),
            ),
            taps,
            select: FieldSelect::new(&template.shapes(), all_taps),
            sample: Sample::new(width),
            numbers: optional(has(Shows::Number), || NumberWriter::new(template, width)),
            words: optional(has(Shows::Word), || WordTable::new(template)),
            bars: optional(has(Shows::Bar), || BarGauge::new(template)),
            has_characters: Constant::new(has(Shows::Character)),
        })
    }
}

impl Logic for Formatter {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sample, asked);
        self.shows.address.next = self.screen.position.val();
        self.literals.address.next = self.screen.position.val();
        self.samples_here.address.next = self.screen.position.val();
        self.taps.address.next = self.screen.position.val();
        for i in 0..self.fields.len() {
            self.select.fields[i].next = self.fields[i].val();
        }
        self.select.tap.next = self.taps.data.val();

        self.asked.d.next = self.screen.asking.val();
        self.sample.load.next =
            self.screen.asking.val() && !self.asked.q.val() && self.samples_here.data.val();
        self.sample.new_low.next = self.select.low_half.val();
        self.sample.new_high.next = self.select.high_half.val();
        self.sample.shift.next = false;
        self.sample.shift_in.next = false;

        self.screen.answered.next = self.asked.q.val();
        self.screen.character.next = self.literals.data.val();
        if self.has_characters.val() && self.shows.data.val() == Shows::Character {
            self.screen.character.next = bit_cast::<8, 32>(self.sample.low.val());
        }
        if let Some(words) = &mut self.words {
            words.position.next = self.screen.position.val();
            words.choice.next = bit_cast::<8, 32>(self.sample.low.val());
            if self.shows.data.val() == Shows::Word {
                self.screen.character.next = words.character.val();
            }
        }
        if let Some(bars) = &mut self.bars {
            bars.clock.next = self.clock.val();
            bars.position.next = self.screen.position.val();
            bars.run.next = self.asked.q.val() && self.shows.data.val() == Shows::Bar;
            bars.low.next = self.sample.low.val();
            bars.high.next = self.sample.high.val();
            bars.top_bit.next = self.sample.top_bit.val();
            if self.shows.data.val() == Shows::Bar {
                self.screen.character.next = bars.character.val();
                self.screen.answered.next = self.asked.q.val() && bars.done.val();
            }
        }
        if let Some(numbers) = &mut self.numbers {
            numbers.clock.next = self.clock.val();
            numbers.position.next = self.screen.position.val();
            numbers.start.next = self.sample.load.val() && self.shows.data.val() == Shows::Number;
            numbers.abort.next = !self.screen.asking.val();
            numbers.top_bit.next = self.sample.top_bit.val();
            self.sample.shift.next = numbers.shift.val();
            self.sample.shift_in.next = numbers.shift_in.val();
            self.screen.answered.next = self.screen.answered.val() && numbers.done.val();
            if self.shows.data.val() == Shows::Number && !numbers.blank.val() {
                self.screen.character.next = numbers.character.val();
            }
        }
    }
}
