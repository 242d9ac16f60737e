// Shows the number on four switches: simulated first, then built for the board.

use lcdgen::prelude::*;

#[derive(LogicBlock)]
struct Switches {
    clock: Signal<In, Clock>,
    switches: Signal<In, Bits<4>>,
    lcd: LcdPort,
    steady: Synchronizer<Bits<4>>,
    screen: Screen,
}

impl Logic for Switches {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, steady, screen);
        self.steady.raw.next = self.switches.val();
        self.screen.reset.next = false;
        self.screen.fields["n"].next = self.steady.level.val().into();
        LcdPort::link(&mut self.lcd, &mut self.screen.lcd);
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let board = Board::named("arty-a7-100")?;
    let config = board.lcd_config();
    let block = Switches {
        clock: Signal::default(),
        switches: Signal::default(),
        lcd: LcdPort::default(),
        steady: Synchronizer::default(),
        screen: Screen::new(&config, &["Switches: {n:u4:04b}", "Decimal: {n:u4}"])?,
    };
    let top = Shell::new(block, Port::clock(), |top| &mut top.clock)
        .input(Port::switches("the number"), |top| &mut top.switches)
        .lcd(&config, board.default_wiring(), |top| &mut top.lcd)
        .finish();
    let folder = Project::on(&board, "switches", &top, &config)?.write("build/switches")?;

    let mut bench = Bench::new(top, &config)?;
    bench.set_at(Time::from_ms(70), "sw", 0b1010)?;
    bench.run_until(Time::from_ms(80))?;
    println!("{}", bench.screen().rows().join("\n"));
    assert_eq!(bench.lcd().violations(), []);

    let report = flow::build(&folder, Toolchain::Auto, &mut |step| println!("{step}"))?;
    println!("Built {}", report.bitstream.display());
    Ok(())
}
