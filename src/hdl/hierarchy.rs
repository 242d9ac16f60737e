//! A block's signals, children and code, copied out of rust-hdl as a plain tree.

use num_bigint::{BigInt, BigUint};
use rust_hdl::prelude::{
    Atom, AtomKind, Block, Probe, TypeDescriptor, TypeKind, Verilog, VerilogLiteral,
};

use super::description::{Docs, Leaf, code_of, take_docs};

pub(super) struct Instance {
    pub name: String,
    /// Without its number, if it is the only one of a `Vec`.
    pub short_name: String,
    pub signals: Vec<SignalInfo>,
    pub children: Vec<Instance>,
    pub code: Verilog,
    pub leaf: Option<Leaf>,
    pub docs: Docs,
}

pub(super) struct SignalInfo {
    /// As rust-hdl's syntax tree spells it, with `$` between the parts.
    pub name: String,
    pub id: usize,
    pub kind: AtomKind,
    pub width: usize,
    pub descriptor: TypeDescriptor,
    /// A constant's value, or a signal's before the first clock.
    pub value: BigUint,
}

impl SignalInfo {
    pub fn is_input(&self) -> bool {
        self.kind == AtomKind::InputParameter
    }

    pub fn is_signed(&self) -> bool {
        matches!(self.descriptor.kind, TypeKind::Signed(_))
    }
}

impl Instance {
    pub fn of(block: &dyn Block) -> Self {
        let mut builder = Builder::default();
        take_docs();
        block.accept("core", &mut builder);
        builder.open.pop().expect("every logic block opens a scope")
    }

    pub fn ports(&self) -> impl Iterator<Item = &SignalInfo> {
        self.signals
            .iter()
            .filter(|signal| signal.kind.is_parameter())
    }

    /// Itself and all that is in it, but for the leaves and the stock widgets.
    pub fn blocks(&self) -> Vec<&Instance> {
        let inner = self.children.iter().filter(|it| it.is_block());
        [self]
            .into_iter()
            .chain(inner.flat_map(Self::blocks))
            .collect()
    }

    pub fn is_block(&self) -> bool {
        self.leaf.is_none() && !matches!(self.code, Verilog::Custom(_))
    }

    /// Whether it is the same hardware as `other`.
    pub fn is_like(&self, other: &Instance) -> bool {
        let signal = |it: &SignalInfo| (it.name.clone(), it.kind, it.width, it.value.clone());
        let mut children = self.children.iter().zip(&other.children);
        (self.docs.kind, &self.leaf, self.children.len())
            == (other.docs.kind, &other.leaf, other.children.len())
            && self
                .signals
                .iter()
                .map(signal)
                .eq(other.signals.iter().map(signal))
            && children.all(|(one, other)| one.name == other.name && one.is_like(other))
            && format!("{:?}", self.code) == format!("{:?}", other.code)
    }

    /// What is said of a field or of one of its elements, or with no name, of the block.
    pub fn doc_of(&self, field: &str) -> Option<&'static str> {
        let field = field.split('$').next()?;
        Some(
            self.docs
                .paragraphs
                .iter()
                .find(|(name, _)| *name == field)?
                .1,
        )
    }
}

/// A literal's value. Its fields are private, so it is read back from its hexadecimal form.
pub(super) fn literal_value(literal: &VerilogLiteral) -> BigInt {
    let text = format!("{literal:x}");
    text.split_once("'h")
        .and_then(|(_, digits)| BigInt::parse_bytes(digits.as_bytes(), 16))
        .expect("rust-hdl prints a literal as WIDTH'hDIGITS")
}

#[derive(Default)]
struct Builder {
    open: Vec<Instance>,
    interfaces: Vec<String>,
}

impl Probe for Builder {
    fn visit_start_scope(&mut self, name: &str, node: &dyn Block) {
        let (code, leaf) = code_of(node);
        self.open.push(Instance {
            name: name.to_owned(),
            short_name: name.strip_suffix("$0").unwrap_or(name).to_owned(),
            signals: Vec::new(),
            children: Vec::new(),
            code,
            leaf,
            docs: take_docs(),
        });
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.interfaces.push(format!("{name}$"));
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let signal = SignalInfo {
            name: self.interfaces.concat() + name,
            id: atom.id(),
            kind: atom.kind(),
            width: atom.bits(),
            descriptor: atom.descriptor(),
            value: literal_value(&atom.verilog()).into_parts().1,
        };
        if let Some(instance) = self.open.last_mut() {
            instance.signals.push(signal);
        }
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.interfaces.pop();
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        // The outermost block stays, as the result.
        if let [.., _, _] = self.open[..] {
            let child = self.open.pop();
            let parent = self.open.len() - 1;
            let children = &mut self.open[parent].children;
            let is_second = child.as_ref().is_some_and(|it| it.name.ends_with("$1"));
            if let Some(first) = children.last_mut().filter(|_| is_second) {
                first.short_name = first.name.clone();
            }
            children.extend(child);
        }
    }
}
