//! The control registers side by side in a few words, which are quick to hash, compare and keep.

use crate::netlist::circuit::{Circuit, NodeId, WORD, ones};

/// Where one register is. None lies across two words.
#[derive(Clone, Copy)]
pub(super) struct Field {
    word: u32,
    shift: u8,
    width: u8,
}

impl Field {
    #[inline]
    pub fn of(self, control: &[u64]) -> u64 {
        control[self.word as usize] >> self.shift & ones(self.width)
    }

    #[inline]
    pub fn put(self, control: &mut [u64], value: u64) {
        control[self.word as usize] ^= (self.of(control) ^ value) << self.shift;
    }
}

pub(super) struct Packing {
    /// For each node that is a control register.
    fields: Vec<Option<Field>>,
    /// The register that each bit belongs to.
    owners: Vec<NodeId>,
}

impl Packing {
    pub fn new(circuit: &Circuit) -> Self {
        let (mut fields, mut owners) = (vec![None; circuit.nodes.len()], Vec::new());
        for register in circuit.controls.iter().map(|register| register.node) {
            let width = circuit.node(register).width;
            if owners.len() % WORD + usize::from(width) > WORD {
                owners.resize(owners.len().next_multiple_of(WORD), register);
            }
            let (word, shift) = ((owners.len() / WORD) as u32, (owners.len() % WORD) as u8);
            fields[register.index()] = Some(Field { word, shift, width });
            owners.resize(owners.len() + usize::from(width), register);
        }
        Self { fields, owners }
    }

    pub fn words(&self) -> usize {
        self.owners.len().div_ceil(WORD)
    }

    /// A counter has none.
    #[inline]
    pub fn field(&self, register: NodeId) -> Option<Field> {
        self.fields[register.index()]
    }

    /// The value of a register, which is 0 unless it is control.
    #[inline]
    pub fn value(&self, register: NodeId, control: &[u64]) -> u64 {
        self.field(register).map_or(0, |field| field.of(control))
    }

    /// The owner of the lowest of `bits` in a word.
    #[inline]
    pub fn owner(&self, word: usize, bits: u64) -> NodeId {
        self.owners[word * WORD + bits.trailing_zeros() as usize]
    }
}
