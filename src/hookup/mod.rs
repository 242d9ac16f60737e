//! Which bit of a user's top goes to which of the board's ports.
//!
//! On a known board, pins decide. Elsewhere names do, and `--signal` overrules both.

mod aliases;
mod blame;
mod boards;
pub mod building;
mod clock;
mod controls;
mod digits;
mod display;
mod inward;
mod leads;
mod loaded;
mod pinning;
mod placing;
mod retrial;
mod signal;
mod strands;
mod wiring;

pub(crate) use self::aliases::Aliases;
pub use self::boards::BoardChoice;
use self::controls::Sockets;
use self::display::Display;
pub use self::loaded::{Engine, Loaded, Plugged, Staging, Starter};
pub use self::placing::Placing;
pub(crate) use self::retrial::Retrial;
pub(crate) use self::signal::{Signal, Wire};
use crate::board::{Board, Desk, Family, Wiring};
use crate::config::{ConfigError, LcdConfig};
use crate::designs::Options;
use crate::hd44780::BusWidth;
use crate::hdl::{Port, PortDirection, Role};
use crate::netlist::{Bit, ClockUse, Netlist, POWER_PORT, Plug, Socket, UserPort};
use crate::source::scan::names;

pub struct Hookup {
    board: Option<Board>,
    pub plug: Plug,
    /// The display, and the rate of the clock.
    pub lcd: LcdConfig,
    pub is_rate_a_guess: bool,
    /// The output that switches the display's supply.
    pub power: Option<String>,
    pub aliases: Aliases,
    /// The display's, each with the bit that drives it.
    wires: Vec<(Wire, Option<Bit>)>,
    digits: Vec<digits::Digit>,
    /// What was chosen for the user, a few words each.
    pub choices: Vec<String>,
    /// What the user should know about how it was connected, a sentence each.
    pub notes: Vec<String>,
}

/// A design that is about to be connected.
struct Matching<'a> {
    top: &'a str,
    ports: &'a [UserPort],
    netlist: &'a Netlist,
    placing: &'a Placing,
    options: &'a Options,
    signals: &'a [Signal],
    choices: Vec<String>,
    notes: Vec<String>,
}

