//! Which module is the top, when nobody says.

use super::library::{Library, Standing};
use super::{choices, keep_best, typed};
use crate::board::constraints::Constraints;
use crate::config::ConfigError;
use crate::source::scan::names;
use crate::source::scan::unit::Unit;

/// The name of the one module that nothing instantiates, or of the likeliest of several.
pub(super) fn choose(
    library: &Library,
    constraints: &[Constraints],
    whose: &str,
    note: Option<String>,
) -> Result<String, ConfigError> {
    let mut tops = roots(library);
    if tops.is_empty() {
        let cause = "it has no Verilog module or VHDL entity with ports";
        let fault = library.faults().next();
        return Err(fault.map_or(ConfigError::new(whose, cause), |it| {
            it.place.error(&it.text)
        }));
    }
    keep_best(&mut tops, |(standing, _)| *standing != Standing::Aside);
    keep_best(&mut tops, |(_, unit)| has_display(library, unit, 0));
    keep_best(&mut tops, |(standing, _)| *standing <= Standing::Listed);
    keep_best(&mut tops, |(_, unit)| {
        let mut files = constraints.iter();
        files.any(|file| unit.ports.iter().all(|port| file.has_pin_for(port)))
    });
    keep_best(&mut tops, |(_, unit)| names::have_display(&unit.ports));
    keep_best(&mut tops, |(_, unit)| {
        let words = names::words(&unit.name);
        words
            .iter()
            .any(|word| word.starts_with("top") || word == "main")
    });
    tops.dedup_by(|one, next| one.1.name == next.1.name);
    match tops[..] {
        [(_, only)] => Ok(only.name.clone()),
        _ => {
            let mut cause = format!("several modules could be the top{}", as_options(&tops));
            cause.extend(note.map(|note| format!("\n{note}")));
            Err(ConfigError::new(whose, cause))
        }
    }
}

/// What to say if `top` cannot be connected, when it has no sign of a display and another has.
pub(super) fn rivals(library: &Library, top: &Unit) -> Option<String> {
    (!has_display(library, top, 0)).then_some(())?;
    let mut tops = roots(library);
    tops.retain(|(_, unit)| has_display(library, unit, 0));
    (!tops.is_empty()).then(|| format!("Another module may be the top{}", as_options(&tops)))
}

/// Every top that has a display, but for those that are set aside.
pub(super) fn with_displays(library: &Library) -> Vec<&Unit> {
    let mut tops = roots(library);
    tops.retain(|(_, unit)| has_display(library, unit, 0));
    keep_best(&mut tops, |(standing, _)| *standing != Standing::Aside);
    tops.into_iter().map(|it| &it.1).collect()
}

/// What to say after a name that is no module's.
pub(super) fn candidates(library: &Library) -> String {
    let tops = roots(library);
    match library.faults().next() {
        _ if !tops.is_empty() => as_options(&tops),
        Some(fault) => format!("; {}", fault.place.error(&fault.text)),
        None => String::new(),
    }
}

fn as_options(tops: &[&(Standing, Unit)]) -> String {
    let options = tops.iter().map(|(_, unit)| {
        let name = unit.name.replace(char::is_control, "?");
        format!("--top {}  ({})", typed(&name), unit.place)
    });
    choices(options)
}

/// By name. What only test benches instantiate counts too.
fn roots(library: &Library) -> Vec<&(Standing, Unit)> {
    let is_bench = |unit: &Unit| {
        let words = names::words(&unit.name);
        let is_named = words.iter().any(|it| it == "tb" || it == "testbench");
        !unit.is_hardware() || is_named
    };
    let hardware = || library.units.iter().filter(|(_, unit)| !is_bench(unit));
    let is_used = |(own, unit): &(Standing, Unit)| {
        let mut users = hardware().filter(|(standing, user)| {
            user.name != unit.name && (*standing != Standing::Aside || standing == own)
        });
        users.any(|(_, user)| {
            user.parts
                .iter()
                .any(|it| unit.answers_to(it, user.language))
        })
    };
    let mut roots: Vec<_> = hardware()
        .filter(|entry| entry.0 != Standing::Provided && !is_used(entry))
        .collect();
    roots.sort_by_key(|(_, unit)| &unit.name);
    roots
}

/// Whether it, or a module not far below it, has ports with a display's names.
pub(super) fn has_display(library: &Library, unit: &Unit, depth: usize) -> bool {
    const DEEPEST: usize = 3;
    let mut parts = (library.units.iter().map(|(_, part)| part)).filter(|part| {
        unit.parts
            .iter()
            .any(|it| part.answers_to(it, unit.language))
    });
    names::have_display(&unit.ports)
        || (depth < DEEPEST && parts.any(|part| has_display(library, part, depth + 1)))
}
