//! How to connect the display, and what to measure before programming.

use super::board::{drawing, notes};
use crate::board::{Desk, Family, Pin, Pinout, Volts};
use crate::hdl::Role;

/// The pins of a module that do not go to the FPGA.
struct Supply {
    vdd: &'static str,
    contrast: &'static str,
    backlight: &'static str,
    /// What a multimeter shows on VDD and VO.
    readings: &'static str,
}

const FIVE_VOLTS: Supply = Supply {
    vdd: "5 V, not the board's 3.3 V",
    contrast: "contrast: 10 kΩ to 5 V and 1 kΩ to ground, or a potentiometer",
    backlight: "backlight: 5 V through 100 Ω",
    readings: "about 4.9 V on VDD and 0.4 to 0.9 V on VO",
};

const THREE_VOLTS: Supply = Supply {
    vdd: "3.3 V; 5 V only for a module behind a level shifter",
    contrast: "contrast: a potentiometer between VDD and ground",
    backlight: "backlight: VDD through 100 Ω",
    readings: "the supply on VDD and less than 1 V on VO",
};

const BLOCKS: &str = "\
Before programming, expect one row of dark blocks: powered, and not yet initialised.
Some modules show none until they are started. Some, made for 3.3 V or for the cold, stay blank
at any setting until VO is below 0 V: they need a negative supply for the contrast.";

const THRESHOLD: &str = "\
An HD44780 at 5 V takes the FPGA's 3.3 V for a 1. An ST7066U, which many modules have instead, is
only sure to from 3.5 V. If yours drops or garbles characters, put a 74HCT buffer in the wires or
a diode in series with VDD, or use a 3.3 V module.";

const READ_WARNING: &str = "\
The FPGA's pins do not tolerate 5 V, and a 5 V display drives its data pins when R/W is high.
Pull R/W to ground with 4.7 kΩ: until the FPGA is programmed, nothing else holds it low.";

const PULL_UPS: &str = "\
A backpack pulls SDA and SCL up to its own supply, and the FPGA's pins do not tolerate 5 V.
Put a bidirectional level shifter in both wires, or take the backpack's two 4.7 kΩ pull-ups off
and fit new ones to 3.3 V. At 5 V a PCF8574 is only sure of a 1 from 3.5 V, so prefer the shifter.";

const BACKPACK: &str = "\
The backpack's trimmer sets the contrast, and its jumper must be on for the backlight.";

const TWO_CHIPS: &str = "\
Most 40x4 modules number their pins like this, but go by the names on yours.";

const SUPPLY_PINS: &str = "\
Go by the labels on your own module for pins 1 and 2. Most have VSS on pin 1, but some, such as the
SC1602BS, have VDD there, and a reversed supply can destroy them.";

const DONE: &str = "\
DONE lights when the FPGA starts. The open tools write no CRC, so it does not show that every bit
arrived intact.";

/// A pin of the display: its name, and the role and bit of its port or else where it goes.
type Row = (&'static str, Result<(Role, usize), &'static str>);

pub fn guide(desk: &Desk, pins: &Pinout, volts: Volts) -> String {
    let supply = match volts {
        Volts::Five => FIVE_VOLTS,
        Volts::ThreePointThree => THREE_VOLTS,
    };
    let ready_made = desk
        .wiring
        .ready_made
        .as_ref()
        .filter(|_| desk.moves.is_empty());
    let what = ready_made.map_or("a bare module, wired as below.", String::as_str);
    let has = |role| pins.port(role).is_some();
    let (has_backpack, has_two_chips) = (has(Role::Scl), has(Role::E2));
    let ready_made = ready_made.filter(|_| !has_backpack);
    let (what, rows) = match has_backpack {
        true => (
            "a module with an I²C backpack, wired as below.",
            backpack(&supply),
        ),
        false => (what, module(pins, &supply)),
    };
    let mut text = format!("{}: {what}\n\n", desk.wiring.name);
    text += &table(&rows, pins, ready_made.is_some());
    for (pin, level) in &desk.wiring.held {
        let (place, level) = (&pin.package_pin, u8::from(*level));
        text += &format!("Every design also holds {pin} (FPGA pin {place}) at {level}.\n");
    }

    let is_on_board = ready_made.is_some() && desk.wiring.volts.is_some();
    let readings = format!(
        "With the power on, a multimeter from ground should show 0 V on the display's VSS,\n{}.",
        supply.readings
    );
    if ready_made.is_none() {
        text += &connectors(desk, pins, &rows);
    }
    let advice = [
        (has_two_chips, TWO_CHIPS),
        (
            ready_made.is_none() && !has_backpack && !has_two_chips,
            SUPPLY_PINS,
        ),
        (has_backpack && volts == Volts::Five, PULL_UPS),
        (has_backpack, BACKPACK),
        (
            ready_made.is_none() && !has_backpack && !has_two_chips,
            readings.as_str(),
        ),
        (!is_on_board, BLOCKS),
        (
            !is_on_board && !has_backpack && volts == Volts::Five,
            THRESHOLD,
        ),
        (!is_on_board && has(Role::Rw), READ_WARNING),
        (desk.board.fpga.family == Family::Xc7, DONE),
    ];
    text.extend(
        advice
            .iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, it)| format!("\n{it}\n")),
    );
    text + &notes(&desk.board)
}

