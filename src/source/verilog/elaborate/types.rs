//! Types, from the text that slang prints for them, such as `logic signed[7:0]$[0:3]`.

use std::rc::Rc;

use super::logic::Bits;
use super::tree::{Address, Node};
use super::{Elaborator, Result, literal};
use crate::config::quoted;
use crate::netlist::json::Net;
use crate::source::scan::token::run_of;

/// In one variable, a whole array included.
const MOST_BITS: usize = 1 << 26;

#[derive(Clone, Copy)]
pub(super) struct Range {
    pub left: i64,
    pub right: i64,
}

impl Range {
    pub fn low(self) -> i64 {
        self.left.min(self.right)
    }

    pub fn high(self) -> i64 {
        self.left.max(self.right)
    }

    pub fn count(self) -> usize {
        self.left.abs_diff(self.right) as usize + 1
    }

    pub fn is_ascending(self) -> bool {
        self.left < self.right
    }

    /// From left to right.
    pub fn indices(self) -> impl DoubleEndedIterator<Item = i64> {
        let step = if self.is_ascending() { 1 } else { -1 };
        (0..self.count() as i64).map(move |place| self.left + place * step)
    }
}

/// A value of any type is a row of bits, with its leftmost element or first field at the top.
#[derive(Clone, Default)]
pub(super) struct Type {
    pub width: usize,
    pub is_signed: bool,
    pub is_two_state: bool,
    pub shape: Shape,
    /// The values of an enumeration.
    pub members: Vec<Bits>,
    pub member_names: Vec<String>,
}

#[derive(Clone, Default)]
pub(super) enum Shape {
    #[default]
    Plain,
    /// The bits of an `f64`.
    Real,
    /// A `string`, which is as wide as its value.
    Text,
    Packed(Range, Rc<Type>),
    Unpacked(Range, Rc<Type>),
    Record(Vec<Field>),
}

#[derive(Clone)]
pub(super) struct Field {
    pub name: String,
    pub offset: usize,
    pub ty: Rc<Type>,
}

impl Type {
    pub fn is_real(&self) -> bool {
        matches!(self.shape, Shape::Real)
    }

    /// What an index ranges over, and the width of what it selects.
    pub fn elements(&self) -> (Range, usize) {
        match &self.shape {
            Shape::Packed(range, element) | Shape::Unpacked(range, element) => {
                (*range, element.width)
            }
            _ => {
                let left = self.width as i64 - 1;
                (Range { left, right: 0 }, 1)
            }
        }
    }

