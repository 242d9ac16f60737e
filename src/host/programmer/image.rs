//! A bitstream of any family, checked against its board before a programmer sees it.

use std::path::{Path, PathBuf};

use crate::board::{Board, Family, Fpga};
use crate::config::ConfigError;
use crate::host::RealDisk;
use crate::xc7::{Bitstream, read_bitstream};

pub struct Image {
    pub board: Board,
    pub(super) bytes: Vec<u8>,
}

impl Image {
    pub fn read(path: &Path, board: Board) -> Result<Image, ConfigError> {
        let is_whole = |bytes: &[u8]| match board.fpga.family {
            Family::Ice40 => ice40(bytes, &board.fpga),
            Family::Gowin => gowin(bytes, &board.fpga),
            _ => svf(bytes),
        };
        let (bytes, verdict) = match board.fpga.family {
            Family::Xc7 | Family::Spartan => {
                let bitstream = Bitstream::read(&RealDisk, path)?;
                let suits = bitstream.is_for(&board.fpga);
                (bitstream.file().to_vec(), suits.then_some(true))
            }
            _ => {
                let bytes = read_bitstream(&RealDisk, &for_loader(path))?;
                let verdict = is_whole(&bytes);
                (bytes, verdict)
            }
        };
        let refuse = |cause: &str| Err(ConfigError::new(format!("{path:?}"), cause));
        match verdict {
            Some(true) => Ok(Image { board, bytes }),
            Some(false) => refuse("it is cut short"),
            None => refuse(&format!("it is not a bitstream for the {board}")),
        }
    }

    /// openFPGALoader goes by a file's extension.
    pub(super) fn extension(&self) -> &'static str {
        match self.board.fpga.family {
            Family::Intel => "svf",
            _ => self.board.fpga.bitstream(),
        }
    }
}

/// Only Quartus reads its own formats, so a build leaves the same as SVF in the work folder.
fn for_loader(path: &Path) -> PathBuf {
    let is_quartus = (path.extension()).is_some_and(|kind| kind == "sof" || kind == "pof");
    match path.with_extension("svf").file_name() {
        Some(name) if is_quartus && path.is_file() => path.with_extension("work").join(name),
        _ => path.to_owned(),
    }
}

// Each of these says whether the file is whole, or `None` if it is not for this chip at all.

fn ice40(bytes: &[u8], fpga: &Fpga) -> Option<bool> {
    const SYNC: [u8; 4] = [0x7e, 0xaa, 0x99, 0x7e];
    const SET_BANK_WIDTH: u8 = 0x62;
    const WAKE_UP: [u8; 2] = [0x01, 0x06];
    // The file names no chip, and SPI flash has no IDCODE. The width of a bank tells the die.
    const LAST_COLUMNS: [(&str, u16); 3] = [("1k", 331), ("5k", 691), ("8k", 871)];
    const OPENING_BYTES: usize = 24;

    let start = bytes.windows(SYNC.len()).position(|word| word == SYNC)?;
    let opening = &bytes[start..bytes.len().min(start + OPENING_BYTES)];
    let die = (LAST_COLUMNS.iter()).find(|(size, _)| fpga.device.ends_with(size));
    let suits = die.is_none_or(|(_, last)| {
        let [high, low] = last.to_be_bytes();
        (opening.windows(3)).any(|command| command == [SET_BANK_WIDTH, high, low])
    });
    let end = bytes.iter().rposition(|&byte| byte != 0)?;
    suits.then(|| bytes[..=end].ends_with(&WAKE_UP))
}

/// Lines of binary digits, each a command or a frame.
fn gowin(bytes: &[u8], fpga: &Fpga) -> Option<bool> {
    const CHECK_IDCODE: &str = "0000110";
    const DONE: &str = "00001000000000000000000000000000";
    let lines = || str::from_utf8(bytes).unwrap_or_default().lines();
    // A command's first bit only says whether it has a checksum.
    let command = lines().find(|line| line.get(1..8) == Some(CHECK_IDCODE) && line.len() == 64)?;
    let idcode = u32::from_str_radix(command.get(32..)?, 2).ok()?;
    (fpga
        .idcode
        .is_none_or(|ours| super::same_chip(ours, idcode)))
    .then(|| lines().any(|line| line == DONE))
}

/// Statements that end in `;`, and comments.
fn svf(bytes: &[u8]) -> Option<bool> {
    let text = str::from_utf8(bytes).ok()?;
    let mut lines = (text.lines().map(str::trim)).filter(|line| !line.starts_with(['!', '/']));
    text.contains("SIR ")
        .then(|| (lines.rfind(|line| !line.is_empty())).is_some_and(|last| last.ends_with(';')))
}