/// The four pins of a backpack.
fn backpack(supply: &Supply) -> Vec<Row> {
    vec![
        ("GND", Err("ground")),
        ("VCC", Err(supply.vdd)),
        ("SDA", Ok((Role::Sda, 0))),
        ("SCL", Ok((Role::Scl, 0))),
    ]
}

/// All 16 pins of a module, or the 18 of a 40x4.
fn module(pins: &Pinout, supply: &Supply) -> Vec<Row> {
    let mut rows = vec![
        ("VSS", Err("ground")),
        ("VDD", Err(supply.vdd)),
        ("VO", Err(supply.contrast)),
        ("RS", Ok((Role::Rs, 0))),
        (
            "R/W",
            pins.port(Role::Rw).map(|_| (Role::Rw, 0)).ok_or("ground"),
        ),
        ("E", Ok((Role::E, 0))),
    ];
    // A 4-bit bus uses the upper half of the data pins.
    let unused = 8 - pins.port(Role::Data).map_or(0, |port| port.pins.len());
    for (line, name) in ["D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7"]
        .into_iter()
        .enumerate()
    {
        let bit = line.checked_sub(unused);
        rows.push((name, bit.map(|bit| (Role::Data, bit)).ok_or("ground")));
    }
    if pins.port(Role::E2).is_some() {
        // It starts from D7, and ends with the supply.
        rows.reverse();
        rows.swap(12, 13);
        rows.extend([("E2", Ok((Role::E2, 0))), ("NC", Err("nothing"))]);
    }
    rows.extend([("A", Err(supply.backlight)), ("K", Err("ground"))]);
    rows
}

/// The port bit and the pin that a row goes to.
fn wire<'a>((_, to): &Row, pins: &'a Pinout) -> Option<(String, &'a Pin)> {
    let (role, bit) = to.ok()?;
    pins.port(role)?.bits().nth(bit)
}

fn table(rows: &[Row], pins: &Pinout, is_ready_made: bool) -> String {
    let labels = rows
        .iter()
        .filter_map(|row| Some(wire(row, pins)?.1.label.len()));
    let width = labels.fold(5, usize::max);
    let lines = (1..).zip(rows).map(|(number, row)| {
        let to = match wire(row, pins) {
            Some((bit, pin)) => format!("{pin:width$} FPGA pin {:4} {bit}", pin.package_pin),
            None if is_ready_made => "nothing to wire".to_owned(),
            None => row.1.err().unwrap_or_default().to_owned(),
        };
        format!("{number:3}  {:4}  {to}\n", row.0)
    });
    format!("pin  name  goes to\n{}", String::from_iter(lines))
}

/// Each connector that the display is on, with the display's name for each wire.
fn connectors(desk: &Desk, pins: &Pinout, rows: &[Row]) -> String {
    let name_on = |pin: &Pin| {
        let row = rows
            .iter()
            .find(|row| wire(row, pins).is_some_and(|(_, own)| own == pin));
        row.map(|&(name, _)| name)
    };
    let connectors = desk.board.connectors.iter();
    let used = connectors.filter(|connector| connector.pins().any(|pin| name_on(pin).is_some()));
    let draw = |connector| drawing(connector, |pin| name_on(pin).unwrap_or(".").to_owned());
    used.map(|connector| format!("\n{}", draw(connector)))
        .collect()
}
