//! `sim --vcd`: a waveform that is written as the run goes, so that its length costs no memory.

use std::io::BufWriter;
use std::path::Path;

use firmware_sim::Time;

use crate::bench::Bench;
use crate::host::files::Staged;
use crate::job::FlowError;
use crate::task::stage::Stage;
use crate::view::waveform::Waveform;

/// A port can change in every cycle, so the run is cut by cycles and not by time.
const CYCLES_AT_ONCE: u64 = 1 << 20;

/// Runs `bench`, which must be recording its trace, to `end`.
pub fn record(bench: &mut Bench, stage: &Stage, end: Time, path: &Path) -> anyhow::Result<()> {
    let mut staged = Staged::new(path)?;
    let mut out = BufWriter::new(&mut staged.file);
    let mut waveform = Waveform::new(bench, &stage.top, stage.strands(), &mut out)
        .map_err(FlowError::writing(path))?;
    loop {
        let stop = bench.time_of(bench.cycles() + CYCLES_AT_ONCE).min(end);
        bench.run_until(stop)?;
        let changes = bench.take_trace();
        (waveform.add(bench, &changes)).map_err(FlowError::writing(path))?;
        if stop == end {
            waveform.finish(bench).map_err(FlowError::writing(path))?;
            (out.into_inner()).map_err(|failure| FlowError::writing(path)(failure.into_error()))?;
            return Ok(staged.commit()?);
        }
    }
}
