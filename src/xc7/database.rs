//! Project X-Ray's database: where each tile's bits are, and which of them each feature uses.

use std::collections::HashMap;
use std::io;
use std::path::Path;
use std::rc::Rc;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::board::Fpga;
use crate::config::disk::Disk;
use crate::job::FlowError;

pub const WORDS_IN_FRAME: usize = 101;

/// The `artix7` folder of the database.
#[derive(Clone, Copy)]
pub struct XRay<'a> {
    pub disk: &'a dyn Disk,
    pub folder: &'a Path,
}

impl XRay<'_> {
    pub fn text(&self, name: &str) -> Result<String, FlowError> {
        let path = self.folder.join(name);
        self.disk
            .open(&path)
            .and_then(io::read_to_string)
            .map_err(FlowError::reading(&path))
    }

    pub fn json<T: DeserializeOwned>(&self, name: &str) -> Result<T, FlowError> {
        serde_json::from_str(&self.text(name)?).map_err(FlowError::reading(&self.folder.join(name)))
    }
}

/// The die inside a device. A 35T is a 50T that Vivado will not fill.
pub fn die(fpga: &Fpga) -> &str {
    match fpga.device.as_str() {
        "xc7a35t" => "xc7a50t",
        die => die,
    }
}

/// Each configuration bus, and the ending of its table's file. The first configures logic and
/// routing, and the second holds memory contents.
const BUSES: [(&str, &str); 2] = [("CLB_IO_CLK", "db"), ("BLOCK_RAM", "block_ram.db")];

/// One configuration bit, and the value that a feature needs there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bit {
    pub frame: u32,
    /// Counted through the frame's words, from the lowest bit of the first.
    pub position: usize,
    pub value: bool,
}

#[derive(Deserialize)]
pub struct Tile {
    #[serde(rename = "type")]
    pub kind: String,
    #[serde(default)]
    pub grid_x: i32,
    #[serde(default)]
    pub grid_y: i32,
    /// By bus.
    #[serde(default)]
    bits: HashMap<String, Region>,
}

/// A tile's rectangle of frames and words.
#[derive(Deserialize)]
pub struct Region {
    #[serde(rename = "baseaddr", deserialize_with = "hexadecimal")]
    base: u32,
    frames: u32,
    offset: usize,
    words: usize,
    alias: Option<Alias>,
}

/// Marks a tile that is a slice of another kind, such as the single pin at the edge of a bank.
#[derive(Deserialize)]
struct Alias {
    #[serde(rename = "type")]
    kind: String,
    start_offset: usize,
}

impl Tile {
    /// Each of its regions, with the name of the table of the features there.
    pub fn regions(&self) -> impl Iterator<Item = (&Region, String)> {
        BUSES.iter().filter_map(|(bus, ending)| {
            let region = self.bits.get(*bus)?;
            let kind = (region.alias.as_ref()).map_or(&self.kind, |alias| &alias.kind);
            Some((region, format!("segbits_{kind}.{ending}")))
        })
    }

    /// The names of the tables of its wires that no bit switches, its own table first.
    pub fn wire_tables(&self) -> impl Iterator<Item = String> {
        let aliases = self.bits.values().flat_map(|region| &region.alias);
        let kinds = [&self.kind].into_iter();
        (kinds.chain(aliases.map(|alias| &alias.kind))).map(|kind| format!("ppips_{kind}.db"))
    }
}

impl Region {
    /// Turns a bit of the tile's kind into a bit of the chip, unless it falls outside the tile.
    pub fn place(&self, bit: Bit) -> Option<Bit> {
        let skipped_words = self.alias.as_ref().map_or(0, |alias| alias.start_offset);
        let placed = Bit {
            frame: self.base + bit.frame,
            position: 32 * self.offset + bit.position.checked_sub(32 * skipped_words)?,
            value: bit.value,
        };
        let [first, end] = self.corners();
        (placed.frame < end.0 && (first.1..end.1).contains(&placed.position)).then_some(placed)
    }

    /// Its first frame and position, and those just past its last.
    pub fn corners(&self) -> [(u32, usize); 2] {
        let last_word = (self.offset + self.words).min(WORDS_IN_FRAME);
        [
            (self.base, 32 * self.offset),
            (self.base + self.frames, 32 * last_word),
        ]
    }
}

fn hexadecimal<'de, D: serde::Deserializer<'de>>(from: D) -> Result<u32, D::Error> {
    let text = String::deserialize(from)?;
    u32::from_str_radix(text.trim_start_matches("0x"), 16).map_err(serde::de::Error::custom)
}

/// One line of a table.
pub enum Row {
    /// A feature's bits, relative to its tile.
    Bits(Vec<Bit>),
    /// A wire that is always connected, or is while no switch drives its end.
    Wire,
    /// A way through a site, which routes nothing by itself.
    Hint,
}

/// By a feature's name and index. A wire's name is `TO.FROM`.
pub type Table = HashMap<(String, u32), Row>;

pub struct Database<'a> {
    pub tiles: HashMap<String, Tile>,
    pub tables: Tables<'a>,
}

impl<'a> Database<'a> {
    pub fn open(xray: XRay<'a>, die: &str) -> Result<Self, FlowError> {
        Ok(Database {
            tiles: xray.json(&format!("{die}/tilegrid.json"))?,
            tables: Tables {
                xray,
                by_file: HashMap::new(),
            },
        })
    }
}

/// The `.db` files, each read when it is first needed.
pub struct Tables<'a> {
    xray: XRay<'a>,
    by_file: HashMap<String, Rc<Table>>,
}

impl Tables<'_> {
    pub fn get(&mut self, file: String) -> Result<Rc<Table>, FlowError> {
        if let Some(table) = self.by_file.get(&file) {
            return Ok(table.clone());
        }
        let text = match self.xray.text(&file.to_ascii_lowercase()) {
            // A kind of tile with no such features has no file.
            Err(FlowError::Read { cause, .. }) if cause.kind() == io::ErrorKind::NotFound => {
                String::new()
            }
            text => text?,
        };
        let refusal =
            |line| FlowError::Unable(format!("Project X-Ray's {file} has the bad line {line:?}"));
        let rows = text.lines().filter(|line| !line.trim().is_empty());
        let table = Rc::new(
            rows.map(|line| parse_row(line).ok_or_else(|| refusal(line)))
                .collect::<Result<Table, _>>()?,
        );
        self.by_file.insert(file, table.clone());
        Ok(table)
    }
}

/// Reads `KIND.FEATURE[03] 30_67 !31_02`, or a wire's `KIND.FEATURE always`.
fn parse_row(line: &str) -> Option<((String, u32), Row)> {
    let (feature, rest) = line.split_once('.')?.1.split_once(' ')?;
    let (name, index) = match feature.split_once('[') {
        Some((name, index)) => (name, index.strip_suffix(']')?.parse().ok()?),
        None => (feature, 0),
    };
    let row = match rest.trim() {
        "always" | "default" => Row::Wire,
        "hint" => Row::Hint,
        bits => Row::Bits(bits.split(' ').map(parse_bit).collect::<Option<_>>()?),
    };
    Some(((name.to_owned(), index), row))
}

fn parse_bit(word: &str) -> Option<Bit> {
    let (frame, position) = word.trim_start_matches('!').split_once('_')?;
    Some(Bit {
        frame: frame.parse().ok()?,
        position: position.parse().ok()?,
        value: !word.starts_with('!'),
    })
}
