//! A running circuit as Verilog that goes on from where it is, for a simulator that is quicker when
//! there is nothing to skip.
//!
//! The module's ports are `clock` and vectors of whole 32-bit words. Bit 0 of `inputs` lets it run:
//! until then it takes no notice of the edges that a simulator makes as it starts. It reads its
//! state from files, so that one compiled model serves every run of a design.

use std::collections::HashMap;
use std::fmt::Write;

use super::Machine;
use super::circuit::{Binary, Circuit, Domain, NodeId, Op, WORD};

/// A module, and where the bench's ports are in its vectors.
pub(crate) struct Snapshot {
    pub verilog: String,
    /// The names and the texts of the files that it reads.
    pub files: Vec<(String, String)>,
    pub places: Vec<Place>,
    /// What `inputs` must hold for the module to be where the machine is.
    pub inputs: Vec<bool>,
    /// Whether each edge of `clock` is a whole tick, which halves the work. So it is for a circuit in
    /// which nothing follows from the clock's fall.
    pub takes_either_edge: bool,
}

impl Snapshot {
    /// The bit of `inputs` that lets the module run.
    pub const RUNNING: usize = 0;
}

pub(crate) struct Place {
    pub input: Option<usize>,
    /// Its level is there, followed by a bit that says whether it is driven.
    pub output: Option<usize>,
    pub is_watched: bool,
}

impl std::fmt::Display for NodeId {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "n{}", self.0)
    }
}

impl Machine {
    pub fn snapshot(&self, module: &str) -> Snapshot {
        let (circuit, (registers, cells)) = (self.circuit(), self.contents());
        let values: HashMap<_, _> = registers.collect();
        let width = |node| usize::from(circuit.node(node).width);

        // What stands for each register that is not clocked.
        let probes = circuit
            .probes
            .iter()
            .map(|probe| (probe.register, probe.next.to_string()));
        let mut wired: HashMap<_, _> = probes.collect();
        let latches = circuit
            .latches
            .iter()
            .map(|latch| (latch.register, latch.next.to_string()));
        let takes_either_edge = !reads_clock(circuit);
        let clock = (!takes_either_edge).then(|| (circuit.clock, "clock".to_owned()));
        let gated: HashMap<_, _> = latches.chain(clock).collect();

        let (mut inputs, mut outputs, mut places) = (vec![false], 0, Vec::new());
        let mut tail = String::new();
        for (port, pad) in circuit.ports.iter().zip(&circuit.pads) {
            places.push(Place {
                input: (!pad.inputs.is_empty()).then_some(inputs.len()),
                output: pad.output.map(|_| outputs),
                is_watched: pad.is_watched,
            });
            for &input in &pad.inputs {
                wired.insert(
                    input,
                    format!("inputs[{} +: {}]", inputs.len(), width(input)),
                );
                inputs.extend((0..width(input)).map(|bit| values[&input] >> bit & 1 == 1));
            }
            for (node, width) in pad
                .output
                .into_iter()
                .flatten()
                .zip([port.width.min(WORD), 1])
            {
                _ = writeln!(tail, "assign outputs[{outputs} +: {width}] = {node};");
                outputs += width;
            }
        }

        let [top_input, top_output] =
            [inputs.len(), outputs + 1].map(|bits| bits.next_multiple_of(32) - 1);
        let mut text = format!(
            "module {module} (input clock, input [{top_input}:0] inputs, \
             output [{top_output}:0] outputs);\n\
             wire running = inputs[0];\n"
        );
        let (mut state, mut loads) = (Vec::new(), String::new());
        for id in (0..circuit.nodes.len() as u32).map(NodeId) {
            let range = format!("[{}:0]", width(id) - 1);
            if let Some(source) = wired.get(&id) {
                _ = writeln!(text, "wire {range} {id};");
                _ = writeln!(tail, "assign {id} = {source};");
            } else if let Some(&value) = values.get(&id) {
                let mut holder = id.to_string();
                if let Some(source) = gated.get(&id) {
                    holder += "_first";
                    _ = writeln!(text, "wire {range} {id};");
                    _ = writeln!(tail, "assign {id} = running ? {source} : {holder};");
                }
                _ = writeln!(text, "reg {range} {holder};");
                _ = writeln!(loads, "  {holder} = state[{}];", state.len());
                state.push(value);
            } else {
                _ = writeln!(text, "wire {range} {id} = {};", expression(circuit, id));
            }
        }
        let memories = circuit.memories.iter().enumerate().map(|(index, memory)| {
            (
                format!("m{index}"),
                memory.width,
                &cells[memory.start..][..memory.words],
            )
        });
        let (mut files, mut reads) = (Vec::new(), String::new());
        for (name, width, words) in memories.chain([("state".to_owned(), WORD as u8, &state[..])]) {
            let file = format!("lcdgen_{name}.hex");
            _ = writeln!(
                text,
                "reg [{}:0] {name} [0:{}];",
                width - 1,
                words.len() - 1
            );
            _ = writeln!(reads, "  $readmemh(\"{file}\", {name});");
            files.push((
                file,
                words.iter().map(|word| format!("{word:x}\n")).collect(),
            ));
        }
        _ = writeln!(text, "initial begin\n{reads}{loads}end");
        for (index, domain) in circuit.domains.iter().enumerate() {
            text += &clocked(circuit, index, domain, takes_either_edge);
        }
        Snapshot {
            verilog: text + &tail + "endmodule\n",
            files,
            places,
            inputs,
            takes_either_edge,
        }
    }
}