impl Hookup {
    pub fn new(
        top: &str,
        netlist: &Netlist,
        placing: &Placing,
        staging: &Staging,
    ) -> Result<Self, ConfigError> {
        let Staging {
            options,
            signals,
            watch_all,
            ..
        } = staging;
        let (ports, choices, notes) = (netlist.ports(), Vec::new(), Vec::new());
        let mut matching = Matching {
            top,
            ports,
            netlist,
            placing,
            options,
            signals,
            choices,
            notes,
        };
        let board = matching.board();
        let desk = options.desk_on(board.clone().unwrap_or_default())?;
        let by_pin = matching.goes_by_pin(board.as_ref(), &desk)?;

        let on_pin = placing.clock_on(&desk.board, ports).filter(|_| by_pin);
        let clock = match matching.signal(Role::Clock)?.map(|(bit, _)| bit).or(on_pin) {
            Some(bit) => bit,
            None => clock::by_name(ports, placing)
                .map_err(|why| matching.refusal(&why, "clock=PORT"))?,
        };
        // With nothing to go by, the board is only the default one, and its rate a guess.
        let is_shown =
            options.board.is_some() || options.wiring.is_some() || placing.family().is_some();
        let mut lcd = options.lcd(&desk)?;
        let display = matching.display(&desk, by_pin, &lcd)?;
        let pins = display.wires.iter().filter_map(|(_, bit)| *bit);
        let most_use = netlist.most_clock_use(clock, pins);
        let (most_use, its_pin) = most_use.unwrap_or((ClockUse::RisingEdge, clock));
        let shown = board.as_ref().filter(|_| is_shown);
        let (rate, is_guess) = clock::rate(clock, ports, placing, shown, most_use);
        lcd.clock = options.clock.unwrap_or(rate);
        lcd.bus = match display.data_width() {
            8 => BusWidth::Eight,
            _ => BusWidth::Four,
        };
        if options.clock.is_none() {
            let doubt = if is_guess {
                " (a guess: see --clock)"
            } else {
                ""
            };
            matching
                .choices
                .push(format!("{} at {rate}{doubt}", clock.name(ports)));
        }

        if clock::is_a_blur(lcd.clock, most_use) {
            matching.notes.push(format!(
                "{} is the clock itself. No display can follow {}, so it is shown as stuck: divide the clock, or give its real rate with --clock.",
                its_pin.name(ports),
                lcd.clock
            ));
        }

        if let Some(enable) = display.bit(display::E)
            && netlist.is_fixed(enable)
        {
            let name = enable.name(ports);
            (matching.notes).push(format!("No logic drives {name}, so it can never pulse."));
        }

        let family = shown.map(|it| it.fpga.family).or(placing.family());
        let is_de2_s = |port: &UserPort| port.name.starts_with("CLOCK_") && is_terasic_s(port);
        let family = family.or(ports.iter().any(is_de2_s).then_some(Family::Intel));
        let other_clocks = clock::others(clock, rate, ports, placing);
        let taken = other_clocks.iter().map(|(bit, _)| *bit).collect();
        let mut sockets = Sockets {
            ports,
            all: Vec::new(),
            taken,
        };
        let (direction, bits) = (PortDirection::Clock, vec![Some(clock)]);
        let port = Port {
            direction,
            ..Port::clock()
        };
        sockets.add(Socket { port, bits });
        if let Some((bit, signal)) = matching.signal(Role::Reset)? {
            let level = names::resets_at(&ports[bit.port].name).filter(|_| !signal.is_active_low);
            sockets.add_reset(bit, level.unwrap_or_default());
        }
        let wires = display.sockets(ports);
        sockets
            .taken
            .extend(wires.iter().flat_map(|it| it.bits.iter().flatten()));
        match by_pin {
            true => sockets.add_by_pin(&desk.board, placing),
            false => sockets.add_by_name(board.as_ref()),
        }
        sockets.all.extend(wires);
        let power = matching
            .power_switch(&desk.board, &display, by_pin)
            .filter(|_| !staging.ignores_power);
        if let Some(bit) = power {
            let mut port = Port::new(POWER_PORT, 1, "the display's supply");
            port.direction = PortDirection::Output;
            sockets.add(Socket {
                port,
                bits: vec![Some(bit)],
            });
        }
        matching.notes.extend(sockets.add_the_rest(placing));
        // A waveform shows the other outputs at the edges that they change on.
        let outputs = (0..ports.len()).filter(|&it| *watch_all && ports[it].is_driven());
        let uses = outputs.flat_map(|it| netlist.most_clock_use(clock, Bit::all_of(ports, it)));
        let uses = uses.map(|it| it.0).chain([most_use]);
        let cycles = uses.map(|it| clock::cycles_per_period(lcd.clock, it)).max();
        Ok(Self {
            board,
            aliases: Aliases::new(ports, &sockets.all),
            wires: display.wires,
            digits: match by_pin {
                true => digits::by_pin(&desk.board, placing, ports),
                false => digits::by_name(ports),
            },
            plug: Plug {
                sockets: sockets.all,
                cycles_per_period: cycles.unwrap_or(1),
                other_clocks,
                taps: Vec::new(),
                watch_all: *watch_all,
                is_intel: family == Some(Family::Intel) && !staging.is_reset,
            },
            lcd,
            power: power.map(|it| it.name(ports)),
            is_rate_a_guess: is_guess && options.clock.is_none(),
            choices: matching.choices,
            notes: matching.notes,
        })
    }
}

