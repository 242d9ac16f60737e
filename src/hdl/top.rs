//! The shell that gives any block a top's port names and widths at run time.

use num_bigint::BigUint;
use rust_hdl::prelude::{Atom, Bits, Block, Clock, In, Out, Signal, Synth, simulate};

use super::fields::{Field, FieldValue};
use super::flat::{self, Flat, Style, Tie};
use super::hierarchy::Instance;
use super::port::{Port, PortDirection};
use super::{PrintError, printer};
use crate::config::Frequency;

/// A signal passes one level of the hierarchy in each pass; only a logic loop needs this many.
const SETTLING_PASSES: usize = 1000;

/// A type that a top's port can carry: `Bit` or `Bits<N>`.
pub trait PortValue: Synth + 'static {
    #[doc(hidden)]
    fn from_bits(value: BigUint) -> Self;
    #[doc(hidden)]
    fn into_bits(self) -> u64;
}

impl PortValue for bool {
    fn from_bits(value: BigUint) -> Self {
        value.bit(0)
    }

    fn into_bits(self) -> u64 {
        self.into()
    }
}

impl<const N: usize> PortValue for Bits<N> {
    fn from_bits(value: BigUint) -> Self {
        (value & ((BigUint::from(1u8) << N) - 1u8)).into()
    }

    fn into_bits(self) -> u64 {
        self.to_u64()
    }
}

type Setter<B> = Box<dyn Fn(&mut B, &BigUint)>;
type Getter<B> = Box<dyn Fn(&mut B) -> Option<u64>>;

/// Ties a block's signals to ports, one by one, and ends as a [`Top`].
///
/// A port narrower than its signal takes the signal's low bits. An input with no port is zero.
pub struct Shell<B> {
    block: B,
    clock: fn(&mut B) -> &mut Signal<In, Clock>,
    ports: Vec<Port>,
    ties: Vec<Tie>,
    pub(crate) wiring: Option<String>,
    setters: Vec<Option<Setter<B>>>,
    getters: Vec<Option<Getter<B>>>,
}

