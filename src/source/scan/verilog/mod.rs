//! Verilog and SystemVerilog, as far as they can be read with no tool.

pub(crate) mod constant;
pub(crate) mod lexer;
pub(crate) mod outline;

use self::constant::Constants;
pub(crate) use self::lexer::{added, filled, tokens};
pub(crate) use self::outline::units;
use super::unit::Unit;

/// Each port's name, the keyword of its direction, and its width if it is a vector.
pub(crate) fn port_kinds(module: &Unit) -> Vec<(&str, &str, Option<u64>)> {
    let (tokens, constants) = (&module.tokens, Constants::of(&module.tokens, true));
    let kinds: Vec<_> = (outline::port_declarations(tokens).into_iter())
        .map(|(name, direction, bracket)| (name, direction, constants.width(tokens, bracket)))
        .collect();
    let kind_of = |port: &String| kinds.iter().find(|kind| kind.0 == port).copied();
    module.ports.iter().filter_map(kind_of).collect()
}
