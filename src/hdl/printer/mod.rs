//! Prints rust-hdl's syntax tree as Verilog that means what the Rust means.
//!
//! rust-hdl's own emitter copies expressions as text, so Verilog's width and precedence rules
//! change their meaning. Here every expression has its Rust width, and every signal is one
//! `assign`, which leaves no room for a latch, an X or a simulator race. What cannot be printed
//! faithfully is refused by name.

mod expr;
mod expressions;
mod library;
mod module;
mod names;
mod scope;
mod shell;
mod statements;

pub(super) use shell::Tie;

use super::hierarchy::Instance;
use super::port::Port;
use crate::config::verilog_name::{NameError, check_name};

/// Why a design has no faithful Verilog.
#[derive(Debug, thiserror::Error)]
#[error("cannot write `{path}` as Verilog: {problem}")]
pub struct PrintError {
    path: String,
    problem: Problem,
}

#[derive(Debug, thiserror::Error)]
enum Problem {
    #[error("`{0}` is not assigned on every path, which would make a latch")]
    Latch(String),
    #[error("nothing drives `{0}`")]
    Undriven(String),
    #[error("`{0}` is read before it is assigned")]
    ReadTooEarly(String),
    #[error("`{0}` is not a signal, a state or a `Constant` (a Rust `const` must become one)")]
    UnknownName(String),
    #[error("`{0}` cannot be assigned here")]
    NotAssignable(String),
    #[error("the index in `{0}` is known only at run time; use a `Rom` or a `match`")]
    RunTimeIndex(String),
    #[error("arithmetic in a bit offset is ambiguous; put the offset in a signal first")]
    OffsetArithmetic,
    #[error("an expression of {found} bits stands where {wanted} are needed; use `bit_cast`")]
    Width { found: usize, wanted: usize },
    #[error("the width of an expression cannot be told; put it in a signal first")]
    UnknownWidth,
    #[error("`{0}` is bidirectional; only a top's own pads may be")]
    Bidirectional(String),
    #[error("`{0}` has an initial value that its Verilog lacks; use `Register::new`")]
    LostInitialValue(String),
    #[error("a stock memory's unfilled words are X in Verilog; use lcdgen's `Rom` or `Ram`")]
    StockMemory,
    #[error("it has no `#[hdl_gen]` and no Verilog of its own")]
    NoVerilog,
    #[error("two ports are named `{0}`")]
    PortTwice(String),
    #[error("one of its ports has the same name; give the top another")]
    TopIsPort,
    #[error(
        "`{}` is kept for the names of inner modules; give the top a name without it",
        library::SEPARATOR
    )]
    SeparatorInTop,
    #[error(transparent)]
    Name(#[from] NameError),
}

impl Problem {
    fn at(self, path: &str) -> PrintError {
        PrintError {
            path: path.replace('$', "_"),
            problem: self,
        }
    }
}

pub(super) fn print(
    top: &str,
    core: &Instance,
    ports: &[Port],
    ties: &[Tie],
) -> Result<String, PrintError> {
    check_name(top).map_err(|error| Problem::from(error).at(top))?;
    if top.contains(library::SEPARATOR) {
        return Err(Problem::SeparatorInTop.at(top));
    }
    let mut library = library::Library::new(top);
    let core_module = library.add(core, top)?;
    let shell =
        shell::print(top, core, &core_module, ports, ties).map_err(|problem| problem.at(top))?;
    Ok(format!(
        "{}\n`default_nettype none\n\nmodule {top} {shell}\n{}`default_nettype wire\n",
        shell::port_table(ports),
        library.text(),
    ))
}

/// A name from the syntax tree, as it stood in the Rust.
fn rust_name(name: &str) -> String {
    name.replace('$', ".")
}
