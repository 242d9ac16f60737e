//! A board's switches, buttons and LEDs as lines of the terminal.

use ratatui::text::{Line, Span};

use super::theme::Theme;
use crate::bench::Bench;
use crate::view::live::{Control, Kind, Part};

/// The most LEDs, switches or buttons in a line of an 80-column window.
const PARTS_A_LINE: usize = 5;

/// Its name, its keys and its state.
pub(super) fn state(control: &Control, bench: &Bench, theme: &Theme) -> Vec<Line<'static>> {
    let part = |&bit: &usize| {
        let Part { label, key, is_on } = control.part(bit, bench);
        let words = if control.kind == Kind::Switches {
            ["up", "down"]
        } else {
            ["○", "●"]
        };
        let state = format!("{label} {}", words[usize::from(is_on)]);
        [
            Span::styled(
                format!("{:4}", key.map_or(String::new(), |key| format!("[{key}]"))),
                theme.key,
            ),
            Span::styled(
                format!("{state:8} "),
                if is_on { theme.on } else { theme.off },
            ),
        ]
    };
    let bits = Vec::from_iter((0..control.port.width).rev());
    let lines: Vec<Vec<_>> = match control.kind {
        Kind::Input | Kind::Output => vec![vec![
            format!("{} = {}", control.port.name, control.reading(bench)).into(),
        ]],
        _ => bits
            .rchunks(PARTS_A_LINE)
            .rev()
            .map(|bits| bits.iter().flat_map(part).collect())
            .collect(),
    };
    let labels = [control.kind.name()]
        .into_iter()
        .chain(std::iter::repeat(""));
    let line =
        |(label, state)| Line::from_iter([format!("{label:9}").into()].into_iter().chain(state));
    labels.zip(lines).map(line).collect()
}

/// What the design uses it for, set in under its state.
pub(super) fn purpose(control: &Control, theme: &Theme) -> Line<'static> {
    Line::styled(format!("{:9}{}", "", control.port.purpose), theme.quiet)
}
