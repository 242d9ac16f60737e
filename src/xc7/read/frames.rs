//! From the packets that the FPGA receives to the bits that they set.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use crate::xc7::database::WORDS_IN_FRAME;

const SYNC: [u8; 4] = [0xAA, 0x99, 0x55, 0x66];
const WRITE: u32 = 2;

/// The configuration registers that decide what a frame holds.
const FRAME_ADDRESS: u32 = 1;
const FRAME_DATA: u32 = 2;
const REPEAT_FRAME: u32 = 10;
const CIPHER: u32 = 11;
const IDCODE: u32 = 12;

/// The positions of a frame's own check bits.
const CHECK_BITS: std::ops::Range<usize> = 50 * 32..50 * 32 + 13;

/// A part's `part.json`.
#[derive(Deserialize)]
pub struct Part {
    idcode: u32,
    global_clock_regions: BTreeMap<String, Half>,
}

#[derive(Deserialize)]
struct Half {
    rows: BTreeMap<u32, Row>,
}

#[derive(Deserialize)]
struct Row {
    configuration_buses: BTreeMap<String, Bus>,
}

#[derive(Deserialize)]
struct Bus {
    configuration_columns: BTreeMap<u32, Column>,
}

#[derive(Deserialize)]
struct Column {
    frame_count: u32,
}

impl Part {
    /// The address of each frame, in the order of a write. Two unused frames end each row.
    fn addresses(&self) -> Vec<Option<u32>> {
        let mut addresses = Vec::new();
        for (bus, bus_name) in (0..).zip(["CLB_IO_CLK", "BLOCK_RAM"]) {
            for (half, half_name) in (0..).zip(["top", "bottom"]) {
                let rows = self.global_clock_regions.get(half_name).into_iter();
                for (row, contents) in rows.flat_map(|half| &half.rows) {
                    let columns = contents.configuration_buses.get(bus_name).into_iter();
                    for (column, size) in columns.flat_map(|bus| &bus.configuration_columns) {
                        let first = bus << 23 | half << 22 | row << 17 | column << 7;
                        addresses.extend((first..first + size.frame_count).map(Some));
                    }
                    addresses.extend([None, None]);
                }
            }
        }
        addresses
    }
}

/// Each bit that `payload` sets, as its frame and its position there, or why that cannot be told.
pub fn set_bits(payload: &[u8], part: &Part) -> Result<BTreeSet<(u32, usize)>, &'static str> {
    let sync = payload.windows(4).position(|bytes| bytes == SYNC);
    let (words, _) = payload[sync.ok_or("it has no sync word")? + 4..].as_chunks();
    let words: Vec<u32> = words.iter().copied().map(u32::from_be_bytes).collect();
    let addresses = part.addresses();

    let (mut rest, mut register, mut next_frame) = (&words[..], 0, None);
    let mut frames = BTreeMap::new();
    while let Some(&header) = rest.split_off_first() {
        let length = match header >> 29 {
            1 => {
                register = header >> 13 & 0x1F;
                header & 0x7FF
            }
            2 => header & 0x7FF_FFFF,
            _ => return Err("it has a packet of no known kind"),
        };
        if header >> 27 & 3 != WRITE {
            continue;
        }
        let data = rest.split_off(..length as usize).ok_or("it is cut short")?;
        match (register, data) {
            (REPEAT_FRAME, _) => return Err("it is compressed"),
            (CIPHER, _) => return Err("it is encrypted"),
            (IDCODE, &[idcode]) if idcode != part.idcode => return Err("it is for another chip"),
            (FRAME_ADDRESS, &[address]) => {
                next_frame = addresses.iter().position(|&known| known == Some(address));
            }
            (FRAME_DATA, _) => {
                for frame in data.chunks(WORDS_IN_FRAME) {
                    let place = next_frame.filter(|&place| place < addresses.len());
                    let place = place.ok_or("it writes a frame that the chip does not have")?;
                    frames.extend(addresses[place].map(|address| (address, frame)));
                    next_frame = Some(place + 1);
                }
            }
            _ => {}
        }
    }
    if frames.is_empty() {
        return Err("it writes no frame");
    }

    let mut bits = BTreeSet::new();
    for (address, frame) in frames {
        for (index, word) in frame.iter().enumerate().filter(|(_, word)| **word != 0) {
            let ones = (0..32).filter(|bit| word >> bit & 1 == 1);
            let positions = ones.map(|bit| 32 * index + bit);
            bits.extend(
                positions
                    .filter(|at| !CHECK_BITS.contains(at))
                    .map(|at| (address, at)),
            );
        }
    }
    Ok(bits)
}
