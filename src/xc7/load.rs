//! A `.bit` file as a design to simulate. Its ports are named after their package pins.

use std::path::{Path, PathBuf};

use super::database::XRay;
use super::read::decode;
use super::{Bitstream, lift};
use crate::board::{Board, Family};
use crate::config::ConfigError;
use crate::config::disk::Disk;
use crate::hookup::{Loaded, Placing};
use crate::job::FlowError;
use crate::netlist::Bit;

pub fn is_bitstream(path: &Path) -> bool {
    (path.extension()).is_some_and(|kind| kind.eq_ignore_ascii_case("bit"))
}

/// `board` is the one that the user named.
pub fn load(
    disk: &dyn Disk,
    path: &Path,
    board: Option<&Board>,
    database: fn() -> Result<PathBuf, FlowError>,
) -> Result<Loaded, FlowError> {
    let refusal = |cause: String| ConfigError::new(format!("{path:?}"), cause);
    let file = Bitstream::read(disk, path)?;
    let boards = board.map_or_else(Board::built_in, |board| vec![board.clone()]);
    let mut fpgas = boards.into_iter().map(|board| board.fpga.clone());
    let fpga = fpgas.find(|fpga| fpga.family == Family::Xc7 && file.is_for(fpga));
    let fpga = fpga.ok_or_else(|| {
        let whose = board.map_or("that of no 7-series board that lcdgen knows".into(), |it| {
            format!("not the {it}'s")
        });
        refusal(format!("its part, {:?}, is {whose}", file.part))
    })?;

    let folder = &database()?;
    let circuit = decode(file.payload(), XRay { disk, folder }, &fpga, &str::to_owned)?;
    if let Some(what) = circuit.unexplained().next() {
        return Err(refusal(format!("lcdgen cannot explain {what}")).into());
    }
    if let Some((_, block)) = circuit.hard_blocks().first() {
        let cause = format!(
            "lcdgen cannot run the {} in a bitstream; simulate the design's source",
            block.kind
        );
        return Err(refusal(cause).into());
    }
    let netlist = lift::netlist(&circuit)?;
    let ports = netlist.ports().iter().enumerate();
    let pins: Vec<_> = (ports.map(|(port, it)| (Bit { port, rank: 0 }, it.name.clone()))).collect();
    let pulled_up = pins
        .iter()
        .filter(|(_, pin)| circuit.pulled_up.contains(pin));
    let placing = Placing {
        pulled_up: pulled_up.map(|(bit, _)| *bit).collect(),
        pins,
        family: Some(Family::Xc7),
        part: Some(fpga.part),
        is_binding: true,
        origin: "bitstream".to_owned(),
        ..Placing::default()
    };
    Ok(Loaded::of_netlist("bitstream", netlist, placing))
}
