//! nextpnr cannot place a latch, and does not say whose it is.

use crate::netlist::json::Module;
use crate::tools::lines;

/// The first latch of `netlist`: its signal, its line and why it is one. `log` is Yosys's.
pub fn first_latch(netlist: &Module, log: &str) -> Option<String> {
    let (_, latch) = (netlist.cells.0.iter()).find(|(_, cell)| cell.kind.starts_with("LD"))?;
    let log: Vec<&str> = lines(log).collect();
    let mut origins = log.windows(2).filter_map(|pair| {
        let reason = if pair[0].contains("Latch inferred") {
            "some path through its block leaves it unassigned. Assign it on every path, or in a clocked block"
        } else if pair[1].contains("$aldff") || pair[1].contains("$dffsr") || pair[1].contains("Async reset") {
            "its asynchronous reset does not give it one constant value. Make that reset synchronous"
        } else {
            return None;
        };
        // As in: for signal `\top.\q' from process `\top.$proc$top.v:4$3'
        let signal = pair[0].split_once(".\\")?.1.split_once(['\'', ' '])?.0;
        let place = pair[0].split_once("$proc$")?.1.split_once('\'')?.0;
        let place = place.rsplit_once('$')?.0;
        Some((place, signal, reason))
    });
    // Synthesis removes some latches. Where a cell tells its origin, one that is left is named.
    let is_its = |(place, ..): &(&str, _, _)| latch.attributes.src.contains(&format!("{place}."));
    Some(
        match origins.clone().find(is_its).or_else(|| origins.next()) {
            Some((place, signal, reason)) => {
                format!("{place}: `{signal}` needs a latch, which nextpnr cannot place: {reason}")
            }
            None => format!(
                "the design has an {}, which nextpnr cannot place",
                latch.kind
            ),
        },
    )
}
