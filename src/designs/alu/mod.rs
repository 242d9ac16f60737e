//! `alu`: an 8-bit calculator on the switches and buttons.

mod arithmetic;

use rust_hdl::prelude::*;

use self::arithmetic::{Arithmetic, OPERATORS};
use super::{Built, Request};
use crate::blocks::{Debouncer, Metronome, Synchronizer};
use crate::config::template::Template;
use crate::config::{ConfigError, LcdConfig};
use crate::format::{Formatter, LeftAlign};
use crate::hdl::{Port, Register, Role, Rom, Shell};
use crate::lcd::{LcdPort, Panel, ScreenSource};

#[derive(DocumentedBlock, Defaults)]
struct Alu {
    clock: Signal<In, Clock>,
    buttons: Signal<In, Bits<4>>,
    switches: Signal<In, Bits<4>>,
    leds: Signal<Out, Bits<4>>,
    lcd: LcdPort,
    reset: Synchronizer<Bit>,
    /// The switches have long settled when a press is seen, so they need no debouncing.
    nibble: Synchronizer<Bits<4>>,
    sampler: Metronome,
    /// BTN1 to BTN3.
    button: [Debouncer; 3],
    a: Register<Bits<8>>,
    b: Register<Bits<8>>,
    operation: Register<Bits<3>>,
    arithmetic: Arithmetic,
    operators: Rom<Bits<16>>,
    formatter: Formatter,
    aligner: LeftAlign,
    panel: Panel,
}

impl Alu {
    fn new(config: &LcdConfig) -> Result<Self, ConfigError> {
        config.check_at_least_16x2()?;
        let template = Template::parse(
            config,
            &["{a:u8} {operator:str2} {b:u8}", "= {result:i17:6}"],
        )?;
        let padded = |operator: &str| {
            let codes = operator.bytes().chain([LeftAlign::PADDING]).take(2);
            bits(codes.fold(0, |both, code| both << 8 | u64::from(code)))
        };
        Ok(with_defaults!(Alu {
            sampler: Debouncer::sampler(config.clock),
            operators: Rom::new(OPERATORS.map(padded)),
            formatter: Formatter::new(&template, LeftAlign::PADDING),
            aligner: LeftAlign::new(config.size),
            panel: Panel::new(config),
        }))
    }
}

impl Logic for Alu {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self, clock, reset, nibble, sampler, arithmetic, formatter, aligner, panel
        );
        dff_setup!(self, clock, a, b, operation);
        self.reset.raw.next = self.buttons.val().get_bit(0);
        self.nibble.raw.next = self.switches.val();
        self.sampler.tick.next = self.panel.tick.val();
        self.sampler.restart.next = false;
        for i in 0..3 {
            self.button[i].clock.next = self.clock.val();
            self.button[i].sample.next = self.sampler.beat.val();
            self.button[i].raw.next = self.buttons.val().get_bit(i + 1);
        }

        if self.reset.level.val() {
            self.a.d.next = 0.into();
            self.b.d.next = 0.into();
            self.operation.d.next = 0.into();
        } else {
            if self.button[0].rising.val() {
                self.a.d.next = (self.a.q.val() << 4) | bit_cast::<8, 4>(self.nibble.level.val());
            }
            if self.button[1].rising.val() {
                self.b.d.next = (self.b.q.val() << 4) | bit_cast::<8, 4>(self.nibble.level.val());
            }
            if self.button[2].rising.val() {
                self.operation.d.next = self.operation.q.val() + 1;
            }
        }
        self.arithmetic.a.next = self.a.q.val();
        self.arithmetic.b.next = self.b.q.val();
        self.arithmetic.operation.next = self.operation.q.val();
        self.leds.next = self.arithmetic.flags.val();

        self.operators.address.next = bit_cast::<16, 3>(self.operation.q.val());
        self.formatter.fields["a"].next = self.a.q.val().into();
        self.formatter.fields["operator"].next = self.operators.data.val().into();
        self.formatter.fields["b"].next = self.b.q.val().into();
        self.formatter.fields["result"].next = self.arithmetic.result.val().into();
        self.panel.reset.next = self.reset.level.val();
        ScreenSource::join(&mut self.formatter.screen, &mut self.aligner.inner);
        ScreenSource::join(&mut self.aligner.screen, &mut self.panel.screen);
        LcdPort::link(&mut self.lcd, &mut self.panel.lcd);
    }
}

pub(super) fn build(Request { lcd, .. }: &Request) -> Result<Built, ConfigError> {
    let buttons =
        "BTN0 resets; BTN1 and BTN2 shift a nibble into A and B; BTN3 changes the operation";
    let top = Shell::new(Alu::new(lcd)?, Port::clock(), |alu| &mut alu.clock)
        .input(Port::of(Role::Buttons, 4, buttons), |alu| &mut alu.buttons)
        .input(Port::of(Role::Switches, 4, "the next nibble"), |alu| {
            &mut alu.switches
        })
        .output(
            Port::of(Role::Leds, 4, "from LED0: zero, carry, negative, overflow").needing(0),
            |alu| &mut alu.leds,
        )
        .display(lcd, |alu| &mut alu.lcd);
    Ok(top.finish().into())
}
