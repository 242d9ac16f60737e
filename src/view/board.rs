//! Boards, and their connectors, as text.

use crate::board::{Board, Connector, Contact, Description, Layout, Pin, Wiring};
use crate::hdl::Role;

/// A line for each board.
pub fn listing(boards: &[Board]) -> String {
    let row = |board: &Board| {
        let facts = [
            board.name(),
            &board.title,
            &board.fpga.vendor_part,
            &board.clock.to_string(),
        ];
        facts.map(str::to_owned).to_vec()
    };
    columns(&Vec::from_iter(boards.iter().map(row)), "")
}

/// All that the board's file says.
pub fn description(board: &Board) -> String {
    let Description {
        title, fpga, clock, ..
    } = &**board;
    let mut text = format!(
        "{board}: {title}, with the {} at {clock}\n\n",
        fpga.vendor_part
    );
    let chip = format!("{} {}", fpga.device, fpga.package);
    let idcode = fpga.idcode.map(|code| format!(", IDCODE {code:#010x}"));
    let chip = vec![
        "device".to_owned(),
        chip.trim_end().to_owned() + &idcode.unwrap_or_default(),
    ];
    let controls = Role::all().map(|role| (role.name(), board.pins(role)));
    let ports = board.ports.iter().map(|(name, pins)| (&**name, &**pins));
    let rows = (controls.chain(ports).filter(|(_, pins)| !pins.is_empty()))
        .map(|(name, pins)| vec![name.escape_debug().to_string(), listed(pins)]);
    text += &columns(&Vec::from_iter([chip].into_iter().chain(rows)), "");

    if !board.digits.is_empty() {
        text += &format!("\nIt has {} seven-segment digits.\n", board.digits.len());
    }
    text += "\nWirings, the default first:\n";
    let rows = board
        .wirings
        .iter()
        .map(|each| vec![each.name.clone(), wires(each)]);
    text += &columns(&Vec::from_iter(rows), "  ");
    for connector in &board.connectors {
        text += &format!("\n{}", drawing(connector, |pin| pin.package_pin.clone()));
    }
    text + &notes(board)
}

pub(super) fn notes(board: &Board) -> String {
    let paragraphs = board.notes.iter().map(|note| format!("\n{note}\n"));
    paragraphs.collect()
}

/// Each pin under both its names.
fn listed(pins: &[Pin]) -> String {
    let named = pins.iter().map(|pin| {
        let low = if pin.active_low { ", active low" } else { "" };
        format!("{pin} ({}{low})", pin.package_pin)
    });
    named.collect::<Vec<_>>().join(" ")
}

fn wires(wiring: &Wiring) -> String {
    let roles = Role::all().filter(|&role| wiring.has(role));
    let wires = roles.map(|role| {
        let labels: Vec<_> = wiring.pins(role).iter().map(|pin| &*pin.label).collect();
        format!("{} {}", role.name(), labels.join(" "))
    });
    let held = (wiring.held.iter()).map(|(pin, level)| format!("{pin} at {}", u8::from(*level)));
    wires.chain(held).collect::<Vec<_>>().join(", ")
}

/// The connector with what `on` says beside each signal.
pub(super) fn drawing(connector: &Connector, on: impl Fn(&Pin) -> String) -> String {
    let cell = |(index, contact): (usize, &Contact)| {
        let (label, what) = match contact {
            Contact::Signal(pin) if pin.label != connector.label(index) => {
                (pin.to_string(), on(pin))
            }
            Contact::Signal(pin) => ((index + 1).to_string(), on(pin)),
            Contact::Other(word, _) => ((index + 1).to_string(), (*word).to_owned()),
        };
        format!("{label:>2} {what}")
    };
    let cells: Vec<_> = connector.contacts.iter().enumerate().map(cell).collect();
    let (view, rows): (_, Vec<Vec<_>>) = match connector.layout {
        Layout::OneRow => ("", cells.chunks(1).map(<[_]>::to_vec).collect()),
        Layout::TwoRows => (", from above", cells.chunks(2).map(<[_]>::to_vec).collect()),
        Layout::Pmod => {
            let mirrored = |row: &[String]| row.iter().rev().cloned().collect();
            (
                ", looking into the socket",
                cells.chunks(6).map(mirrored).collect(),
            )
        }
    };
    format!("{}{view}:\n{}", connector.name, columns(&rows, "  | "))
}

/// Each row on a line, with its cells under those of the others.
fn columns(rows: &[Vec<String>], indent: &str) -> String {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let lines = rows.iter().map(|row| {
        let cells = row.iter().enumerate();
        let line =
            String::from_iter(cells.map(|(column, cell)| format!("{cell:0$}  ", width(column))));
        format!("{indent}{}\n", line.trim_end())
    });
    lines.collect()
}
