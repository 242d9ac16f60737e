//! `sim --send`: a file, played into a design's serial port.

use std::path::Path;
use std::time::Duration;

use firmware_sim::Time;

use super::stage::Stage;
use crate::bench::{Bench, BenchError, Transmitter};
use crate::config::ConfigError;
use crate::config::disk::Disk;
use crate::config::file::unmarked;

/// A busy line leaves little time to skip, so this much already takes minutes to simulate.
const LARGEST_BYTES: u64 = 64 * 1024;

/// The bench holds every edge that is still to come, so it is given only this many bytes at once.
const BATCH: usize = 64;

pub struct Sending {
    bytes: Vec<u8>,
    transmitter: Transmitter,
}

impl Sending {
    pub fn new(disk: &dyn Disk, path: &Path, stage: &Stage) -> Result<Self, ConfigError> {
        let no_port = format!("{} has no serial port; it is for terminal", stage.title);
        let baud = stage
            .baud
            .ok_or_else(|| ConfigError::new("--send", no_port))?;
        let refusal = |cause| ConfigError::new(format!("--send {}", path.display()), cause);
        let bytes = disk
            .read(path, LARGEST_BYTES + 1)
            .map_err(|error| refusal(format!("cannot read it: {error}")))?;
        if bytes.len() as u64 > LARGEST_BYTES {
            return Err(refusal("it is larger than 64 KiB".to_owned()));
        }
        let bytes = unmarked(&bytes).into_owned();
        let transmitter = Transmitter::new(baud);
        Ok(Self { bytes, transmitter })
    }

    /// When the last byte is through.
    pub fn end(&self) -> Duration {
        Duration::from_nanos(self.transmitter.free_after(self.bytes.len()).as_ns())
    }

    /// Runs `bench` while the file is sent, but not past `limit`.
    pub fn run(
        mut self,
        bench: &mut Bench,
        limit: Time,
        progress: &dyn Fn(usize, usize),
    ) -> Result<(), BenchError> {
        for (batch, sent) in self.bytes.chunks(BATCH).zip((0..).step_by(BATCH)) {
            progress(sent, self.bytes.len());
            self.transmitter.send(bench, batch)?;
            let sent_by = self.transmitter.free_after(0);
            if sent_by >= limit {
                break;
            }
            bench.run_until(sent_by)?;
        }
        Ok(())
    }
}
