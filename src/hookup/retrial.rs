//! The repairs that only running a design again can try.

use firmware_sim::{Cause, Report, Screen, Time};

use super::blame::Blame;
use super::{Loaded, Placing, Plugged, Staging, names};
use crate::bench::{Bench, is_blank};
use crate::config::Frequency;
use crate::hdl::{PortDirection, find_port_bit};
use crate::netlist::Bit;
use crate::source::Finding;

/// Any start-up is over by then.
const LONGEST_RUN: Time = Time::from_ms(3000);

/// Any start-up has begun by then.
const LONGEST_WAIT: Time = Time::from_ms(750);

/// So many inputs are tried, the resets first.
const MOST_INPUTS: usize = 8;

/// Of boards' oscillators, from the fastest.
const USUAL_RATES: [&str; 14] = [
    "50MHz", "48MHz", "40MHz", "33MHz", "27MHz", "25MHz", "20MHz", "16MHz", "12MHz", "10MHz",
    "4MHz", "1MHz", "100kHz", "1kHz",
];

/// A design, and what it was put on its bench with.
pub struct Retrial {
    pub loaded: Loaded,
    pub staging: Staging,
}

impl Retrial {
    /// Adds what it finds to the `report` of the run on `bench`, if that failed or `is_unexpected`.
    /// Returns the finding that it gave as the cause.
    pub fn explain(
        &mut self,
        bench: &Bench,
        plugged: &Plugged,
        report: &mut Report,
        is_unexpected: bool,
    ) -> Option<Finding> {
        let (staging, placing) = (self.staging.clone(), self.loaded.placing.clone());
        (
            self.staging.looks_inside,
            self.staging.sees_digits,
            self.staging.watch_all,
        ) = (false, false, false);
        if !self.loaded.drivers.is_empty() {
            let blame = Blame {
                loaded: &self.loaded,
                plugged,
            };
            report
                .causes
                .iter_mut()
                .for_each(|it| blame.speak_of_the_source(it));
        }
        let is_mended = self.mend(bench, plugged, report);
        (self.staging, self.loaded.placing) = (staging, placing);

        let blame = Blame {
            loaded: &self.loaded,
            plugged,
        };
        let culprit = (!is_mended).then(|| blame.find_culprit(report, is_unexpected));
        blame.name_drivers(report);
        culprit.flatten()
    }

    /// Returns whether another run showed what is wrong.
    fn mend(&mut self, bench: &Bench, plugged: &Plugged, report: &mut Report) -> bool {
        self.staging.options.clock = Some(plugged.lcd.clock);
        let is_repaired = report.causes.iter().any(|cause| cause.rows.is_some());
        let is_lifeless = report.has_failed() && !is_repaired && is_blank(&report.screen);
        let mut is_too_fast = false;
        let found = (self.unpowered(bench, plugged))
            .or_else(|| self.needs_reset(bench, plugged, report))
            .or_else(|| {
                self.too_fast(bench, plugged, report)
                    .inspect(|_| is_too_fast = true)
            })
            .or_else(|| is_lifeless.then(|| self.held_in_reset(bench, plugged))?);
        if let Some(mut cause) = found {
            // What was wrong before the power went is no effect of that.
            let is_later = bench.is_lcd_switched_off() && bench.lcd().last_write().is_some();
            let findings = report
                .violations
                .iter()
                .chain(&report.warnings)
                .filter(|_| !is_later);
            cause.explains = findings.map(|finding| finding.rule).collect();
            report.causes = vec![cause];
            report.notes.retain(|note| !note.starts_with("No repair"));
            // A count that is too narrow is too fast at any rate.
            return !is_too_fast;
        }
        let at_pins = report.causes.first_mut().filter(|it| !it.pins.is_empty());
        at_pins
            .and_then(|it| self.misplaced_port(bench, plugged, it))
            .is_some()
    }

    fn unpowered(&mut self, bench: &Bench, plugged: &Plugged) -> Option<Cause> {
        let name = plugged
            .power
            .as_ref()
            .filter(|_| bench.is_lcd_switched_off())?;
        let mut cause = Cause::new(
            "no-power",
            format!("`{name}` is low, so the display has no power."),
            format!("Drive `{name}` with 1."),
        );
        self.staging.ignores_power = true;
        cause.rows = self.rows(bench, None);
        Some(cause)
    }

    /// Whether a design that fails at a rate that was only a guess keeps every rule at a lower one.
    fn too_fast(&mut self, first: &Bench, plugged: &Plugged, report: &Report) -> Option<Cause> {
        let is_quick = (first.engine(), first.why_slow()) == ("netlist", None);
        (plugged.is_rate_a_guess && report.has_failed() && is_quick).then_some(())?;
        report.violations.iter().find(|it| it.measured.is_some())?;
        let guess = plugged.lcd.clock;
        let rates = USUAL_RATES.iter().filter_map(|it| it.parse().ok());
        let rates = Vec::from_iter(rates.filter(|it: &Frequency| it.hz() < guess.hz()));
        let mut screen_at = |rate: Frequency| {
            self.staging.options.clock = Some(rate);
            let (mut bench, _) = self.loaded.plug_in(&self.staging).ok()?;
            self.staging.options.clock = Some(guess);
            let cycles = u128::from(first.now().min(LONGEST_RUN).as_ps()) * u128::from(guess.hz());
            bench
                .run_until(Time::from_ps((cycles / u128::from(rate.hz())) as u64))
                .ok()?;
            let report = bench.lcd().diagnose(bench.now());
            (!report.has_failed() && !is_blank(&report.screen)).then_some(report.screen)
        };
        // Every limit is a shortest time, so a rate below one that works does too.
        let screen = screen_at(*rates.last()?)?;
        let fastest = rates[rates.partition_point(|&it| screen_at(it).is_none())];
        let doubt = format!(
            "{guess} is only a guess at the clock's rate, and the design works at {fastest} or less"
        );
        let mut cause =
            (report.causes.iter().find(|it| it.is_fatal).cloned()).unwrap_or_else(|| {
                let mut cause = Cause::new(
                    "clock-rate",
                    "The design is too fast.",
                    "Run again to see which waits are short, if any.",
                );
                cause.rows = Some(screen.rows());
                cause
            });
        cause.message = format!("{doubt}. At {guess}: {}", cause.message);
        cause.fix = format!("First give the real rate with --clock. {}", cause.fix);
        Some(cause)
    }

