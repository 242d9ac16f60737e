//! Where hardware does not run VHDL as a simulator does, and what GHDL would convert wrongly.

use super::clocking::has_edge;
use crate::config::{ConfigError, quoted};
use crate::job::lines;
use crate::source::scan::listing::Listing;
use crate::source::scan::token::{Token, Tokens};
use crate::source::scan::{Finding, Gravity};

/// Those that a unit's own tokens show.
pub(super) fn in_source(tokens: &[Token]) -> Result<Vec<Finding>, ConfigError> {
    let word = |at: usize| tokens.word(at).to_ascii_lowercase();
    let mut findings = Vec::new();
    for (at, Token { place, .. }) in tokens.iter().enumerate() {
        match (&*word(at), &*word(at + 1), &*word(at + 2)) {
            // `q <= d after 1 ns` only moves a change clear of the clock's edge.
            ("after", "1", "ns") | ("after", _, "ps" | "fs") => {}
            ("after", ..) => findings.push(place.finding(
                "delay",
                "hardware ignores `after`; count the clock's cycles instead.",
            )),
            ("=" | "/=", level, _) if is_level_of_simulation(level) && is_logic(tokens, at) => {
                let message = "hardware has only '0' and '1' to test for. It takes 'H' for '1' and 'L' for '0', and nothing equals any other level.";
                findings.push(place.finding("unknown-test", message));
            }
            ("report", ..) => findings.push(place.finding(
                "not-printed",
                "`report` prints nothing here, since hardware has none; use --watch.",
            )),
            ("?=" | "?/=", "'-'", _) | ("std_logic" | "std_ulogic", "'", "pos") => {
                return Err(place.error("hardware has only '0' and '1'; compare with one of them"));
            }
            ("until", ..) if !has_edge(&tokens[at..tokens.next_of(at, ";")]) => {
                return Err(place.error("hardware can only wait for a clock's edge; write `wait until rising_edge(clk)`"));
            }
            _ => {}
        }
    }
    Ok(findings)
}

/// Whether it is a literal such as `'z'` or `"1-0"`.
fn is_level_of_simulation(literal: &str) -> bool {
    let levels = literal.trim_matches(['\'', '"']);
    levels.len() + 2 == literal.len()
        && levels.chars().all(|it| "01uxzwlh-".contains(it))
        && levels.chars().any(|it| !it.is_ascii_digit())
}

/// Whether the name before the operator at `sign` is declared as logic, and not as text.
fn is_logic(tokens: &[Token], sign: usize) -> bool {
    let is_operand =
        |&at: &usize| at + 1 == sign || (tokens.word(at + 1) == "(" && tokens.past(at + 1) == sign);
    let Some(name) = (0..sign).rfind(|at| tokens.is_name(*at) && is_operand(at)) else {
        return false;
    };
    let is_declaration = |&at: &usize| {
        tokens[at].text.eq_ignore_ascii_case(tokens.word(name))
            && [",", ":"].contains(&tokens.word(at + 1))
    };
    (0..name).find(is_declaration).is_some_and(|at| {
        let kind = tokens.next_of(at, ":") + 1;
        let marks = [kind, kind + 1].map(|at| tokens.word(at).to_ascii_lowercase());
        marks
            .iter()
            .any(|it| it.starts_with("std_") || it.ends_with("signed"))
    })
}

/// Those that GHDL reports.
pub(super) fn in_log(log: &str, listing: &Listing) -> Vec<Finding> {
    let finding = |line: &str| {
        let (_, name) = line.split_once("incomplete sensitivity list, signal \"")?;
        let (name, place) = (
            name.split('"').next()?,
            listing.place(line.split(':').nth(1)?)?,
        );
        // A signal that is set to itself only keeps its value.
        (!listing
            .line(line)?
            .contains(&format!(" {name} <= {name} ;")))
        .then_some(())?;
        let message = format!(
            "`{name}` is missing from the sensitivity list. A simulator misses its changes, and hardware does not."
        );
        Some(place.finding("sensitivity", listing.restore(&message)))
    };
    let mut findings: Vec<Finding> = lines(log).filter_map(finding).collect();
    findings.dedup_by(|next, first| (&next.file, next.line) == (&first.file, first.line));
    findings.extend(lines(log).filter_map(|it| mistake(it, listing)));
    findings
}

fn mistake(warning: &str, listing: &Listing) -> Option<Finding> {
    let (place, words) = (
        listing.place(warning.split(':').nth(1)?)?,
        warning.split_once(":warning:")?.1,
    );
    let name = quoted(words.split('"').nth(1).unwrap_or_default());
    let (id, gravity, message) = match () {
        _ if name.contains("lcdgen_") => return None,
        _ if words.contains("never assigned and has no default") => (
            "undriven",
            Gravity::Grave,
            format!("{name} is read and never driven. Nothing assigns it, so it stays 0."),
        ),
        _ if words.contains("is never assigned") => (
            "undriven",
            Gravity::Hint,
            format!("{name} is never set. It has its initial value for good."),
        ),
        _ if words.contains("no assignment for port") => (
            "undriven",
            Gravity::Hint,
            format!("{name} is never driven. Nothing assigns this output."),
        ),
        _ if words.contains("vector truncated") => (
            "does-not-fit",
            Gravity::Grave,
            "a number does not fit in the vector that is made of it. Its top bits are lost."
                .to_owned(),
        ),
        _ => return None,
    };
    Some(place.finding(id, message).weighing(gravity))
}
