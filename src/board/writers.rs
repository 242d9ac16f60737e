//! A pinout as the constraints of each family.

use super::{Board, Family, Pin, Pinout, Placed, Pull};
use crate::hdl::Role;

impl Family {
    /// What opens a comment in its constraints.
    pub fn comment(self) -> &'static str {
        if self == Self::Gowin { "//" } else { "#" }
    }
}

impl Pinout {
    /// A paragraph for each port, in the format of `board`'s family. Where that format cannot give
    /// the clock's rate, Quartus has it from an SDC file, and nextpnr from its command line.
    pub fn constraints(&self, board: &Board) -> String {
        let paragraphs: Vec<_> = self.0.iter().map(|port| paragraph(port, board)).collect();
        paragraphs.join("\n")
    }
}

impl super::Description {
    /// Rounded down, which asks more of a design and never less.
    pub(crate) fn period_ns(&self) -> String {
        format!("{:.3}", self.clock.period_ps() as f64 / 1e3)
    }
}

fn paragraph(port: &Placed, board: &Board) -> String {
    let family = board.fpga.family;
    let labels: Vec<_> = port.pins.iter().map(|pin| pin.label.as_str()).collect();
    let mut text = format!(
        "{} {}: {}\n",
        family.comment(),
        port.name,
        labels.join(", ")
    );
    for (bit, pin) in port.bits() {
        text += &match family {
            Family::Xc7 => xdc(&bit, pin),
            Family::Ice40 => pcf(&bit, pin),
            Family::Gowin => cst(&bit, pin),
            Family::Intel => qsf(&bit, pin),
            Family::Spartan => ucf(&bit, pin),
        };
    }
    if port.role == Some(Role::Clock) {
        let (name, period) = (&port.name, board.period_ns());
        text += &match family {
            Family::Xc7 => format!(
                "create_clock -period {period} [get_ports {}]\n",
                target(name)
            ),
            Family::Ice40 => format!("set_frequency {name} {}\n", board.clock.hz() as f64 / 1e6),
            Family::Spartan => format!("NET \"{name}\" PERIOD = {period} ns HIGH 50%;\n"),
            Family::Gowin | Family::Intel => String::new(),
        };
    }
    text
}

/// The words for no resistor, a pull-up and a pull-down, chosen by `pin`'s.
fn pull(pin: &Pin, [none, up, down]: [&'static str; 3]) -> &'static str {
    match pin.pull {
        None => none,
        Some(Pull::Up) => up,
        Some(Pull::Down) => down,
    }
}

/// In the one form that Vivado, nextpnr and openXC7 all read alike.
fn xdc(bit: &str, pin: &Pin) -> String {
    let (place, standard) = (&pin.package_pin, &pin.standard);
    let pull = pull(pin, ["", " PULLTYPE PULLUP", " PULLTYPE PULLDOWN"]);
    let target = target(bit);
    format!(
        "set_property -dict {{PACKAGE_PIN {place} IOSTANDARD {standard}{pull}{}}} [get_ports {target}]\n",
        pin.more
    )
}

fn target(bit: &str) -> String {
    match bit.contains('[') {
        true => format!("{{{bit}}}"),
        false => bit.to_owned(),
    }
}

fn pcf(bit: &str, pin: &Pin) -> String {
    let pull = pull(pin, ["", " -pullup yes", ""]);
    format!("set_io{pull} {bit} {}\n", pin.package_pin)
}

/// Gowin's tools pull a pin up unless they are told otherwise.
fn cst(bit: &str, pin: &Pin) -> String {
    let (place, standard) = (&pin.package_pin, &pin.standard);
    let pull = pull(pin, ["NONE", "UP", "DOWN"]);
    format!("IO_LOC \"{bit}\" {place};\nIO_PORT \"{bit}\" IO_TYPE={standard} PULL_MODE={pull};\n")
}

fn qsf(bit: &str, pin: &Pin) -> String {
    let mut text = format!(
        "set_location_assignment PIN_{} -to {bit}\n\
         set_instance_assignment -name IO_STANDARD \"{}\" -to {bit}\n",
        pin.package_pin, pin.standard
    );
    if pin.pull == Some(Pull::Up) {
        text += &format!("set_instance_assignment -name WEAK_PULL_UP_RESISTOR ON -to {bit}\n");
    }
    text
}

fn ucf(bit: &str, pin: &Pin) -> String {
    let (place, standard) = (&pin.package_pin, &pin.standard);
    let net = bit.replace('[', "<").replace(']', ">");
    let pull = pull(pin, ["", " | PULLUP", " | PULLDOWN"]);
    format!("NET \"{net}\" LOC = \"{place}\" | IOSTANDARD = {standard}{pull};\n")
}
