//! The Rust examples run, and each checks its own screen.

#[path = "../../examples/lcd_module.rs"]
mod lcd_module;
#[path = "../../examples/thermometer.rs"]
pub mod thermometer;

#[test]
fn lcd_module_works_inside_a_user_s_block() {
    lcd_module::main().unwrap();
}

#[test]
fn a_screen_s_fields_are_reached_by_name() {
    thermometer::main().unwrap();
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_for_a_user_s_own_top() {
    let mut config = lcdgen::config::LcdConfig::default();
    config.clock = "200kHz".parse().unwrap();
    let top = thermometer::thermometer(&config).unwrap();
    let verilog = top.verilog("emitted").unwrap();
    let mut bench = lcdgen::bench::Bench::new(top, &config).unwrap();
    bench.record_trace();
    bench.run_until(crate::support::rig::ms(450)).unwrap();
    assert!(bench.screen().rows()[0].contains("-0.2"));
    crate::support::evidence::assert_verilog_agrees("thermometer", &verilog, &bench);
}
