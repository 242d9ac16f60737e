//! Fits the board into the window, with as much detail as there is room for.

use firmware_sim::{Finding, Screen};
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span, Text};
use ratatui::widgets::{Paragraph, Wrap};

use super::display::{self, Mosaic};
use super::{Window, controls};
use crate::bench::instruments::Instruments;
use crate::view::live::Control;
use crate::view::text::printable;

/// From the most detail to the least: how the dots are drawn, and whether each port's use is told.
const DETAILS: [(Option<Mosaic>, bool); 5] = [
    (Some(Mosaic::BLOCKS), true),
    (Some(Mosaic::BRAILLE), true),
    (Some(Mosaic::BRAILLE), false),
    (None, true),
    (None, false),
];

/// The lines that are kept for problems, once there are any.
const PROBLEM_LINES: usize = 4;

impl Window {
    pub fn draw(&self, frame: &mut Frame) {
        let window = frame.area();
        let screen = self.board.bench.screen();
        let problems = self.problems();
        let reserved = 1 + problems.len().min(1) * PROBLEM_LINES;
        let (columns, lines) = (usize::from(window.width), usize::from(window.height));
        let fitting = DETAILS.iter().find_map(|(mosaic, with_purposes)| {
            let dots = mosaic
                .iter()
                .flat_map(|m| m.draw(&screen, self.theme.display));
            let dots = Text::from_iter(dots);
            let narrow_enough = dots.width() <= columns;
            let board = self.board(dots, &screen, *with_purposes);
            (narrow_enough && board.height() + reserved <= lines).then_some(board)
        });
        let board = fitting.unwrap_or_else(|| self.bare_board(&screen));

        let band = |top: u16, bottom: u16| Rect::new(0, top, window.width, bottom - top);
        let last = window.height.saturating_sub(1);
        let below_board = last.min(board.height() as u16);
        frame.render_widget(board, band(0, below_board));
        let problems = Paragraph::new(problems).wrap(Wrap { trim: false });
        frame.render_widget(problems, band(below_board, last));
        self.draw_last_line(frame, band(last, window.height));
    }

    fn board(&self, dots: Text<'static>, screen: &Screen, with_purposes: bool) -> Text<'_> {
        let rows = display::text(screen, self.theme.display);
        let edge = "─".repeat(rows[0].width() - 2);
        let mut board = Text::from(self.heading());
        board.extend(dots);
        board.push_line(format!("┌{edge}┐"));
        board.extend(rows);
        board.push_line(format!("└{edge}┘"));
        for control in &self.board.controls {
            board.extend(controls::state(control, &self.board.bench, &self.theme));
            board.extend(with_purposes.then(|| controls::purpose(control, &self.theme)));
        }
        board.extend(self.instruments());
        board
    }

    fn instruments(&self) -> Vec<Line<'static>> {
        const LAST_PRINTS: usize = 3;
        let bench = &self.board.bench;
        let Instruments {
            watches,
            prints,
            digits,
        } = bench.instruments();
        let digits = digits.reading().map(|it| ("Digits", format!("[{it}]")));
        let watched = watches
            .all
            .iter()
            .map(|it| ("Watch", format!("{} = {}", it.name, bench.reading(it))));
        let printed = prints.lines[prints.lines.len().saturating_sub(LAST_PRINTS)..].iter();
        let lines = digits
            .into_iter()
            .chain(watched)
            .chain(printed.map(|(time, text)| ("Printed", format!("{time}: {text}"))));
        lines
            .map(|(kind, text)| Line::from(format!("{kind:9}{}", printable(&text))))
            .collect()
    }

