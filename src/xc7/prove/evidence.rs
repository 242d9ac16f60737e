//! What a check has shown.

use serde::{Serialize, Serializer};

/// How well one step of a build is known to have kept the design's meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// It behaves the same for every sequence of inputs.
    Proved,
    /// It behaved the same in seeded random runs.
    Simulated,
    /// With the reason, if this flow usually checks it.
    Unchecked(Option<String>),
}

impl Evidence {
    pub(super) fn no_model_of(what: &str) -> Evidence {
        Evidence::Unchecked(Some(format!("lcdgen has no model of {what}")))
    }

    pub(crate) fn word(&self) -> &'static str {
        match self {
            Evidence::Proved => "proved",
            Evidence::Simulated => "simulated",
            Evidence::Unchecked(_) => "unchecked",
        }
    }
}

impl Default for Evidence {
    fn default() -> Self {
        Evidence::Unchecked(None)
    }
}

impl Serialize for Evidence {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(self.word())
    }
}
