//! What is wrong with a netlist, if a pin depends on it. A loop's counter that two blocks share is not.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use super::{Netlist, outputs};
use crate::config::ConfigError;
use crate::config::quoted;
use crate::netlist::json::{Cell, Net};

/// A cell that stands for what cannot be built. It has a `CAUSE`, or else is one of two drivers,
/// with the place of the `OTHER`.
pub(crate) const FAULT: &str = "$fault";

pub(crate) fn two_drivers(name: &str, other: impl Display) -> String {
    format!(
        "{name} is driven from two places, here and at {other}; assign it in one `always` block or one `assign`"
    )
}

impl Netlist {
    /// Keeps what a pin or a vendor's cell depends on, unless there is a fault in that.
    pub(super) fn drop_unread_cells(&mut self) -> Result<(), ConfigError> {
        let cells = self.cells.iter().enumerate();
        let drivers: HashMap<_, _> = (cells.clone())
            .flat_map(|(index, cell)| outputs(cell).map(move |net| (net, index)))
            .collect();
        let pins = self
            .pins
            .iter()
            .flatten()
            .flat_map(|it| [it.level, it.driven]);
        let mut open = Vec::from_iter(pins.filter_map(|net| drivers.get(&net).copied()));
        open.extend(cells.filter(|it| super::is_vendors(it.1)).map(|it| it.0));

        let mut is_read = vec![false; self.cells.len()];
        while let Some(index) = open.pop() {
            let cell = &self.cells[index];
            if cell.kind == FAULT {
                let cause = match cell.text("CAUSE") {
                    "" => two_drivers(&quoted(self.name_of(cell.port("Y")[0])), cell.text("OTHER")),
                    cause => cause.to_owned(),
                };
                return Err(ConfigError::in_source(&cell.attributes.src, cause));
            } else if !std::mem::replace(&mut is_read[index], true) {
                let nets = cell.connections.values().flatten();
                open.extend(
                    nets.filter_map(|net| drivers.get(net))
                        .filter(|&&it| !is_read[it]),
                );
            }
        }
        let mut is_read = is_read.into_iter();
        self.unread
            .extend(self.cells.extract_if(.., |_| is_read.next() != Some(true)));
        Ok(())
    }

    /// Brings those cells back, to be looked at. Returns the nets that depend on a fault among them.
    pub(crate) fn keep_unread_cells(&mut self) -> HashSet<Net> {
        self.cells.append(&mut self.unread);
        let mut faulty = HashSet::new();
        loop {
            let is_faulty = |it: &&Cell| {
                it.kind == FAULT
                    || (!faulty.is_empty()
                        && it
                            .connections
                            .values()
                            .flatten()
                            .any(|it| faulty.contains(it)))
            };
            let found = HashSet::from_iter(self.cells.iter().filter(is_faulty).flat_map(outputs));
            if found.len() == faulty.len() {
                return faulty;
            }
            faulty = found;
        }
    }
}
