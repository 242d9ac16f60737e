//! nextpnr cannot place a latch, and does not say whose it is.

use crate::config::ConfigError;
use crate::netlist::json::Module;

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
