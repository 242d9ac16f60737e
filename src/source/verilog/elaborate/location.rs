//! Which bits a name with its selects means, to read them or to write them.

use super::literal::{self, joined, number, small};
use super::logic::{Bits, is_constant, resized, significant};
use super::storage::{WordAddress, address_bits};
use super::tree::Node;
use super::types::{Range, Shape, Type};
use super::{Elaborator, Result};
use crate::config::quoted;
use crate::hdl::flat::Operator;
use crate::netlist::json::Net;

#[derive(Clone)]
pub(super) enum Location {
    /// The result of an expression, or nothing that exists. A write to it is lost.
    Value(Bits),
    /// A variable, with an index for some of its unpacked dimensions.
    Words(usize, Vec<Index>),
    Part {
        whole: Box<Location>,
        offset: Offset,
        width: usize,
    },
    /// The first is at the top.
    Joined(Vec<Location>),
}

#[derive(Clone)]
pub(super) struct Index {
    /// How far it is above the dimension's lowest.
    position: Bits,
    /// Whether it lost high bits, as it does in synthesis.
    is_cut: bool,
}

impl Index {
    pub fn at(position: usize) -> Self {
        Self {
            position: number(position as i64, 32),
            is_cut: false,
        }
    }
}

/// In bits, from the bottom of the whole.
#[derive(Clone)]
pub(super) enum Offset {
    Fixed(i64),
    /// Counted from `margin` bits below the whole, since a part may hang over that end.
    Moving {
        distance: Bits,
        margin: usize,
    },
}

impl<'a> Elaborator<'a> {
    pub(super) fn locate(&mut self, node: Node<'a>) -> Result<Location> {
        match node.kind() {
            "NamedValue" | "HierarchicalValue" => self.locate_name(node),
            "ElementSelect" | "RangeSelect" => self.locate_select(node),
            "MemberAccess" => {
                let (record, name) = (self.type_of(node.get("value"))?, node.link("member"));
                let fields = match &record.shape {
                    Shape::Record(fields) => &fields[..],
                    _ => &[],
                };
                let Some(field) = fields
                    .iter()
                    .find(|it| Some(&*it.name) == name.map(|it| it.1))
                else {
                    return self.unsupported("this member");
                };
                Ok(Location::Part {
                    whole: self.locate(node.get("value"))?.into(),
                    offset: Offset::Fixed(field.offset as i64),
                    width: field.ty.width,
                })
            }
            "Concatenation" => {
                let parts = node.list("operands").map(|it| self.locate(it));
                Ok(Location::Joined(parts.collect::<Result<_>>()?))
            }
            _ => Ok(Location::Value(self.evaluate(node)?)),
        }
    }

    /// The left side of an assignment.
    pub(super) fn locate_target(&mut self, node: Node<'a>) -> Result<Location> {
        match node.kind() {
            "Concatenation" => {
                let parts = node.list("operands").map(|it| self.locate_target(it));
                Ok(Location::Joined(parts.collect::<Result<_>>()?))
            }
            "NamedValue" | "HierarchicalValue" | "ElementSelect" | "RangeSelect"
            | "MemberAccess" => self.locate(node),
            _ => self.unsupported("this target of an assignment"),
        }
    }

    fn locate_name(&mut self, node: Node<'a>) -> Result<Location> {
        let (address, name) = node.link("symbol").unwrap_or_default();
        if let Some(variable) = self.variable_at(address) {
            return Ok(Location::Words(variable, Vec::new()));
        } else if let Some(value) = self.parameters.get(&address) {
            return Ok(Location::Value(value.clone()));
        }
        let symbol = self.symbols.get(&address).copied().unwrap_or(node);
        if let Some(signal) = symbol.optional("explicitConnection") {
            return self.locate(signal);
        } else if let Some(variable) =
            (symbol.link("internalSymbol")).and_then(|it| self.variable_at(it.0))
        {
            return Ok(Location::Words(variable, Vec::new()));
        }
        let ty = self.type_of(node)?;
        let texts = [node.text("constant"), symbol.text("value")];
        match texts.iter().find_map(|text| literal::parse(text, &ty)) {
            Some(value) => {
                self.parameters.insert(address, value.clone());
                Ok(Location::Value(value))
            }
            None => self.unsupported(&format!("this use of {}", quoted(name))),
        }
    }

