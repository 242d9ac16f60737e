use std::time::Duration;

use rust_hdl::prelude::*;

use super::link::Link;
use super::pacer::{Pace, Pacer, Wait};
use super::ports::{LcdPort, WordSink};
use super::routine::Routine;
use super::start_up::StartUp;
use crate::blocks::{Optional, Tick, Timer};
use crate::config::{ConfigError, LcdConfig, Script};
use crate::hd44780::{Word, timing};
use crate::hdl::Register;
use crate::hdl::leaves::Span;

/// A whole HD44780 controller: it starts the display, then sends each word and waits after it.
///
/// `reset` may come at any moment and last a single clock. The word on the bus is finished first,
/// so no pulse is cut short, and then the start-up runs again. Whatever feeds `words` should
/// reset itself on `starting`, not on `reset`: that way it never changes a word half-way.
///
/// On a 40x4, the instructions `FD`, `FE` and `FF` send the words after them to the upper chip, the
/// lower, and both. Over I²C, a display that stops answering is like a reset.
#[derive(DocumentedBlock, Defaults)]
#[own_module]
pub struct Controller {
    pub clock: Signal<In, Clock>,
    /// Active high, and synchronous to `clock`.
    pub reset: Signal<In, Bit>,
    pub words: WordSink,
    pub lcd: LcdPort,
    /// The 1 µs tick, for the rest of the design to share.
    pub tick: Signal<Out, Bit>,
    /// The start-up is running, and no word is taken.
    pub starting: Signal<Out, Bit>,
    /// The display has finished all that it was sent, and no start-up is due.
    pub idle: Signal<Out, Bit>,
    ticker: Tick,
    start_up: StartUp,
    pacer: Pacer,
    link: Link,
    reset_due: Register<Bit>,
    /// The last word from `words` was Clear or Home.
    was_slow: Register<Bit>,
    heal_timer: Optional<Timer>,
    heal_due: Signal<Local, Bit>,
    may_send: Signal<Local, Bit>,
    from_start_up: Signal<Local, Bit>,
    takes_words: Constant<Bit>,
    takes_slow_words: Constant<Bit>,
    heal_ticks: Optional<Span>,
}

impl Controller {
    /// A controller that takes any word, and picks the right wait for it.
    ///
    /// # Panics
    /// If [`LcdConfig::check_link`] refuses `config`.
    pub fn new(config: &LcdConfig) -> Self {
        Self::with(config, true)
    }

    /// A smaller one, for a sender that never uses Clear or Home.
    pub(crate) fn for_text(config: &LcdConfig) -> Self {
        Self::with(config, false)
    }

    /// The smallest one that can play `script`.
    pub fn for_script(config: &LcdConfig, script: &Script) -> Self {
        Self::with(config, script.words.iter().any(|word| word.is_slow()))
    }

    /// The smallest of all: it writes `text` at the end of each start-up, and takes no words.
    pub(crate) fn showing(config: &LcdConfig, text: &[Word]) -> Self {
        Self {
            start_up: StartUp::ending_with(config, text),
            takes_words: Constant::new(false),
            ..Self::for_text(config)
        }
    }

    fn with(config: &LcdConfig, takes_slow_words: bool) -> Self {
        config
            .check_link()
            .unwrap_or_else(|error| panic!("{error}"));
        let heal_ticks = config.heal.map(|within| between_start_ups(config, within));
        with_defaults!(Controller {
            ticker: Tick::new(config.clock),
            start_up: StartUp::new(config),
            pacer: Pacer::new(config),
            link: Link::new(config),
            heal_timer: heal_ticks
                .as_ref()
                .map(|it| Timer::up_to(it.longest()))
                .into(),
            takes_words: Constant::new(true),
            takes_slow_words: Constant::new(takes_slow_words),
            heal_ticks: heal_ticks.into(),
        })
    }

    /// The most time from configuration or a reset to the end of the start-up.
    pub(crate) fn start_up_time(config: &LcdConfig) -> Duration {
        Routine::Full.time(config)
    }

    /// Refuses a time to heal in that cannot be kept.
    pub(crate) fn check_heal(config: &LcdConfig) -> Result<(), ConfigError> {
        // Between two start-ups there must be time to redraw.
        let shortest = (healing_time(config) + at_worst(config, redraw_time(config)))
            .max(Duration::from_millis(100));
        match config.heal {
            Some(within) if within < shortest => {
                let shortest = shortest.as_micros().div_ceil(1000);
                let cause = format!("{within:?} is too short; the least is {shortest}ms");
                Err(ConfigError::new("--heal", cause))
            }
            _ => Ok(()),
        }
    }
}

