//! Loading a bitstream with openFPGALoader.
//!
//! That program exits with 0 after a missing file, a wrong chip or a failed verification. So the
//! chip is identified first, and success is proven afterwards.

mod image;

use std::ffi::OsString;
use std::path::Path;

use rust_hdl_bsp_arty::Board;

pub(crate) use self::image::Image;
use crate::board::{Family, Platform};
use crate::config::ConfigError;
use crate::emit::{remove_if_present, write_whole};
use crate::import::bitstream::Bitstream;
use crate::tools::{FlowError, Log, Program, Progress, Scratch, Tool, lines};

/// Where on the board a bitstream goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    /// The FPGA itself: quick, and lost with the power.
    Sram,
    /// The flash that the FPGA loads at power-on.
    Flash,
}

impl Memory {
    /// Where a bitstream goes when this is asked of `board`, unless lcdgen cannot load it there.
    pub(crate) fn on(self, board: &Platform) -> Result<Memory, ConfigError> {
        let refuse = |cause| Err(ConfigError::new(board, cause));
        match (board.fpga.family, self) {
            // These load themselves from flash, and the cable reaches nothing else.
            (Family::Ice40, _) => Ok(Memory::Flash),
            _ if board.fpga.is_max_ii() => Ok(Memory::Flash),
            (Family::Intel, Memory::Flash) => refuse("write its flash with Quartus's Programmer"),
            (Family::Spartan, _) if board.loader.is_none() => refuse("load it with ISE's iMPACT"),
            _ => Ok(self),
        }
    }
}

const NOT_CONNECTED: &str = "\
Check that the board's power light is on, and that its USB cable carries data and not only power.
In a virtual machine, a container or WSL, pass the USB device through.";

const NOT_PERMITTED: &str = "\
The board is connected but cannot be opened. Close Vivado's or Quartus's programmer.
On Linux, install openFPGALoader's udev rules, join the plugdev group and plug the board in again.
On Windows, give the board's interface 0 the WinUSB driver.";

/// Passes only if DONE, bit 5 of the captured instruction register, is high. openFPGALoader 0.10
/// never looks at it after loading, but it does check what an SVF file expects.
const DONE_CHECK: &str = "STATE RESET;\nSTATE IDLE;\nSIR 6 TDI (3f) TDO (20) MASK (20);\n";

/// Loads `bitstream` into the connected board. `extra_arguments` go to every run of openFPGALoader,
/// and may choose another cable.
pub fn program(
    bitstream: &Bitstream,
    memory: Memory,
    extra_arguments: &[OsString],
    progress: Progress,
) -> Result<(), FlowError> {
    let image = Image {
        board: bitstream.board().into(),
        bytes: bitstream.file().to_vec(),
    };
    load(&image, memory, extra_arguments, progress)
}

/// The same for any board. `memory` has been through [`Memory::on`].
pub(crate) fn load(
    image: &Image,
    memory: Memory,
    extra_arguments: &[OsString],
    progress: Progress,
) -> Result<(), FlowError> {
    let (program, scratch) = (Tool::OpenFpgaLoader.find()?, Scratch::new()?);
    let loader = Loader {
        program,
        board: &image.board,
        extra_arguments,
        scratch: scratch.path(),
    };
    // openFPGALoader goes by a file's name: it would write one called `TOP.BIT` to the flash.
    let copy = scratch
        .path()
        .join(format!("checked.{}", image.extension()));
    write_whole(&copy, &image.bytes)?;
    let outcome = loader.load(&copy, memory, progress);
    remove_if_present(&copy)?;
    scratch.keep_for_log(outcome)
}

struct Loader<'a> {
    program: Program,
    board: &'a Platform,
    extra_arguments: &'a [OsString],
    scratch: &'a Path,
}

