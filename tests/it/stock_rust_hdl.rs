//! The blocks stay ordinary rust-hdl: its own simulator and its own emitter take them.

use std::fs;
use std::sync::{Arc, Mutex};

use lcdgen::bench::display_for;
use lcdgen::config::LcdConfig;
use lcdgen::designs::Hello;
use lcdgen::firmware_sim::{Lcd, Pins, Time};
use rust_hdl::prelude::*;

use crate::support::replay::Replay;
use crate::support::rig::{Rig, bench, ms};

fn hello() -> (Hello, LcdConfig) {
    let mut config = LcdConfig::default();
    config.clock = "40kHz".parse().unwrap();
    let mut hello = Hello::new(&config, &["rust", "hdl"]).unwrap();
    hello.connect_all();
    (hello, config)
}

#[test]
fn hello_runs_in_rust_hdl_s_own_simulation() {
    let (hello, config) = hello();
    let lcd = Arc::new(Mutex::new(Lcd::new(display_for(&config))));
    let wired = Arc::clone(&lcd);
    let mut simulation = Simulation::new();
    simulation.add_clock(12_500_000, |hello: &mut Box<Hello>| {
        hello.clock.next = !hello.clock.val()
    });
    simulation.add_testbench(move |mut sim: Sim<Hello>| {
        let mut hello = sim.init()?;
        while sim.time() < ms(60).as_ps() {
            wait_clock_cycle!(sim, clock, hello);
            let (rs, e) = (hello.lcd.rs.val(), hello.lcd.e.val());
            let pins = Pins {
                rs,
                rw: false,
                e,
                data: Some(hello.lcd.d.val().to_u8() << 4),
            };
            wired
                .lock()
                .unwrap()
                .set_pins(Time::from_ps(sim.time()), pins);
        }
        sim.done(hello)
    });
    simulation.run(Box::new(hello), ms(61).as_ps()).unwrap();

    let lcd = lcd.lock().unwrap();
    assert_eq!(
        lcd.screen(ms(60)).rows(),
        ["rust            ", "hdl             "]
    );
    assert_eq!(lcd.violations(), []);
}

#[test]
#[ignore = "needs iverilog and verilator"]
fn its_own_generate_verilog_gives_the_same_pins() {
    let shell = "module shell(input clk, input [3:0] btn, output lcd_rs, lcd_e, output [3:0] lcd_d);
        wire [7:0] d;
        assign lcd_d = d[3:0];
        top hello(.clock(clk), .buttons(btn), .lcd$rs(lcd_rs), .lcd$e(lcd_e), .lcd$d(d), .lcd$d_in(8'd0), .lcd$i2c$sda_in(1'b1));
        endmodule\n";
    let dir = tempfile::tempdir().unwrap();
    fs::write(
        dir.path().join("stock.v"),
        shell.to_owned() + &generate_verilog(&hello().0),
    )
    .unwrap();

    let mut bench = bench("hello --clock 40kHz --text rust --text hdl");
    bench.press("btn0", ms(60), ms(20));
    assert_eq!(bench.rows_at(ms(150)), ["rust", "hdl"]);
    let replay = Replay::of_bench(&bench);
    replay
        .under_verilator(dir.path(), &["stock.v"], &["shell"])
        .unwrap();
    replay
        .under_icarus(dir.path(), &["stock.v"], "shell", u64::MAX)
        .unwrap();
}
