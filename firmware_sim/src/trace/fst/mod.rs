//! GTKWave's Fast Signal Trace files.

mod blocks;

use std::io::{BufRead, Cursor, Seek};
use std::panic::{AssertUnwindSafe, catch_unwind};

use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, ReadSignalsError,
};

pub(super) use self::blocks::recognises;
use super::number::{Rate, Timescale};
use super::probe::{Origin, Probe};
use super::signal::Hierarchy;
use super::{Error, Options};
use crate::Report;
use crate::units::SECOND;

pub(super) fn check(mut input: impl BufRead + Seek, options: &Options) -> Result<Report, Error> {
    match blocks::unwrap(&mut input)? {
        Some(unpacked) => check_unwrapped(Cursor::new(unpacked), options),
        None => check_unwrapped(input, options),
    }
}

fn check_unwrapped(mut input: impl BufRead + Seek, options: &Options) -> Result<Report, Error> {
    blocks::vet(&mut input)?;
    // `fst-reader` asserts that its input is sound.
    catch_unwind(AssertUnwindSafe(|| read(input, options)))
        .unwrap_or_else(|_| Err(damaged("its blocks disagree")))
}

fn read(input: impl BufRead + Seek, options: &Options) -> Result<Report, Error> {
    let mut reader = FstReader::open(input).map_err(damaged)?;
    let header = reader.get_header();
    let timescale = Timescale::new("1", SECOND + i32::from(header.timescale_exponent));
    let timescale = timescale.ok_or_else(|| damaged("its timescale is out of range"))?;
    let time_of = |ticks| timescale.time_of(ticks).map_err(Error::corrupt);

    let (hierarchy, handles) = read_hierarchy(&mut reader)?;
    let origin = options
        .sample_rate_hz
        .map_or(Origin::Simulator, |hz| Origin::Analyser {
            resolution: Rate(hz).period(),
        });
    let mut probe = Probe::new(&hierarchy.signals, origin, options)?;
    let watched: Vec<_> = handles
        .into_iter()
        .enumerate()
        .filter(|&(signal, _)| probe.watches(signal))
        .collect();

    let wanted = watched
        .iter()
        .map(|&(_, handle)| FstSignalHandle::from_index(handle));
    let outcome = reader.read_signals(
        &FstFilter::filter_signals(wanted.collect()),
        |ticks, handle, value| {
            probe.advance(time_of(ticks)?)?;
            if let FstSignalValue::String(bits) = value {
                for &(signal, _) in watched
                    .iter()
                    .filter(|&&(_, watched)| watched == handle.get_index())
                {
                    probe.set(signal, bits);
                }
            }
            Ok(())
        },
    );
    outcome.map_err(|error| match error {
        ReadSignalsError::CallbackError(error) => error,
        ReadSignalsError::ReadError(error) => damaged(error),
    })?;
    probe.advance(time_of(header.end_time)?)?;
    Ok(probe.finish())
}

/// The signals, and the index of each one's handle.
fn read_hierarchy(
    reader: &mut FstReader<impl BufRead + Seek>,
) -> Result<(Hierarchy, Vec<usize>), Error> {
    let (mut hierarchy, mut handles) = (Hierarchy::default(), Vec::new());
    let mut take = |entry| {
        match entry {
            FstHierarchyEntry::Scope { name, .. } => hierarchy.enter(&name)?,
            FstHierarchyEntry::UpScope => hierarchy.leave(),
            FstHierarchyEntry::Var {
                tpe,
                name,
                length,
                handle,
                ..
            } if !tpe.is_real() => {
                handles.extend(
                    hierarchy
                        .declare(&name, length)?
                        .then(|| handle.get_index()),
                );
            }
            _ => {}
        }
        Ok::<_, Error>(())
    };
    let mut outcome = Ok(());
    let walk = reader.read_hierarchy(|entry| {
        if outcome.is_ok() {
            outcome = take(entry);
        }
    });
    walk.map_err(damaged)?;
    outcome.map(|()| (hierarchy, handles))
}

fn damaged(problem: impl std::fmt::Display) -> Error {
    Error::corrupt(format_args!("the FST file is damaged: {problem}"))
}
