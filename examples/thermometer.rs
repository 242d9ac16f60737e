//! `Screen` inside a block of your own: its fields are reached by name.

use std::time::Duration;

use lcdgen::arty::Wiring;
use lcdgen::bench::Bench;
use lcdgen::blocks::{Metronome, Tick};
use lcdgen::config::LcdConfig;
use lcdgen::designs::Screen;
use lcdgen::firmware_sim::Time;
use lcdgen::hdl::{Port, Register, Shell, Top};
use lcdgen::lcd::LcdPort;
use lcdgen::rust_hdl::prelude::*;

/// A temperature that falls by a tenth of a degree every 100 ms.
#[derive(LogicBlock)]
struct Thermometer {
    clock: Signal<In, Clock>,
    lcd: LcdPort,
    tick: Tick,
    cooling: Metronome,
    tenths: Register<Bits<12>>,
    screen: Screen,
}

impl Logic for Thermometer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, tick, cooling, screen);
        dff_setup!(self, clock, tenths);
        self.cooling.tick.next = self.tick.pulse.val();
        self.cooling.restart.next = false;
        if self.cooling.beat.val() {
            self.tenths.d.next = self.tenths.q.val() - 1;
        }
        self.screen.reset.next = false;
        self.screen.fields["temp"].next = self.tenths.q.val().into();
        self.screen.fields["frost"].next = self.tenths.q.val().get_bit(11).into();
        LcdPort::link(&mut self.lcd, &mut self.screen.lcd);
    }
}

pub fn thermometer(config: &LcdConfig) -> Result<Top, lcdgen::config::ConfigError> {
    let block = Thermometer {
        clock: Signal::default(),
        lcd: LcdPort::default(),
        tick: Tick::new(config.clock),
        cooling: Metronome::new(Tick::count(config.clock, Duration::from_millis(100))),
        tenths: Register::new(2.into()),
        screen: Screen::new(config, &["T={temp:i12:+6.1}°C", "{frost:Mild|Frost}"])?,
    };
    let shell = Shell::new(block, Port::clock(), |top| &mut top.clock);
    Ok(shell
        .lcd(config, &Wiring::PmodJa.pins(), |top| &mut top.lcd)
        .finish())
}

pub fn main() -> Result<(), Box<dyn std::error::Error>> {
    let config = LcdConfig::default();
    let top = thermometer(&config)?;
    println!(
        "{} lines of Verilog",
        top.verilog("thermometer")?.lines().count()
    );

    let mut bench = Bench::new(top, &config)?;
    bench.run_until(Time::from_ms(750))?;
    println!("{}", bench.screen().rows().join("\n"));
    assert_eq!(
        bench.screen().rows(),
        ["T=  -0.5°C      ", "Frost           "]
    );
    assert_eq!(bench.lcd().violations(), []);
    Ok(())
}
