//! The Verilog that goes around a user's top, so that one C++ harness serves every design.
//!
//! Its ports are `clock` and two vectors of whole 32-bit words: `inputs`; and `outputs`, which
//! holds for each driven port its levels and then which of its bits float.

use crate::config::ConfigError;
use crate::hdl::PortDirection;
use crate::netlist::{Plug, UserPort};

pub(super) const TOP: &str = "lcdgen_board";

pub(super) struct Wrapper<'a> {
    top: &'a str,
    pub ports: &'a [UserPort],
    clock: usize,
    cycles_per_period: u64,
}

impl<'a> Wrapper<'a> {
    pub fn new(top: &'a str, ports: &'a [UserPort], plug: &Plug) -> Result<Self, ConfigError> {
        let clocks = plug
            .sockets
            .iter()
            .filter(|it| it.port.direction == PortDirection::Clock);
        let clock = clocks
            .flat_map(|socket| socket.bits.iter().flatten())
            .next();
        let clock = clock
            .map(|bit| bit.port)
            .filter(|&port| ports[port].width == 1);
        let clock = clock.ok_or_else(|| {
            ConfigError::new(top, "Verilator needs the clock on a port of one bit")
        })?;
        Ok(Self {
            top,
            ports,
            clock,
            cycles_per_period: plug.cycles_per_period,
        })
    }

    /// Where a port starts in `inputs`.
    pub fn input_offset(&self, port: usize) -> usize {
        let earlier = self.ports[..port].iter().filter(|port| port.is_read());
        earlier.map(|port| port.width).sum()
    }

    /// Where a port's levels start in `outputs`.
    pub fn output_offset(&self, port: usize) -> usize {
        let earlier = self.ports[..port].iter().filter(|port| port.is_driven());
        earlier.map(|port| 2 * port.width).sum()
    }

    pub fn verilog(&self) -> String {
        let count = self.ports.len();
        let [inputs, outputs] = [self.input_offset(count), self.output_offset(count)]
            .map(|bits| format!("[{}:0]", bits.next_multiple_of(32) - 1));
        let each = |line: fn(&Self, usize) -> String| {
            (0..count).map(|port| line(self, port)).collect::<String>()
        };
        let connections =
            (0..count).map(|port| format!(".\\{} (pad{port})", self.ports[port].name));
        format!(
            "`default_nettype wire\n\
             module lcdgen_pads (input clock{pad_ports});\n\
             \\{top} user ({connections});\n\
             {probes}\
             endmodule\n\
             module {TOP} (input clock, input {inputs} inputs, output {outputs} outputs);\n\
             {wires}\
             lcdgen_pads pads (.*);\n\
             endmodule\n",
            top = self.top,
            connections = connections.collect::<Vec<_>>().join(", "),
            pad_ports = each(Self::pad_port),
            probes = each(Self::probe),
            wires = each(Self::wire),
        )
    }

    fn range(&self, port: usize) -> String {
        format!("[{}:0]", self.ports[port].width - 1)
    }

    fn pad_port(&self, port: usize) -> String {
        let range = self.range(port);
        match self.ports[port].is_driven() {
            true => format!(", inout {range} pad{port}, output {range} floating{port}"),
            false => format!(", input {range} pad{port}"),
        }
    }

    /// Verilator has no Z, but within a module it knows which bits that module drives. Where it
    /// drives none, a copy that is pulled up differs from one that is pulled down.
    fn probe(&self, port: usize) -> String {
        let range = self.range(port);
        match self.ports[port].is_driven() {
            false => String::new(),
            true => format!(
                "assign pad{port} = 'z;\n\
                 tri1 {range} up{port}; assign up{port} = pad{port};\n\
                 tri0 {range} down{port}; assign down{port} = pad{port};\n\
                 assign floating{port} = up{port} ^ down{port};\n"
            ),
        }
    }

    fn wire(&self, port: usize) -> String {
        let (width, range) = (self.ports[port].width, self.range(port));
        let input = format!("inputs[{} +: {width}]", self.input_offset(port));
        let output = format!(
            "wire {range} pad{port}, floating{port};\n\
             assign outputs[{} +: {}] = {{floating{port}, pad{port}}};\n",
            self.output_offset(port),
            2 * width
        );
        match self.ports[port].direction {
            _ if port == self.clock => match self.cycles_per_period / 2 {
                0 => format!("wire pad{port} = clock;\n"),
                half => format!(
                    "reg pad{port} = 1; int phase = 0;\n\
                     always @(posedge clock) phase <= (phase + 1) % {half};\n\
                     always @(posedge clock) if (phase == {half} - 1) pad{port} <= !pad{port};\n"
                ),
            },
            PortDirection::Output => output,
            PortDirection::Bidirectional => {
                format!("{output}assign (weak0, weak1) pad{port} = {input};\n")
            }
            _ => format!("wire {range} pad{port} = {input};\n"),
        }
    }
}
