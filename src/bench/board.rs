//! The clock, the timed inputs and the records of a run.

use std::collections::BTreeMap;

use firmware_sim::{Lcd, Pins, Screen, Setup, Time};
use num_bigint::{BigInt, BigUint};

use super::film::{FRAME, Film};
use super::instruments::{Instruments, Watch};
use super::lcd_link::{Fault, LcdLink, display_for};
use super::supply::Supply;
use super::{BenchError, Device, Simulator};
use crate::config::{Frequency, LcdConfig, quoted};
use crate::hdl::{Port, Top, find_port_bit};

const PICOS_PER_SECOND: u128 = 1_000_000_000_000;

/// One entry of a pin trace. `cycle` counts the rising edges so far.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// The outside drove a port.
    Input {
        cycle: u64,
        port: usize,
        value: BigUint,
    },
    /// The design drove a port, or let it float.
    Output {
        cycle: u64,
        port: usize,
        value: Option<u64>,
    },
}

impl Change {
    pub fn cycle(&self) -> u64 {
        let (Self::Input { cycle, .. } | Self::Output { cycle, .. }) = self;
        *cycle
    }
}

/// A signal whose bits may lie on several ports.
#[derive(Clone)]
pub struct Strand {
    pub name: String,
    /// Its leftmost index and its rightmost.
    pub range: [i64; 2],
    /// From the least significant, each as a port and a bit of that.
    pub bits: Vec<Option<(usize, usize)>>,
}

impl Strand {
    pub fn of_port(index: usize, port: &Port) -> Self {
        let bits = (0..port.width).map(|bit| Some((index, bit))).collect();
        Self {
            name: port.name.clone(),
            range: [port.width as i64 - 1, 0],
            bits,
        }
    }
}

/// A new value for a port, or for one bit of it.
struct Assignment {
    port: usize,
    bit: Option<usize>,
    value: BigUint,
}

/// A device wired to the virtual LCD. Both get their power at time zero.
pub struct Bench {
    device: Box<dyn Device>,
    link: LcdLink,
    lcd: Lcd,
    clock: Frequency,
    cycle: u64,
    inputs: Vec<BigUint>,
    outputs: Vec<Option<u64>>,
    due: BTreeMap<u64, Vec<Assignment>>,
    trace: Option<Vec<Change>>,
    film: Option<Film>,
    fault: Fault,
    supply: Option<Supply>,
    instruments: Instruments,
    /// How many of the device's ports are not the instruments'.
    own_ports: usize,
    /// Whether the display, its wires or the records were changed since they were last observed.
    is_disturbed: bool,
}

impl Bench {
    /// Runs `top`'s Rust blocks on the display that `config` describes.
    pub fn new(top: Top, config: &LcdConfig) -> Result<Self, BenchError> {
        Self::with_device(Simulator::new(top)?, config.clock, display_for(config))
    }

    /// Runs any device on any display. Switches start up, and buttons released.
    #[doc(hidden)]
    pub fn with_device(
        device: impl Device + 'static,
        clock: Frequency,
        mut display: Setup,
    ) -> Result<Self, BenchError> {
        let ports = device.ports().to_vec();
        let mut bench = Self {
            link: LcdLink::new(&device, &mut display)?,
            device: Box::new(device),
            lcd: Lcd::new(display),
            clock,
            cycle: 0,
            inputs: vec![BigUint::ZERO; ports.len()],
            outputs: vec![None; ports.len()],
            due: BTreeMap::new(),
            trace: None,
            film: None,
            fault: Fault::default(),
            supply: None,
            instruments: Instruments::default(),
            own_ports: ports.len(),
            is_disturbed: true,
        };
        for port in ports.iter().filter(|port| port.is_input()) {
            bench.set_at(Time::ZERO, &port.name, port.rest())?;
        }
        Ok(bench)
    }

    /// Keeps every change of a port for [`Bench::trace`]. Call it before the run.
    #[doc(hidden)]
    pub fn record_trace(&mut self) {
        self.trace.get_or_insert_default();
        self.is_disturbed = true;
    }

    /// Keeps each settled screen for [`Bench::screens`].
    pub fn record_screens(&mut self) {
        self.film.get_or_insert_default();
        self.is_disturbed = true;
    }