    /// The level of a bit that was never given one.
    pub fn blank(&self) -> Net {
        match self.is_two_state {
            true => Net::LOW,
            false => Net::UNDEFINED,
        }
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn type_of(&mut self, node: Node<'a>) -> Result<Rc<Type>> {
        self.type_named(node.text("type"))
    }

    fn type_named(&mut self, text: &'a str) -> Result<Rc<Type>> {
        if let Some(known) = self.types.get(text) {
            return Ok(known.clone());
        }
        let mut rest = text;
        let Some(ty) = self.read_type(&mut rest).filter(|_| rest.is_empty()) else {
            let name = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
            return self.refuse(format!("the type {} is not hardware", quoted(name)));
        };
        if ty.width > MOST_BITS {
            return self.refuse(format!("this has more than {MOST_BITS} bits"));
        }
        self.types.insert(text, ty.clone());
        Ok(ty)
    }

    fn read_type(&mut self, text: &mut &'a str) -> Option<Rc<Type>> {
        let word = take(text, |c| c.is_ascii_alphanumeric());
        let mut ty = match word {
            "struct" | "union" => Rc::new(self.read_record(text, word == "union")?),
            _ if word.starts_with(|c: char| c.is_ascii_digit()) => {
                eat(text, " ");
                self.linked_type(word.parse().ok()?, take_name(text))?
            }
            _ => Rc::new(built_in(word, text)?),
        };
        for is_packed in [true, false] {
            let ranges: Vec<_> = std::iter::from_fn(|| take_range(text)).collect();
            for range in ranges.into_iter().rev() {
                ty = Rc::new(Type {
                    width: ty.width.checked_mul(range.count())?,
                    is_signed: ty.is_signed && is_packed,
                    is_two_state: ty.is_two_state,
                    members: Vec::new(),
                    member_names: Vec::new(),
                    shape: match is_packed {
                        true => Shape::Packed(range, ty),
                        false => Shape::Unpacked(range, ty),
                    },
                });
            }
            eat(text, "$");
        }
        Some(ty)
    }

    /// Such as ` packed{logic rs;logic[7:0] data;}top.s$1`.
    fn read_record(&mut self, text: &mut &'a str, is_union: bool) -> Option<Type> {
        (eat(text, " packed") || !is_union).then_some(())?;
        let (is_signed, mut fields) = (eat(text, " signed"), Vec::new());
        eat(text, "{").then_some(())?;
        while !eat(text, "}") {
            let ty = self.read_type(text)?;
            let name = take(text, |c| c != ';').trim().to_owned();
            eat(text, ";").then_some(())?;
            let offset = 0;
            fields.push(Field { name, offset, ty });
        }
        take_name(text);
        let mut width = 0;
        for field in fields.iter_mut().rev() {
            field.offset = if is_union { 0 } else { width };
            width = width.max(field.offset + field.ty.width);
        }
        Some(Type {
            width,
            is_signed,
            is_two_state: fields.iter().all(|it| it.ty.is_two_state),
            shape: Shape::Record(fields),
            members: Vec::new(),
            member_names: Vec::new(),
        })
    }

    fn linked_type(&mut self, address: Address, name: &str) -> Option<Rc<Type>> {
        let symbol = self.symbols.get(&address).copied();
        let symbol = symbol.or_else(|| self.type_parameter(name))?;
        self.symbols.insert(address, symbol);
        match symbol.kind() {
            "TypeAlias" => self.type_named(symbol.text("target")).ok(),
            "TypeParameter" => self.type_of(symbol).ok(),
            "EnumType" => {
                let base = self.type_named(symbol.text("baseType")).ok()?;
                let members = symbol.list("members");
                let members = members.map(|it| literal::parse(it.text("value"), &base));
                let members = members.collect::<Option<_>>()?;
                Some(Rc::new(Type {
                    members,
                    member_names: symbol
                        .list("members")
                        .map(|it| it.name().to_owned())
                        .collect(),
                    ..Type::clone(&base)
                }))
            }
            _ => None,
        }
    }

    /// The tree leaves out the symbol that such as `fifo.T` links to, so that goes by its name.
    fn type_parameter(&self, path: &str) -> Option<Node<'a>> {
        let (module, name) = path.split_once('.')?;
        let mut scopes = std::iter::successors(Some(&self.scope), |it| it.parent.as_ref());
        let body = scopes.find(|it| it.body.name() == module)?.body;
        (body.list("members")).find(|it| it.kind() == "TypeParameter" && it.name() == name)
    }
}

fn built_in(word: &str, text: &mut &str) -> Option<Type> {
    let (width, is_signed, is_two_state, shape) = match word {
        "logic" | "reg" => (1, false, false, Shape::Plain),
        "bit" => (1, false, true, Shape::Plain),
        "byte" => (8, true, true, Shape::Plain),
        "shortint" => (16, true, true, Shape::Plain),
        "int" => (32, true, true, Shape::Plain),
        "longint" => (64, true, true, Shape::Plain),
        "integer" => (32, true, false, Shape::Plain),
        "time" => (64, false, false, Shape::Plain),
        "real" | "realtime" => (64, true, true, Shape::Real),
        "string" => (0, false, true, Shape::Text),
        "void" => (0, false, true, Shape::Plain),
        _ => return None,
    };
    Some(Type {
        width,
        is_signed: eat(text, " signed") || (!eat(text, " unsigned") && is_signed),
        is_two_state,
        shape,
        members: Vec::new(),
        member_names: Vec::new(),
    })
}

fn eat(text: &mut &str, start: &str) -> bool {
    text.strip_prefix(start).map(|rest| *text = rest).is_some()
}

fn take<'a>(text: &mut &'a str, wanted: impl Fn(char) -> bool) -> &'a str {
    let taken;
    (taken, *text) = text.split_at(run_of(text, wanted));
    taken
}

/// A name may hold a `$`, which also stands before unpacked dimensions.
fn take_name<'a>(text: &mut &'a str) -> &'a str {
    let mut length = run_of(text, |c| !" ;[".contains(c));
    length -= usize::from(text[..length].ends_with('$') && text[length..].starts_with('['));
    let name;
    (name, *text) = text.split_at(length);
    name
}

pub(super) fn take_range(text: &mut &str) -> Option<Range> {
    let (bounds, rest) = text.strip_prefix('[')?.split_once(']')?;
    let (left, right) = bounds.split_once(':')?;
    let (left, right) = (left.parse().ok()?, right.parse().ok()?);
    *text = rest;
    Some(Range { left, right })
}
