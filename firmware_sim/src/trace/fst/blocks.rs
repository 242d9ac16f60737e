//! Vets the sizes in an FST file's blocks, because `fst-reader` allocates whatever they claim.
//!
//! A block is a type byte, a big-endian length that counts itself, and a body.

use std::io::{self, BufRead, Read, Seek, SeekFrom};

use flate2::bufread::GzDecoder;

use super::damaged;
use crate::trace::{Error, UNPACKED_LIMIT};

const HEADER: u8 = 0;
const VALUE_CHANGES: [u8; 3] = [1, 5, 8];
const BLACKOUT: u8 = 2;
const GEOMETRY: u8 = 3;
const HIERARCHIES: [u8; 3] = [4, 6, HIERARCHY_PACKED_TWICE];
const HIERARCHY_PACKED_TWICE: u8 = 7;
const GZIP_WRAPPER: u8 = 254;

const HEADER_LENGTH: u64 = 329;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// What `fst-reader` allocates for each signal or time step, at most.
const BYTES_PER_ITEM: u64 = 16;

const TRUNCATED: &str = "the FST file is truncated, and the names of its signals come last, so none of it can be read; let the simulation finish, or dump a VCD";

pub(in crate::trace) fn recognises(head: &[u8]) -> bool {
    match head {
        [HEADER, rest @ ..] => rest.starts_with(&HEADER_LENGTH.to_be_bytes()),
        [GZIP_WRAPPER, rest @ ..] => rest.get(16..18) == Some(&GZIP_MAGIC),
        _ => false,
    }
}

/// The inner file, if the whole of this one is compressed.
pub(super) fn unwrap(input: &mut impl BufRead) -> Result<Option<Vec<u8>>, Error> {
    if input.fill_buf()?.first() != Some(&GZIP_WRAPPER) {
        return Ok(None);
    }
    input.consume(1);
    let [_, length] = numbers(input)?;
    within_limit(length)?;
    let mut inner = Vec::new();
    match GzDecoder::new(input)
        .take(length + 1)
        .read_to_end(&mut inner)
    {
        Ok(_) if inner.first() == Some(&HEADER) => Ok(Some(inner)),
        Ok(_) => Err(damaged("it has no header")),
        Err(error) => Err(explain(error.into())),
    }
}

pub(super) fn vet(input: &mut (impl Read + Seek)) -> Result<(), Error> {
    let file_length = input.seek(SeekFrom::End(0))?;
    let (mut start, mut has_hierarchy) = (0, false);
    while start < file_length {
        let kind;
        (kind, start) = vet_block(input, start, file_length).map_err(explain)?;
        has_hierarchy |= HIERARCHIES.contains(&kind);
    }
    input.rewind()?;
    has_hierarchy
        .then_some(())
        .ok_or_else(|| Error::corrupt(TRUNCATED))
}

/// Returns the block's type, and where the next one starts.
fn vet_block(
    input: &mut (impl Read + Seek),
    start: u64,
    file_length: u64,
) -> Result<(u8, u64), Error> {
    input.seek(SeekFrom::Start(start))?;
    let [kind] = bytes(input)?;
    let [length] = numbers(input)?;
    let end = length.saturating_add(start + 1);
    if length < 8 || end > file_length {
        return Err(Error::corrupt(TRUNCATED));
    }
    let items = |count: u64| within_limit(count.saturating_mul(BYTES_PER_ITEM));

    if kind == HEADER && length != HEADER_LENGTH {
        return Err(damaged("a header has the wrong length"));
    } else if kind == BLACKOUT {
        items(varint(input)?)?;
    } else if kind == GEOMETRY {
        let [unpacked, signals] = numbers(input)?;
        within_limit(unpacked).and(items(signals))?;
    } else if HIERARCHIES.contains(&kind) {
        let [unpacked] = numbers(input)?;
        within_limit(unpacked)?;
        if kind == HIERARCHY_PACKED_TWICE {
            within_limit(varint(input)?)?;
        }
    } else if VALUE_CHANGES.contains(&kind) {
        let [_first_time, _last_time, _memory] = numbers(input)?;
        let (frame, packed_frame, _signals) = (varint(input)?, varint(input)?, varint(input)?);
        within_limit(frame).and(within_limit(packed_frame))?;
        input.seek_relative(packed_frame as i64)?;
        items(varint(input)?)?;

        // The block ends with its index of signals, its table of times, and their sizes.
        input.seek(SeekFrom::Start(end.saturating_sub(24)))?;
        let [times, packed_times, steps] = numbers(input)?;
        within_limit(times)
            .and(within_limit(packed_times))
            .and(items(steps))?;
        input.seek(SeekFrom::Start(end.saturating_sub(32 + packed_times)))?;
        let [index] = numbers(input)?;
        within_limit(index)?;
    }
    Ok((kind, end))
}

fn within_limit(bytes: u64) -> Result<(), Error> {
    (bytes <= UNPACKED_LIMIT)
        .then_some(())
        .ok_or(Error::TooLarge)
}

fn explain(error: Error) -> Error {
    match error {
        Error::Io(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Error::corrupt(TRUNCATED)
        }
        Error::Io(error) => damaged(error),
        other => other,
    }
}

fn bytes<const N: usize>(input: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes)?;
    Ok(bytes)
}

fn numbers<const N: usize>(input: &mut impl Read) -> io::Result<[u64; N]> {
    let mut numbers = [0; N];
    for number in &mut numbers {
        *number = u64::from_be_bytes(bytes(input)?);
    }
    Ok(numbers)
}

/// An LEB128 number. One that is too long counts as the largest.
fn varint(input: &mut impl Read) -> io::Result<u64> {
    let mut number = 0;
    for shift in (0..63).step_by(7) {
        let [byte] = bytes(input)?;
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Ok(number);
        }
    }
    Ok(u64::MAX)
}
