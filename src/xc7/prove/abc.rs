//! Asking ABC whether the two sides of a miter can ever differ.

use std::time::Duration;

use super::Prover;
use crate::job::{FlowError, Job, Limits, Tool, lines};
use crate::xc7::gates::Miter;

const PATIENCE: Duration = Duration::from_secs(10);

pub enum Verdict<'a> {
    Equal,
    /// At this pad.
    Different(&'a str),
    Undecided,
}

pub fn prove<'a>(miter: &'a Miter, prover: Prover) -> Result<Verdict<'a>, FlowError> {
    if !miter.suits_abc() {
        return Ok(Verdict::Undecided);
    }
    let file = format!("{}/miter.blif", prover.work);
    // Synthesis keeps most registers, so matching those first leaves little to prove.
    let script = format!("read_blif {file}; strash; zero; lcorr; dprove");
    let limits = Limits {
        time: Some(PATIENCE),
        ..Limits::default()
    };
    let job = Job::new(Tool::Abc, format!("{}/abc.log", prover.work)).with(["-s", "-c", &script]);
    let log = match prover
        .runner
        .run(job.reading(file, miter.blif()).within(limits))
    {
        Err(FlowError::TimedOut { .. } | FlowError::Unable(_)) => return Ok(Verdict::Undecided),
        done => done?.log,
    };
    let asserted = |text: &str| {
        let number = text.split_once("Output ")?.1.split(' ').next()?;
        miter.pad(number.parse().ok()?)
    };
    // It has other words once no register is left.
    let says = |words: &str| lines(&log).any(|line| line.to_lowercase().starts_with(words));
    Ok(
        if says("networks are equivalent") || says("unsatisfiable") {
            Verdict::Equal
        } else if says("networks are not equivalent") || says("satisfiable") {
            Verdict::Different(asserted(&log).unwrap_or("that ABC does not name"))
        } else {
            Verdict::Undecided
        },
    )
}
