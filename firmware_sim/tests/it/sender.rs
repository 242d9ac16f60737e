//! A host whose every wait a test can set.

use firmware_sim::{Chip, DataWires, Finding, Lcd, Pins, Screen, Setup, Time};

pub const fn ns(ns: u64) -> Time {
    Time::from_ns(ns)
}

pub const fn us(us: u64) -> Time {
    Time::from_us(us)
}

pub const fn ms(ms: u64) -> Time {
    Time::from_ms(ms)
}

pub fn rules(findings: &[Finding]) -> Vec<&'static str> {
    findings.iter().map(|finding| finding.rule.name()).collect()
}

/// The default setup, with some changes.
pub fn setup(change: impl FnOnce(&mut Setup)) -> Setup {
    let mut setup = Setup::default();
    change(&mut setup);
    setup
}

/// From the start of [`Sender::pulse`] to the fall of E, and from there to its end.
pub const UNTIL_FALL: Time = ns(700);
pub const AFTER_FALL: Time = ns(600);

#[derive(Clone)]
pub struct Sender {
    pub lcd: Lcd,
    pub now: Time,
    pub pins: Pins,
    pub four_bit: bool,
    /// Every change so far, from which a test can make a trace file.
    pub changes: Vec<(Time, Pins)>,
}

impl Sender {
    pub fn at_power_on(setup: Setup) -> Self {
        let mut sender = Self {
            lcd: Lcd::new(setup),
            now: Time::ZERO,
            pins: Pins::default(),
            four_bit: setup.data_wires == DataWires::Four,
            changes: Vec::new(),
        };
        sender.set(|pins| pins.data = Some(0));
        sender
    }

    /// After the power-on wait, with nothing sent.
    pub fn powered(setup: Setup) -> Self {
        let mut sender = Self::at_power_on(setup);
        sender.wait(ms(40));
        sender
    }

    /// After the full start-up: two lines, display on, cleared.
    pub fn started(setup: Setup) -> Self {
        let mut sender = Self::powered(setup);
        sender.start_up();
        sender
    }

    pub fn new() -> Self {
        Self::started(Setup::default())
    }

    pub fn with_chip(chip: Chip) -> Self {
        Self::started(setup(|setup| setup.chip = chip))
    }

    pub fn wake_up(&mut self) -> &mut Self {
        for wait in [us(4100), us(100), us(65)] {
            self.pulse(false, 0x30).wait(wait);
        }
        if self.four_bit {
            self.pulse(false, 0x20).wait(us(65));
        }
        self
    }

    pub fn start_up(&mut self) -> &mut Self {
        let function_set = if self.four_bit { 0x28 } else { 0x38 };
        self.wake_up().commands(&[function_set, 0x0c, 0x01, 0x06])
    }

    pub fn wait(&mut self, time: Time) -> &mut Self {
        self.now += time;
        self
    }

    pub fn set(&mut self, change: impl FnOnce(&mut Pins)) -> &mut Self {
        change(&mut self.pins);
        self.lcd.set_pins(self.now, self.pins);
        self.changes.push((self.now, self.pins));
        self
    }

    pub fn e(&mut self, level: bool) -> &mut Self {
        self.set(|pins| pins.e = level)
    }

    pub fn pulse(&mut self, rs: bool, data: u8) -> &mut Self {
        self.set(|pins| (pins.rs, pins.rw, pins.data) = (rs, false, Some(data)));
        self.wait(ns(100))
            .e(true)
            .wait(ns(600))
            .e(false)
            .wait(AFTER_FALL)
    }

    /// One byte, with no wait after it.
    pub fn byte(&mut self, rs: bool, byte: u8) -> &mut Self {
        match self.four_bit {
            true => self.pulse(rs, byte & 0xf0).pulse(rs, byte << 4),
            false => self.pulse(rs, byte),
        }
    }

    pub fn commands(&mut self, bytes: &[u8]) -> &mut Self {
        for &byte in bytes {
            self.byte(false, byte)
                .wait(if byte < 0x04 { ms(3) } else { us(65) });
        }
        self
    }

    pub fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        for &byte in text.as_ref() {
            self.byte(true, byte).wait(us(65));
        }
        self
    }

    pub fn read_pulse(&mut self, rs: bool) -> u8 {
        self.set(|pins| (pins.rs, pins.rw, pins.data) = (rs, true, None));
        self.wait(ns(100)).e(true).wait(ns(600));
        let value = self.lcd.bus_output(self.now).expect("tDDR has passed");
        self.e(false).wait(AFTER_FALL);
        value
    }

    pub fn read(&mut self, rs: bool) -> u8 {
        match self.four_bit {
            true => self.read_pulse(rs) | self.read_pulse(rs) >> 4,
            false => self.read_pulse(rs),
        }
    }

    pub fn screen(&self) -> Screen {
        self.lcd.screen(self.now)
    }

    /// The rows, without their trailing spaces.
    pub fn rows(&self) -> Vec<String> {
        trimmed(&self.screen())
    }

    pub fn violations(&self) -> Vec<&'static str> {
        rules(self.lcd.violations())
    }

    #[track_caller]
    pub fn assert_clean(&self) {
        assert_eq!(self.lcd.violations(), []);
        assert_eq!(self.lcd.warnings(), []);
    }
}

pub fn trimmed(screen: &Screen) -> Vec<String> {
    screen
        .rows()
        .iter()
        .map(|row| row.trim_end().to_owned())
        .collect()
}