    /// Sets a port (`sw`) or one bit of it (`sw0`) at `time`, or at once if that has passed.
    /// A negative value goes in as two's complement.
    pub fn set_at(
        &mut self,
        time: Time,
        input: &str,
        value: impl Into<BigInt>,
    ) -> Result<(), BenchError> {
        let ports = self.ports();
        let found = find_port_bit(ports, input).filter(|&(port, _)| ports[port].is_input());
        let (port, bit) = found.ok_or_else(|| {
            let inputs = ports.iter().filter(|port| port.is_input());
            let inputs: Vec<_> = inputs.map(Port::bit_names).collect();
            BenchError::NoSuchInput {
                name: quoted(input),
                inputs: match inputs.is_empty() {
                    true => "none".to_owned(),
                    false => inputs.join(", "),
                },
            }
        })?;
        let (value, width) = (value.into(), bit.map_or(ports[port].width, |_| 1));
        let lowest = -(BigInt::from(1) << (width - 1));
        if !(lowest..=all_ones(width)).contains(&value) {
            return Err(BenchError::DoesNotFit {
                name: quoted(input),
                value: quoted(&value.to_string()),
                width,
            });
        }
        let value = (value & all_ones(width)).into_parts().1;
        let cycle = self.cycles_by(time).max(self.cycle);
        self.due
            .entry(cycle)
            .or_default()
            .push(Assignment { port, bit, value });
        Ok(())
    }

    /// Runs up to the last clock edge at or before `time`.
    pub fn run_until(&mut self, time: Time) -> Result<(), BenchError> {
        while self.advance(time)? {}
        Ok(())
    }

    /// Runs a little way towards `time`, and no further than a change of any pin. Returns `false`
    /// if it was there already.
    pub(crate) fn advance(&mut self, time: Time) -> Result<bool, BenchError> {
        let end = self.cycles_by(time);
        let has_inputs = self.due.contains_key(&self.cycle);
        self.apply_inputs()?;
        if has_inputs || self.is_disturbed {
            self.observe()?;
        }
        if has_inputs || self.cycle >= end {
            return Ok(has_inputs);
        }
        let next_input = self.due.keys().next().copied();
        let next_look = self
            .instruments
            .digits
            .next_look()
            .map(|it| self.cycles_by(it) + 1);
        let stops = [
            next_input,
            self.answer_reads()?,
            self.next_blink_frame(),
            next_look,
        ];
        let stop = stops.into_iter().flatten().fold(end, u64::min);
        self.cycle += self.device.run(stop - self.cycle)?;
        self.observe()?;
        Ok(true)
    }

    /// Why the device cannot skip time, if it cannot. Show it to whoever is waiting.
    pub fn why_slow(&self) -> Option<String> {
        self.device.why_slow()
    }

    pub(crate) fn effort(&self) -> u64 {
        self.device.effort()
    }

