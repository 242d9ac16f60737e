//! A design as files: its Verilog, and what other tools need in order to use it.
//!
//! Nothing here starts a program. [`Project::write`] leaves a [`Folder`], which
//! [`flow::build`](crate::flow::build) takes to a bitstream.

mod c_header;
mod error;
mod file;
mod folder;
mod fusesoc;
mod instantiation;
mod origin;
mod ownership;
mod project;
mod quartus;
mod results;
mod signature;
mod temporary;
mod user_design;
mod vivado;

pub use error::EmitError;
pub use file::{WriteError, write_whole};
pub use folder::Folder;
pub use project::Project;

pub(crate) use file::{Staged, create_folder, remove_if_present};
pub(crate) use results::{Digests, Results};
pub(crate) use temporary::Temporary;
pub(crate) use user_design::UserFiles;
pub(crate) use vivado::{BITSTREAM_VARIABLE, BUILD_SCRIPT, SLACK_PREFIX, UTILIZATION_REPORT};
