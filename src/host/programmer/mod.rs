//! Loading a bitstream with openFPGALoader.
//!
//! That program exits with 0 after a missing file, a wrong chip or a failed verification. So the
//! chip is identified first, and success is proven afterwards.

mod image;

use std::ffi::OsString;
use std::path::Path;

pub use self::image::Image;
use super::tools::{Progress, Scratch};
use crate::board::{Board, Family};
use crate::config::ConfigError;
use crate::host::workshop::Workshop;
use crate::job::{Done, FlowError, Job, Runner, Tool, lines};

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
    pub(crate) fn on(self, board: &Board) -> Result<Memory, ConfigError> {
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

/// Loads `image` into the connected board. `memory` has been through [`Memory::on`]. `extra_arguments`
/// go to every run of openFPGALoader, and may choose another cable.
pub fn load(
    image: &Image,
    memory: Memory,
    extra_arguments: &[OsString],
    progress: Progress,
) -> Result<(), FlowError> {
    Tool::OpenFpgaLoader.find()?;
    let scratch = Scratch::new()?;
    let loader = Loader {
        // In the working folder, from which the user's arguments may name a file.
        workshop: Workshop::new(Some(Path::new("")), progress),
        board: &image.board,
        extra_arguments,
        scratch: scratch.path(),
    };
    scratch.keep_for_log(loader.load(image, memory))
}

struct Loader<'a> {
    workshop: Workshop<'a>,
    board: &'a Board,
    extra_arguments: &'a [OsString],
    scratch: &'a Path,
}

impl Loader<'_> {
    fn load(&self, image: &Image, memory: Memory) -> Result<(), FlowError> {
        let family = self.board.fpga.family;
        // An iCE40 has no JTAG port to ask.
        if family != Family::Ice40 {
            self.workshop.announce("Looking for the board");
            self.check_chip()?;
        }
        self.workshop.announce(match memory {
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
        // openFPGALoader goes by a file's name: it would write one called `TOP.BIT` to the flash.
        let copy = (&*format!("checked.{}", image.extension()), &image.bytes[..]);
        let done = self.run("load.log", options, Some(copy))?.succeeded()?;
        if !signs.iter().all(|&sign| shows(&done.log, sign)) {
            let failed = lines(&done.log).find(|line| line.contains("FAIL"));
            return Err(done.failure(&failed.map_or_else(|| done.complaint(), str::to_owned)));
        }
        match (family, memory) {
            (Family::Xc7 | Family::Spartan, Memory::Sram) => self.check_done(&done),
            _ => Ok(()),
        }
    }

    fn check_chip(&self) -> Result<(), FlowError> {
        let done = self.run("detect.log", &["--detect"], None)?;
        if done.log.contains("Unknown device") && self.board.fpga.family == Family::Intel {
            let advice = "this version does not know the chip; use Quartus's Programmer";
            return Err(done.failure(&format!("{}: {advice}", done.complaint())));
        }
        let chain: Vec<u32> = (lines(&done.succeeded()?.log).filter_map(idcode_in)).collect();
        let Some(&idcode) = chain.first() else {
            return Err(no_board("the JTAG chain is empty", NOT_CONNECTED));
        };
        let wanted = self.board.fpga.idcode;
        if wanted.is_none_or(|wanted| chain.iter().any(|&found| same_chip(found, wanted))) {
            return Ok(());
        }
        let is_it = |it: &Board| {
            it.fpga.idcode.is_some_and(|own| same_chip(own, idcode))
                && it.is_arty()
                && self.board.is_arty()
        };
        Err(match Board::built_in().into_iter().find(is_it) {
            Some(chip) => ConfigError::new(
                format!(
                    "the bitstream is for {}, but the board is an {chip}",
                    self.board
                ),
                format!("build it with --board {chip}"),
            )
            .into(),
            None => FlowError::Unable(format!(
                "the chip with IDCODE {idcode:#010x} is not the FPGA of the {}",
                self.board
            )),
        })
    }

    fn check_done(&self, load: &Done) -> Result<(), FlowError> {
        let check = self.run("done.log", &[], Some(("done.svf", DONE_CHECK.as_bytes())))?;
        if check.log.contains("isn't the one expected") {
            return Err(
                load.failure("the FPGA received the bitstream but did not start (DONE is low)")
            );
        }
        check.succeeded().and(Ok(()))
    }

    /// A board that does not answer is an error.
    fn run(
        &self,
        log_name: &str,
        options: &[&str],
        file: Option<(&str, &[u8])>,
    ) -> Result<Done, FlowError> {
        let names_cable = |word: &OsString| {
            let word = word.to_string_lossy();
            word.starts_with("-c") || word.split('=').next() == Some("--cable")
        };
        let cable: &[&str] = match (&self.board.loader, self.board.fpga.family) {
            (Some(board), _) => &["--board", board],
            (None, Family::Intel) if !self.extra_arguments.iter().any(names_cable) => {
                &["--cable", "usb-blaster"]
            }
            _ => &[],
        };
        let mut job = Job::new(Tool::OpenFpgaLoader, self.scratch.join(log_name))
            .with(cable)
            .with(self.extra_arguments)
            .with(options);
        if let Some((path, bytes)) = file.map(|(name, bytes)| (self.scratch.join(name), bytes)) {
            job = job.with([&path]).reading(path, bytes);
        }
        let done = self.workshop.run(job)?;

        let says = |words: &[&str]| words.iter().any(|words| done.log.contains(words));
        // To newer versions an empty chain is the last of these; to 0.10 it is an empty list.
        let causes = if says(&["device: -3", "unable to initialize libusb", "TDO is stuck"]) {
            NOT_CONNECTED
        } else if says(&["unable to open ftdi device"]) {
            NOT_PERMITTED
        } else {
            return Ok(done);
        };
        Err(no_board(&done.complaint(), causes))
    }
}

fn no_board(line: &str, causes: &str) -> FlowError {
    FlowError::Unable(format!("no board answers ({line})\n{causes}"))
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
