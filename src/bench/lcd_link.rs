//! The wires between a device and the virtual LCD.

use clap::ValueEnum;
use firmware_sim::{Backpack, Chip, DataWires, Lcd, Pins, Rom, Setup, Time};

use super::{BenchError, Device};
use crate::config::LcdConfig;
use crate::hd44780::{BusWidth, Charset, Timing};
use crate::hdl::{PortDirection, Role};

/// The virtual display that `config` describes, as slow as its timing allows.
pub fn display_for(config: &LcdConfig) -> Setup {
    let mut setup = Setup::default();
    setup.glass = config
        .size
        .to_string()
        .parse()
        .expect("the virtual LCD has every size");
    setup.rom = match config.charset {
        Charset::A00 => Rom::A00,
        Charset::A02 => Rom::A02,
    };
    setup.data_wires = match config.bus {
        BusWidth::Four => DataWires::Four,
        BusWidth::Eight => DataWires::Eight,
    };
    setup.chip = match config.timing {
        Timing::Safe => Chip::safe(),
        Timing::Typical => Chip::typical(),
    };
    setup.clock_hz = Some(config.clock.hz());
    setup.backpack = config.i2c.map(|i2c| {
        let mut backpack = Backpack::default();
        let name = i2c.backpack.to_possible_value();
        let map = name.and_then(|name| name.get_name().parse().ok());
        backpack.map = map.expect("the virtual LCD has every backpack");
        backpack.address = i2c.address;
        backpack
    });
    setup
}

/// Which of a device's ports go to the display.
pub(super) enum LcdLink {
    Parallel {
        rs: usize,
        rw: Option<usize>,
        e: usize,
        e2: Option<usize>,
        data: usize,
        /// The data pins below the port's lowest: four on a 4-bit bus.
        unwired: usize,
        readable: bool,
    },
    I2c {
        scl: usize,
        sda: usize,
        /// Whether the device can read each of them.
        readable: [bool; 2],
    },
}

impl LcdLink {
    /// A device with SCL and SDA in place of E gets a backpack, if `display` lacks one.
    pub fn new(device: &dyn Device, display: &mut Setup) -> Result<Self, BenchError> {
        let ports = device.ports();
        let find = |role: Role| {
            let named = ports
                .iter()
                .position(|port| port.is_driven() && port.role == Some(role));
            named.ok_or(BenchError::NoLcdPort(role.port_name()))
        };
        let is_readable = |port: usize| ports[port].direction == PortDirection::Bidirectional;
        if display.backpack.is_some() || (find(Role::E).is_err() && find(Role::Scl).is_ok()) {
            let (scl, sda) = (find(Role::Scl)?, find(Role::Sda)?);
            display.backpack.get_or_insert_default();
            let readable = [scl, sda].map(is_readable);
            return Ok(Self::I2c { scl, sda, readable });
        }
        let data = find(Role::Data)?;
        Ok(Self::Parallel {
            rs: find(Role::Rs)?,
            rw: find(Role::Rw).ok(),
            e: find(Role::E)?,
            e2: (display.glass.chips() == 2)
                .then(|| find(Role::E2))
                .transpose()?,
            data,
            unwired: 8_usize.saturating_sub(ports[data].width),
            readable: is_readable(data),
        })
    }

    /// Gives `lcd` what the device drives, after `fault`. Returns whether that may have changed its screen.
    pub fn pass_on(&self, device: &dyn Device, fault: &Fault, lcd: &mut Lcd, now: Time) -> bool {
        let (high, last_write) = (|port| device.get(port) == Some(1), lcd.last_write());
        match *self {
            Self::Parallel {
                rs,
                rw,
                e,
                e2,
                data,
                unwired,
                ..
            } => {
                let pins = (fault.pins)(Pins {
                    rs: high(rs),
                    rw: rw.is_some_and(high),
                    e: high(e),
                    data: device.get(data).map(|data| (data << unwired) as u8),
                });
                lcd.set_pins_and_e2(now, pins, e2.is_some_and(high));
                lcd.last_write() != last_write
            }
            Self::I2c { scl, sda, .. } => {
                let [scl, sda] = [scl, sda].map(|port| device.get(port) != Some(0));
                let was_free = lcd.sda();
                lcd.set_i2c(now, scl, sda && !fault.holds_sda);
                // A STOP may have brought the backlight on, too.
                lcd.last_write() != last_write || (scl && lcd.sda() && !was_free)
            }
        }
    }

    /// The ports that the device can read, each with its level at `time`. Pins that nobody drives
    /// are pulled up.
    pub fn sensed(&self, device: &dyn Device, lcd: &Lcd, time: Time) -> [Option<(usize, u8)>; 2] {
        match *self {
            Self::Parallel {
                data,
                unwired,
                readable,
                ..
            } => {
                let level = || lcd.bus_output(time).unwrap_or(0xff) >> unwired;
                [readable.then(|| (data, level())), None]
            }
            Self::I2c { scl, sda, readable } => [
                readable[0].then(|| (scl, u8::from(device.get(scl) != Some(0)))),
                readable[1].then(|| (sda, u8::from(lcd.sda()))),
            ],
        }
    }
}

/// What goes wrong on the wires.
pub(super) struct Fault {
    pub pins: Box<dyn Fn(Pins) -> Pins>,
    pub holds_sda: bool,
}

impl Default for Fault {
    fn default() -> Self {
        Self {
            pins: Box::new(|pins| pins),
            holds_sda: false,
        }
    }
}
