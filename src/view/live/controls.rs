//! What each port is on the board: which keys work it, and how it looks.

use firmware_sim::Time;
use num_bigint::BigUint;
use ratatui::text::{Line, Span};

use super::hand::Move;
use super::theme::Theme;
use crate::bench::{Bench, BenchError};
use crate::hdl::Port;

/// From bit 0, which is the rightmost on the board as on the keyboard.
const BUTTON_KEYS: [char; 4] = ['f', 'd', 's', 'a'];
const SWITCH_KEYS: [char; 4] = ['0', '1', '2', '3'];
const RED_BUTTON_KEY: [char; 1] = ['r'];

/// One switch or button. It is worked when it is down.
pub(super) struct Contact {
    port: String,
    bit: usize,
    rests_high: bool,
}

impl Contact {
    pub fn is_worked(&self, bench: &Bench) -> bool {
        let value = bench.input(&self.port);
        value.is_some_and(|value| value.bit(self.bit as u64) != self.rests_high)
    }

    pub fn set_at(&self, bench: &mut Bench, time: Time, worked: bool) -> Result<(), BenchError> {
        let input = format!("{}[{}]", self.port, self.bit);
        bench.set_at(time, &input, u8::from(worked != self.rests_high))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Leds,
    Switches,
    Buttons,
    RedButton,
    /// Any other input, which is set by typing.
    Input,
    Output,
}

/// A port that is neither the clock nor the display's.
pub(super) struct Control {
    kind: Kind,
    port: Port,
}

impl Control {
    /// In the order in which they are shown.
    pub fn all_of(ports: &[Port]) -> Vec<Self> {
        let mut controls: Vec<_> = ports.iter().filter_map(Self::of).collect();
        controls.sort_by_key(|control| control.kind);
        controls
    }

    fn of(port: &Port) -> Option<Self> {
        let kind = match (port.name.to_ascii_lowercase().as_str(), port.width) {
            ("sw", ..=4) if port.is_input() => Kind::Switches,
            ("btn", ..=4) if port.is_input() => Kind::Buttons,
            ("reset_n", 1) if port.is_input() => Kind::RedButton,
            _ if port.is_input() => Kind::Input,
            ("lcd_rs" | "lcd_rw" | "lcd_e" | "lcd_d", _) => return None,
            ("led", ..=4) => Kind::Leds,
            _ if port.is_driven() => Kind::Output,
            _ => return None,
        };
        let port = port.clone();
        Some(Self { kind, port })
    }

    pub fn is_button(&self) -> bool {
        matches!(self.kind, Kind::Buttons | Kind::RedButton)
    }

    /// What `key` does to this control. A button's capital holds it down, and lets it go again.
    pub fn move_for(&self, key: char) -> Option<Move> {
        let small = key.to_ascii_lowercase();
        let contact = self.contact(self.keys().iter().position(|&own| own == small)?);
        Some(match self.is_button() && key == small {
            true => Move::Tap(contact),
            false => Move::Flip(contact),
        })
    }

    /// Its name, its keys and its state.
    pub fn state(&self, bench: &Bench, theme: &Theme) -> Line<'static> {
        let Port { name, width, .. } = &self.port;
        let parts = (0..*width)
            .rev()
            .flat_map(|bit| self.part(bit, bench, theme));
        let (label, state) = match self.kind {
            Kind::Leds => ("LEDs", parts.collect()),
            Kind::Switches => ("Switches", parts.collect()),
            Kind::Buttons => ("Buttons", parts.collect()),
            Kind::RedButton => ("Red", parts.collect()),
            Kind::Input => ("Input", reading(name, bench.input(name).cloned())),
            Kind::Output => ("Output", reading(name, bench.output(name).map(Into::into))),
        };
        Line::from_iter([format!("{label:9}").into()].into_iter().chain(state))
    }

    /// What the design uses it for, set in under its state.
    pub fn purpose(&self, theme: &Theme) -> Line<'static> {
        Line::styled(format!("{:9}{}", "", self.port.purpose), theme.quiet)
    }

    fn keys(&self) -> &'static [char] {
        match self.kind {
            Kind::Switches => &SWITCH_KEYS[..self.port.width],
            Kind::Buttons => &BUTTON_KEYS[..self.port.width],
            Kind::RedButton => &RED_BUTTON_KEY,
            _ => &[],
        }
    }

    fn contact(&self, bit: usize) -> Contact {
        Contact {
            port: self.port.name.clone(),
            bit,
            rests_high: self.kind != Kind::Buttons,
        }
    }

    /// One LED, switch or button, after its key.
    fn part(&self, bit: usize, bench: &Bench, theme: &Theme) -> [Span<'static>; 2] {
        let on = match self.kind {
            Kind::Leds => (bench.output(&self.port.name)).is_some_and(|leds| leds >> bit & 1 == 1),
            _ => self.contact(bit).is_worked(bench),
        };
        let dot = if on { '●' } else { '○' };
        let state = match self.kind {
            Kind::Switches => format!("SW{bit} {}", if on { "down" } else { "up" }),
            Kind::Buttons => format!("BTN{bit} {dot}"),
            Kind::RedButton => format!("RESET {dot}"),
            _ => format!("LED{bit} {dot}"),
        };
        let key = self.keys().get(bit).map(|key| format!("[{key}]"));
        [
            Span::styled(format!("{:4}", key.unwrap_or_default()), theme.key),
            Span::styled(format!("{state:9}"), if on { theme.on } else { theme.off }),
        ]
    }
}

/// A port's value as it could be typed: as text if that is what it looks like.
fn reading(name: &str, value: Option<BigUint>) -> Vec<Span<'static>> {
    let shown = |value: BigUint| {
        let bytes = value.to_bytes_be();
        match bytes.len() > 1 && bytes.iter().all(|byte| (b' '..=b'~').contains(byte)) {
            true => format!("\"{}\"", String::from_utf8_lossy(&bytes)),
            false => format!("{value:#x}"),
        }
    };
    let value = value.map_or("not driven".to_owned(), shown);
    vec![format!("{name} = {value}").into()]
}
