//! Signals whose number, names and widths are chosen at run time.

use std::ops::{Index, IndexMut};

use num_bigint::BigUint;
use rust_hdl::core::signal::get_signal_id;
use rust_hdl::prelude::*;

/// Opens a field's type name, after which comes its own name, for the printer.
pub(super) const FIELD_MARK: &str = "field ";

/// The bits on a [`Field`]. Any `Bit`, `Bits<N>` or `Signed<N>` becomes one with `.into()`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FieldValue([u64; 5]);

impl FieldValue {
    pub(super) fn of(value: &BigUint) -> Self {
        let mut words = value.iter_u64_digits();
        Self(std::array::from_fn(|_| words.next().unwrap_or(0)))
    }

    /// `width` bits from `low` up, which must not cross a multiple of 64.
    pub(super) fn part(&self, low: usize, width: usize) -> u64 {
        self.0[low / 64] >> (low % 64) & u64::MAX >> (64 - width)
    }
}

impl<const N: usize> From<Bits<N>> for FieldValue {
    fn from(bits: Bits<N>) -> Self {
        const { assert!(N <= 320, "a field has at most 320 bits") };
        let mut words = [0; 5];
        match N {
            ..=64 => words[0] = bits.to_u64(),
            _ => {
                (0..N).for_each(|bit| words[bit / 64] |= u64::from(bits.get_bit(bit)) << (bit % 64))
            }
        }
        Self(words)
    }
}

impl<const N: usize> From<Signed<N>> for FieldValue {
    fn from(signed: Signed<N>) -> Self {
        signed.inner().into()
    }
}

impl From<Bit> for FieldValue {
    fn from(bit: Bit) -> Self {
        Bits::<1>::from(bit).into()
    }
}

/// One signal of [`Fields`]. Assign to `next`, as with a `Signal`.
pub struct Field {
    pub next: FieldValue,
    value: FieldValue,
    changed: bool,
    connected: bool,
    id: usize,
    kind: AtomKind,
    name: String,
    width: usize,
}

impl Field {
    pub(crate) fn val(&self) -> FieldValue {
        self.value
    }
}

impl Logic for Field {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.connected = true;
    }
}

impl Atom for Field {
    fn bits(&self) -> usize {
        self.width
    }

    fn connected(&self) -> bool {
        self.connected
    }

    fn changed(&self) -> bool {
        self.changed
    }

    fn kind(&self) -> AtomKind {
        self.kind
    }

    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor {
            name: format!("{FIELD_MARK}{}", self.name),
            kind: TypeKind::Bits(self.width),
        }
    }

    fn vcd(&self) -> VCDValue {
        let bits = (0..self.width)
            .rev()
            .map(|bit| (self.value.part(bit, 1) == 1).into());
        VCDValue::Vector(bits.collect())
    }

    fn id(&self) -> usize {
        self.id
    }

    fn verilog(&self) -> VerilogLiteral {
        self.value.0[0].into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}

/// A template's inputs, by name or by number. In a block's `update`:
///
/// ```text
/// self.screen.fields["temp"].next = self.temperature.val().into();
/// ```
///
/// The printer refuses a signal whose width is not the field's.
pub struct Fields(Vec<Field>);

impl Fields {
    pub(crate) fn inputs(shapes: &[(String, usize)]) -> Self {
        Self::new(shapes, AtomKind::InputParameter)
    }

    pub(super) fn new(shapes: &[(String, usize)], kind: AtomKind) -> Self {
        let field = |(name, width): &(String, usize)| Field {
            next: FieldValue::default(),
            value: FieldValue::default(),
            changed: false,
            connected: false,
            id: get_signal_id(),
            kind,
            name: name.clone(),
            width: *width,
        };
        Self(shapes.iter().map(field).collect())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    fn number_of(&self, name: &str) -> usize {
        let found = self.0.iter().position(|field| field.name == name);
        found.unwrap_or_else(|| panic!("the template has no field `{name}`"))
    }
}

impl Index<usize> for Fields {
    type Output = Field;

    fn index(&self, number: usize) -> &Field {
        &self.0[number]
    }
}

impl IndexMut<usize> for Fields {
    fn index_mut(&mut self, number: usize) -> &mut Field {
        &mut self.0[number]
    }
}

impl Index<&str> for Fields {
    type Output = Field;

    fn index(&self, name: &str) -> &Field {
        &self[self.number_of(name)]
    }
}

impl IndexMut<&str> for Fields {
    fn index_mut(&mut self, name: &str) -> &mut Field {
        let number = self.number_of(name);
        &mut self[number]
    }
}

impl Logic for Fields {
    fn update(&mut self) {}
}

impl Block for Fields {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        for field in &mut self.0 {
            field.changed = std::mem::replace(&mut field.value, field.next) != field.next;
        }
    }

    fn has_changed(&self) -> bool {
        self.0.iter().any(|field| field.changed)
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        for (number, field) in self.0.iter().enumerate() {
            probe.visit_atom(&format!("{name}${number}"), field);
        }
    }
}
