//! What nextpnr cannot build. It does not say whose a latch is, and says nothing of the rest.

use crate::config::ConfigError;
use crate::netlist::json::{Cell, Module};

/// The first latch of `netlist`: its line, its signal and why it is one. `design` gives the netlist
/// before synthesis, if it is a user's.
pub fn first_latch(
    netlist: &Module,
    design: impl FnOnce() -> Option<Module>,
) -> Option<ConfigError> {
    let (_, latch) = (netlist.cells.0.iter()).find(|(_, cell)| cell.kind.starts_with("LD"))?;
    let explained = design().and_then(|design| {
        let mut origins = design.cells.0.iter().filter_map(|(_, cell)| match cell.kind.as_str() {
            "$dlatch" => Some((cell, "some path through its block leaves it unassigned. Assign it on every path, or in a clocked block")),
            "$aldff" | "$dffsr" => Some((cell, "its asynchronous reset does not give it one constant value. Make that reset synchronous")),
            _ => None,
        });
        // Synthesis removes some latches. Where a cell tells its origin, one that is left is named.
        let is_its = |place: &str| latch.attributes.src.split('|').any(|it| it == place);
        let (cell, reason) = (origins.clone().find(|it| is_its(&it.0.attributes.src))).or_else(|| origins.next())?;
        let name = design.net_names().remove(cell.port("Q").first()?)?;
        let (place, signal) = (&cell.attributes.src, name.split('[').next()?);
        Some(ConfigError::in_source(place, format!("`{signal}` needs a latch, which nextpnr cannot place: {reason}")))
    });
    let cause = format!("it has an {}, which nextpnr cannot place", latch.kind);
    explained.or(Some(ConfigError::new("the design", cause)))
}

/// nextpnr lacks the settings that join the halves of a RAMB36E1 bit by bit, or two of them.
pub fn first_broken_block_ram(netlist: &Module) -> Option<ConfigError> {
    let is_broken = |cell: &Cell| {
        let has_one_bit =
            |name| cell.number(&format!("{name}_A")) == 1 || cell.number(&format!("{name}_B")) == 1;
        let is_cascaded =
            |side| ["LOWER", "UPPER"].contains(&cell.text(&format!("RAM_EXTENSION_{side}")));
        cell.kind == "RAMB36E1"
            && (has_one_bit("READ_WIDTH")
                || has_one_bit("WRITE_WIDTH")
                || is_cascaded('A')
                || is_cascaded('B'))
    };
    let (name, cell) = netlist.cells.0.iter().find(|it| is_broken(&it.1))?;
    let cause = format!(
        "nextpnr cannot build the RAMB36E1 `{name}` one bit wide or cascaded. Use RAMB18E1s, or write the memory as an array"
    );
    Some(ConfigError::in_source(&cell.attributes.src, cause))
}
