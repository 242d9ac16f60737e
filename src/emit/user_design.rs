//! The build folder of a user's own design. Its sources stay where they are.

use std::path::Path;
use std::rc::Rc;

use super::signature::banner;
use super::{Folder, vivado};
use crate::board::constraints::Constraints;
use crate::board::{Board, Family};
use crate::config::ConfigError;
use crate::config::user_design::{Parameter, Source};

/// What a user's design is made of, with absolute paths for Vivado's scripts.
#[derive(Clone, Debug)]
pub(crate) struct UsersOwn {
    pub sources: Vec<String>,
    pub headers: Vec<String>,
    pub memories: Vec<String>,
    pub parameters: Vec<Parameter>,
    pub constraints: Vec<String>,
}

impl Folder {
    /// `files` are the sources, the headers and the memories' contents. `here` is the working folder.
    pub(crate) fn for_user_design(
        (here, path): (&Path, &Path),
        (top, parameters): (&str, &[Parameter]),
        files: [&[Rc<Source>]; 3],
        constraints: &Constraints,
        board: &Board,
    ) -> Result<Self, ConfigError> {
        let absolute = |file: &Source| {
            let cause = "its name is not valid Unicode, so a Tcl script cannot name it";
            let name = here.join(&file.path).into_os_string().into_string();
            name.map_err(|_| ConfigError::new(&file.name, cause))
        };
        let [sources, headers, memories] = files.map(|files| {
            files
                .iter()
                .map(|it| absolute(it))
                .collect::<Result<Vec<_>, _>>()
        });
        let constraints = [&constraints.file]
            .into_iter()
            .chain(&constraints.more_files);
        let users = UsersOwn {
            sources: sources?,
            headers: headers?,
            memories: memories?,
            parameters: parameters.to_vec(),
            constraints: constraints.map(absolute).collect::<Result<_, _>>()?,
        };
        Ok(Folder {
            is_ready_made: false,
            path: path.to_owned(),
            top: top.to_owned(),
            board: board.clone(),
            sources: users.sources.clone(),
            written: Vec::new(),
            kept: Vec::new(),
            users: Some(users),
        })
    }

    /// The Vivado scripts. They read the user's constraints themselves, so that none is lost.
    pub(crate) fn files_for_user(&self) -> super::Files {
        let signed = |(name, text)| (name, Some(format!("# {}\n{text}", banner(&self.top))));
        let files = vivado::files(self, &[])
            .into_iter()
            .filter(|_| self.board.fpga.family == Family::Xc7);
        files.map(signed).collect()
    }
}