impl<B: Block + 'static> Shell<B> {
    /// Starts with the clock, which is port 0.
    pub fn new(mut block: B, port: Port, clock: fn(&mut B) -> &mut Signal<In, Clock>) -> Self {
        let tie = Tie::input(clock(&mut block).id());
        Self {
            block,
            clock,
            ports: Vec::new(),
            ties: Vec::new(),
            wiring: None,
            setters: Vec::new(),
            getters: Vec::new(),
        }
        .add(port, PortDirection::Clock, tie, None, None)
    }

    pub fn input<T: PortValue>(
        mut self,
        port: Port,
        signal: impl Fn(&mut B) -> &mut Signal<In, T> + 'static,
    ) -> Self {
        assert!(
            port.width <= T::BITS,
            "port `{}` is wider than its signal",
            port.name
        );
        let tie = Tie::input(signal(&mut self.block).id());
        let set =
            move |block: &mut B, value: &BigUint| signal(block).next = T::from_bits(value.clone());
        self.add(port, PortDirection::Input, tie, Some(Box::new(set)), None)
    }

    /// An input whose width was chosen at run time.
    pub(crate) fn field(
        mut self,
        port: Port,
        field: impl Fn(&mut B) -> &mut Field + 'static,
    ) -> Self {
        let tie = Tie::input(field(&mut self.block).id());
        let set = move |block: &mut B, value: &BigUint| field(block).next = FieldValue::of(value);
        self.add(port, PortDirection::Input, tie, Some(Box::new(set)), None)
    }

    pub fn output<T: PortValue>(
        mut self,
        port: Port,
        signal: impl Fn(&mut B) -> &mut Signal<Out, T> + 'static,
    ) -> Self {
        let tie = Tie::output(signal(&mut self.block).id());
        let mask = output_mask::<T>(&port);
        let get = move |block: &mut B| Some(signal(block).val().into_bits() & mask);
        self.add(port, PortDirection::Output, tie, None, Some(Box::new(get)))
    }

    /// A pin that is low unless `released`.
    pub(crate) fn open_drain(
        mut self,
        port: Port,
        released: impl Fn(&mut B) -> &mut Signal<Out, bool> + 'static,
    ) -> Self {
        let tie = Tie {
            release: Some(released(&mut self.block).id()),
            ..Tie::held(false)
        };
        let get = move |block: &mut B| (!released(block).val()).then_some(0);
        self.add(
            port,
            PortDirection::Bidirectional,
            tie,
            None,
            Some(Box::new(get)),
        )
    }

    /// A pin that carries `driven` unless `released`.
    pub(crate) fn tristate<T: PortValue>(
        mut self,
        port: Port,
        driven: impl Fn(&mut B) -> &mut Signal<Out, T> + 'static,
        released: impl Fn(&mut B) -> &mut Signal<Out, bool> + 'static,
    ) -> Self {
        let tie = Tie {
            release: Some(released(&mut self.block).id()),
            ..Tie::output(driven(&mut self.block).id())
        };
        let mask = output_mask::<T>(&port);
        let get = move |block: &mut B| {
            (!released(block).val()).then(|| driven(block).val().into_bits() & mask)
        };
        self.add(
            port,
            PortDirection::Bidirectional,
            tie,
            None,
            Some(Box::new(get)),
        )
    }

    /// Lets the last port, which can float, also feed `sensed`.
    pub(crate) fn feeding<T: PortValue>(
        mut self,
        sensed: impl Fn(&mut B) -> &mut Signal<In, T> + 'static,
    ) -> Self {
        let pad = self.ports.len() - 1;
        self.ties[pad].feeds = Some(sensed(&mut self.block).id());
        self.setters[pad] = Some(Box::new(move |block: &mut B, value: &BigUint| {
            sensed(block).next = T::from_bits(value.clone());
        }));
        self
    }

    pub fn finish(mut self) -> Top {
        self.block.connect_all();
        Top {
            table: PortTable {
                taps: (0..self.ports.len()).map(Some).collect(),
                ports: std::mem::take(&mut self.ports),
                ties: std::mem::take(&mut self.ties),
            },
            wiring: self.wiring.take(),
            hierarchy: Instance::of(&self.block),
            circuit: Box::new(self),
        }
    }

    fn add(
        mut self,
        port: Port,
        direction: PortDirection,
        tie: Tie,
        setter: Option<Setter<B>>,
        getter: Option<Getter<B>>,
    ) -> Self {
        self.ports.push(Port { direction, ..port });
        self.ties.push(tie);
        self.setters.push(setter);
        self.getters.push(getter);
        self
    }
}

fn output_mask<T: PortValue>(port: &Port) -> u64 {
    assert!(
        (1..=T::BITS).contains(&port.width) && T::BITS <= 64,
        "output `{}` needs a signal at least as wide as itself, of at most 64 bits",
        port.name
    );
    u64::MAX >> (64 - port.width)
}

/// A block of any type, seen through its ports' numbers.
trait Circuit {
    fn set(&mut self, port: usize, value: &BigUint);
    /// `None` for an input, or a pad that is released.
    fn get(&mut self, port: usize) -> Option<u64>;
    fn settle(&mut self) -> bool;
    /// Starts one rising edge on its way. `settle` must follow.
    fn pulse_clock(&mut self);
}

impl<B: Block> Circuit for Shell<B> {
    fn set(&mut self, port: usize, value: &BigUint) {
        if let Some(set) = &self.setters[port] {
            set(&mut self.block, value);
        }
    }

    fn get(&mut self, port: usize) -> Option<u64> {
        self.getters[port].as_ref()?(&mut self.block)
    }

    fn settle(&mut self) -> bool {
        simulate(&mut self.block, SETTLING_PASSES)
    }

    fn pulse_clock(&mut self) {
        // The falling edge follows one pass behind, so both run down the hierarchy together.
        (self.clock)(&mut self.block).next = true.into();
        self.block.update_all();
        (self.clock)(&mut self.block).next = false.into();
    }
}

/// A top's ports, and how each reaches the block.
#[derive(Clone)]
pub(crate) struct PortTable {
    pub ports: Vec<Port>,
    ties: Vec<Tie>,
    /// Each port's number in the circuit. An output that is held at one level has none.
    taps: Vec<Option<usize>>,
}

