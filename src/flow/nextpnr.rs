//! Running nextpnr, for any family, and reading its timing.

use std::collections::BTreeMap;

use super::site::Site;
use super::yosys::NETLIST;
use crate::job::{FlowError, Job, lines};

/// What nextpnr made of a netlist.
pub struct Routed {
    /// The placed and routed design, in the family's own format.
    pub layout: Vec<u8>,
    /// The highest rate of the slowest clock. `None` if no path runs between two registers.
    pub fmax_mhz: Option<f64>,
    /// How many sites are used of each kind, such as `SLICE_LUTX`.
    pub sites: BTreeMap<String, u64>,
}

/// Runs `nextpnr` on the netlist and the folder's constraints. It writes `layout`. Failed timing is an error.
pub(super) fn route(
    site: &Site,
    nextpnr: Job,
    netlist: Vec<u8>,
    layout: &str,
) -> Result<Routed, FlowError> {
    site.runner.announce("Placing and routing with nextpnr");
    let (json, pins) = (site.work(NETLIST), site.folder.constraints_name());
    // Otherwise a clock with no constraint is timed against 12 MHz.
    let megahertz = site.folder.board.clock.hz() as f64 / 1e6;
    let nextpnr = nextpnr.with(["--json", &json, "--freq", &megahertz.to_string()]);
    let nextpnr = nextpnr
        .reading(json, netlist)
        .reading(&pins, site.read(&pins)?);

    let done = site.runner.run(nextpnr.writing(layout))?;
    let clocks = routed_clocks(&done.log);
    let missed = clocks
        .iter()
        .find(|clock| clock.fmax_mhz < clock.target_mhz);
    if let Some(clock) =
        missed.filter(|_| done.is_success() || done.complaint().contains(FMAX_PREFIX))
    {
        return Err(FlowError::Timing {
            fmax_mhz: clock.fmax_mhz,
            clock_mhz: clock.target_mhz,
            log: done.log_path,
        });
    }
    let mut done = done.succeeded()?;
    Ok(Routed {
        layout: done.take(layout)?,
        fmax_mhz: clocks.iter().map(|clock| clock.fmax_mhz).reduce(f64::min),
        sites: lines(&done.log).filter_map(used_sites).collect(),
    })
}

// The figures come from the log, as openXC7's older builds write no report.

const FMAX_PREFIX: &str = "Max frequency for clock";

#[derive(Debug, PartialEq)]
struct Clock {
    fmax_mhz: f64,
    target_mhz: f64,
}

/// A clock is reported after placing and again after routing. The last word counts.
fn routed_clocks(log: &str) -> Vec<Clock> {
    let by_name: BTreeMap<_, _> = lines(log).filter_map(clock_line).collect();
    by_name.into_values().collect()
}

/// Reads `Max frequency for clock 'clk': 329.92 MHz (PASS at 100.00 MHz)`.
fn clock_line(line: &str) -> Option<(&str, Clock)> {
    let (name, figures) = line.split_once(FMAX_PREFIX)?.1.rsplit_once("': ")?;
    let mut numbers = figures.split(' ').filter_map(|word| word.parse().ok());
    Some((
        name.trim(),
        Clock {
            fmax_mhz: numbers.next()?,
            target_mhz: numbers.next()?,
        },
    ))
}

/// Reads `Info: SLICE_LUTX: 58/ 65200 0%`.
fn used_sites(line: &str) -> Option<(String, u64)> {
    let (kind, figures) = line
        .strip_prefix("Info:")?
        .strip_suffix('%')?
        .split_once(':')?;
    let used = figures.split_once('/')?.0.trim().parse().ok()?;
    (used > 0).then(|| (kind.trim().to_owned(), used))
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOG: &str = "\
Info: \t          SLICE_LUTX:      58/  65200     0%
Info: \t               HARD0:       0/   1980     0%
Info: Max frequency for clock '$auto$cc:262': 91.20 MHz (FAIL at 100.00 MHz)
Info: Max frequency for clock '$auto$cc:262': 129.92 MHz (PASS at 100.00 MHz)
";

    #[test]
    fn the_routed_figure_replaces_the_placer_s_estimate() {
        assert_eq!(
            routed_clocks(LOG),
            [Clock {
                fmax_mhz: 129.92,
                target_mhz: 100.0
            }]
        );
    }

    #[test]
    fn only_used_sites_are_listed() {
        assert_eq!(
            lines(LOG).filter_map(used_sites).collect::<Vec<_>>(),
            [("SLICE_LUTX".to_owned(), 58)]
        );
    }
}
