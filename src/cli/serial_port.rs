//! A pseudo-terminal that stands for the board's USB serial port.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::os::fd::OwnedFd;

use anyhow::Context;
use firmware_sim::Time;
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

use crate::bench::{Bench, Transmitter};
use crate::config::Baud;

/// Only enough is read to keep the line busy this long. A faster writer waits, as on a real port.
const READ_AHEAD: Time = Time::from_ms(250);

pub struct SerialPort {
    /// What other programs open, such as `/dev/pts/3`.
    pub name: String,
    ours: File,
    /// Held open, so that the port keeps its settings and stays readable between writers.
    _theirs: OwnedFd,
    transmitter: Transmitter,
}

impl SerialPort {
    pub fn open(baud: Baud) -> anyhow::Result<Self> {
        let open = || -> io::Result<Self> {
            let ours = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
            pty::grantpt(&ours)?;
            pty::unlockpt(&ours)?;
            let name = pty::ptsname(&ours, Vec::new())?;
            let theirs = rustix::fs::open(&name, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
            rustix::io::ioctl_fionbio(&ours, true)?;
            Ok(Self {
                name: name.to_string_lossy().into_owned(),
                ours: ours.into(),
                _theirs: theirs,
                transmitter: Transmitter::new(baud),
            })
        };
        open().context("cannot make a pseudo-terminal for the serial port")
    }

    /// Puts what has been written to the port on the bench's line.
    pub fn relay(&mut self, bench: &mut Bench) -> anyhow::Result<()> {
        let mut bytes = [0; 4096];
        let room = self
            .transmitter
            .room_for(bench, READ_AHEAD)
            .min(bytes.len());
        match self.ours.read(&mut bytes[..room]) {
            Ok(count) => Ok(self.transmitter.send(bench, &bytes[..count])?),
            Err(error) if error.kind() == ErrorKind::WouldBlock => Ok(()),
            Err(error) => Err(error).with_context(|| format!("cannot read {}", self.name)),
        }
    }
}