/// The most time to rewrite every cell, with a margin for addresses and for a slow screen.
fn redraw_time(config: &LcdConfig) -> Duration {
    let words = config.size.cells() * 3 / 2 + config.live_glyph_rows();
    Pace(config).word_time(Wait::Ordinary) * words as u32
}

/// The worst case of healing, less the interval between start-ups: the display's power returns,
/// one start-up comes just too soon for it, and the next one works.
fn healing_time(config: &LcdConfig) -> Duration {
    let timeout = if config.busy_flag {
        timing::BUSY_TIMEOUT
    } else {
        Duration::ZERO
    };
    timing::POWER_ON
        + at_worst(
            config,
            2 * Routine::Heal.time(config) + timeout + redraw_time(config),
        )
}

/// The longest that `CLK_HZ` can make a time that is counted in ticks.
fn at_worst(config: &LcdConfig, time: Duration) -> Duration {
    if Tick::is_adjustable(config) {
        time * 3 / 2
    } else {
        time
    }
}

/// With a start-up of its own, it makes a period that is the same at any `CLK_HZ`.
fn between_start_ups(config: &LcdConfig, within: Duration) -> Span {
    let start_up = Routine::Heal.time(config);
    let period = within.saturating_sub(healing_time(config)) + at_worst(config, start_up);
    Tick::span(config, period, Tick::count(config.clock, start_up))
}

impl Logic for Controller {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, ticker, start_up, pacer, link, reset_due);
        dff_setup!(self, clock, was_slow);
        LcdPort::link(&mut self.lcd, &mut self.link.lcd);
        self.tick.next = self.ticker.pulse.val();
        self.starting.next = self.start_up.words.valid.val();

        // A start-up that is due holds back new words, and begins once the bus is idle.
        self.reset_due.d.next = self.reset.val()
            || (self.reset_due.q.val() && !self.link.control.idle.val())
            || self.link.lost.val();
        self.heal_due.next = false;
        if let Some(heal_timer) = &mut self.heal_timer
            && let Some(heal_ticks) = &mut self.heal_ticks
        {
            heal_timer.clock.next = self.clock.val();
            heal_timer.tick.next = self.tick.val();
            heal_timer.restart.next = self.starting.val();
            heal_timer.length.next = heal_ticks.ticks.val();
            self.heal_due.next = heal_timer.done.val() && !self.starting.val();
        }
        self.start_up.restart.next = self.reset_due.q.val() && self.link.control.idle.val();
        self.start_up.heal.next = self.heal_due.val() && self.link.control.idle.val();
        self.may_send.next =
            self.pacer.over.val() && !self.reset_due.q.val() && !self.heal_due.val();
        self.idle.next =
            self.may_send.val() && self.link.control.idle.val() && !self.starting.val();

        self.pacer.tick.next = self.tick.val();
        self.pacer.restart.next = self.reset_due.q.val() || self.heal_due.val();
        self.pacer.writing.next = self.link.control.writing.val();
        self.pacer.flag_valid.next = self.link.control.flag_valid.val();
        self.pacer.flag.next = self.link.control.flag.val();
        if self.was_slow.q.val() {
            self.pacer.needed.next = Wait::Slow;
        } else {
            self.pacer.needed.next = self.start_up.needed.val();
        }

        self.link.tick.next = self.tick.val();
        self.link.restart.next = self.pacer.restart.val();
        self.link.control.read.next = self.pacer.read.val() && !self.pacer.restart.val();
        self.link.control.one_pulse.next = self.start_up.one_pulse.val();
        self.link.words.valid.next =
            self.may_send.val() && (self.starting.val() || self.words.valid.val());
        self.from_start_up.next = self.starting.val() || !self.takes_words.val();
        self.link.words.rs.next =
            self.start_up.words.rs.val() || (self.words.rs.val() && !self.from_start_up.val());
        if self.from_start_up.val() {
            self.link.words.data.next = self.start_up.words.data.val();
        } else {
            self.link.words.data.next = self.words.data.val();
        }
        self.start_up.words.ready.next = self.link.words.ready.val() && self.from_start_up.val();
        self.words.ready.next = self.link.words.ready.val() && !self.from_start_up.val();

        // A reset's own wait is longer, but a start-up that heals must wait for a Clear too.
        if self.start_up.restart.val() {
            self.was_slow.d.next = false;
        } else if self.link.words.ready.val() {
            self.was_slow.d.next = self.takes_slow_words.val()
                && !self.from_start_up.val()
                && !self.words.rs.val()
                && self.words.data.val() < 4;
        }
    }
}
