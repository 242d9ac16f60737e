//! Tries every repair, and keeps those that explain the run best.

use super::repairs::{Candidate, Case, REPAIRS, Reach};
use super::trial::{Mend, Outcome, Trial};
use super::{Cause, backpack, blank, text};
use crate::pins::{E, RS, RW};
use crate::{Finding, Lcd, Report, Rule, Screen};

/// A repair must remove this much oddity beyond its own cost.
const LEAST_GAIN: i32 = 4;

/// It may leave half of the oddity, up to this much: working senders have their quirks.
const MOST_LEFT: u32 = 10;

/// With no start-up to judge by, fewer different letters than this could be chance.
const CONVINCING_LETTERS: usize = 8;

const LONGEST_START_UP: usize = 10;

/// No more repairs than this are given as fitting equally.
const MOST_TIES: usize = 3;

/// So many repairs that help in part are each tried with a second.
const MOST_FIRSTS: usize = 6;

/// Adds the causes to a `report` that has its findings.
pub(crate) fn explain(lcd: &Lcd, report: &mut Report) {
    let (setup, tape) = (lcd.setup(), lcd.tape());
    let trials = (0..setup.glass.chips())
        .map(|chip| Trial::new(tape, setup, chip, lcd.resolution(), report.end));
    let cases: Vec<Case> = trials.map(Case::new).collect();
    let findings: Vec<&Finding> = report.violations.iter().chain(&report.warnings).collect();

    let mut causes = Vec::from_iter(backpack::wrong_address(lcd, &cases[0], report));
    for case in &cases {
        if causes.is_empty() {
            let fits = best_repairs(case, |_| true).into_iter();
            causes.extend(fits.map(|(candidate, outcome)| {
                describe(candidate, &outcome, case, &cases, &findings)
            }));
        }
    }
    if causes.is_empty()
        && let [case] = &cases[..]
    {
        causes = best_pair(case, &findings).unwrap_or_default();
    }
    if causes.is_empty() {
        causes.extend(backpack::backlight_off(lcd, &cases[0], report));
        causes.extend(text::mistakes(&cases));
    }
    let has_gone_wrong = cases
        .iter()
        .any(|case| case.as_it_was.oddity.hard > MOST_LEFT && !case.trial.strobes.is_empty());
    if causes.is_empty() && has_gone_wrong && !report.violations.is_empty() {
        let note = "No repair of the wires, the protocol or the waits explains this run.";
        report.notes.insert(0, note.into());
    }
    if causes.is_empty() && report.violations.is_empty() {
        causes.extend(blank::lost_text(&cases, has_gone_wrong));
    }
    report.causes = causes;
}

/// Two repairs that together leave plain text and nothing odd. Less would be chance.
fn best_pair(case: &Case, findings: &[&Finding]) -> Option<Vec<Cause>> {
    let is_plain = |it: &Candidate| it.reach == Reach::Replayed && it.cost <= 1;
    let before = case.as_it_was.oddity;
    (before.hard >= 2 * LEAST_GAIN as u32).then_some(())?;

    // One repair can lay bare more than it removes.
    let candidates = REPAIRS.iter().flat_map(|repair| repair(case));
    let mut firsts = Vec::from_iter(candidates.filter(is_plain).filter_map(|first| {
        let trial = case.trial.with(first.correction.clone());
        let oddity = trial.outcome(before.total() + 2 * MOST_LEFT)?.oddity;
        (oddity != before).then_some((oddity.total() as i32 + first.cost, first, trial))
    }));
    firsts.sort_by_key(|it| it.0);
    let pairs = firsts
        .into_iter()
        .take(MOST_FIRSTS)
        .filter_map(|(_, first, trial)| {
            let halfway = Case::new(trial.mended());
            let is_second = |it: &Candidate| {
                is_plain(it) && it.correction.crossing.pins() == 0 && it.cause.id != first.cause.id
            };
            let (second, outcome) = best_repairs(&halfway, is_second).into_iter().next()?;
            (outcome.oddity.hard == 0 && outcome.reader.letters() >= 4).then_some(())?;
            let rank = outcome.oddity.total() as i32 + first.cost + second.cost;
            let alone = std::slice::from_ref(&halfway);
            let [mut first, mut second] =
                [first, second].map(|it| describe(it, &outcome, &halfway, alone, findings));
            (first.rows, second.is_further) = (None, true);
            Some((rank, vec![first, second]))
        });
    Some(pairs.min_by_key(|it| it.0)?.1)
}