    /// What is running the device, as `--engine` names it.
    pub fn engine(&self) -> &'static str {
        self.device.engine()
    }

    /// How many rising edges there have been.
    pub fn cycles(&self) -> u64 {
        self.cycle
    }

    /// The time of the latest clock edge.
    pub fn now(&self) -> Time {
        self.time_of(self.cycle)
    }

    /// The time of a rising edge, counting from 1.
    #[doc(hidden)]
    pub fn time_of(&self, cycle: u64) -> Time {
        Time::from_ps((u128::from(cycle) * PICOS_PER_SECOND / u128::from(self.clock.hz())) as u64)
    }

    pub fn ports(&self) -> &[Port] {
        &self.device.ports()[..self.own_ports]
    }

    /// Their leads are on the device's ports from `first` on.
    pub(crate) fn attach(&mut self, instruments: Instruments, first: usize) {
        (self.instruments, self.own_ports) = (instruments, first);
    }

    #[doc(hidden)]
    pub fn instruments(&self) -> &Instruments {
        &self.instruments
    }

    /// What a watched signal is now, in words.
    #[doc(hidden)]
    pub fn reading(&self, watch: &Watch) -> String {
        watch.words(&watch.value(&*self.device))
    }

    /// What the outside drives on the port `name` now.
    pub(crate) fn input(&self, name: &str) -> Option<&BigUint> {
        Some(&self.inputs[self.ports().iter().position(|port| port.name == name)?])
    }

    /// What the design drives on the port `name` now.
    pub fn output(&self, name: &str) -> Option<u64> {
        self.device
            .get(self.ports().iter().position(|port| port.name == name)?)
    }

    pub fn screen(&self) -> Screen {
        self.lcd.screen(self.now())
    }

    /// The display, for its violations and its log.
    pub fn lcd(&self) -> &Lcd {
        &self.lcd
    }

    /// Switches the display alone off and on again.
    pub fn power_cycle_lcd(&mut self) {
        self.lcd.power_cycle(self.now());
        self.is_disturbed = true;
    }

    /// From now on, the display gets what `fault` makes of the design's pins.
    #[doc(hidden)]
    pub fn tamper(&mut self, fault: impl Fn(Pins) -> Pins + 'static) {
        self.fault.pins = Box::new(fault);
        self.is_disturbed = true;
    }

    /// Takes the display away, until [`Bench::power_cycle_lcd`] plugs it back.
    pub fn unplug_lcd(&mut self) {
        self.lcd.unplug(self.now());
        self.is_disturbed = true;
    }

    /// Gives the display its supply only while the output `name` is high.
    pub(crate) fn switch_lcd_by(&mut self, name: &str) {
        self.supply = self
            .ports()
            .iter()
            .position(|it| it.name == name)
            .map(Supply::new);
    }

    pub(crate) fn is_lcd_switched_off(&self) -> bool {
        self.supply.as_ref().is_some_and(|it| it.is_off)
    }

    /// Has something else on the I²C bus hold SDA low, or let go of it.
    #[doc(hidden)]
    pub fn hold_sda(&mut self, held: bool) {
        self.fault.holds_sda = held;
        self.is_disturbed = true;
    }

    #[doc(hidden)]
    pub fn trace(&self) -> &[Change] {
        self.trace.as_deref().unwrap_or_default()
    }

    /// The trace so far, which is then forgotten.
    #[doc(hidden)]
    pub fn take_trace(&mut self) -> Vec<Change> {
        self.trace.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Each screen that lasted long enough to be seen, with the time at which it was complete.
    pub fn screens(&self) -> &[(Time, Screen)] {
        self.film.as_ref().map_or(&[], |film| &film.frames)
    }

    /// The number of edges at or before `time`.
    fn cycles_by(&self, time: Time) -> u64 {
        // The inverse of `time_of`, which rounds down.
        (((u128::from(time.as_ps()) + 1) * u128::from(self.clock.hz()) - 1) / PICOS_PER_SECOND)
            as u64
    }

    fn apply_inputs(&mut self) -> Result<(), BenchError> {
        for Assignment {
            port,
            bit,
            mut value,
        } in self.due.remove(&self.cycle).unwrap_or_default()
        {
            if let Some(bit) = bit {
                let level = value.bit(0);
                value = self.inputs[port].clone();
                value.set_bit(bit as u64, level);
            }
            self.drive(port, value)?;
        }
        Ok(())
    }

    fn drive(&mut self, port: usize, value: BigUint) -> Result<(), BenchError> {
        if value != self.inputs[port] {
            self.device.set(port, &value)?;
            if let Some(trace) = &mut self.trace {
                trace.push(Change::Input {
                    cycle: self.cycle,
                    port,
                    value: value.clone(),
                });
            }
            self.inputs[port] = value;
        }
        Ok(())
    }

    /// Gives the device what the display drives at the next edge. Returns the last edge that
    /// sees the same.
    fn answer_reads(&mut self) -> Result<Option<u64>, BenchError> {
        let next_edge = self.time_of(self.cycle + 1);
        let sensed = self.link.sensed(&*self.device, &self.lcd, next_edge);
        if sensed == [None; 2] {
            return Ok(None);
        }
        for (port, level) in sensed.into_iter().flatten() {
            self.drive(port, level.into())?;
        }
        let change = self.lcd.next_output_change(next_edge);
        Ok(change.map(|time| self.cycles_by(time - Time::from_ps(1))))
    }

    /// A blinking cursor changes the screen while the pins stand still.
    fn next_blink_frame(&self) -> Option<u64> {
        let (_, screen) = self.film.as_ref()?.frames.last()?;
        screen
            .cursor()
            .filter(|cursor| cursor.blink)
            .map(|_| self.cycles_by(self.now() + FRAME))
    }

    /// Passes the device's outputs on to the display and the records.
    fn observe(&mut self) -> Result<(), BenchError> {
        let (cycle, now) = (self.cycle, self.now());
        let is_disturbed = std::mem::take(&mut self.is_disturbed);
        if let Some(trace) = &mut self.trace {
            for (port, known) in self.outputs.iter_mut().enumerate() {
                let value = self.device.get(port);
                if std::mem::replace(known, value) != value {
                    trace.push(Change::Output { cycle, port, value });
                }
            }
        }
        let is_switched =
            (self.supply.as_mut()).is_some_and(|it| it.follow(&*self.device, &mut self.lcd, now));
        let is_written = (self.link).pass_on(&*self.device, &self.fault, &mut self.lcd, now);
        if let Some(film) = self
            .film
            .as_mut()
            .filter(|film| is_written || is_switched || is_disturbed || now >= film.stale_at)
        {
            film.show(now, self.lcd.screen(now));
        }
        self.instruments.look(&mut *self.device, now)
    }
}

fn all_ones(width: usize) -> BigInt {
    (BigInt::from(1) << width) - 1
}
