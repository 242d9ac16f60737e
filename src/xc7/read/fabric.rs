//! The chip's wires: which are one piece of metal, and which feed others with no switch.

use std::collections::{HashMap, HashSet};

use serde::Deserialize;

use crate::job::FlowError;
use crate::xc7::database::{Database, Row, Tile};

/// An entry of `tileconn.json`: wires that meet where two kinds of tile stand so far apart.
#[derive(Deserialize)]
pub struct Seam<'a> {
    grid_deltas: [i32; 2],
    #[serde(borrow)]
    tile_types: [&'a str; 2],
    #[serde(borrow)]
    wire_pairs: Vec<[&'a str; 2]>,
}

/// The other end of a wire.
struct Crossing<'a> {
    offset: [i32; 2],
    kind: &'a str,
    wire: &'a str,
}

/// A wire, under the name that one tile has for it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Wire<'a> {
    pub tile: &'a str,
    pub name: String,
}

pub struct Fabric<'a> {
    tiles: &'a HashMap<String, Tile>,
    grid: HashMap<[i32; 2], (&'a str, &'a str)>,
    /// By the kind of tile, then by the wire.
    crossings: HashMap<&'a str, HashMap<&'a str, Vec<Crossing<'a>>>>,
    /// Likewise, the wire that feeds it unless a switch does.
    feeds: HashMap<&'a str, HashMap<String, String>>,
    /// By the kind of tile, the features that power a clock wire.
    buffers: HashMap<&'a str, HashSet<String>>,
}

impl<'a> Fabric<'a> {
    pub fn new(database: &'a mut Database, seams: &[Seam<'a>]) -> Result<Self, FlowError> {
        let Database { tiles, tables } = database;
        let mut fabric = Fabric {
            tiles,
            grid: HashMap::new(),
            crossings: HashMap::new(),
            feeds: HashMap::new(),
            buffers: HashMap::new(),
        };
        for (name, tile) in fabric.tiles {
            let (place, kind) = ([tile.grid_x, tile.grid_y], tile.kind.as_str());
            fabric.grid.insert(place, (name, kind));
            if fabric.feeds.contains_key(kind) {
                continue;
            }
            let feeds = fabric.feeds.entry(kind).or_default();
            for file in tile.wire_tables() {
                for ((name, _), row) in &*tables.get(file)? {
                    if let (Row::Wire, Some((to, from))) = (row, name.split_once('.')) {
                        feeds.entry(to.to_owned()).or_insert(from.to_owned());
                    }
                }
            }
            for (_, file) in tile.regions().filter(|_| kind.contains("CLK_")) {
                let table = tables.get(file)?;
                let names = table.keys().map(|(name, _)| name.clone());
                fabric.buffers.entry(kind).or_default().extend(names);
            }
        }
        for seam in seams {
            for (near, far, sign) in [(0, 1, 1), (1, 0, -1)] {
                let crossings = fabric.crossings.entry(seam.tile_types[near]).or_default();
                for pair in &seam.wire_pairs {
                    crossings.entry(pair[near]).or_default().push(Crossing {
                        offset: seam.grid_deltas.map(|delta| sign * delta),
                        kind: seam.tile_types[far],
                        wire: pair[far],
                    });
                }
            }
        }
        Ok(fabric)
    }

    pub fn kind(&self, tile: &str) -> &'a str {
        &self.tiles[tile].kind
    }

    /// The tile `name` as the fabric holds it, if there is one.
    pub fn tile(&self, name: &str) -> Option<&'a str> {
        Some(self.tiles.get_key_value(name)?.0)
    }

    /// Every name of the metal that `wire` is a part of.
    pub fn node(&self, wire: Wire<'a>) -> Vec<Wire<'a>> {
        let mut node = vec![wire];
        for next in 0.. {
            let Some(Wire { tile, name }) = node.get(next) else {
                break;
            };
            let tile = &self.tiles[*tile];
            let crossings = (self.crossings.get(&*tile.kind)).and_then(|all| all.get(&**name));
            for Crossing { offset, kind, wire } in crossings.into_iter().flatten() {
                let place = [tile.grid_x + offset[0], tile.grid_y + offset[1]];
                if let Some(&(tile, _)) = self.grid.get(&place).filter(|found| found.1 == *kind) {
                    let name = wire.to_string();
                    let wire = Wire { tile, name };
                    if !node.contains(&wire) {
                        node.push(wire);
                    }
                }
            }
        }
        node
    }

    /// What feeds `wire` while no switch does.
    pub fn feed(&self, wire: &Wire) -> Option<&str> {
        Some(self.feeds[self.kind(wire.tile)].get(&wire.name)?)
    }

    /// The features that must be on for a clock to leave `wire`.
    pub fn buffers(&self, Wire { tile, name }: &Wire) -> Vec<String> {
        let known = self.buffers.get(self.kind(tile));
        let mut names = vec![format!("{name}_ACTIVE"), format!("ENABLE_BUFFER.{name}")];
        names.retain(|name| known.is_some_and(|known| known.contains(name)));
        names
    }
}
