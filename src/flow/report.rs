//! What a build says of itself.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use serde::{Serialize, Serializer};

/// The logic that a design takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Area {
    pub luts: u64,
    pub flip_flops: u64,
}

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

    fn word(&self) -> &'static str {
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

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verified {
    /// The bits, against the synthesised netlist.
    pub bitstream: Evidence,
    /// That netlist, against the source.
    pub synthesis: Evidence,
}

impl fmt::Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bitstream, synthesis) = (self.bitstream.word(), self.synthesis.word());
        write!(f, "bitstream {bitstream}, synthesis {synthesis}")?;
        match (&self.bitstream, &self.synthesis) {
            (Evidence::Unchecked(Some(why)), _) | (_, Evidence::Unchecked(Some(why))) => {
                write!(f, " ({})", why.replace(char::is_control, " "))
            }
            _ => Ok(()),
        }
    }
}

/// What a build made, and with what. It is also saved as `TOP.report.json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    #[serde(skip)]
    pub bitstream: PathBuf,
    pub board: &'static str,
    /// `None` if Vivado's own report could not be read.
    pub area: Option<Area>,
    /// `None` if no path runs between two registers.
    pub fmax_mhz: Option<f64>,
    pub payload_sha256: String,
    pub verified: Verified,
    /// The version of each program that tells it.
    pub versions: BTreeMap<String, String>,
    pub(crate) sources: crate::emit::Digests,
    /// What the user should know, a sentence each.
    #[serde(skip)]
    pub(crate) remarks: Vec<String>,
}
