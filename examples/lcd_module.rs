//! `LcdModule` inside a block of your own: a label, and a digit that follows the switches.

use lcdgen::arty::Wiring;
use lcdgen::bench::Bench;
use lcdgen::config::LcdConfig;
use lcdgen::designs::LcdModule;
use lcdgen::firmware_sim::Time;
use lcdgen::hdl::{Port, Shell};
use lcdgen::lcd::LcdPort;
use lcdgen::rust_hdl::prelude::*;

#[derive(LogicBlock)]
struct SwitchDigit {
    clock: Signal<In, Clock>,
    switches: Signal<In, Bits<3>>,
    lcd: LcdPort,
    settled: lcdgen::blocks::Synchronizer<Bits<3>>,
    display: LcdModule,
    label: Constant<Bits<128>>,
}

impl Logic for SwitchDigit {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, settled, display);
        self.settled.raw.next = self.switches.val();
        self.display.reset.next = false;
        self.display.row_a.next = self.label.val();
        // The last byte is the rightmost character, and the zeros before it show as spaces.
        self.display.row_b.next = bit_cast::<128, 3>(self.settled.level.val()) | 0x30;
        LcdPort::link(&mut self.lcd, &mut self.display.lcd);
    }
}

pub fn main() -> Result<(), Box<dyn std::error::Error>> {
    let config = LcdConfig::default();
    let block = SwitchDigit {
        clock: Signal::default(),
        switches: Signal::default(),
        lcd: LcdPort::default(),
        settled: Default::default(),
        display: LcdModule::new(&config)?,
        label: Constant::new(u128::from_be_bytes(*b"Switches 0 to 2:").to_bits()),
    };
    let switches = Port::on_pins("sw", &lcdgen::arty::SWITCHES[..3], "the digit");
    let top = Shell::new(block, Port::clock(), |top| &mut top.clock)
        .input(switches, |top| &mut top.switches)
        .lcd(&config, &Wiring::PmodJa.pins(), |top| &mut top.lcd)
        .finish();
    println!(
        "{} lines of Verilog",
        top.verilog("switch_digit")?.lines().count()
    );

    let mut bench = Bench::new(top, &config)?;
    bench.set_at(Time::from_ms(60), "sw", 5)?;
    bench.run_until(Time::from_ms(61))?;
    println!("{}", bench.screen().rows().join("\n"));
    assert_eq!(
        bench.screen().rows(),
        ["Switches 0 to 2:", "               5"]
    );
    assert_eq!(bench.lcd().violations(), []);
    Ok(())
}
