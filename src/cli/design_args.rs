//! The arguments of every subcommand that takes a design.

use crate::config::ConfigError;
use crate::designs::{Design, GivenOptions};
use crate::task::options_file::ConfigArgs;

#[derive(clap::Args)]
pub struct DesignArgs {
    /// A design from `lcdgen list`
    pub design: String,
    #[command(flatten)]
    pub options: GivenOptions,
    #[command(flatten)]
    _file: ConfigArgs,
}

impl DesignArgs {
    pub fn design(&self) -> Result<Design, ConfigError> {
        Design::with_options(&crate::host::RealDisk, &self.design, &self.options)
    }
}
