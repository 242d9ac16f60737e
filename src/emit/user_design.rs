//! The build folder of a user's own design. It holds a copy of all that it is made from, so it can be handed in.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::signature::banner;
use super::{Folder, vivado};
use crate::board::constraints::Constraints;
use crate::board::{Board, Family};
use crate::config::ConfigError;
use crate::config::user_design::{COPIES_END, Parameter, Source};

/// What a user's design is made of. Each name counts from the build folder.
#[derive(Clone, Debug)]
pub(crate) struct UsersOwn {
    pub sources: Vec<String>,
    pub headers: Vec<String>,
    pub memories: Vec<String>,
    pub parameters: Vec<Parameter>,
    pub constraints: Vec<String>,
    /// The way to each of the user's own files.
    pub originals: Vec<String>,
    /// Those that lie outside the folder, each with the name of its copy.
    pub copies: Vec<(Source, String)>,
}

impl Folder {
    /// `files` are the sources, the headers and the memories' contents. `real` is `path` with no link in it.
    pub(crate) fn for_user_design(
        (path, real): (&Path, &Path),
        (top, parameters): (&str, &[Parameter]),
        files: [&[Rc<Source>]; 3],
        constraints: &Constraints,
        board: &Board,
    ) -> Result<Self, ConfigError> {
        let [sources, headers, memories] =
            files.map(|files| Vec::from_iter(files.iter().map(|it| &**it)));
        let constraints = Vec::from_iter(
            [&constraints.file]
                .into_iter()
                .chain(&constraints.more_files),
        );
        let all = [&sources[..], &headers, &memories, &constraints].concat();
        let outside = Vec::from_iter(all.iter().copied().filter(|it| !it.real.starts_with(real)));
        // The copies keep their places among each other, for the sake of `include`.
        let shared = outside
            .iter()
            .map(|it| it.shared_folders(outside[0]))
            .min()
            .unwrap_or(0);
        let name = |file: &Source| match file.real.strip_prefix(real) {
            Ok(inside) => with_slashes(file, inside),
            Err(_) => Ok(format!(
                "{top}{COPIES_END}/{}",
                with_slashes(
                    file,
                    &PathBuf::from_iter(file.real.iter().skip(shared.max(1)))
                )?
            )),
        };
        let names = |files: &[&Source]| {
            files
                .iter()
                .map(|it| name(it))
                .collect::<Result<Vec<_>, ConfigError>>()
        };
        let way_to = |file: &&Source| {
            let shared = real
                .iter()
                .zip(&file.real)
                .take_while(|it| it.0 == it.1)
                .count();
            let up = real
                .iter()
                .skip(shared)
                .map(|_| "..".as_ref())
                .filter(|_| shared > 0);
            with_slashes(
                file,
                &PathBuf::from_iter(up.chain(file.real.iter().skip(shared))),
            )
        };
        let users = UsersOwn {
            sources: names(&sources)?,
            headers: names(&headers)?,
            memories: names(&memories)?,
            parameters: parameters.to_vec(),
            constraints: names(&constraints)?,
            originals: all.iter().map(way_to).collect::<Result<_, _>>()?,
            copies: outside
                .iter()
                .map(|&it| it.clone())
                .zip(names(&outside)?)
                .collect(),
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

/// As Tcl wants a path on every system.
fn with_slashes(file: &Source, path: &Path) -> Result<String, ConfigError> {
    let cause = "its name is not valid Unicode, so a Tcl script cannot name it";
    let text = path
        .to_str()
        .ok_or_else(|| ConfigError::new(&file.name, cause))?;
    Ok(text.replace(std::path::MAIN_SEPARATOR, "/"))
}
