//! The part of a board's file that holds no pins.

use std::collections::BTreeMap;

use super::form;
use super::words::{mistake, name, sentence};
use crate::board::{Description, Family, Fpga};
use crate::config::ConfigError;
use crate::config::file::TextFile;

/// The board without the file's own pins.
pub(super) fn outline(
    id: &str,
    file: &TextFile,
    form: &form::Board,
    lookup: super::Lookup,
) -> Result<Description, ConfigError> {
    let own_fpga = form.fpga.as_ref().map(|own| fpga(file, own)).transpose()?;
    let rate = form.clock.as_ref().map(|form::Clock { rate, .. }| {
        (rate.get_ref().parse()).map_err(|error| mistake(file, rate, error))
    });
    let own_clock = rate.transpose()?;
    let missing = |table| file.error(format!("it needs [{table}], or `like = \"BOARD\"`"));
    let mut board = match &form.like {
        Some(like) => lookup(like.get_ref()).map_err(|why| mistake(file, like, why))?,
        None => Description {
            name: id.to_owned(),
            title: id.to_owned(),
            fpga: own_fpga.clone().ok_or_else(|| missing("fpga"))?,
            clock: own_clock.ok_or_else(|| missing("clock"))?,
            loader: None,
            connectors: Vec::new(),
            wirings: Vec::new(),
            notes: Vec::new(),
            switches_rest_up: false,
            controls: BTreeMap::new(),
            digits: Vec::new(),
            ports: BTreeMap::new(),
        },
    };
    let loader = form.loader.as_ref().map(|text| name(file, text, "_-"));
    board.name = id.to_owned();
    board.title = form
        .title
        .as_ref()
        .map_or(board.title, sentence)
        .replace('\n', " ");
    board.fpga = own_fpga.unwrap_or(board.fpga);
    board.clock = own_clock.unwrap_or(board.clock);
    board.loader = loader.transpose()?.or(board.loader);
    board.notes.extend(form.notes.iter().map(sentence));
    board.switches_rest_up = form.switches_rest_up.unwrap_or(board.switches_rest_up);
    Ok(board)
}

fn fpga(file: &TextFile, form: &form::Fpga) -> Result<Fpga, ConfigError> {
    // Only Gowin's names have a slash, and only Quartus's a space; the others become paths.
    let (in_part, in_device) = match form.family {
        Family::Gowin => ("-/", "-"),
        Family::Intel => ("-", "- "),
        _ => ("-", "-"),
    };
    let package = match &form.package {
        Some(package) => name(file, package, ":")?,
        None if form.family == Family::Ice40 => {
            let cause = "an iCE40 needs its `package` too, as in \"tq144\"";
            return Err(mistake(file, &form.device, cause));
        }
        None => String::new(),
    };
    Ok(Fpga {
        family: form.family,
        part: name(file, &form.part, in_part)?,
        vendor_part: name(
            file,
            form.vendor_part.as_ref().unwrap_or(&form.part),
            in_part,
        )?,
        device: name(file, &form.device, in_device)?,
        package,
        idcode: form.idcode,
    })
}
