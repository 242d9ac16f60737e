//! What `sim`, `check`, `mark` and `build` work out from their options, with no terminal and no disk of their own.

pub mod build;
pub mod check;
pub mod mark;
pub mod options_file;
mod send;
pub mod sim;
pub mod stage;
pub mod subject;

use std::path::PathBuf;
use std::sync::Arc;

use crate::config::disk::Disk;
use crate::hookup::Starter;
use crate::job::{FlowError, Runner};

/// All that a task needs from outside.
pub struct World<'a> {
    pub disk: Arc<dyn Disk>,
    pub runner: &'a dyn Runner,
    /// Finds Project X-Ray's database.
    pub database: fn() -> Result<PathBuf, FlowError>,
    pub starter: Starter,
}
