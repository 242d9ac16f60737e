//! What a build says of itself.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use crate::xc7::prove::Evidence;

/// The logic that a design takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Area {
    pub luts: u64,
    pub flip_flops: u64,
    /// Of the 7 series, in halves of 18 Kb. Only the open flow counts them.
    #[serde(skip_serializing_if = "is_zero")]
    pub block_rams: u64,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verified {
    /// The bits, against the synthesised netlist.
    pub bitstream: Evidence,
    /// That netlist, against the source.
    pub synthesis: Evidence,
    /// What those checks took on trust in this design, beyond the usual.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub trusted: Vec<String>,
}

impl fmt::Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bitstream, synthesis) = (self.bitstream.word(), self.synthesis.word());
        write!(f, "bitstream {bitstream}, synthesis {synthesis}")?;
        match (&self.bitstream, &self.synthesis) {
            (Evidence::Unchecked(Some(why)), _) | (_, Evidence::Unchecked(Some(why))) => {
                write!(f, " ({})", why.replace(char::is_control, " "))
            }
            _ if self.trusted.is_empty() => Ok(()),
            _ => write!(f, " (taken on trust: {})", self.trusted.join("; ")),
        }
    }
}

/// What a build made, and with what. It is also saved as `TOP.report.json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    #[serde(skip)]
    pub bitstream: PathBuf,
    pub board: String,
    /// `None` if Vivado's own report could not be read.
    pub area: Option<Area>,
    /// `None` if no path runs between two registers.
    pub fmax_mhz: Option<f64>,
    pub payload_sha256: String,
    pub verified: Verified,
    /// The version of each program that tells it.
    pub versions: BTreeMap<String, String>,
    /// The SHA-256 of each file that it was made from, by a name that counts from its folder.
    pub sources: BTreeMap<String, String>,
    /// What the user should know, a sentence each.
    #[serde(skip)]
    pub remarks: Vec<String>,
}
