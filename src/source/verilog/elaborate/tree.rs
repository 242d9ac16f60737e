//! slang's syntax tree, as it prints it: every name resolved, and every expression with its type.

use serde::Deserialize;
use serde_json::Value;

use crate::source::verilog::text::LINE_ATTRIBUTE;

/// What slang identifies a symbol by.
pub(super) type Address = u64;

/// A symbol, a statement or an expression. One that is absent has no kind.
#[derive(Clone, Copy)]
pub(super) struct Node<'a>(pub &'a Value);

/// The tree at the start of `text`.
pub(in crate::source::verilog) fn parse(text: &str) -> serde_json::Result<Value> {
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    Value::deserialize(&mut reader)
}

impl<'a> Node<'a> {
    /// Looks through what slang wraps around an error that lcdgen tolerates.
    fn of(mut value: &'a Value) -> Self {
        while value["kind"] == "Invalid" && !value["child"].is_null() {
            value = &value["child"];
        }
        Self(value)
    }

    pub fn kind(self) -> &'a str {
        self.text("kind")
    }

    pub fn name(self) -> &'a str {
        self.text("name")
    }

    pub fn text(self, key: &str) -> &'a str {
        self.0[key].as_str().unwrap_or_default()
    }

    pub fn flag(self, key: &str) -> bool {
        self.0[key] == true
    }

    pub fn number(self, key: &str) -> u64 {
        self.0[key].as_u64().unwrap_or_default()
    }

    pub fn get(self, key: &str) -> Self {
        Self::of(&self.0[key])
    }

    pub fn optional(self, key: &str) -> Option<Self> {
        self.0.get(key).map(Self::of)
    }

    pub fn list(self, key: &str) -> impl DoubleEndedIterator<Item = Self> + Clone + use<'a> {
        let items = self.0[key].as_array().map_or(&[][..], Vec::as_slice);
        items.iter().map(Self::of)
    }

    /// The statements and expressions right below it.
    pub fn children(self) -> impl Iterator<Item = Self> + use<'a> {
        let members = self
            .0
            .as_object()
            .into_iter()
            .flatten()
            .filter(|it| it.0 != "attributes");
        let values = members.flat_map(|(_, it)| {
            it.as_array()
                .map_or(std::slice::from_ref(it), Vec::as_slice)
        });
        values.filter(|it| it.is_object()).map(Self::of)
    }

    pub fn address(self) -> Address {
        self.number("addr")
    }

    /// A link is the symbol's address, and then its name.
    pub fn link(self, key: &str) -> Option<(Address, &'a str)> {
        let (address, name) = self.text(key).split_once(' ')?;
        Some((address.parse().ok()?, name))
    }

    pub fn line(self) -> Option<u32> {
        let mut attributes = self.list("attributes");
        let mark = attributes.find(|it| it.name() == LINE_ATTRIBUTE)?;
        mark.text("value").parse().ok()
    }

    /// The expression under any conversions.
    pub fn unconverted(mut self) -> Self {
        while self.kind() == "Conversion" {
            self = self.get("operand");
        }
        self
    }
}
