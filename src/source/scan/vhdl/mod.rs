//! VHDL, as far as it can be read with no tool.

pub(crate) mod lexer;
pub(crate) mod outline;