    /// Whether a design that shows nothing on an Intel part would, had its registers been reset.
    fn needs_reset(&mut self, bench: &Bench, plugged: &Plugged, report: &Report) -> Option<Cause> {
        let has_shown_nothing = bench
            .screens()
            .iter()
            .map(|it| &it.1)
            .chain([&report.screen])
            .all(is_blank);
        (plugged.is_intel && has_shown_nothing).then_some(())?;
        let (name, place) = self.loaded.netlist.first_needing_reset()?;
        let mut cause = Cause::new(
            "needs-reset",
            format!(
                "The design runs only after a reset. Quartus starts a register with a synchronous reset at 0, as it does `{name}` ({place})."
            ),
            "Press the reset after power-up, or give each such register an initial value in its declaration.",
        );
        self.staging.is_reset = true;
        cause.rows = self.rows(bench, None);
        self.staging.is_reset = false;
        cause.rows.is_some().then_some(cause)
    }

    fn held_in_reset(&self, bench: &Bench, plugged: &Plugged) -> Option<Cause> {
        let ports = self.loaded.netlist.ports();
        let is_reset = |bit: &Bit| names::resets_at(&ports[bit.port].name).is_some();
        // A reset may be on any button or switch, but only a design that never stirs is held by one.
        let tries_others = bench.lcd().last_write().is_none()
            && (bench.engine(), bench.why_slow()) == ("netlist", None);
        let inputs = (0..ports.len()).filter(|&it| ports[it].direction == PortDirection::Input);
        let mut bits: Vec<Bit> = inputs.flat_map(|port| Bit::all_of(ports, port)).collect();
        bits.retain(|bit| is_reset(bit) || tries_others);
        bits.sort_by_key(|bit| (!is_reset(bit), bit.rank));

        bits.into_iter().take(MOST_INPUTS).find_map(|bit| {
            let name = bit.name(ports);
            let (input, _) = plugged.aliases.resolve(&name, 0.into()).ok()?.pop()?;
            let (port, place) = find_port_bit(bench.ports(), &input)?;
            let held = bench.input(&bench.ports()[port].name)?;
            let held = u8::from(held.bit(place.unwrap_or(0) as u64));
            let runs = 1 - held;
            let rows = self.rows(bench, Some((&input, runs)))?;
            let mut cause = Cause::new(
                "reset-polarity",
                format!("`{name}` at {held} holds the design in reset; it runs at {runs}."),
                format!(
                    "Invert `{name}` in the design, or give it a pin that rests at {runs}. To run it as it is, say --at '0 {name}={runs}'."
                ),
            );
            cause.rows = Some(rows);
            Some(cause)
        })
    }

    /// Blames the constraints for a wire's fault, if the design works with its ports taken by name.
    fn misplaced_port(
        &mut self,
        bench: &Bench,
        plugged: &Plugged,
        cause: &mut Cause,
    ) -> Option<()> {
        let Placing { pins, origin, .. } = std::mem::take(&mut self.loaded.placing);
        self.staging.options.pin.clear();
        (!pins.is_empty()).then_some(())?;
        cause.rows = Some(self.rows(bench, None)?);
        let loose = (plugged.notes.iter()).find(|note| note.contains("puts no output"));
        cause.message.extend(loose.map(|note| format!(" {note}")));
        cause.fix = format!(
            "A port is on the wrong pin: correct the {origin}. `lcdgen wiring` lists the pins."
        );
        Some(())
    }

    /// The text after as long a run as that on `first`, with one input at a level, if all is well.
    fn rows(&self, first: &Bench, input: Option<(&str, u8)>) -> Option<Vec<String>> {
        let (mut bench, _) = self.loaded.plug_in(&self.staging).ok()?;
        if let Some((input, level)) = input {
            bench.set_at(Time::ZERO, input, level).ok()?;
        }
        bench.record_screens();
        bench.run_until(first.now().min(LONGEST_WAIT)).ok()?;
        bench.lcd().last_write()?;
        bench.run_until(first.now().min(LONGEST_RUN)).ok()?;
        let report = bench.lcd().diagnose(bench.now());
        // Another fault may lie behind this one.
        let repaired = report
            .causes
            .first()
            .filter(|it| it.is_fatal && it.id != "blank-screen");
        match (repaired, input) {
            (Some(cause), Some(_)) => cause.rows.clone(),
            (Some(_), None) => None,
            (None, _) => {
                // It may have cleared its text just before the end.
                let screens = bench.screens().iter().map(|(_, screen)| screen);
                let text = screens.chain([&report.screen]).rfind(|it| !is_blank(it));
                // Or it may have come to life, and be waiting for a key.
                let has_woken = input.is_some() && first.lcd().last_write().is_none();
                text.or(has_woken.then_some(&report.screen))
                    .map(Screen::rows)
            }
        }
    }
}
