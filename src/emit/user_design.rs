//! The build folder of a user's own design. Its sources stay where they are.

use std::path::Path;
use std::rc::Rc;

use super::signature::banner;
use super::{EmitError, Folder, Results, create_folder, vivado, write_whole};
use crate::board::constraints::{Constraints, Placement};
use crate::board::{Family, Platform};
use crate::config::user_design::{Parameter, Source};

/// What a user's design is made of.
pub(crate) struct UserFiles<'a> {
    pub sources: &'a [Rc<Source>],
    pub headers: &'a [Rc<Source>],
    pub memories: &'a [Rc<Source>],
    pub parameters: &'a [Parameter],
    pub constraints: &'a Constraints,
}

/// The same as Vivado's scripts need it, with absolute paths.
#[derive(Clone, Debug)]
pub(crate) struct UsersOwn {
    pub sources: Vec<String>,
    pub headers: Vec<String>,
    pub memories: Vec<String>,
    pub parameters: Vec<Parameter>,
    pub constraints: Vec<String>,
}

impl Folder {
    /// Writes nothing yet.
    pub(crate) fn for_user_design(
        path: &Path,
        top: &str,
        files: &UserFiles,
        board: &Platform,
    ) -> Result<Self, EmitError> {
        let absolute = |file: &Source| {
            let name = std::path::absolute(&file.path).ok();
            let name = name.and_then(|file| file.into_os_string().into_string().ok());
            name.ok_or_else(|| EmitError::BadPath(file.path.clone()))
        };
        let all = |files: &[Rc<Source>]| {
            files
                .iter()
                .map(|it| absolute(it))
                .collect::<Result<_, _>>()
        };
        let constraints = [&files.constraints.file]
            .into_iter()
            .chain(&files.constraints.more_files);
        Ok(Folder {
            path: path.to_owned(),
            top: top.to_owned(),
            board: board.arty().unwrap_or_default(),
            elsewhere: board.arty().is_none().then(|| board.clone()),
            sources: all(files.sources)?,
            written: Vec::new(),
            kept: Vec::new(),
            users: Some(UsersOwn {
                sources: all(files.sources)?,
                headers: all(files.headers)?,
                memories: all(files.memories)?,
                parameters: files.parameters.to_vec(),
                constraints: constraints.map(absolute).collect::<Result<_, _>>()?,
            }),
        })
    }

    /// Writes `placement` for nextpnr, and the Vivado scripts. Those read the user's constraints
    /// themselves, so that none is lost.
    pub(crate) fn write_for_user(&mut self, placement: &Placement) -> Result<(), EmitError> {
        let board = self.platform();
        Results::of(&self.path, &self.top).check_way_for(&self.bitstream())?;
        if board.fpga.family == Family::Xc7 {
            let signed = |(name, text)| (name, Some(format!("# {}\n{text}", banner(&self.top))));
            self.write_all(vivado::files(self).map(signed).into())?;
        }
        create_folder(&self.path.join(self.work_name()))?;
        let pins = self.path.join(self.constraints_name());
        Ok(write_whole(pins, placement.restated(&board))?)
    }
}