fn best_repairs(case: &Case, is_tried: impl Fn(&Candidate) -> bool) -> Vec<(Candidate, Outcome)> {
    let before = case.as_it_was.oddity.total();
    if before < 2 {
        return Vec::new();
    }
    let mut fits = Vec::new();
    for candidate in REPAIRS
        .iter()
        .flat_map(|repair| repair(case))
        .filter(is_tried)
    {
        let trial = case.trial.with(candidate.correction.clone());
        let limit = match candidate.reach {
            Reach::Untried => u32::MAX,
            _ => MOST_LEFT.min(before / 2).max(case.unavoidable()),
        };
        let outcome = trial.outcome(limit);
        if let Some(outcome) = outcome.filter(|outcome| mends(case, &candidate, &trial, outcome)) {
            fits.push((
                outcome.oddity.total() as i32 + candidate.cost,
                candidate,
                outcome,
            ));
        }
    }
    let best = fits.iter().map(|&(rank, ..)| rank).min();
    let mut ties: Vec<(Candidate, Outcome)> = Vec::new();
    for (_, candidate, outcome) in fits.into_iter().filter(|&(rank, ..)| Some(rank) == best) {
        let kind = |candidate: &Candidate| (candidate.cause.id, candidate.cause.pins.clone());
        if ties.len() < MOST_TIES
            && ties
                .iter()
                .all(|(other, _)| kind(other) != kind(&candidate))
        {
            ties.push((candidate, outcome));
        }
    }
    ties
}

/// Whether the repair turns a run that went wrong into one that makes sense.
fn mends(case: &Case, candidate: &Candidate, trial: &Trial, after: &Outcome) -> bool {
    let (before, reader) = (&case.as_it_was, &after.reader);
    // Rare text is weak evidence: it can be guessed into common text, or turn into it by chance.
    let is_plain_text =
        reader.is_started && reader.letters() >= 5 && after.oddity.soft * 5 <= before.oddity.soft;
    let gain = match candidate.reach {
        Reach::Untried => return true,
        Reach::Replayed if is_plain_text => {
            before.oddity.total() as i32 - after.oddity.total() as i32
        }
        _ => before.oddity.hard as i32 - after.oddity.hard as i32,
    };
    let has_only_spaces = reader.has_text && reader.ascii == 0 && candidate.correction.waits;
    let makes_sense = match reader.has_text {
        true if has_only_spaces => reader.is_started,
        true if !before.reader.has_text && reader.ascii.count_ones() < 2 => false,
        true if reader.is_started || reader.has_start_up && !trial.has_unknown_past => {
            reader.shows_text(trial)
        }
        true => candidate.reach == Reach::Replayed && reader.letters() >= CONVINCING_LETTERS,
        // The sender hangs, or the run ends, before the text.
        false => {
            let has_lost_text = before.reader.has_text && before.reader.has_start_up;
            reader.has_start_up
                && (reader.writes <= LONGEST_START_UP || candidate.correction.waits)
                && !has_lost_text
        }
    };
    let is_spoiled = candidate.reach == Reach::Guessed
        || has_only_spaces
        || !reader.has_text
        || after.picture.codes() != before.picture.codes()
        || ["open-wire", "restart"].contains(&candidate.cause.id);
    // To have sent no text yet is no fault.
    let excused = if reader.has_text {
        case.unavoidable() as i32
    } else {
        0
    };
    gain - excused - candidate.cost >= LEAST_GAIN && makes_sense && is_spoiled
}

fn describe(
    candidate: Candidate,
    outcome: &Outcome,
    case: &Case,
    cases: &[Case],
    findings: &[&Finding],
) -> Cause {
    let Candidate {
        correction, cause, ..
    } = &candidate;
    // The chips of a 40x4 share their wires and their sender, but not their pulses.
    let picture = |other: &Case| match (other.trial.chip == case.trial.chip, &correction.edit) {
        (true, _) => outcome.picture.clone(),
        (false, edit) => {
            let shared = other.trial.with(correction.clone());
            let is_shared = edit.is_none() || !cause.pins.is_empty();
            let repaired = is_shared.then(|| shared.outcome(u32::MAX)).flatten();
            repaired.map_or(other.as_it_was.picture.clone(), |repaired| repaired.picture)
        }
    };
    let is_known = candidate.shows_rows && outcome.reader.has_text;
    let follows = findings
        .iter()
        .filter(|finding| follows_from(correction, cause, finding));
    Cause {
        rows: is_known.then(|| Screen::stacked(cases.iter().map(picture)).rows()),
        explains: follows.map(|finding| finding.rule).collect(),
        ..cause.clone()
    }
}

/// A trial has no bus timing, so a finding about that stands unless the repair moves edges.
fn follows_from(correction: &Mend, cause: &Cause, finding: &Finding) -> bool {
    let moves_edges = correction.crossing.pins() & (E | RS | RW) != 0 || cause.id == "fast-clock";
    match finding.rule {
        Rule::PowerOn => correction.powered || moves_edges,
        Rule::WakeUp => moves_edges,
        Rule::I2cClock | Rule::I2cData | Rule::I2cStartStop => cause.id == "fast-clock",
        Rule::Busy => true,
        _ => moves_edges || finding.measured.is_none(),
    }
}