impl Matching<'_> {
    /// `None` for one that lcdgen does not know.
    fn board(&mut self) -> Option<Board> {
        let Self {
            ports,
            placing,
            options,
            ..
        } = *self;
        if options.board.is_some() {
            return options.board.clone();
        }
        let choice = placing.board(ports);
        self.choices.extend(choice.words());
        if let Some(board) = choice.likeliest() {
            return Some(board.clone());
        }
        let is_elsewhere =
            placing.part.is_some() || !placing.pins.is_empty() || ports.iter().any(is_terasic_s);
        if is_elsewhere && options.wiring.is_none() && options.pin.is_empty() {
            self.choices
                .push("another board, so ports go by name".to_owned());
            return None;
        }
        Some(Board::default())
    }

    fn goes_by_pin(&mut self, board: Option<&Board>, desk: &Desk) -> Result<bool, ConfigError> {
        let Placing {
            pins,
            origin,
            is_binding,
            ..
        } = self.placing;
        desk.check_only_wires_move()?;
        let board = match board {
            _ if pins.is_empty() && !desk.moves.is_empty() => {
                return Err(ConfigError::new(
                    "--pin",
                    "without --constraints, the design has no pins",
                ));
            }
            Some(board) if !pins.is_empty() => board,
            _ => return Ok(false),
        };
        let has_clock = self.placing.clock_on(board, self.ports).is_some()
            || self.signal(Role::Clock)?.is_some();
        let fits = self.placing.fit(board, self.ports).is_some();
        if (fits && (has_clock || self.placing.part.is_some())) || (*is_binding && has_clock) {
            return Ok(true);
        }
        if *is_binding {
            let pin = board
                .pins(Role::Clock)
                .first()
                .map_or("no pin", |pin| &pin.package_pin);
            let cause = format!("no one-bit input is on {pin}, the clock of the {board}");
            return Err(ConfigError::new(format!("the {origin}"), cause));
        }
        self.notes.push(format!(
            "The {origin} is not for the {board}, so ports go by name."
        ));
        Ok(false)
    }

    fn signal(&self, role: Role) -> Result<Option<(Bit, &Signal)>, ConfigError> {
        let signal = self.signals.iter().rfind(|it| it.wire == Wire::Whole(role));
        signal
            .map(|it| Ok((it.bits(self.ports)?[0], it)))
            .transpose()
    }

    fn display(
        &mut self,
        desk: &Desk,
        by_pin: bool,
        lcd: &LcdConfig,
    ) -> Result<Display, ConfigError> {
        let Self {
            ports,
            options,
            signals,
            ..
        } = *self;
        let mut named = Display::by_name(ports, signals, lcd.i2c.is_some())?;
        let backpack = Display::with(&[Role::Scl, Role::Sda]);
        let is_two_way = |port: &UserPort| port.is_driven() && port.is_read();
        // Without names, only the options and the pins say what kind of display it is.
        let kinds = match ports.iter().all(|it| it.is_nameless) && signals.is_empty() {
            false => vec![named.clone()],
            true if lcd.i2c.is_some() => vec![backpack],
            true if lcd.size.has_two_chips() => vec![Display::with(&[Role::E2])],
            true if ports.iter().any(is_two_way) => vec![Display::default(), backpack],
            true => vec![Display::default()],
        };
        let on_pins = |kind| self.display_by_pin(desk, kind);
        if by_pin && let Some(mut display) = kinds.iter().find_map(on_pins) {
            display.overrule(ports, signals)?;
            return Ok(display);
        }
        let guess = named.guess_data(ports);
        self.choices
            .extend(guess.map(|port| format!("data on {}", ports[port].name)));
        if let Some((why, option)) = named.lack() {
            let advice = inward::advice(self.netlist);
            return Err(self.refusal(&why, option).advising(advice.as_deref()));
        }
        if (options.wiring.is_some() || options.bus.is_some()) && !named.is_i2c() {
            if named.data_width() < desk.pins(Role::Data).len() {
                let cause = "it has 4 data pins for the display, but 8 are asked for";
                return Err(ConfigError::new(self.top, cause));
            }
            named.cut_to(&desk.wiring, options.wiring.is_some());
        }
        Ok(named)
    }

    /// On a known board it has a pin in the display's wiring. Elsewhere it goes by name.
    fn power_switch(&self, board: &Board, display: &Display, by_pin: bool) -> Option<Bit> {
        let is_output = |bit: &Bit| self.ports[bit.port].is_driven();
        if !by_pin {
            let port = self
                .ports
                .iter()
                .position(|it| it.width == 1 && names::is_power(it.hint()))?;
            return Some(Bit { port, rank: 0 }).filter(is_output);
        }
        let enable = |wiring: &Wiring| self.placing.bit_on(wiring.pins(Role::E).first()?);
        let wirings = board
            .wirings
            .iter()
            .filter(|it| enable(it) == display.bit(display::E));
        let (pin, _) = wirings
            .flat_map(|it| &it.held)
            .find(|it| names::is_power(&it.0.label))?;
        self.placing.bit_on(pin).filter(is_output)
    }

    fn refusal(&self, why: &str, option: &str) -> ConfigError {
        let cause = format!(
            "{why}; say which it is with --signal {option}. {}",
            listed(self.ports)
        );
        ConfigError::new(self.top, cause)
    }
}

/// Whether it has a name from the manuals of the DE2 and its kin, such as `KEY` or `CLOCK_50`.
fn is_terasic_s(port: &UserPort) -> bool {
    let name = port.name.to_ascii_lowercase();
    names::is_key(&name) || (name.starts_with("clock_") && names::hertz(&name).is_some())
}

/// A sentence that lists them.
fn listed(ports: &[UserPort]) -> String {
    let list = |driven: bool| {
        let names = ports.iter().filter(|port| port.is_driven() == driven);
        let names = names.map(
            |UserPort {
                 name, low, width, ..
             }| match width {
                1 => name.clone(),
                _ => format!("{name}[{}:{low}]", i64::from(*low) + *width as i64 - 1),
            },
        );
        Some(names.collect::<Vec<_>>().join(", "))
            .filter(|it| !it.is_empty())
            .unwrap_or("none".into())
    };
    format!(
        "Its ports are:\n  inputs:  {}\n  outputs: {}",
        list(false),
        list(true)
    )
}
