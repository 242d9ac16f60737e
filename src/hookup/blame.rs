//! From what went wrong at the display's pins to a line of the source.

use firmware_sim::{Cause, Report, Rule, SourceLine};

use super::{Loaded, Plugged, Wire};
use crate::bench::is_blank;
use crate::hdl::Role;
use crate::netlist::Bit;
use crate::source::{Finding, Gravity};

const E: Wire = Wire::Whole(Role::E);
/// The causes that a wrong count can be behind.
const HASTE: [&str; 4] = ["clock-rate", "early-start", "short-wait", "fast-clock"];
const COUNTS: [&str; 2] = ["fixed-comparison", "does-not-fit"];

/// What is to be seen, and what could account for it.
struct Symptom {
    words: String,
    wires: Vec<Wire>,
    /// A finding that is less grave is no explanation.
    least: Gravity,
}

pub(super) struct Blame<'a> {
    pub loaded: &'a Loaded,
    pub plugged: &'a Plugged,
}

impl Blame<'_> {
    /// Puts first the finding that explains the report, if one does, and returns it. `is_unexpected`
    /// says that the screen is not what the user asked for.
    pub fn find_culprit(&self, report: &mut Report, is_unexpected: bool) -> Option<Finding> {
        let Symptom {
            words,
            wires,
            least,
        } = self.symptom(report, is_unexpected)?;
        let is_hasty = report
            .causes
            .first()
            .is_some_and(|it| HASTE.contains(&it.id));
        let is_unstarted = report
            .violations
            .iter()
            .any(|it| [Rule::NoEnable, Rule::NeverInitialised].contains(&it.rule));
        let ports = Vec::from_iter(wires.iter().filter_map(|&it| Some(self.bit(it)?.port)));
        let explains = |it: &&Finding| {
            // Bits are often dropped on purpose, so this counts only against a screen that was asked for.
            let is_suspect = is_unexpected
                && least == Gravity::Doubtful
                && (it.id, it.gravity) == ("does-not-fit", Gravity::Hint);
            let is_of_text = it.message.contains("characters");
            let is_of_a_count = COUNTS.contains(&it.id) && !is_of_text;
            (it.gravity >= least || is_suspect)
                && it.reaches.iter().any(|it| ports.contains(it))
                && (is_of_a_count || !is_hasty)
                && !(is_of_text && is_unstarted)
        };
        let finding = self.loaded.findings.iter().find(explains)?;

        let (claim, why) = finding
            .message
            .split_once(". ")
            .unwrap_or((finding.message.trim_end_matches('.'), ""));
        let is_sure = finding.gravity == Gravity::Grave;
        let link = if is_sure { "so" } else { "which may be why" };
        let mut cause = Cause::new(finding.id, format!("{claim}, {link} {words}."), why);
        cause.is_fatal = is_sure || report.has_failed();
        cause.line = Some(SourceLine {
            file: finding.file.clone(),
            line: finding.line,
            text: None,
            name: finding.subject().to_owned(),
            label: why.to_owned(),
        });
        if is_sure && !is_hasty {
            let findings = report.violations.iter().chain(&report.warnings);
            cause.explains = findings
                .filter(|it| it.measured.is_none())
                .map(|it| it.rule)
                .collect();
            report.causes.clear();
            report.notes.retain(|it| !it.starts_with("No repair"));
        }
        if let Some(earlier) = report.causes.first_mut() {
            earlier.is_further = true;
        }
        report.causes.insert(0, cause);
        Some(finding.clone())
    }

    fn symptom(&self, report: &Report, is_unexpected: bool) -> Option<Symptom> {
        let wires = self.plugged.wires.iter().map(|it| it.0);
        let all = Vec::from_iter(wires.filter(|it| *it != Wire::Whole(Role::Rw)));
        let clocking = if all.contains(&E) {
            vec![E]
        } else {
            all.clone()
        };
        let broke = |rule| report.violations.iter().any(|it| it.rule == rule);
        let is_odd = report.warnings.iter().any(|it| it.measured.is_none());
        let (words, wires, least) = match report.causes.first() {
            _ if broke(Rule::NoEnable) => ("E never pulses".to_owned(), clocking, Gravity::Hint),
            Some(cause) if ["stuck-wire", "open-wire", "rw-high"].contains(&cause.id) => {
                let words = cause.message.split([',', '.']).next().unwrap_or_default();
                (words.to_owned(), wires_of(cause), Gravity::Hint)
            }
            Some(cause) if HASTE.contains(&cause.id) => (
                "the waits are too short".to_owned(),
                clocking,
                Gravity::Grave,
            ),
            // A mistake in the text may come from anywhere in the design.
            Some(cause) if !cause.is_fatal => {
                ("the screen is wrong".to_owned(), all, Gravity::Doubtful)
            }
            Some(cause) if cause.id != "blank-screen" => {
                ("the screen is wrong".to_owned(), all, Gravity::Grave)
            }
            _ if broke(Rule::NeverInitialised) => (
                "the display is never started".to_owned(),
                all,
                Gravity::Hint,
            ),
            Some(_) => ("the screen is blank".to_owned(), all, Gravity::Doubtful),
            None if is_unexpected => (
                "the screen is not the one expected".to_owned(),
                all,
                Gravity::Doubtful,
            ),
            None if is_blank(&report.screen) => {
                ("the screen is blank".to_owned(), all, Gravity::Grave)
            }
            None if is_odd => ("the screen is wrong".to_owned(), all, Gravity::Grave),
            None => return None,
        };
        Some(Symptom {
            words,
            wires,
            least,
        })
    }

    /// Gives each cause and violation at a pin the line that drives that pin.
    pub fn name_drivers(&self, report: &mut Report) {
        for cause in report.causes.iter_mut().filter(|it| it.line.is_none()) {
            let wires = if HASTE.contains(&cause.id) {
                vec![E]
            } else {
                wires_of(cause)
            };
            cause.line = wires.into_iter().find_map(|it| self.driver(it));
        }
        for finding in report.violations.iter_mut().chain(&mut report.warnings) {
            let wire = match finding.rule {
                Rule::Contention => Wire::Db(7),
                Rule::I2cClock | Rule::I2cStartStop => Wire::Whole(Role::Scl),
                Rule::I2cData => Wire::Whole(Role::Sda),
                rule if rule == Rule::NoEnable || finding.measured.is_some() => E,
                _ => continue,
            };
            finding.line = self.driver(wire).map(Box::new);
        }
    }

    /// A simulation has no wires to check.
    pub fn speak_of_the_source(&self, cause: &mut Cause) {
        let is_driven = wires_of(cause).into_iter().all(|it| self.bit(it).is_some());
        cause.fix = match cause.id {
            _ if !self.plugged.wires.iter().any(|it| it.0 == E) => return,
            "stuck-wire" | "open-wire" if !is_driven => {
                "No output of the design is on that pin: correct the constraints."
            }
            "rw-high" | "open-wire" if cause.pins == ["RW"] => "Drive R/W with 0.",
            "stuck-wire" | "open-wire" => {
                "Look at the logic that drives it, with --watch if need be."
            }
            "crossed-wires" => "Exchange them in the design, or in its constraints.",
            _ => return,
        }
        .to_owned();
    }

    fn bit(&self, wire: Wire) -> Option<Bit> {
        self.plugged.wires.iter().find(|it| it.0 == wire)?.1
    }

    fn driver(&self, wire: Wire) -> Option<SourceLine> {
        let bit = self.bit(wire)?;
        let line = self.loaded.drivers.get(bit.port)?[bit.position(self.loaded.netlist.ports())]
            .clone()?;
        Some(SourceLine {
            label: format!("this drives {wire}"),
            ..line
        })
    }
}

fn wires_of(cause: &Cause) -> Vec<Wire> {
    cause
        .pins
        .iter()
        .filter_map(|it| Some(Wire::named(it)?.0))
        .collect()
}
