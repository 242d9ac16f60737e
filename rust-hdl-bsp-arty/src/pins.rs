//! rust-hdl signals that carry their constraints, as the other `rust-hdl-bsp-*` crates give them.

use rust_hdl::core::direction::Direction;
use rust_hdl::prelude::*;

use crate::CLOCK_HZ;
use crate::pin::{BUTTONS, CLOCK, LEDS, Pin, SWITCHES};

/// The 100 MHz clock, with its period.
pub fn clock() -> Signal<In, Clock> {
    let mut clock = placed(&[CLOCK]);
    let period = PeriodicTiming {
        net: CLOCK.label().to_owned(),
        period_nanoseconds: 1e9 / CLOCK_HZ as f64,
        duty_cycle: 50.0,
    };
    clock.add_constraint(PinConstraint {
        index: 0,
        constraint: Constraint::Timing(Periodic(period)),
    });
    clock
}

/// The four slide switches.
pub fn switches() -> Signal<In, Bits<4>> {
    bus(SWITCHES)
}

/// The four push buttons.
pub fn buttons() -> Signal<In, Bits<4>> {
    bus(BUTTONS)
}

/// The four green LEDs.
pub fn leds() -> Signal<Out, Bits<4>> {
    bus(LEDS)
}

/// One bit on any pin.
pub fn bit<D: Direction>(pin: Pin) -> Signal<D, Bit> {
    placed(&[pin])
}

/// A vector on any pins, from bit 0.
pub fn bus<D: Direction, const N: usize>(pins: [Pin; N]) -> Signal<D, Bits<N>> {
    placed(&pins)
}

fn placed<D: Direction, T: Synth>(pins: &[Pin]) -> Signal<D, T> {
    let mut signal = Signal::default();
    for (bit, pin) in pins.iter().enumerate() {
        signal.add_location(bit, pin.package_pin());
        signal.add_signal_type(bit, SignalType::LowVoltageCMOS_3v3);
    }
    signal
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bit_carries_its_own_pin() {
        let locations: Vec<_> = (leds().constraints().into_iter())
            .filter_map(|pin| match pin.constraint {
                Constraint::Location(place) => Some(format!("{}:{place}", pin.index)),
                _ => None,
            })
            .collect();
        assert_eq!(locations, ["0:H5", "1:J5", "2:T9", "3:T10"]);
    }
}
