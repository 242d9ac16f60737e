//! From FASM, a list of the features that a design turns on, to configuration frames.
//!
//! Project X-Ray's database gives each tile a rectangle of frames and words, and each feature its
//! bits within the rectangle. This covers 3.3 V pins on an Artix-7, and refuses what it does not.

mod fractions;
mod syntax;
mod tristate;

use std::collections::{BTreeMap, HashMap};
use std::fmt;

pub use self::fractions::repair_fractions;
use self::syntax::{Feature, features};
pub use self::tristate::repair_tristates;
use crate::job::FlowError;
use crate::xc7::database::WORDS_IN_FRAME;
use crate::xc7::database::{Bit, Database, Row, XRay};

/// FASM that cannot become frames. A tool wrote it, so the user is not at fault.
fn refusal(cause: String) -> FlowError {
    FlowError::Unable(format!("cannot assemble the bitstream: {cause}"))
}

/// The frames that are not all zeros, by address. They display as `xc7frames2bit` reads them.
#[derive(Debug, Default)]
pub struct Frames(BTreeMap<u32, [u32; WORDS_IN_FRAME]>);

impl fmt::Display for Frames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (address, words) in &self.0 {
            let words = words.map(|word| format!("0x{word:08X}"));
            writeln!(f, "0x{address:08X} {}", words.join(","))?;
        }
        Ok(())
    }
}

/// Assembles `fasm` for a die.
pub fn assemble(fasm: &str, xray: XRay, die: &str) -> Result<Frames, FlowError> {
    let mut database = Database::open(xray, die)?;
    let features = features(fasm)?;
    let mut claims = HashMap::new();
    let mut frames = Frames::default();

    for feature in &features {
        if feature.name.contains("STEPDOWN") {
            return Err(refusal(format!(
                "{feature} is for a low-voltage bank, which the open tools cannot build"
            )));
        }
        for Bit {
            frame,
            position,
            value,
        } in bits(feature, &mut database)?
        {
            let (first, first_value) = *claims.entry((frame, position)).or_insert((feature, value));
            if first_value != value {
                return Err(refusal(format!(
                    "{first} and {feature} need opposite values of one bit"
                )));
            }
            if value {
                frames.0.entry(frame).or_insert([0; WORDS_IN_FRAME])[position / 32] |=
                    1 << (position % 32);
            }
        }
    }
    match frames.0.is_empty() {
        true => Err(refusal("the FASM sets no bit".to_owned())),
        false => Ok(frames),
    }
}

