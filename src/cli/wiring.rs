use anyhow::{Context, bail};
use rust_hdl_bsp_arty::{PortPins, Wiring};

use super::Verdict;
use super::config_file::ConfigArgs;
use super::output::show;
use crate::config::options::GivenOptions;
use crate::config::wiring::Volts;
use crate::designs::Design;

/// Show how to connect the display, and what to measure before programming
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lcdgen wiring --wiring pmod-ja-rw")]
#[command(mut_args = |option: clap::Arg| {
    let hidden = !option.get_long().is_some_and(|name| HONOURED.contains(&name));
    option.hide(hidden)
})]
pub struct Args {
    #[command(flatten)]
    options: GivenOptions,
    #[command(flatten)]
    _file: ConfigArgs,
}

/// Both boards, and every size of display, have the same pins.
const HONOURED: [&str; 8] = [
    "config",
    "board",
    "wiring",
    "pin",
    "size",
    "bus",
    "busy-flag",
    "lcd-volts",
];

/// The pins of a module that do not go to the FPGA.
struct Supply {
    vdd: &'static str,
    contrast: &'static str,
    backlight: &'static str,
    /// What a multimeter shows on pins 2 and 3.
    readings: &'static str,
}

const FIVE_VOLTS: Supply = Supply {
    vdd: "5 V on the power header, not a Pmod's 3.3 V",
    contrast: "contrast: 10 kΩ to 5 V and 1 kΩ to ground, or a potentiometer",
    backlight: "backlight: 5 V through 100 Ω",
    readings: "about 4.9 V on pin 2 and 0.4 to 0.9 V on pin 3",
};

const THREE_VOLTS: Supply = Supply {
    vdd: "3.3 V on a Pmod's pin 6; 5 V only for a module behind a level shifter",
    contrast: "contrast: a potentiometer between VDD and ground",
    backlight: "backlight: VDD through 100 Ω",
    readings: "the supply on pin 2 and less than 1 V on pin 3",
};

const READ_WARNING: &str = "\
The FPGA's pins do not tolerate 5 V, and a 5 V display drives its data pins when R/W is high.
Pull R/W to ground with 4.7 kΩ: until the FPGA is programmed, nothing else holds it low.
";

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let options = &args.options;
    if let Some((option, _)) = options
        .typed
        .iter()
        .find(|(name, _)| !HONOURED.contains(&name.as_str()))
    {
        bail!("--{option} has no bearing on the wiring");
    }
    // The display's pins are the same in every design.
    let ports = Design::with_options("hello", options)?
        .pins
        .context("the design has no pins")?;
    let wiring = options.values.wiring()?;
    let supply = match options.values.lcd_volts.unwrap_or_default() {
        Volts::Five => FIVE_VOLTS,
        Volts::ThreePointThree => THREE_VOLTS,
    };

    let plug_in = how_it_plugs_in(wiring).filter(|_| options.values.pin.is_empty());
    let mut text = format!(
        "{wiring}: {}\n\n",
        plug_in.unwrap_or("a bare module, wired as below.")
    );
    text += &table(&ports, &supply, plug_in.is_some());
    if plug_in.is_none() {
        text += &format!(
            "\nA Pmod has ground on pins 5 and 11, and 3.3 V on pins 6 and 12.\n\
             With the power on, a multimeter from ground should show 0 V on the display's pin 1,\n{}.\n",
            supply.readings
        );
    }
    text +=
        "\nBefore programming, expect one row of dark blocks: powered, and not yet initialised.\n";
    if ports.iter().any(|port| port.name == "lcd_rw") {
        text += &format!("\n{READ_WARNING}");
    }
    show(text)?;
    Ok(Verdict::Done)
}

fn how_it_plugs_in(wiring: Wiring) -> Option<&'static str> {
    match wiring {
        Wiring::ArtyIo => Some("NYCU's shield, which plugs into the Arduino headers."),
        Wiring::PmodClp => Some(
            "Digilent's Pmod CLP, in JA and the lower row of JB. Revision B is 3.3 V, revision A 5 V.",
        ),
        _ => None,
    }
}

/// All 16 pins of the display.
fn table(ports: &[PortPins], supply: &Supply, plugs_in: bool) -> String {
    let wire = |to: &str| if plugs_in { "nothing to wire" } else { to }.to_owned();
    let port = |name: &str| ports.iter().find(|port| port.name == name);
    let signal = |port: Option<&PortPins>, bit: Option<usize>| match port.zip(bit) {
        Some((port, bit)) => {
            let pin = port.pins[bit];
            format!(
                "{pin:5} FPGA pin {:4} {}",
                pin.package_pin(),
                port.bit_name(bit)
            )
        }
        None => wire("ground"),
    };

    let mut rows = vec![
        ("VSS", wire("ground")),
        ("VDD", wire(supply.vdd)),
        ("VO", wire(supply.contrast)),
        ("RS", signal(port("lcd_rs"), Some(0))),
        ("R/W", signal(port("lcd_rw"), Some(0))),
        ("E", signal(port("lcd_e"), Some(0))),
    ];
    // A 4-bit bus uses the upper half of the data pins.
    let data = port("lcd_d");
    let unused = 8 - data.map_or(0, |port| port.width);
    let names = ["D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7"]
        .into_iter()
        .enumerate();
    rows.extend(names.map(|(line, name)| (name, signal(data, line.checked_sub(unused)))));
    rows.extend([("A", wire(supply.backlight)), ("K", wire("ground"))]);

    let lines = (1..)
        .zip(rows)
        .map(|(number, (name, to))| format!("{number:3}  {name:4}  {to}\n"));
    format!("pin  name  goes to\n{}", String::from_iter(lines))
}
