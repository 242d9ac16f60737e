//! A design as files: its Verilog, and what other tools need in order to use it.
//!
//! [`Project::write`] leaves a [`Folder`], which `flow::build` takes to a bitstream.

mod asynchronous;
mod c_header;
mod folder;
mod fusesoc;
mod instantiation;
mod origin;
mod project;
mod quartus;
pub(crate) mod signature;
mod user_design;
mod vivado;

pub use folder::Folder;
pub(crate) use project::Files;
pub use project::Project;
pub(crate) use vivado::{BITSTREAM_VARIABLE, BUILD_SCRIPT, SLACK_PREFIX, UTILIZATION_REPORT};