/// The bits that `feature` sets or forbids. A wire that is always connected has none.
fn bits(feature: &Feature, database: &mut Database) -> Result<Vec<Bit>, FlowError> {
    let unknown = || refusal(format!("Project X-Ray's database has no feature {feature}"));
    let tile = database.tiles.get(feature.tile).ok_or_else(unknown)?;
    let key = (feature.name.to_owned(), feature.index);
    for file in tile.wire_tables() {
        if database.tables.get(file)?.contains_key(&key) {
            return Ok(Vec::new());
        }
    }
    for (region, file) in tile.regions() {
        if let Some(Row::Bits(bits)) = database.tables.get(file)?.get(&key) {
            let placed: Option<_> = bits.iter().map(|&bit| region.place(bit)).collect();
            return placed.ok_or_else(|| refusal(format!("{feature} has a bit outside its tile")));
        }
    }
    Err(unknown())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    /// A made-up chip: a tile on two buses, and a half-height tile that borrows its bits.
    const TILEGRID: &str = r#"{
        "FULL_X0Y0": {"type": "FULL", "bits": {
            "CLB_IO_CLK": {"baseaddr": "0x00000100", "frames": 8, "offset": 10, "words": 4},
            "BLOCK_RAM": {"baseaddr": "0x00800000", "frames": 8, "offset": 0, "words": 4}}},
        "HALF_X0Y1": {"type": "HALF", "bits": {
            "CLB_IO_CLK": {"baseaddr": "0x00000200", "frames": 8, "offset": 0, "words": 2,
                           "alias": {"type": "FULL", "start_offset": 2}}}},
        "WIRES_X0Y2": {"type": "WIRES", "bits": {}}
    }"#;
    const SEGBITS: &str = "\
FULL.LOW 01_03
FULL.HIGH 02_65 !02_66
FULL.RIVAL 02_66
FULL.BEYOND 08_00
FULL.LUT[00] 00_00
FULL.LUT[01] 00_01
FULL.LUT[02] 00_32
";

    /// Each set bit as `FRAME_WORD_BIT`, read back from the frames' text.
    fn set_bits(fasm: &str) -> Result<Vec<String>, FlowError> {
        let dir = tempfile::tempdir().unwrap();
        fs::create_dir(dir.path().join("die")).unwrap();
        for (name, text) in [
            ("die/tilegrid.json", TILEGRID),
            ("segbits_full.db", SEGBITS),
            ("segbits_full.block_ram.db", "FULL.INIT[000] 05_33\n"),
            ("ppips_full.db", "FULL.SHARED.WIRE always\n"),
            ("ppips_half.db", "HALF.OWN.WIRE always\n"),
            ("ppips_wires.db", "WIRES.A.B hint\n"),
        ] {
            fs::write(dir.path().join(name), text).unwrap();
        }
        let xray = XRay {
            disk: &crate::host::RealDisk,
            folder: dir.path(),
        };
        let frames = assemble(fasm, xray, "die")?.to_string();
        let mut bits = Vec::new();
        for (address, words) in frames.lines().map(|line| line.split_once(' ').unwrap()) {
            assert_eq!(words.split(',').count(), WORDS_IN_FRAME);
            for (index, word) in words.split(',').enumerate() {
                let word = u32::from_str_radix(&word[2..], 16).unwrap();
                bits.extend(
                    (0..32)
                        .filter(|bit| word >> bit & 1 == 1)
                        .map(|bit| format!("{address}_{index}_{bit}")),
                );
            }
        }
        Ok(bits)
    }

    #[test]
    fn a_bit_lies_at_its_tile_s_base_and_offset_on_its_own_bus() {
        let bits = set_bits("FULL_X0Y0.HIGH # a comment\n\nFULL_X0Y0.INIT[0]\nWIRES_X0Y2.A.B\n");
        assert_eq!(bits.unwrap(), ["0x00000102_12_1", "0x00800005_1_1"]);
    }

    #[test]
    fn a_value_is_read_most_significant_first() {
        let bits = set_bits("FULL_X0Y0.LUT[2:0] = 3'b110");
        assert_eq!(bits.unwrap(), ["0x00000100_10_1", "0x00000100_11_0"]);
    }

    #[test]
    fn an_alias_borrows_shifted_bits_and_both_types_wires() {
        let bits = set_bits("HALF_X0Y1.HIGH\nHALF_X0Y1.OWN.WIRE\nHALF_X0Y1.SHARED.WIRE");
        assert_eq!(bits.unwrap(), ["0x00000202_0_1"]);
    }

    #[test]
    fn what_cannot_be_assembled_is_refused_by_name() {
        for (fasm, words) in [
            ("FULL_X0Y0.NONE", "no feature FULL_X0Y0.NONE"),
            ("FULL_X9Y9.LOW", "no feature FULL_X9Y9.LOW"),
            ("FULL_X0Y0.LUT[3]", "no feature FULL_X0Y0.LUT[3]"),
            ("HALF_X0Y1.LOW", "HALF_X0Y1.LOW has a bit outside"),
            ("FULL_X0Y0.BEYOND", "FULL_X0Y0.BEYOND has a bit outside"),
            (
                "FULL_X0Y0.IOB.STEPDOWN",
                "STEPDOWN is for a low-voltage bank",
            ),
            (
                "FULL_X0Y0.HIGH\nFULL_X0Y0.RIVAL",
                "HIGH and FULL_X0Y0.RIVAL need opposite",
            ),
            ("# nothing\n", "sets no bit"),
        ] {
            let said = set_bits(fasm).unwrap_err().to_string();
            assert!(said.contains(words), "{said}");
        }
    }
}
