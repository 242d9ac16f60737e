//! The projects in one folder, where it holds more than one.

use super::library::Library;
use super::manifest::{Manifest, is_manifest};
use super::{Files, archive, top};
use crate::config::user_design::{Source, UserDesign};

impl UserDesign {
    /// A design for each vendor's project, or else each top with a display, and for each zip file beside them.
    pub(crate) fn rivals(&self) -> Vec<Self> {
        let Ok(files) = Files::of(self) else {
            return Vec::new();
        };
        let of = |sources: Vec<Source>, top: Option<String>| Self {
            sources,
            top,
            ..self.clone()
        };
        let manifests = files
            .found
            .iter()
            .filter(|it| is_manifest(it) && !it.has_extension("qpf"));
        let manifests = Vec::from_iter(
            manifests
                .filter_map(|it| Manifest::read(it, &files))
                .filter(|it| !it.listed.is_empty()),
        );
        let mut rivals = Vec::from_iter(
            manifests
                .iter()
                .map(|it| of(vec![(*it.file).clone()], self.top.clone())),
        );
        if rivals.is_empty() {
            let library = Library::read(&files, None);
            let tops = top::with_displays(&library)
                .into_iter()
                .filter(|it| self.top.iter().all(|top| *top == it.name));
            rivals.extend(tops.map(|it| {
                of(
                    [&self.sources[..], &[(*it.place.file).clone()]].concat(),
                    Some(it.name.clone()),
                )
            }));
        }
        let (archives, _) = archive::contents(&*self.disk, &self.sources[0].path);
        let archives = archives
            .iter()
            .filter_map(|it| Source::new(&*self.disk, it).ok());
        rivals.extend(archives.map(|it| of(vec![it], self.top.clone())));
        rivals
    }
}
