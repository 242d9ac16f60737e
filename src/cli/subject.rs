//! The arguments of the subcommands that take a ready-made design or the user's own.

use std::path::PathBuf;

use anyhow::{bail, ensure};

use super::config_file::ConfigArgs;
use crate::config::user_design::{Parameter, UserDesign};
use crate::designs::{Design, GivenOptions};
use crate::import::bitstream::is_bitstream;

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
    pub fn subject(&self, top: Option<&str>, honoured: &[&str]) -> anyhow::Result<Subject> {
        self.own
            .subject(self.design.as_deref(), &self.options, top, honoured)
    }
}

impl SourceArgs {
    pub fn is_empty(&self) -> bool {
        self.source.is_empty() && self.constraints.is_none() && self.param.is_empty()
    }

    /// The one of `design` and these that was given.
    pub fn subject(
        &self,
        design: Option<&str>,
        options: &GivenOptions,
        top: Option<&str>,
        honoured: &[&str],
    ) -> anyhow::Result<Subject> {
        let bitstream = design.map(PathBuf::from).filter(|path| is_bitstream(path));
        let given = match (bitstream.as_slice(), &self.source[..]) {
            (file @ [_], []) => (None, file),
            (_, files) => (design, files),
        };
        match given {
            (None, []) => {
                bail!("name a DESIGN from `lcdgen list`, or your own project with --source")
            }
            (Some(_), [_, ..]) => bail!("name a design or give --source, but not both"),
            (Some(name), []) => {
                ensure!(
                    self.constraints.is_none() && self.param.is_empty(),
                    "--constraints and --param are for --source"
                );
                Ok(Subject::ReadyMade(
                    Design::with_options(name, options)?.into(),
                ))
            }
            (None, files) => {
                let mut given = options.typed.iter().map(|(option, _)| option.as_str());
                if let Some(option) = given.find(|option| !honoured.contains(option)) {
                    bail!(
                        "--{option} cannot change your own design; here it takes --{}",
                        honoured.join(", --")
                    );
                }
                Ok(Subject::Users(
                    UserDesign::new(files, top, &self.param, self.constraints.as_deref())?.into(),
                ))
            }
        }
    }
}
