//! The clock's rate as the author noted it in the top, for when no board or constraint gives it.

use firmware_sim::units::microhertz;

use super::Files;
use crate::source::scan::names;
use crate::source::scan::unit::Unit;

/// From such as `input clk, // 50 MHz` or `parameter CLK_HZ = 50_000_000`, in hertz.
pub(super) fn noted_in(top: &Unit, files: &Files) -> Option<u64> {
    const HEAD_LINES: usize = 60;
    // These names are the Spartan-3E Starter's, whose display shares pins with its StrataFlash.
    let is_starter_s =
        |port: &String| ["sf_d", "sf_e", "sf_ce0"].contains(&&*port.to_ascii_lowercase());
    if top.ports.iter().any(is_starter_s) {
        return Some(50_000_000);
    }
    let text = files.text(&top.place.file).ok()?.to_ascii_lowercase();
    let mut head = text.lines().skip(top.place.line - 1).take(HEAD_LINES);
    head.find_map(|line| {
        let (code, comment) =
            (line.split_once("//").or(line.split_once("--"))).unwrap_or((line, ""));
        let words: Vec<_> = code
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .collect();
        let is_port = |word: &&str| top.ports.iter().any(|port| port.eq_ignore_ascii_case(word));
        let mut clocks = words.iter().filter(|word| names::clock_likeness(word) > 1);
        match clocks.find(|word| is_port(word) || word.contains("freq") || word.ends_with("_hz"))? {
            port if is_port(port) => megahertz(comment),
            _ => words.iter().find_map(|word| {
                word.replace('_', "")
                    .parse()
                    .ok()
                    .filter(|&it| it >= 1_000_000)
            }),
        }
    })
}

fn megahertz(comment: &str) -> Option<u64> {
    let comment = comment.replace(" mhz", "mhz");
    let mut words = comment.split(|c: char| !c.is_ascii_alphanumeric() && c != '.');
    let rate = words.find_map(|it| {
        let word = it.trim_end_matches('.');
        microhertz(word).filter(|_| word.trim_end_matches("hz").ends_with('m'))
    })?;
    (rate / 1_000_000).try_into().ok()
}
