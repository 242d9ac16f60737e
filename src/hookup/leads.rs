//! Putting the instruments on a design: `--watch`, its `$display`s, and its digits.

use super::digits::Digit;
use super::{Loaded, Staging};
use crate::bench::instruments::{Digits, Instruments, Lead, Prints, Watch, Watches};
use crate::config::{ConfigError, quoted};
use crate::netlist::json::Net;
use crate::netlist::{Plug, Tap};

const MOST_WATCHED: usize = 256;
/// So many names are listed for one that is not there.
const MOST_OFFERED: usize = 40;

impl Loaded {
    /// Makes ready to follow the signals that `patterns` name, and the `$display`s.
    pub fn look_inside(&mut self, patterns: &[String]) -> Result<(), ConfigError> {
        if patterns.is_empty() && self.prints.is_empty() {
            return Ok(());
        }
        let faulty = self.netlist.keep_unread_cells();
        let is_sound = |nets: &[Net]| !nets.iter().any(|it| faulty.contains(it));
        self.prints.retain(|it| is_sound(&it.tap.nets));
        let signals = Vec::from_iter(
            self.netlist
                .signals()
                .iter()
                .filter(|it| is_sound(&it.1) && !it.1.is_empty()),
        );

        self.watched.clear();
        for pattern in patterns {
            // A name that the top lacks may be that of a signal further in.
            let forms = [
                pattern.clone(),
                format!("{pattern}[*"),
                format!("*.{pattern}"),
            ];
            let forms = forms.iter().flat_map(|it| [(it, false), (it, true)]);
            let mut found = forms.map(|(form, ignores_case)| {
                let form = if ignores_case {
                    wildmatch::WildMatch::new_case_insensitive(form)
                } else {
                    wildmatch::WildMatch::new(form)
                };
                Vec::from_iter(signals.iter().filter(|it| form.matches(&it.0)).copied())
            });
            let refuse = |cause| ConfigError::new(format!("--watch {}", quoted(pattern)), cause);
            let mut found = found.find(|it| !it.is_empty()).ok_or_else(|| {
                let names = Vec::from_iter(signals.iter().take(MOST_OFFERED).map(|it| &*it.0));
                let more = if signals.len() > MOST_OFFERED {
                    ", and more"
                } else {
                    ""
                };
                refuse(format!(
                    "the design has no such signal. It has {}{more}",
                    names.join(", ")
                ))
            })?;
            found.sort();
            found.retain(|it| !self.watched.contains(it));
            self.watched.extend(found.into_iter().cloned());
            if self.watched.len() > MOST_WATCHED {
                return Err(refuse(format!(
                    "that makes more than {MOST_WATCHED} signals"
                )));
            }
        }
        Ok(())
    }

    /// Adds their taps to `plug`.
    pub(super) fn instruments(
        &self,
        plug: &mut Plug,
        digits: &[Digit],
        staging: &Staging,
    ) -> Instruments {
        let mut next_port = plug.sockets.len();
        let mut lead = |tap: Tap| {
            let ports = next_port..next_port + tap.ports();
            next_port = ports.end;
            plug.taps.push(tap);
            Lead(ports)
        };
        let is_timed = !staging.is_live;
        let watched = self.watched.iter().filter(|_| staging.looks_inside);
        let watches = Vec::from_iter(watched.map(|(name, nets)| Watch {
            name: name.clone(),
            width: nets.len(),
            states: self.states.get(name).cloned().unwrap_or_default(),
            lead: lead(Tap {
                is_timed,
                ..Tap::of(nets.clone())
            }),
        }));
        let prints = self.prints.iter().filter(|_| staging.looks_inside);
        let prints = Prints::new(prints.map(|it| (it.clone(), lead(it.tap.clone()))));

        let (mut leads, mut ports) = (Vec::new(), Vec::new());
        for digit in digits.iter().filter(|_| staging.sees_digits) {
            let wires = digit
                .segments
                .iter()
                .map(|it| (it, Net::LOW))
                .chain([(&digit.common, Net::HIGH)]);
            let nets = wires
                .clone()
                .map(|(wire, absent)| wire.map_or(absent, |it| self.netlist.level(it.0)));
            let low = wires.clone().rev().fold(0, |bits, it| {
                bits << 1 | u64::from(it.0.is_some_and(|it| it.1))
            });
            leads.push((lead(Tap::of(nets.collect())), low));
            ports.extend(
                wires.filter_map(|it| {
                    Some(self.netlist.ports()[it.0.as_ref()?.0.port].name.clone())
                }),
            );
        }
        Instruments {
            watches: Watches::new(watches, is_timed, staging.watch_all),
            prints,
            digits: Digits::new(leads, ports),
        }
    }
}