    fn locate_select(&mut self, node: Node<'a>) -> Result<Location> {
        let (whole, ty) = (node.get("value"), self.type_of(node)?);
        let (whole, whole_type) = (self.locate(whole)?, self.type_of(whole)?);
        if matches!(whole_type.shape, Shape::Text) {
            return self.unsupported("an index into a `string`");
        }
        let (range, stride) = whole_type.elements();
        let count = (ty.width / stride) as i64;
        // Which index is given, and how far the rightmost selected element is above it.
        let (key, step) = match (node.text("selectionKind"), range.is_ascending()) {
            ("", _) => ("selector", 0),
            ("Simple", _) => ("right", 0),
            ("IndexedUp", true) => ("left", count - 1),
            ("IndexedDown", false) => ("left", 1 - count),
            _ => ("left", 0),
        };
        let index = self.signed_value(node.get(key))?;
        if is_constant(&index) && small(&index, true).is_none() {
            return Ok(Location::Value(vec![ty.blank(); ty.width]));
        }
        Ok(match (whole, &whole_type.shape) {
            (Location::Words(variable, indices), Shape::Unpacked(..)) => {
                let leftward = if range.is_ascending() { -1 } else { 1 };
                let elements = (0..count).rev().map(|place| {
                    let index = self.shifted(&index, step + place * leftward);
                    let index = self.array_index(&index, range);
                    Location::Words(variable, [&indices[..], &[index]].concat())
                });
                let mut elements: Vec<_> = elements.collect();
                match key {
                    "selector" => elements.remove(0),
                    _ => Location::Joined(elements),
                }
            }
            (Location::Value(table), Shape::Unpacked(..)) if count == 1 && !is_constant(&index) => {
                let mut words: Vec<_> = table.chunks(stride).map(<[Net]>::to_vec).collect();
                if range.is_ascending() {
                    words.reverse();
                }
                let position = self.array_index(&index, range).position;
                Location::Value(self.look_up(&words, &position))
            }
            (whole, _) => Location::Part {
                whole: whole.into(),
                offset: self.offset(&index, step, &whole_type, ty.width),
                width: ty.width,
            },
        })
    }

    /// An index as a signed number, with no more bits than it needs for that.
    fn signed_value(&mut self, node: Node<'a>) -> Result<Bits> {
        let (value, ty) = (self.evaluate(node)?, self.type_of(node)?);
        let value = resized(&value, value.len() + 1, ty.is_signed);
        Ok(resized(
            &value,
            value.len().min(significant(&value) + 1),
            false,
        ))
    }

    /// The signed `index` plus `step`, with room for the result and for its negative.
    fn shifted(&mut self, index: &[Net], step: i64) -> Bits {
        let width = index
            .len()
            .max(address_bits(step.unsigned_abs() as usize + 1) + 1)
            + 2;
        (self.logic).operate(
            Operator::Add,
            &resized(index, width, true),
            &number(step, width),
            true,
        )
    }

    fn array_index(&mut self, index: &[Net], range: Range) -> Index {
        let needed = address_bits(range.high().max(0) as usize + 1);
        let is_cut = !is_constant(index) && range.low() >= 0 && significant(index) > needed;
        let index = match is_cut {
            true => resized(&index[..needed], needed + 1, false),
            false => index.to_vec(),
        };
        let position = self.shifted(&index, -range.low());
        // A negative position must lie past the end of any dimension.
        let width = position.len().max(address_bits(range.count()) + 1);
        let position = resized(&position, width, true);
        Index { position, is_cut }
    }

    fn offset(&mut self, index: &[Net], step: i64, whole: &Type, width: usize) -> Offset {
        let (range, stride) = whole.elements();
        let direction = if range.is_ascending() { -1 } else { 1 };
        if let Some(index) = small(index, true) {
            let elements = (index + step - range.right) * direction;
            return Offset::Fixed(
                elements
                    .saturating_mul(stride as i64)
                    .clamp(-1 << 48, 1 << 48),
            );
        }
        let start = (step - range.right) * direction;
        let is_inside = direction == 1 && start >= 0 && index.last() == Some(&Net::LOW);
        let margin = if is_inside { 0 } else { width - stride };
        let mut elements = resized(index, index.len() + 1, true);
        if range.is_ascending() {
            elements = self.logic.negate(&elements);
        }
        let elements = self.shifted(&elements, start + (margin / stride) as i64);
        // As an unsigned distance, a negative one must shift everything out.
        let bits =
            elements.len().max(address_bits(whole.width + margin) + 1) + address_bits(stride);
        let [elements, stride] = [resized(&elements, bits, true), number(stride as i64, bits)];
        let distance = self
            .logic
            .operate(Operator::Multiply, &elements, &stride, false);
        Offset::Moving { distance, margin }
    }

