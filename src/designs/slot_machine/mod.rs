//! `slot-machine`: three reels, stopped by three switches.

mod reel;
mod referee;
mod screens;

use std::time::Duration;

use rust_hdl::prelude::*;

use self::reel::Reel;
use self::referee::Referee;
use self::screens::Screens;
use super::{Built, Request};
use crate::blocks::{Debouncer, Metronome, Tick};
use crate::config::{ConfigError, Frequency, LcdConfig, ReelOrder};
use crate::hdl::{Port, Register, Role, Shell};
use crate::lcd::{LcdPort, Panel};

#[derive(DocumentedBlock, Defaults)]
struct SlotMachine {
    clock: Signal<In, Clock>,
    buttons: Signal<In, Bits<4>>,
    reset_button: Signal<In, Bit>,
    switches: Signal<In, Bits<4>>,
    lcd: LcdPort,
    sampler: Metronome,
    /// BTN0 and the reset button together.
    reset: Debouncer,
    /// They start low, so that a switch that is down from the outset is not seen to move.
    switch: [Debouncer; 4],
    stepper: Metronome,
    /// The middle reel moves at every second step.
    odd_step: Register<Bit>,
    left: Reel,
    middle: Reel,
    right: Reel,
    referee: Referee,
    screens: Screens,
    panel: Panel,
    steps_on_samples: Constant<Bit>,
}

/// A debouncing period that a step is a whole number of, so that one long counter serves both.
fn shared_period(clock: Frequency, step_ticks: u32) -> Option<u32> {
    let error = |period: &u32| (step_ticks % period).min(period - step_ticks % period);
    Debouncer::periods(clock)
        .min_by_key(error)
        .filter(|period| error(period) <= step_ticks / 1000)
}

impl SlotMachine {
    fn new(config: &LcdConfig, step_time: Duration, third_reel: ReelOrder) -> Self {
        let step_ticks = Tick::count(config.clock, step_time);
        let shared = shared_period(config.clock, step_ticks);
        with_defaults!(SlotMachine {
            sampler: shared.map_or_else(|| Debouncer::sampler(config.clock), Metronome::new),
            stepper: Metronome::new(
                shared.map_or(step_ticks, |period| (step_ticks + period / 2) / period),
            ),
            left: Reel::new(ReelOrder::UP),
            middle: Reel::new(ReelOrder::DOWN),
            right: Reel::new(third_reel),
            referee: Referee::new(),
            screens: Screens::new(config.size),
            panel: Panel::new(config),
            steps_on_samples: Constant::new(shared.is_some()),
        })
    }
}

impl Logic for SlotMachine {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sampler, reset, stepper);
        clock!(self, clock, left, middle, right, referee, panel);
        dff_setup!(self, clock, odd_step);

        self.sampler.tick.next = self.panel.tick.val();
        self.sampler.restart.next = false;
        self.reset.sample.next = self.sampler.beat.val();
        self.reset.raw.next = self.buttons.val().get_bit(0) || self.reset_button.val();
        for i in 0..4 {
            self.switch[i].clock.next = self.clock.val();
            self.switch[i].sample.next = self.sampler.beat.val();
            self.switch[i].raw.next = self.switches.val().get_bit(i);
            self.referee.up[i].next = self.switch[i].level.val();
        }

        self.referee.reset.next = self.reset.level.val();
        self.referee.start_may_follow.next = !self.switch[0].latest.val();
        self.referee.left.next = self.left.current.val();
        self.referee.middle.next = self.middle.current.val();
        self.referee.right.next = self.right.current.val();

        self.stepper.restart.next = self.referee.before_start.val();
        if self.steps_on_samples.val() {
            self.stepper.tick.next = self.sampler.beat.val();
        } else {
            self.stepper.tick.next = self.panel.tick.val();
        }
        if self.referee.before_start.val() {
            self.odd_step.d.next = false;
        } else if self.stepper.beat.val() {
            self.odd_step.d.next = !self.odd_step.q.val();
        }

        self.left.restart.next = self.referee.before_start.val();
        self.middle.restart.next = self.referee.before_start.val();
        self.right.restart.next = self.referee.before_start.val();
        self.left.step.next = self.stepper.beat.val() && self.switch[3].level.val();
        self.middle.step.next =
            self.stepper.beat.val() && self.switch[2].level.val() && self.odd_step.q.val();
        self.right.step.next = self.stepper.beat.val() && self.switch[1].level.val();

        self.screens.over.next = self.referee.over.val();
        self.screens.outcome.next = self.referee.outcome.val();
        self.screens.current[0].next = self.left.current.val();
        self.screens.current[1].next = self.middle.current.val();
        self.screens.current[2].next = self.right.current.val();
        self.screens.coming[0].next = self.left.coming.val();
        self.screens.coming[1].next = self.middle.coming.val();
        self.screens.coming[2].next = self.right.coming.val();
        self.screens.position.next = self.panel.screen.position.val();
        self.panel.screen.character.next = self.screens.character.val();
        self.panel.screen.answered.next = true;

        // On the press, so that the first screen is back while the button is still held.
        self.panel.reset.next = self.reset.rising.val();
        LcdPort::link(&mut self.lcd, &mut self.panel.lcd);
    }
}

#[derive(clap::Args)]
pub(super) struct Own {
    /// The order of the slot machine's right reel [default: 123456789]
    #[arg(long, value_name = "DIGITS")]
    third_reel: Option<ReelOrder>,
}

pub(super) fn build(request: &Request) -> Result<Built, ConfigError> {
    let Request { options, lcd, .. } = request;
    let Own { third_reel } = request.own()?;
    lcd.check_at_least_16x2()?;
    let step_time = options.step_time.unwrap_or(Duration::from_secs(1));
    let game = SlotMachine::new(lcd, step_time, third_reel.unwrap_or(ReelOrder::UP));
    let switches = "down, SW0 starts; SW3, SW2 and SW1 stop the left, middle and right reels";
    let top = Shell::new(game, Port::clock(), |game| &mut game.clock)
        .input(Port::restart("BTN0 resets"), |game| &mut game.buttons)
        .input(Port::of(Role::Reset, 1, "resets").needing(0), |game| {
            &mut game.reset_button
        })
        .input(Port::of(Role::Switches, 4, switches), |game| {
            &mut game.switches
        })
        .display(lcd, |game| &mut game.lcd);
    Ok(top.finish().into())
}
