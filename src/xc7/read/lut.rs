//! A slice's LUT, as logic, as memory or as a shift register. It has two halves of 32 bits: O5 reads
//! the low one, and O6 the one that its sixth input picks.

use std::ops::Range;

use super::slice::Slice;
use super::tracer::Tracer;
use crate::xc7::gates::{Drive, Net, Table};

impl<'a> Slice<'a> {
    pub fn o5(self, tracer: &mut Tracer<'a>, letter: char) -> Net {
        self.look_up(tracer, letter, Net::LOW)
    }

    pub fn o6(self, tracer: &mut Tracer<'a>, letter: char) -> Net {
        let is_logic = !self.is(tracer, letter, "RAM") && !self.is(tracer, letter, "SRL");
        let half = match is_logic && !self.contents(tracer, letter).reads(5) {
            true => Net::LOW,
            false => self.pin(tracer, &format!("{letter}6")),
        };
        self.look_up(tracer, letter, half)
    }

    /// The last stage of a shift register.
    pub fn shifted_out(self, tracer: &mut Tracer<'a>, letter: char) -> Net {
        match self.is(tracer, letter, "SRL") {
            true => {
                let stages = self.stages(tracer, letter);
                tracer.circuit.logic.state(stages.end - 1)
            }
            false => self.cannot_explain(tracer, "a shift out of", &format!("{letter}LUT")),
        }
    }

    fn is(self, tracer: &Tracer, letter: char, setting: &str) -> bool {
        self.has(tracer, &format!("{letter}LUT.{setting}"))
    }

    fn contents(self, tracer: &Tracer, letter: char) -> Table {
        let name = self.feature(&format!("{letter}LUT.INIT"));
        let ones = (0..64).filter(|&index| tracer.features.bit(self.tile, &name, index));
        Table(ones.map(|index| 1 << index).sum())
    }

    fn address(self, tracer: &mut Tracer<'a>, letter: char, inputs: Range<usize>) -> Vec<Net> {
        (inputs.map(|input| self.pin(tracer, &format!("{letter}{}", input + 1)))).collect()
    }

    fn look_up(self, tracer: &mut Tracer<'a>, letter: char, half: Net) -> Net {
        let (cells, inputs) = match ["RAM", "SRL"].map(|mode| self.is(tracer, letter, mode)) {
            [false, false] => return self.logic(tracer, letter, half),
            [true, false] => (self.memory(tracer, letter), 0..5),
            [false, true] => (self.stages(tracer, letter), 1..5),
            _ => return self.cannot_explain(tracer, "the mode of", &format!("{letter}LUT")),
        };
        let mut address = self.address(tracer, letter, inputs);
        address.push(half);
        tracer.circuit.read(cells, &address)
    }

    /// An input that only the other half reads is not followed, as it could look like a loop.
    fn logic(self, tracer: &mut Tracer<'a>, letter: char, half: Net) -> Net {
        let whole = self.contents(tracer, letter);
        let table = half.level().map_or(whole, |level| whole.holding(5, level));
        let mut inputs = [Net::LOW, Net::LOW, Net::LOW, Net::LOW, Net::LOW, half];
        for input in (0..5).filter(|&input| table.reads(input)) {
            inputs[input] = self.pin(tracer, &format!("{letter}{}", input + 1));
        }
        tracer.circuit.logic.lut(table, &inputs)
    }

    fn memory(self, tracer: &mut Tracer<'a>, letter: char) -> Range<usize> {
        let Table(contents) = self.contents(tracer, letter);
        let firsts = (0..64).map(|cell| contents >> cell & 1 == 1);
        tracer.storage(self.lut_name(letter), firsts, move |tracer, cells| {
            // A memory of two or four LUTs is written where the wide multiplexers would read it.
            let banks = [("WA7USED", "CX", "AC"), ("WA8USED", "BX", "AB")];
            let mut bank = Vec::new();
            for (feature, pin, high_letters) in banks {
                if self.has(tracer, feature) {
                    // It is as if the LUT held the first words, with these bits low.
                    let is_high = high_letters.contains(letter);
                    bank.push(self.pin(tracer, pin).inverted_if(is_high));
                }
            }
            for (cells, drive) in self.halves(tracer, letter, cells) {
                let address = self.address(tracer, 'D', 0..cells.len().ilog2() as usize);
                (tracer.circuit).write(cells, &[address, bank.clone()].concat(), drive);
            }
        })
    }

    /// Each stage takes two bits of the LUT.
    fn stages(self, tracer: &mut Tracer<'a>, letter: char) -> Range<usize> {
        let contents = self.contents(tracer, letter);
        if contents.reads(0) {
            (tracer.circuit).doubt(format!("the initial contents of {}", self.lut_name(letter)));
        }
        let firsts = (0..32).map(|stage| contents.0 >> (2 * stage + 1) & 1 == 1);
        tracer.storage(self.lut_name(letter), firsts, move |tracer, cells| {
            for (cells, drive) in self.halves(tracer, letter, cells) {
                tracer.circuit.shift(cells, drive);
            }
        })
    }

    fn lut_name(self, letter: char) -> String {
        format!("{}.{}", self.tile, self.feature(&format!("{letter}LUT")))
    }

    /// What writes `cells`: one input for them all, or one for each half.
    fn halves(
        self,
        tracer: &mut Tracer<'a>,
        letter: char,
        cells: Range<usize>,
    ) -> Vec<(Range<usize>, Drive)> {
        let enable = ["WE", "CE"][usize::from(self.has(tracer, "WEMUX.CE"))];
        let drive = Drive {
            clock: self.clock(tracer),
            enable: self.pin(tracer, enable),
            data: self.data_in(tracer, letter),
            ..Drive::default()
        };
        if !self.is(tracer, letter, "SMALL") {
            return vec![(cells, drive)];
        }
        let data = self.pin(tracer, &format!("{letter}X"));
        let middle = cells.start + cells.len() / 2;
        vec![
            (cells.start..middle, drive),
            (middle..cells.end, Drive { data, ..drive }),
        ]
    }

    /// A LUT's own data pin, or else what a later one takes or shifts out.
    fn data_in(self, tracer: &mut Tracer<'a>, letter: char) -> Net {
        let is_own = self.is(tracer, letter, &format!("DI1MUX.{letter}I"));
        match (letter..='D').nth(1).filter(|_| !is_own) {
            None => self.pin(tracer, &format!("{letter}I")),
            Some(next) if self.is(tracer, letter, "SRL") => self.shifted_out(tracer, next),
            Some('B') => self.data_in(tracer, 'B'),
            Some(_) => self.pin(tracer, "DI"),
        }
    }
}