    pub(super) fn width_of(&self, location: &Location) -> usize {
        match location {
            Location::Value(bits) => bits.len(),
            Location::Words(variable, indices) => {
                let variable = &self.variables[*variable];
                let rest = variable.dimensions[indices.len()..].iter();
                rest.fold(variable.word.width, |width, it| width * it.count())
            }
            Location::Part { width, .. } => *width,
            Location::Joined(parts) => parts.iter().map(|it| self.width_of(it)).sum(),
        }
    }

    /// The elements of an array from left to right, or `None` for a single word.
    fn elements(&self, variable: usize, indices: &[Index]) -> Option<Location> {
        let range = self.variables[variable].dimensions.get(indices.len())?;
        let element = |index: i64| {
            let index = Index::at((index - range.low()) as usize);
            Location::Words(variable, [indices, &[index]].concat())
        };
        Some(Location::Joined(range.indices().map(element).collect()))
    }

    fn word_address(&mut self, variable: usize, indices: &[Index]) -> WordAddress {
        let variable = &self.variables[variable];
        let width = address_bits(variable.words);
        let (mut address, mut is_valid) = (number(0, width), Net::HIGH);
        for (Index { position, .. }, range) in indices.iter().zip(&variable.dimensions) {
            let count = range.count() as i64;
            let is_inside = (self.logic).less(position, &number(count, position.len()), false);
            is_valid = self.logic.and(is_valid, is_inside);
            let first =
                (self.logic).operate(Operator::Multiply, &address, &number(count, width), false);
            address = (self.logic).operate(
                Operator::Add,
                &first,
                &resized(position, width, false),
                false,
            );
        }
        WordAddress { address, is_valid }
    }

    pub(super) fn fetch(&mut self, location: &Location) -> Bits {
        match location {
            Location::Value(bits) => bits.clone(),
            Location::Words(variable, indices) => match self.elements(*variable, indices) {
                Some(elements) => self.fetch(&elements),
                None => {
                    let at = self.word_address(*variable, indices);
                    self.read_word(*variable, &at)
                }
            },
            Location::Joined(parts) => joined(parts.iter().map(|it| self.fetch(it)).collect()),
            Location::Part {
                whole,
                offset,
                width,
            } => {
                let whole = self.fetch(whole);
                match offset {
                    Offset::Fixed(offset) => window(&whole, *offset, *width, Net::UNDEFINED),
                    Offset::Moving { distance, margin } => {
                        let padded = [vec![Net::LOW; *margin], whole].concat();
                        let moved =
                            self.logic
                                .operate(Operator::ShiftRight, &padded, distance, false);
                        resized(&moved, *width, false)
                    }
                }
            }
        }
    }

    pub(super) fn assign(&mut self, location: &Location, value: &[Net], is_late: bool) {
        let width = self.width_of(location);
        let [data, mask] = [resized(value, width, false), number(-1, width)];
        self.store(location, [&data, &mask], is_late);
    }

    fn store(&mut self, location: &Location, [data, mask]: [&[Net]; 2], is_late: bool) {
        match location {
            _ if significant(mask) == 0 => {}
            Location::Value(_) => {}
            Location::Words(variable, indices) => match self.elements(*variable, indices) {
                Some(elements) => self.store(&elements, [data, mask], is_late),
                None => {
                    if indices.iter().any(|it| it.is_cut) {
                        let name = self.variables[*variable].quoted_name();
                        self.note(
                            "index-wraps",
                            format!("the index is wider than {name} needs. A simulator ignores a write past the end, but in hardware it wraps round and changes another word."),
                        );
                    }
                    let at = self.word_address(*variable, indices);
                    self.write_word(*variable, &at, [data, mask], is_late);
                }
            },
            Location::Joined(parts) => {
                let mut end = data.len();
                for part in parts {
                    let span = end - self.width_of(part)..end;
                    end = span.start;
                    self.store(part, [data, mask].map(|it| &it[span.clone()]), is_late);
                }
            }
            Location::Part { whole, offset, .. } => {
                let width = self.width_of(whole);
                let [data, mask] = [data, mask].map(|bits| match offset {
                    Offset::Fixed(offset) => window(bits, -offset, width, Net::LOW),
                    Offset::Moving { distance, margin } => {
                        let padded = resized(bits, margin + width, false);
                        self.logic
                            .operate(Operator::ShiftLeft, &padded, distance, false)[*margin..]
                            .to_vec()
                    }
                });
                self.store(whole, [&data, &mask], is_late);
            }
        }
    }
}

/// `width` bits from `start` on, with `outside` for those that there are not.
fn window(bits: &[Net], start: i64, width: usize, outside: Net) -> Bits {
    let bit = |place: i64| bits.get(usize::try_from(place).ok()?).copied();
    ((start..).take(width).map(|it| bit(it).unwrap_or(outside))).collect()
}
