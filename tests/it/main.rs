//! Every integration test, in one binary so that it links once. One module a topic.

#[cfg(unix)]
mod build_and_program;
mod check;
#[cfg(unix)]
mod doctor;
#[cfg(unix)]
mod emit;
mod hello;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod install;
mod open_flow;
mod printer;
mod programmer;
mod skipping;
mod stand_ins;
mod stock_rust_hdl;
mod support;
#[cfg(unix)]
mod vivado;
