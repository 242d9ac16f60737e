//! The arguments of the subcommands that take a ready-made design or the user's own.

use std::path::PathBuf;
use std::sync::Arc;

use super::options_file::ConfigArgs;
use crate::config::ConfigError;
use crate::config::disk::Disk;
use crate::config::user_design::{Parameter, UserDesign};
use crate::designs::{Design, GivenOptions};
use crate::source::project::archive::open_along;
use crate::xc7::is_bitstream;

pub const HEADING: &str = "Your own design";

#[derive(clap::Args)]
pub struct SubjectArgs {
    /// A design from `lcdgen list`, or a .bit file to run, unless --source is given
    design: Option<String>,
    #[command(flatten)]
    own: SourceArgs,
    #[command(flatten)]
    pub options: GivenOptions,
    #[command(flatten)]
    _file: ConfigArgs,
}

#[derive(clap::Args)]
pub struct SourceArgs {
    /// Your project's folder, or its files of Verilog, SystemVerilog or VHDL
    #[arg(long, visible_alias = "verilog", value_name = "PATH", num_args = 1.., help_heading = HEADING)]
    source: Vec<PathBuf>,
    /// The XDC, QSF, UCF, PCF or CST that puts its ports on pins [default: the project's]
    #[arg(long, visible_alias = "xdc", value_name = "FILE", help_heading = HEADING)]
    constraints: Option<PathBuf>,
    /// Set a parameter of the top module
    #[arg(long, value_name = "NAME=VALUE", help_heading = HEADING)]
    param: Vec<Parameter>,
}

pub enum Subject {
    ReadyMade(Box<Design>),
    Users(Box<UserDesign>),
}

impl SubjectArgs {
    /// `honoured` lists the options that still mean something for the user's own.
    pub fn subject(
        &self,
        disk: &Arc<dyn Disk>,
        top: Option<&str>,
        honoured: &[&str],
    ) -> Result<Subject, ConfigError> {
        self.own
            .subject(disk, self.design.as_deref(), &self.options, top, honoured)
    }
}

impl SourceArgs {
    pub fn is_empty(&self) -> bool {
        self.source.is_empty() && self.constraints.is_none() && self.param.is_empty()
    }

    /// The one of `design` and these that was given.
    pub fn subject(
        &self,
        disk: &Arc<dyn Disk>,
        design: Option<&str>,
        options: &GivenOptions,
        top: Option<&str>,
        honoured: &[&str],
    ) -> Result<Subject, ConfigError> {
        let bitstream = design.map(PathBuf::from).filter(|path| is_bitstream(path));
        let given = match (bitstream.as_slice(), &self.source[..]) {
            (file @ [_], []) => (None, file),
            (_, files) => (design, files),
        };
        let refuse = |place: &str, cause: &str| Err(ConfigError::new(place, cause));
        match given {
            (None, []) => refuse(
                "there is no design",
                "name a DESIGN from `lcdgen list`, or your own project with --source",
            ),
            (Some(_), [_, ..]) => {
                refuse("--source", "name a design or give --source, but not both")
            }
            (Some(_), []) if !self.is_empty() => refuse(
                "a ready-made design",
                "--constraints and --param are for --source",
            ),
            (Some(name), []) => Ok(Subject::ReadyMade(
                Design::with_options(&**disk, name, options)?.into(),
            )),
            (None, files) => {
                let mut given = options.typed.iter().map(|(option, _)| option.as_str());
                if let Some(option) = given.find(|option| !honoured.contains(option)) {
                    let cause = format!(
                        "it cannot change your own design; here it takes --{}",
                        honoured.join(", --")
                    );
                    return refuse(&format!("--{option}"), &cause);
                }
                let disk = files
                    .iter()
                    .try_fold(disk.clone(), |disk, path| open_along(&disk, path))?;
                let design =
                    UserDesign::new(disk, files, top, &self.param, self.constraints.as_deref());
                Ok(Subject::Users(design?.into()))
            }
        }
    }
}
