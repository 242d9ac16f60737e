//! Variables and nets, and reading or writing one word of them.

use std::collections::HashSet;
use std::rc::Rc;

use super::frame::{Held, Slot, Timing, forget_from};
use super::literal::{number, small};
use super::logic::{Bits, Kind, resized, significant};
use super::tree::{Address, Node};
use super::types::{Range, Shape, Type};
use super::{Elaborator, Result};
use crate::config::quoted;
use crate::netlist::json::Net;
use crate::source::vhdl::{INNER_INSTANCE, is_generated};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Net,
    Static,
    /// It lasts for one run of its block or one call. A simulator keeps a static one for the next.
    Local {
        is_static: bool,
    },
}

pub(super) struct Variable<'a> {
    pub symbol: Node<'a>,
    /// From the top.
    pub path: String,
    pub role: Role,
    pub line: u32,
    /// Whether it is the user's own, and not a stand-in's or made from VHDL.
    pub is_written_by_user: bool,
    /// Whether the user gave it its name, in either language.
    pub is_named_by_user: bool,
    /// The unpacked ones. Words are numbered from the lowest index of each, the last the quickest.
    pub dimensions: Vec<Range>,
    pub words: usize,
    pub word: Rc<Type>,
    pub first_net: u32,
    /// Of all its words, or else empty.
    pub initial: Bits,
    pub memory: Option<usize>,
}

impl Variable<'_> {
    pub fn nets(&self, word: usize) -> impl Iterator<Item = Net> + use<> {
        let first = self.first_net + (word * self.word.width) as u32;
        (first..).take(self.word.width).map(Net)
    }

    pub fn initial_bit(&self, place: usize) -> Net {
        self.initial
            .get(place)
            .copied()
            .unwrap_or(self.word.blank())
    }

    pub fn initial_word(&self, word: usize) -> Bits {
        let places = (word * self.word.width..).take(self.word.width);
        places.map(|place| self.initial_bit(place)).collect()
    }

    /// Its path, without the module that lcdgen puts around an entity.
    pub fn name_from_top(&self) -> String {
        let parts = self.path.split('.').filter(|it| *it != INNER_INSTANCE);
        let path = Vec::from_iter(parts).join(".");
        path.strip_suffix(self.symbol.name())
            .map_or(path.clone(), |it| it.to_owned() + self.own_name())
    }

    /// GHDL puts the number of an unnamed process before each of its variables.
    pub fn own_name(&self) -> &str {
        let numbered = self
            .symbol
            .name()
            .split_once('_')
            .filter(|it| is_generated(it.0) && !self.is_written_by_user);
        numbered.map_or(self.symbol.name(), |it| it.1)
    }

    pub fn quoted_name(&self) -> String {
        quoted(self.own_name())
    }
}

pub(super) struct Memory {
    /// `None` for a table that lcdgen made of constants.
    pub variable: Option<usize>,
    pub width: usize,
    pub contents: Bits,
    /// With the clock of each, and whether its edge is the rising one.
    pub writes: Vec<(Net, bool, MemoryWrite)>,
}

pub(super) struct MemoryWrite {
    pub memory: usize,
    pub address: Bits,
    pub mask: Bits,
    pub data: Bits,
    pub is_late: bool,
}

/// What a first reading finds out about arrays. One becomes a memory if a signal indexes it, and
/// only a clock writes it. The rest are registers and wires.
#[derive(Default)]
pub(super) struct Survey {
    pub indexed: HashSet<Address>,
    pub unclocked: HashSet<Address>,
}

/// A word of an array, and when there is such a word.
pub(super) struct WordAddress {
    pub address: Bits,
    pub is_valid: Net,
}

impl<'a> Elaborator<'a> {
    pub(super) fn declare(&mut self, symbol: Node<'a>, path: String, role: Role) -> Result<usize> {
        let (mut word, mut dimensions) = (self.type_of(symbol)?, Vec::new());
        let bits = word.width;
        while let Shape::Unpacked(range, element) = word.shape.clone() {
            dimensions.push(range);
            word = element;
        }
        if matches!(word.shape, Shape::Text) {
            return self.refuse("a `string` is not hardware; use a vector of 8 bits a character");
        }
        self.check_size()?;
        let first_net = match role {
            Role::Local { .. } => Net::UNDEFINED.0,
            _ => self.logic.reserve(bits),
        };
        self.variables.push(Variable {
            symbol,
            path,
            role,
            line: self.logic.line,
            is_written_by_user: self.scope.is_written_by_user,
            is_named_by_user: self.scope.is_written_by_user
                || !(self.text.is_stand_in(self.scope.body.name()) || is_generated(symbol.name())),
            words: dimensions.iter().map(|it| it.count()).product(),
            dimensions,
            word,
            first_net,
            initial: Bits::new(),
            memory: None,
        });
        Ok(self.variables.len() - 1)
    }

