//! What the instruments saw in a run, in words and as JSON.

use firmware_sim::Time;
use serde::Serialize;

use super::report::stamp;
use super::text::printable;
use crate::bench::instruments::{Instruments, Prints, Watches};

/// A line for each print and each change of a watched signal, in the order of their times.
pub fn events(
    Instruments {
        watches, prints, ..
    }: &Instruments,
) -> String {
    let changes = watches.changes.iter().map(|(time, signal, value)| {
        let watch = &watches.all[*signal];
        (*time, format!("{} = {}", watch.name, watch.words(value)))
    });
    let mut events = Vec::from_iter(prints.lines.iter().cloned().chain(changes));
    events.sort_by_key(|it| it.0);
    events
        .iter()
        .map(|(time, text)| format!("{}  {}\n", stamp(*time), printable(text)))
        .collect()
}

/// The line that follows the last screen, if there are digits.
pub fn digits(instruments: &Instruments) -> String {
    instruments
        .digits
        .reading()
        .map_or(String::new(), |it| format!("digits: [{it}]\n"))
}

/// A sentence on each record that was cut short.
pub fn notes(
    Instruments {
        watches, prints, ..
    }: &Instruments,
) -> Vec<String> {
    let names = Vec::from_iter(watches.cut_short()).join(", ");
    let notes = [
        (!names.is_empty()).then(|| {
            format!(
                "Only the first {} changes are listed of {names}; --vcd has them all.",
                Watches::MOST_CHANGES
            )
        }),
        prints.is_cut_short().then(|| {
            format!(
                "A `$display` ran {} times, and printed no more after that.",
                Prints::MOST_RUNS
            )
        }),
    ];
    notes.into_iter().flatten().collect()
}

#[derive(Serialize)]
pub(super) struct JsonInside<'a> {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    watched: Vec<JsonChange<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    prints: Vec<JsonPrint<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    digits: Option<String>,
}

#[derive(Serialize)]
struct JsonChange<'a> {
    time_ns: u64,
    name: &'a str,
    value: Option<u64>,
    text: String,
}

#[derive(Serialize)]
struct JsonPrint<'a> {
    time_ns: u64,
    text: &'a str,
}

impl<'a> From<&'a Instruments> for JsonInside<'a> {
    fn from(
        Instruments {
            watches,
            prints,
            digits,
        }: &'a Instruments,
    ) -> Self {
        let watched = watches.changes.iter().map(|(time, signal, value)| {
            let watch = &watches.all[*signal];
            JsonChange {
                time_ns: time.as_ns(),
                name: &watch.name,
                value: value.try_into().ok().filter(|_| watch.width <= 64),
                text: watch.words(value),
            }
        });
        let print = |(time, text): &'a (Time, String)| JsonPrint {
            time_ns: time.as_ns(),
            text,
        };
        Self {
            watched: watched.collect(),
            prints: prints.lines.iter().map(print).collect(),
            digits: digits.reading(),
        }
    }
}
