//! The build folder of a user's own design. Its sources stay where they are.

use std::path::Path;

use rust_hdl_bsp_arty::Board;

use super::project::{banner, is_foreign, write_all};
use super::{EmitError, Folder, vivado};
use crate::config::user_design::UserDesign;
use crate::config::xdc::{Placement, Xdc};

impl Folder {
    /// Writes the Vivado scripts. They read `xdc` itself, so that none of its constraints is lost.
    pub(crate) fn for_user_design(
        path: &Path,
        design: &UserDesign,
        xdc: &Xdc,
        board: Board,
    ) -> Result<Self, EmitError> {
        let absolute = |file: &Path| {
            let name = std::path::absolute(file)
                .ok()
                .and_then(|file| file.into_os_string().into_string().ok());
            name.ok_or_else(|| EmitError::BadPath(file.to_owned()))
        };
        let mut folder = Folder {
            path: path.to_owned(),
            top: design.top.clone(),
            board,
            sources: design
                .sources
                .iter()
                .map(|source| absolute(&source.path))
                .collect::<Result<_, _>>()?,
            written: Vec::new(),
            parameters: design.parameters.clone(),
            user_xdc: Some(absolute(&xdc.path)?),
        };
        let scripts = vivado::files(&folder)
            .map(|(name, text)| (name, format!("# {}\n{text}", banner(&design.top))));
        folder.written = write_all(path, &scripts)?;
        Ok(folder)
    }

    /// Writes `TOP.xdc`, for nextpnr.
    pub(crate) fn restate(&self, xdc: &Xdc, placement: &Placement) -> Result<(), EmitError> {
        let path = self.path.join(self.xdc_name());
        // The user may be building on a file that `emit` wrote here. It is theirs now.
        if path.canonicalize().ok() == xdc.path.canonicalize().ok() && !is_foreign(&path) {
            return Ok(());
        }
        let text = format!("# {}\n\n{}", banner(&self.top), placement.restated());
        write_all(&self.path, &[(self.xdc_name(), text)]).map(drop)
    }
}