impl Loader<'_> {
    fn load(&self, file: &Path, memory: Memory, progress: Progress) -> Result<(), FlowError> {
        let family = self.board.fpga.family;
        // An iCE40 has no JTAG port to ask.
        if family != Family::Ice40 {
            progress("Looking for the board");
            self.check_chip()?;
        }
        progress(match memory {
            Memory::Sram => "Loading the FPGA",
            Memory::Flash => "Writing and verifying the flash",
        });
        const FLASH: &[&str] = &["--write-flash", "--verify"];
        const VERIFIED: Sign = ("Verifying write", "done");
        let (options, signs): (&[&str], &[Sign]) = match (family, memory) {
            (Family::Intel, _) => (&[], &[("end of", "svf file")]),
            (Family::Ice40, _) => (FLASH, &[VERIFIED, ("CDONE", "done")]),
            // It cannot read that flash back, but it compares the checksum once the chip has loaded it.
            (Family::Gowin, Memory::Flash) => (&FLASH[..1], &[("CRC check", "success")]),
            // Version 0.10 compares the checksum, and 0.13 reads the chip's DONE flag.
            (Family::Gowin, Memory::Sram) => (&[], &[("SRAM", "success|done")]),
            (_, Memory::Flash) => (FLASH, &[VERIFIED]),
            (_, Memory::Sram) => (&[], &[("SRAM", "done")]),
        };
        let log = self.run("load.log", options, Some(file))?.succeeded()?;
        if !signs.iter().all(|&sign| shows(&log.text, sign)) {
            let failed = lines(&log.text).find(|line| line.contains("FAIL"));
            return Err(log.failure(&failed.map_or_else(|| log.complaint(), str::to_owned)));
        }
        match (family, memory) {
            (Family::Xc7 | Family::Spartan, Memory::Sram) => self.check_done(&log),
            _ => Ok(()),
        }
    }

    fn check_chip(&self) -> Result<(), FlowError> {
        let log = self.run("detect.log", &["--detect"], None)?;
        if log.text.contains("Unknown device") && self.board.fpga.family == Family::Intel {
            let advice = "this version does not know the chip; use Quartus's Programmer";
            return Err(log.failure(&format!("{}: {advice}", log.complaint())));
        }
        let chain: Vec<u32> = (lines(&log.succeeded()?.text).filter_map(idcode_in)).collect();
        let Some(&idcode) = chain.first() else {
            let (line, causes) = ("the JTAG chain is empty".to_owned(), NOT_CONNECTED);
            return Err(FlowError::NoBoard { line, causes });
        };
        let wanted = self.board.fpga.idcode;
        if wanted.is_none_or(|wanted| chain.iter().any(|&found| same_chip(found, wanted))) {
            return Ok(());
        }
        Err(match (self.board.arty(), Board::with_idcode(idcode)) {
            (Some(file), Some(chip)) => FlowError::WrongBoard { file, chip },
            (Some(_), None) => FlowError::UnknownChip(idcode),
            (None, _) => FlowError::OtherChip {
                idcode,
                board: self.board.to_string(),
            },
        })
    }

    fn check_done(&self, load: &Log) -> Result<(), FlowError> {
        let svf = self.scratch.join("done.svf");
        write_whole(&svf, DONE_CHECK)?;
        let check = self.run("done.log", &[], Some(&svf))?;
        if check.text.contains("isn't the one expected") {
            return Err(
                load.failure("the FPGA received the bitstream but did not start (DONE is low)")
            );
        }
        check.succeeded().and(Ok(()))
    }

    /// A board that does not answer is an error.
    fn run(&self, log_name: &str, options: &[&str], file: Option<&Path>) -> Result<Log, FlowError> {
        let mut command = self.program.command();
        let names_cable = |word: &OsString| {
            let word = word.to_string_lossy();
            word.starts_with("-c") || word.split('=').next() == Some("--cable")
        };
        match (&self.board.loader, self.board.fpga.family) {
            (Some(board), _) => _ = command.args(["--board", board]),
            (None, Family::Intel) if !self.extra_arguments.iter().any(names_cable) => {
                command.args(["--cable", "usb-blaster"]);
            }
            _ => {}
        }
        command.args(self.extra_arguments).args(options).args(file);
        let log = Log::of(&mut command, &self.scratch.join(log_name))?;

        let says = |words: &[&str]| words.iter().any(|words| log.text.contains(words));
        // To newer versions an empty chain is the last of these; to 0.10 it is an empty list.
        let causes = if says(&["device: -3", "unable to initialize libusb", "TDO is stuck"]) {
            NOT_CONNECTED
        } else if says(&["unable to open ftdi device"]) {
            NOT_PERMITTED
        } else {
            return Ok(log);
        };
        let line = log.complaint();
        Err(FlowError::NoBoard { line, causes })
    }
}

/// Reads `idcode 0x362d093`.
fn idcode_in(line: &str) -> Option<u32> {
    u32::from_str_radix(line.strip_prefix("idcode 0x")?, 16).ok()
}

/// The top four bits of an IDCODE are the chip's revision.
fn same_chip(one: u32, other: u32) -> bool {
    one << 4 == other << 4
}

/// A step in the log, and how a line ends if it went well, in any letter case.
type Sign = (&'static str, &'static str);

/// Whether the step went well the last time that it is named, and nothing failed after it.
fn shows(log: &str, (step, ending): Sign) -> bool {
    log.rsplit_once(step).is_some_and(|(_, rest)| {
        let rest = rest.to_ascii_lowercase();
        lines(&rest).any(|line| ending.split('|').any(|it| line.ends_with(it)))
            && !rest.contains("fail")
    })
}