    /// For a window that will cut off the end: the display first, then what matters most.
    fn bare_board(&self, screen: &Screen) -> Text<'_> {
        let mut board = Text::from(display::text(screen, self.theme.display));
        board.push_line(self.heading());
        let state = |control: &Control| controls::state(control, &self.board.bench, &self.theme);
        board.extend(self.board.controls.iter().flat_map(state));
        board.extend(self.instruments());
        board
    }

    fn heading(&self) -> Line<'_> {
        let seconds = self.board.bench.now().as_ns() as f64 / 1e9;
        let mut heading = Line::from(Span::styled(&self.title, self.theme.title));
        heading.push_span(format!("  {seconds:.1} s"));
        match self.board.speed {
            _ if self.board.is_paused => {
                heading.push_span(Span::styled("  paused", self.theme.warning))
            }
            1.0 => {}
            speed => heading.push_span(format!("  speed ×{speed}")),
        }
        if !self.board.bench.lcd().violations().is_empty() {
            heading.push_span(Span::styled("  rules broken", self.theme.violation));
        }
        if let Some(speed) = self.board.lag() {
            let lag = format!("  slower than the wall clock: {:.1}%", speed * 100.0);
            heading.push_span(Span::styled(lag, self.theme.warning));
        }
        heading
    }

    fn problems(&self) -> Vec<Line<'_>> {
        let (lcd, theme) = (self.board.bench.lcd(), &self.theme);
        let tell = |kind, style| move |it: &Finding| Line::styled(format!("{kind}: {it}"), style);
        let complaint = self.complaint.iter().chain(&self.refusal);
        (complaint.map(|cause| {
            Line::styled(
                format!("error: {}", printable(&cause.replace('\n', " "))),
                theme.violation,
            )
        }))
        .chain(
            self.findings
                .lines()
                .map(|it| Line::styled(it, theme.warning)),
        )
        .chain((lcd.violations().iter()).map(tell("violation", theme.violation)))
        .chain(lcd.warnings().iter().map(tell("warning", theme.warning)))
        .collect()
    }

    /// The prompt, or else the keys that belong to no control.
    fn draw_last_line(&self, frame: &mut Frame, area: Rect) {
        if let Some(typed) = &self.typing {
            let prompt = Line::from(format!("INPUT=VALUE: {typed}"));
            let end = prompt.width() as u16;
            let hidden = (end + 1).saturating_sub(area.width);
            frame.render_widget(Paragraph::new(prompt).scroll((0, hidden)), area);
            return frame.set_cursor_position((end.saturating_sub(hidden), area.y));
        }
        let mut keys = vec![
            ("[q]", " quit  "),
            ("[Space]", " pause  "),
            ("[-+]", " speed  "),
            ("[:]", " INPUT=VALUE  "),
        ];
        if self.board.controls.iter().any(Control::is_button) {
            keys.push(("[Shift]", " hold a button"));
        }
        let spans = |(key, effect)| [Span::styled(key, self.theme.key), Span::raw(effect)];
        frame.render_widget(Line::from_iter(keys.into_iter().flat_map(spans)), area);
    }
}

#[cfg(test)]
mod tests {
    use firmware_sim::{Pins, Time};
    use ratatui::Terminal;
    use ratatui::backend::TestBackend;
    use ratatui::crossterm::event::KeyCode;

    use super::*;
    use crate::bench::Bench;
    use crate::designs::{CATALOGUE, Design};

    fn board(name: &str) -> Window {
        let design = Design::new(name, ["--clock", "12MHz"]).unwrap();
        Window::new(name, Bench::new(design.top, &design.lcd).unwrap(), true)
    }

    fn drawn(board: &Window, columns: u16, lines: u16) -> String {
        let mut terminal = Terminal::new(TestBackend::new(columns, lines)).unwrap();
        let frame = terminal.draw(|frame| board.draw(frame)).unwrap();
        let cells = frame.buffer.content.iter();
        cells.map(|cell| cell.symbol()).collect()
    }

    #[test]
    fn a_violation_shows_as_soon_as_it_happens() {
        let mut board = board("hello");
        board.board.bench.run_until(Time::from_ms(1)).unwrap();
        assert!(!drawn(&board, 80, 24).contains("violation"));
        for (ms, e) in [(2, true), (3, false)] {
            board.board.bench.tamper(move |pins| Pins { e, ..pins });
            board.board.bench.run_until(Time::from_ms(ms)).unwrap();
        }
        assert!(drawn(&board, 80, 24).contains("violation: power-on at 2 ms"));
        assert!(drawn(&board, 40, 4).contains("rules broken"));
    }

    #[test]
    fn a_window_of_any_size_keeps_its_last_line() {
        let mut board = board("slot-machine");
        for last_line in ["[q] quit", "INPUT=VALUE:"] {
            for columns in [0, 1, 14, 49, 50, 99] {
                for lines in 0..28 {
                    let shown = drawn(&board, columns, lines).contains(last_line);
                    assert_eq!(shown, columns > 1 && lines > 0, "{columns}x{lines}");
                }
            }
            assert!(board.press(KeyCode::Char(':').into()).is_continue());
        }
    }

    #[test]
    fn every_input_of_every_design_is_on_the_board() {
        for entry in CATALOGUE {
            let Ok(design) = Design::new(entry.name, [""; 0]) else {
                continue; // It cannot be made without its content.
            };
            let bench = Bench::new(design.top, &design.lcd).unwrap();
            let board = Window::new(entry.name, bench, true);
            let shown = drawn(&board, 200, 60);
            for port in board
                .board
                .bench
                .ports()
                .iter()
                .filter(|port| port.is_input())
            {
                assert!(shown.contains(&port.purpose), "{}: {shown}", port.name);
            }
        }
    }
}
