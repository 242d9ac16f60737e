//! The only blocks with hand-written Verilog. All of a design's state lives in them.

mod byte_select;
mod counter;
mod field_register;
mod field_select;
mod history;
mod ram;
mod register;
mod rom;
pub(crate) mod state;

pub(crate) use byte_select::ByteSelect;
pub use counter::Counter;
pub(crate) use field_register::FieldRegister;
pub(crate) use field_select::{FieldSelect, Tap};
pub use ram::Ram;
pub use register::Register;
pub use rom::Rom;

use rust_hdl::prelude::{Synth, Verilog, Wrapper};

/// Opens each leaf's Verilog, so that the printer and the bench can tell ours from stock widgets.
const MARK: &str = "// Leaf: ";

fn leaf(kind: &str, body: &str) -> Verilog {
    Verilog::Wrapper(Wrapper {
        code: format!("{MARK}{kind}\n{body}"),
        cores: String::new(),
    })
}

/// The kind and the body of one of these leaves.
pub(super) fn recognise(code: &Verilog) -> Option<(&str, &str)> {
    match code {
        Verilog::Wrapper(wrapper) => wrapper.code.strip_prefix(MARK)?.split_once('\n'),
        _ => None,
    }
}

/// The bits of a value that is at most 32 wide.
fn encode<T: Synth>(value: T) -> u64 {
    value.verilog().as_usize() as u64
}

/// A port declared `declared` bits wide, of which a leaf uses the low `used`.
struct Narrowed {
    name: &'static str,
    declared: usize,
    used: usize,
}

impl Narrowed {
    fn new(name: &'static str, declared: usize, used: usize) -> Self {
        assert!(used <= declared, "`{name}` has {declared} bits, not {used}");
        Self {
            name,
            declared,
            used,
        }
    }

    fn low_bits(&self) -> String {
        if self.used == self.declared {
            self.name.to_owned()
        } else {
            format!("{}[{}:0]", self.name, self.used - 1)
        }
    }

    /// Tells a linter that the spare bits of this input are ignored on purpose.
    fn ignore_rest(&self) -> String {
        let Self {
            name,
            declared,
            used,
        } = self;
        if used == declared {
            String::new()
        } else {
            format!("wire unused_{name} = &{name}[{}:{used}];\n", declared - 1)
        }
    }

    /// Drives this output with `value`, and its spare bits with zeros.
    fn drive(&self, value: &str) -> String {
        match self.declared - self.used {
            0 => format!("assign {} = {value};\n", self.name),
            spare => format!("assign {} = {{{spare}'d0, {value}}};\n", self.name),
        }
    }
}
