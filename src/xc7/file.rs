//! The `.bit` file: a header of tagged fields, then the payload that the FPGA receives.

use std::path::Path;

use crate::board::Fpga;
use crate::config::ConfigError;
use crate::config::disk::Disk;
use crate::job::{Done, FlowError};

const FOREIGN: &str = "it is not a .bit file";
const CUT_SHORT: &str = "it is cut short";

const PREAMBLE: [u8; 13] = [
    0, 9, 0x0F, 0xF0, 0x0F, 0xF0, 0x0F, 0xF0, 0x0F, 0xF0, 0, 0, 1,
];
const PART_TAG: u8 = b'b';
const PAYLOAD_TAG: u8 = b'e';
/// Several times the largest, which is a Cyclone's as SVF.
const MOST_MEGABYTES: u64 = 64;

/// A whole `.bit` file.
#[derive(Clone, PartialEq, Eq)]
pub struct Bitstream {
    file: Vec<u8>,
    payload_start: usize,
    /// As the header names it, in small letters.
    pub part: String,
}

impl Bitstream {
    pub fn read(disk: &dyn Disk, path: &Path) -> Result<Bitstream, ConfigError> {
        Self::parse(read_bitstream(disk, path)?)
            .map_err(|cause| ConfigError::new(format!("{path:?}"), cause))
    }

    /// The output `name` of a job.
    pub(crate) fn made_by(done: &mut Done, name: &str) -> Result<Bitstream, FlowError> {
        Self::parse(done.take(name)?).map_err(|cause| done.failure(&format!("{name:?}: {cause}")))
    }

    fn parse(mut file: Vec<u8>) -> Result<Bitstream, &'static str> {
        let mut rest = file.strip_prefix(&PREAMBLE).ok_or(FOREIGN)?;
        let mut part = None;
        loop {
            match take(&mut rest, 1)?[0] {
                PAYLOAD_TAG => break,
                PART_TAG => part = Some(take_counted(&mut rest, 2)?),
                b'a' | b'c' | b'd' => _ = take_counted(&mut rest, 2)?,
                _ => return Err(FOREIGN),
            }
        }
        let part = String::from_utf8_lossy(part.ok_or(FOREIGN)?)
            .trim_end_matches('\0')
            .to_ascii_lowercase();
        let payload_length = take_counted(&mut rest, 4)?.len();
        if payload_length == 0 {
            return Err(CUT_SHORT);
        }
        let payload_end = file.len() - rest.len();
        file.truncate(payload_end);
        Ok(Bitstream {
            file,
            payload_start: payload_end - payload_length,
            part,
        })
    }

    /// Vivado writes `7a35ticsg324` where Project X-Ray writes `xc7a35tcsg324-1`. The same die in
    /// another package has the same IDCODE, and other pins.
    pub(crate) fn is_for(&self, fpga: &Fpga) -> bool {
        let (part, device) = (self.part.trim_start_matches("xc"), &fpga.device);
        let rest = part.strip_prefix(device.trim_start_matches("xc"));
        let package = rest.and_then(|rest| rest.trim_start_matches(['i', 'l']).split('-').next());
        package.is_some_and(|package| !package.is_empty() && fpga.part.contains(package))
    }

    /// What the FPGA receives. Unlike the header, it does not depend on the time of the build.
    pub fn payload(&self) -> &[u8] {
        &self.file[self.payload_start..]
    }

    pub(crate) fn file(&self) -> &[u8] {
        &self.file
    }
}

/// A bitstream of any family.
pub fn read_bitstream(disk: &dyn Disk, path: &Path) -> Result<Vec<u8>, ConfigError> {
    disk.read_whole(path, MOST_MEGABYTES)
        .map_err(|cause| ConfigError::new(format!("{path:?}"), cause))
}

fn take<'a>(rest: &mut &'a [u8], count: usize) -> Result<&'a [u8], &'static str> {
    rest.split_off(..count).ok_or(CUT_SHORT)
}

/// A field that starts with its own length, big-endian.
fn take_counted<'a>(rest: &mut &'a [u8], length_bytes: usize) -> Result<&'a [u8], &'static str> {
    let length = take(rest, length_bytes)?
        .iter()
        .fold(0, |sum, &byte| sum << 8 | usize::from(byte));
    take(rest, length)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(part: &str) -> Vec<u8> {
        let part_field = [b'b', 0, part.len() as u8 + 1];
        [
            &PREAMBLE[..],
            b"a\0\x02x\0",
            &part_field,
            part.as_bytes(),
            b"\0e\0\0\0\x04load",
        ]
        .concat()
    }

    #[test]
    fn both_toolchains_names_for_a_part_show_its_boards() {
        for (part, expected) in [
            ("7a35ticsg324", "arty-a7-35"),
            ("xc7a100tcsg324-1", "arty-a7-100 nexys-a7-100"),
            ("7a35tcpg236", "basys3"),
            ("7s50csga324", ""),
        ] {
            let bitstream = Bitstream::parse(file(part)).unwrap();
            let boards = crate::board::Board::built_in()
                .into_iter()
                .filter(|it| bitstream.is_for(&it.fpga));
            assert_eq!(
                Vec::from_iter(boards.map(|it| it.to_string())).join(" "),
                expected
            );
            assert_eq!(bitstream.payload(), b"load");
        }
    }

    #[test]
    fn a_file_cut_at_any_byte_is_refused() {
        let whole = file("7a35ticsg324");
        for length in 0..whole.len() {
            assert!(
                Bitstream::parse(whole[..length].to_vec()).is_err(),
                "{length} bytes"
            );
        }
    }
}