    /// Runs `run`, and then drops the variables that it declared.
    pub(super) fn with_locals<T>(&mut self, run: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.variables.len();
        let result = run(self)?;
        forget_from(self.frame.slots(), outer);
        self.variables.truncate(outer);
        Ok(result)
    }

    pub(super) fn variable_at(&self, symbol: Address) -> Option<usize> {
        let is_local = |it: &(usize, &Variable)| matches!(it.1.role, Role::Local { .. });
        let mut locals = self.variables.iter().enumerate().rev().take_while(is_local);
        let local = locals.find(|(_, it)| it.symbol.address() == symbol);
        (local.map(|it| it.0)).or_else(|| self.statics.get(&symbol).copied())
    }

    /// The variable that `net` is a bit of, and which bit.
    pub(super) fn owner(&self, net: Net) -> Option<(&Variable<'a>, usize)> {
        let after = self.variables.partition_point(|it| it.first_net <= net.0);
        let variable = &self.variables[after.checked_sub(1)?];
        let place = (net.0 - variable.first_net) as usize;
        (!net.is_constant() && place < variable.words * variable.word.width)
            .then_some((variable, place))
    }

    /// Makes memories of the arrays that suit one. They have their initial values by now.
    pub(super) fn make_memories(&mut self, survey: &Survey) {
        for (index, variable) in self.variables.iter_mut().enumerate() {
            let symbol = variable.symbol.address();
            if survey.indexed.contains(&symbol) && !survey.unclocked.contains(&symbol) {
                variable.memory = Some(self.memories.len());
                let words = (0..variable.words).flat_map(|word| variable.initial_word(word));
                self.memories.push(Memory {
                    variable: Some(index),
                    width: variable.word.width,
                    contents: words.collect(),
                    writes: Vec::new(),
                });
            }
        }
    }

    /// The one of `words` at `address`. Many constants make a table, which is read in one step.
    pub(super) fn look_up(&mut self, words: &[Bits], address: &[Net]) -> Bits {
        const SHORTEST_TABLE: usize = 8;
        let (width, contents) = (words[0].len(), words.concat());
        if words.len() < SHORTEST_TABLE
            || contents
                .iter()
                .any(|&it| !it.is_constant() || it == Net::FLOATING)
        {
            return self.logic.pick(words, address);
        }
        let is_same =
            |it: &Memory| it.variable.is_none() && (it.width, &it.contents) == (width, &contents);
        let table = self.memories.iter().position(is_same).unwrap_or_else(|| {
            self.memories.push(Memory {
                variable: None,
                width,
                contents,
                writes: Vec::new(),
            });
            self.memories.len() - 1
        });
        let address = resized(address, address_bits(words.len()), false);
        self.logic.gate(Kind::Read(table), vec![address], width)
    }

    /// Whether this is the first reading, which only notes that a signal indexes the array.
    fn surveys(&mut self, variable: usize) -> bool {
        let (variable, Some(survey)) = (&self.variables[variable], &mut self.survey) else {
            return false;
        };
        let is_candidate = variable.role == Role::Static && self.frame.timing != Timing::Initial;
        survey
            .indexed
            .extend(is_candidate.then(|| variable.symbol.address()));
        is_candidate
    }

    pub(super) fn note_unclocked(&mut self, symbol: Address) {
        if let Some(survey) = &mut self.survey {
            survey.unclocked.insert(symbol);
        }
    }

    pub(super) fn read_word(&mut self, variable: usize, at: &WordAddress) -> Bits {
        let Variable { words, memory, .. } = self.variables[variable];
        let ty = self.variables[variable].word.clone();
        let value = match (memory, small(&at.address, false)) {
            _ if at.is_valid == Net::LOW => return vec![ty.blank(); ty.width],
            (Some(memory), _) => self.read_memory(memory, &at.address),
            (None, Some(word)) => self.read_slot(variable, (word as usize).min(words - 1)),
            (None, None) if self.surveys(variable) => self.logic.fresh(ty.width),
            (None, None) => {
                let words = Vec::from_iter((0..words).map(|word| self.read_slot(variable, word)));
                self.look_up(&words, &at.address)
            }
        };
        (self.logic).mux(at.is_valid, &vec![ty.blank(); ty.width], &value)
    }

    fn read_memory(&mut self, memory: usize, address: &[Net]) -> Bits {
        let width = self.memories[memory].width;
        let mut value = (self.logic).gate(Kind::Read(memory), vec![address.to_vec()], width);
        let is_done = |it: &&MemoryWrite| it.memory == memory && !it.is_late;
        for write in self.frame.writes.iter().filter(is_done) {
            let is_here = self.logic.equal(&write.address, address);
            let written = self.logic.blend(&write.mask, &value, &write.data);
            value = self.logic.mux(is_here, &value, &written);
        }
        value
    }

