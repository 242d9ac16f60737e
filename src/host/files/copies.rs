//! The copies of a user's sources in a build folder. One that has been edited there is kept.

use std::path::Path;

use super::ownership::{keep_copy, text_of};
use super::results::digest_of;
use super::{Digests, create_folder, remove_if_present, write_whole};
use crate::config::mount::plain;
use crate::config::user_design::COPIES_END;
use crate::emit::Folder;
use crate::job::FlowError;

/// Has the digest of each copy as it was written.
const RECORD: &str = "copies.json";

impl Folder {
    /// Each of `copies` has its name from this folder. Those of earlier builds go.
    pub(crate) fn write_copies(&mut self, copies: &[(String, Vec<u8>)]) -> Result<(), FlowError> {
        let home = format!("{}{COPIES_END}", self.top);
        let record = self.path.join(&home).join(RECORD);
        let mut known: Digests = serde_json::from_str(&text_of(&record)).unwrap_or_default();
        // A source may be one of the copies, as when a folder that was handed in is built.
        let in_use = self.inputs();
        known.retain(|name, _| {
            plain(Path::new(name)).is_some_and(|it| it.starts_with(&home)) && !in_use.contains(name)
        });

        let stale = known
            .keys()
            .filter(|name| copies.iter().all(|it| it.0 != **name))
            .map(|it| (it, None));
        let mut written = Digests::new();
        for (name, bytes) in stale.chain(copies.iter().map(|it| (&it.0, Some(&it.1)))) {
            let path = self.path.join(name);
            let is_edited = digest_of(&path).is_some_and(|it| known.get(name) != Some(&it));
            if is_edited && std::fs::read(&path).ok().as_ref() != bytes {
                self.kept.push(keep_copy(&path)?);
            }
            match bytes {
                None => remove_if_present(&path)?,
                Some(bytes) => {
                    path.parent().map(create_folder).transpose()?;
                    write_whole(&path, bytes)?;
                    written.extend(digest_of(&path).map(|it| (name.clone(), it)));
                }
            }
        }
        match written.is_empty() {
            true => remove_if_present(&record),
            false => write_whole(record, serde_json::json!(written).to_string()),
        }
    }
}