impl PortTable {
    /// Replaces each port with what a board makes of it, which may be narrower, inverted or nothing,
    /// and adds outputs of one bit that stay at a level.
    pub fn refitted(&self, fitted: Vec<Option<Port>>, held: Vec<(Port, bool)>) -> Self {
        let old = self.ties.iter().cloned().zip(self.taps.iter().copied());
        let kept = fitted
            .into_iter()
            .zip(old)
            .filter_map(|(port, old)| Some((port?, old)));
        let direction = PortDirection::Output;
        let added = held
            .into_iter()
            .map(|(port, level)| (Port { direction, ..port }, (Tie::held(level), None)));
        let (ports, (ties, taps)) = kept.chain(added).unzip();
        Self { ports, ties, taps }
    }
}

/// A whole design with its port table, ready for the bench or the printer.
pub struct Top {
    pub(crate) table: PortTable,
    /// The name of the wiring that its display is on, if it has chosen one.
    pub(crate) wiring: Option<String>,
    hierarchy: Instance,
    circuit: Box<dyn Circuit>,
}

impl Top {
    pub fn ports(&self) -> &[Port] {
        &self.table.ports
    }

    /// Self-contained Verilog-2001 whose top module is `name`.
    pub fn verilog(&self, name: &str) -> Result<String, PrintError> {
        self.verilog_with(&self.table, name, None)
    }

    /// With `clock`, its ticks follow a parameter `CLK_HZ` of that default. Nothing else in the
    /// design may depend on the clock's rate.
    pub(crate) fn verilog_with(
        &self,
        table: &PortTable,
        name: &str,
        clock: Option<Frequency>,
    ) -> Result<String, PrintError> {
        let is_adjustable = clock.is_some_and(|it| printer::ADJUSTABLE_HZ.contains(&it.hz()));
        let style = if is_adjustable {
            Style::Adjustable
        } else {
            Style::Printed
        };
        let flat = flat::lower(name, &self.hierarchy, (&table.ports, &table.ties), style)?;
        printer::print(name, &flat, &table.ports, clock).map_err(|problem| problem.at(name))
    }

    /// The design as one list of nets. Errors call it `name`.
    pub(crate) fn flat(&self, name: &str) -> Result<Flat, PrintError> {
        flat::lower(
            name,
            &self.hierarchy,
            (self.ports(), &self.table.ties),
            Style::Whole,
        )
    }

    /// Those of `table`'s ports that only synchronisers read.
    pub(crate) fn asynchronous_ports(&self, table: &PortTable) -> Vec<Port> {
        let flat = flat::lower(
            "",
            &self.hierarchy,
            (&table.ports, &table.ties),
            Style::Whole,
        );
        let ports = table
            .ports
            .iter()
            .zip(flat.iter().flat_map(Flat::asynchronous_pads));
        let inputs = ports.filter(|it| it.1 && it.0.direction != PortDirection::Clock);
        inputs.map(|it| it.0.clone()).collect()
    }

    pub(crate) fn set(&mut self, port: usize, value: &BigUint) {
        if let Some(tap) = self.table.taps[port] {
            let inverted = BigUint::from(self.ports()[port].active_low);
            self.circuit.set(tap, &(value ^ inverted));
        }
    }

    /// What the design drives on each port.
    pub(crate) fn outputs(&mut self) -> Vec<Option<u64>> {
        let PortTable { ports, ties, taps } = &self.table;
        let levels = ports.iter().zip(taps).zip(ties).map(|((port, tap), tie)| {
            let value = tap.map_or(tie.held.map(u64::from), |tap| self.circuit.get(tap))?;
            Some((value ^ port.active_low) & u64::MAX >> (64 - port.width))
        });
        levels.collect()
    }

    pub(crate) fn refit(&mut self, table: PortTable) {
        self.table = table;
        // Every input pin starts at 0.
        for port in 0..self.ports().len() {
            self.set(port, &BigUint::ZERO);
        }
    }

    /// Lets changes run through the logic. `None` if they never stop.
    pub(crate) fn settle(&mut self) -> Option<()> {
        self.circuit.settle().then_some(())
    }

    /// One rising edge, on logic that has settled.
    pub(crate) fn clock_edge(&mut self) -> Option<()> {
        self.circuit.pulse_clock();
        self.settle()
    }
}