    fn read_slot(&mut self, variable: usize, word: usize) -> Bits {
        let slot = Slot {
            variable,
            word,
            is_late: false,
        };
        let held = self.held(slot);
        match (self.variables[variable].role, self.frame.timing) {
            (Role::Local { is_static }, _) => {
                if is_static && !held.assigned.contains(&Net::HIGH) {
                    self.note_stale(variable);
                }
                held.value.clone()
            }
            (_, Timing::Combinational) => {
                let outer = self.outer_value(slot);
                self.logic.blend(&held.assigned, &outer, &held.value)
            }
            _ => held.value.clone(),
        }
    }

    pub(super) fn note_stale(&mut self, variable: usize) {
        let name = self.variables[variable].quoted_name();
        self.note(
            "stale-local",
            format!("{name} is not set on every path. A simulator keeps its value from the last call, and hardware does not, so it is 0."),
        );
    }

    /// Stores the bits of `data` that are high in `mask`.
    pub(super) fn write_word(
        &mut self,
        variable: usize,
        at: &WordAddress,
        [data, mask]: [&[Net]; 2],
        is_late: bool,
    ) {
        let Variable { words, memory, .. } = self.variables[variable];
        if self.frame.timing == Timing::Combinational {
            self.note_unclocked(self.variables[variable].symbol.address());
        }
        let words = match (memory, small(&at.address, false)) {
            (Some(memory), _) => {
                let path = self.path();
                let is_written = self.logic.and(path, at.is_valid);
                let mask = self.masked(mask, is_written);
                return self.frame.writes.push(MemoryWrite {
                    memory,
                    address: at.address.clone(),
                    mask,
                    data: data.to_vec(),
                    is_late,
                });
            }
            (None, Some(word)) => word as usize..words.min(word as usize + 1),
            // One word stands for them all, so that the survey sees what writes the array.
            (None, None) if self.surveys(variable) => 0..1,
            (None, None) => 0..words,
        };
        for word in words {
            let here = number(word as i64, at.address.len());
            let is_here = self.logic.equal(&at.address, &here);
            let is_here = self.logic.and(is_here, at.is_valid);
            let mask = self.masked(mask, is_here);
            let slot = Slot {
                variable,
                word,
                is_late,
            };
            self.write_slot(slot, data, mask);
        }
    }

    fn masked(&mut self, mask: &[Net], enable: Net) -> Bits {
        let bit = |&bit: &Net| match bit {
            Net::HIGH => enable,
            _ => self.logic.and(bit, enable),
        };
        mask.iter().map(bit).collect()
    }

    fn write_slot(&mut self, mut slot: Slot, data: &[Net], mut mask: Bits) {
        let variable = &self.variables[slot.variable];
        let is_local = matches!(variable.role, Role::Local { .. });
        let late = Slot {
            is_late: true,
            ..slot
        };
        let is_overruled = |late: &Rc<Held>| {
            (mask.iter().zip(&late.assigned)).any(|it| *it.0 != Net::LOW && *it.1 != Net::LOW)
        };
        if is_local && std::mem::take(&mut slot.is_late) {
            let name = variable.quoted_name();
            self.note(
                "late-local",
                format!("{name} is set with `<=` in a task or function. A simulator passes its old value back, and synthesis the new one."),
            );
        } else if !slot.is_late && self.frame.find(late).is_some_and(is_overruled) {
            let name = variable.quoted_name();
            self.note(
                "mixed-assignments",
                format!("{name} is set with `=` after `<=`. The `<=` wins here, as in a simulator, but a vendor's tool may differ. Use one of the two."),
            );
        }
        // `q = q` only holds a latch closed.
        if self.frame.timing == Timing::Combinational && !is_local {
            let (outer, held) = (self.outer_value(slot), self.held(slot));
            for bit in (0..mask.len()).filter(|&bit| data[bit] == outer[bit]) {
                mask[bit] = if held.assigned[bit] == Net::LOW {
                    Net::LOW
                } else {
                    mask[bit]
                };
            }
        }
        let here = (significant(data) == 0, self.logic.line);
        let first = self
            .assigned_at
            .entry((slot.variable, self.item))
            .or_insert(here);
        if first.0 && !here.0 {
            *first = here;
        }
        let before = self.held(slot);
        let held = Held {
            value: self.logic.blend(&mask, &before.value, data),
            assigned: (self.logic).blend(&mask, &before.assigned, &number(-1, mask.len())),
        };
        self.frame.slots().insert(slot, Rc::new(held));
    }
}

pub(super) fn address_bits(words: usize) -> usize {
    words.next_power_of_two().ilog2().max(1) as usize
}
