//! Every integration test, in one binary so that it links once. One module a topic.

mod alu;
mod bitstreams;
#[cfg(unix)]
mod boards;
#[cfg(unix)]
mod build_and_program;
mod check;
#[cfg(unix)]
mod clock_rate;
#[cfg(unix)]
mod command_line;
mod console;
#[cfg(unix)]
mod cores;
mod defaults;
mod displays;
#[cfg(unix)]
mod docs;
#[cfg(unix)]
mod doctor;
#[cfg(unix)]
mod emit;
#[cfg(unix)]
mod engines;
mod examples;
#[cfg(unix)]
mod families;
mod figures;
#[cfg(unix)]
mod files;
#[cfg(unix)]
mod fusesoc;
#[cfg(unix)]
mod harm;
mod hello;
mod host;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod install;
mod layout;
mod lcd_module;
mod lines;
mod links;
#[cfg(unix)]
mod manners;
#[cfg(unix)]
mod mark;
mod meaning;
mod open_flow;
mod pages;
#[cfg(unix)]
mod play;
mod printer;
mod programmer;
mod proofs;
mod reference;
#[cfg(unix)]
mod released;
mod screen;
mod script;
mod scroller;
mod skipping;
mod slot_machine;
mod soak;
mod stand_ins;
mod stock_rust_hdl;
mod support;
mod terminal;
#[cfg(unix)]
mod tutorial;
#[cfg(unix)]
mod user_verilog;
#[cfg(unix)]
mod verilog;
#[cfg(unix)]
mod vivado;