/// Whether the clock goes to anything but flip-flops' clock pins.
fn reads_clock(circuit: &Circuit) -> bool {
    let operands = circuit.nodes.iter().flat_map(|node| node.op.operands());
    let nexts = circuit.updates().chain(&circuit.probes).map(|it| it.next);
    let writes = circuit.domains.iter().flat_map(|domain| &domain.writes);
    let outputs = circuit.pads.iter().filter_map(|pad| pad.output);
    (operands.chain(nexts).chain(outputs.flatten()))
        .chain(writes.flat_map(|port| [port.address, port.mask, port.data]))
        .any(|node| node == circuit.clock)
}

fn expression(circuit: &Circuit, id: NodeId) -> String {
    let node = circuit.node(id);
    match node.op {
        Op::Register => unreachable!("a register has a value"),
        Op::Constant(value) => format!("{}'d{value}", node.width),
        Op::Slice { of, from } => format!("{of}[{from} +: {}]", node.width),
        Op::Join { low, high, at } => format!("{low} | {high} << {at}"),
        Op::Mux { select, low, high } => format!("{select} ? {high} : {low}"),
        Op::Matches {
            word,
            mask,
            pattern,
        } => format!("({word} & {mask}) == {pattern}"),
        Op::Read { memory, address } => {
            let words = circuit.memories[memory as usize].words;
            format!("{address} < {words} ? m{memory}[{address}] : 0")
        }
        Op::Binary(op, a, b) => match op {
            Binary::And => format!("{a} & {b}"),
            Binary::Or => format!("{a} | {b}"),
            Binary::Xor => format!("{a} ^ {b}"),
            Binary::Equal => format!("{a} == {b}"),
            Binary::Less => format!("{a} < {b}"),
            Binary::Add => format!("{a} + {b}"),
            Binary::Subtract => format!("{a} - {b}"),
            Binary::Multiply => format!("{a} * {b}"),
            Binary::Divide => format!("|{b} ? {a} / {b} : 0"),
            Binary::Remainder => format!("|{b} ? {a} % {b} : 0"),
            Binary::ShiftLeft => format!("{b} < {} ? {a} << {b} : 0", node.width),
            Binary::ShiftRight => format!("{b} < {} ? {a} >> {b} : 0", node.width),
        },
    }
}

fn clocked(circuit: &Circuit, index: usize, domain: &Domain, takes_either_edge: bool) -> String {
    let (mut words, mut body) = (String::new(), String::new());
    for update in &domain.updates {
        _ = writeln!(body, "  {} <= {};", update.register, update.next);
    }
    for (number, port) in domain.writes.iter().enumerate() {
        let (address, mask, memory) = (
            port.address,
            port.mask,
            circuit.memories[port.memory as usize],
        );
        let cell = format!("m{}[{address}]", port.memory);
        // Ports may write different bits of one word, so each builds on those before it.
        let earlier = domain.writes[..number].iter().enumerate();
        let before = (earlier.filter(|(_, other)| other.memory == port.memory))
            .fold(cell.clone(), |word, (at, other)| {
                format!("{} == {address} ? w{index}_{at} : {word}", other.address)
            });
        let word = format!("w{index}_{number}");
        _ = writeln!(
            words,
            "wire [{}:0] {word} = ({before}) & ~{mask} | {} & {mask};",
            memory.width - 1,
            port.data
        );
        _ = writeln!(
            body,
            "  if (|{mask} && {address} < {}) {cell} <= {word};",
            memory.words
        );
    }
    let edges = domain
        .triggers
        .iter()
        .map(|&trigger| match circuit.triggers[trigger].signal {
            signal if signal == circuit.clock && takes_either_edge => "edge clock".to_owned(),
            signal => format!("posedge {signal}"),
        });
    let edges: Vec<_> = edges.collect();
    format!(
        "{words}always @({}) if (running) begin\n{body}end\n",
        edges.join(" or ")
    )
}
