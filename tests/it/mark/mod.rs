//! `lcdgen mark`.

mod class;
mod scenarios;
mod slot_machine;
mod strangers;

use std::fs;

use serde_json::Value;

use crate::stand_ins::{Machine, Outcome};

/// The clock of the submissions that [`submit`] writes, and time enough on a busy machine.
const OPTIONS: &str = "clock = '100kHz'\ntime-limit = '600s'\n";

fn write(machine: &Machine, name: &str, text: impl AsRef<[u8]>) {
    let path = machine.path(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

fn lcdgen(machine: &Machine, arguments: &str, status: i32) -> String {
    let arguments = shlex::split(arguments).unwrap();
    machine
        .lcdgen_with_real_tools()
        .args(arguments)
        .exits(status)
}

/// A folder whose top is `body` around `lcd-module`. It has `ms`, and drives `top`, `bottom` and `led`.
fn submit(machine: &Machine, folder: &str, body: &str) {
    lcdgen(
        machine,
        &format!("emit lcd-module --clock 100kHz --out '{folder}'"),
        0,
    );
    let top = format!(
        "module lab(input clk, input [3:0] sw, output [3:0] led, output lcd_e, lcd_rs, lcd_rw, output [3:0] lcd_d);\n\
         reg [6:0] cycles = 0; reg [15:0] ms = 0; wire [127:0] top, bottom;\n\
         always @(posedge clk) begin cycles <= cycles == 99 ? 0 : cycles + 1; if (cycles == 99) ms <= ms + 1; end\n\
         LCD_module lcd(.clk(clk), .reset(1'b0), .row_A(top), .row_B(bottom),\n\
         .LCD_E(lcd_e), .LCD_RS(lcd_rs), .LCD_RW(lcd_rw), .LCD_D(lcd_d));\n\
         {body}\nendmodule\n"
    );
    write(machine, &format!("{folder}/lab.v"), top);
}

/// What `mark --json` prints for each submission.
fn marks(machine: &Machine, arguments: &str, status: i32) -> Vec<Value> {
    let said = lcdgen(machine, &format!("mark --json {arguments}"), status);
    let mut printed = serde_json::Deserializer::from_str(&said).into_iter();
    printed.next().unwrap().unwrap()
}

/// The names of the tests that a submission failed.
fn failed(marks: &Value) -> Vec<&str> {
    let tests = marks["tests"].as_array().unwrap().iter();
    let failed = tests.filter(|test| test["passed"] == false);
    failed.map(|test| test["name"].as_str().unwrap()).collect()
}
