//! A running circuit as Verilog that goes on from where it is, for a simulator that is quicker when
//! there is nothing to skip.
//!
//! The module is one procedure that takes the machine's own steps, so the simulator has no events
//! to order. At each rise of `clock` it takes in `inputs`, and runs for as many ticks as their first
//! word says, or until a watched output changes. The first word of `outputs` says how many it ran.
//! It reads its state from files, so that one compiled model serves every run of a design.

mod cone;

use std::fmt::Write;

use super::circuit::{Circuit, Domain, NodeId, Op, Update, WORD};
use super::run::{MOST_ROUNDS, Machine};

/// A module, and where the bench's ports are in its vectors.
pub struct Snapshot {
    pub verilog: String,
    /// The names and the texts of the files that it reads.
    pub files: Vec<(String, String)>,
    pub places: Vec<Place>,
    /// What `inputs` must hold for the module to be where the machine is.
    pub inputs: Vec<bool>,
}

impl Snapshot {
    /// The width of the count of ticks, at the bottom of each vector.
    pub const TICK_BITS: usize = 32;
    /// The bit of `outputs` which says that the logic never settled.
    pub const OSCILLATES: usize = Self::TICK_BITS;
}

pub struct Place {
    pub input: Option<usize>,
    /// Its level is there, followed by a bit that says whether it is driven.
    pub output: Option<usize>,
}

impl std::fmt::Display for NodeId {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "n{}", self.0)
    }
}

impl Machine {
    pub fn snapshot(&mut self, module: &str) -> Snapshot {
        let ((values, cells), circuit) = (self.contents(), self.circuit());
        let width = |node| usize::from(circuit.node(node).width);

        let (mut inputs, mut outputs) =
            (vec![false; Snapshot::TICK_BITS], Snapshot::OSCILLATES + 1);
        let (mut places, mut taking, mut giving) = (Vec::new(), String::new(), String::new());
        for (port, pad) in circuit.ports.iter().zip(&circuit.pads) {
            places.push(Place {
                input: (!pad.inputs.is_empty()).then_some(inputs.len()),
                output: pad.output.map(|_| outputs),
            });
            for &input in &pad.inputs {
                _ = writeln!(
                    taking,
                    "{input} = inputs[{} +: {}];",
                    inputs.len(),
                    width(input)
                );
                inputs.extend((0..width(input)).map(|bit| values[&input] >> bit & 1 == 1));
            }
            let driven = pad.output.into_iter().flatten();
            for (node, width) in driven.zip([port.width.min(WORD), 1]) {
                _ = writeln!(giving, "outputs[{outputs} +: {width}] = {node};");
                outputs += width;
            }
        }

        let [top_input, top_output] =
            [inputs.len(), outputs].map(|bits| bits.next_multiple_of(32) - 1);
        let mut text = format!(
            "module {module} (input clock, input [{top_input}:0] inputs, \
             output reg [{top_output}:0] outputs);\n"
        );
        let (mut state, mut loads, mut scratch) = (Vec::new(), String::new(), Vec::new());
        for id in (0..circuit.nodes.len() as u32).map(NodeId) {
            let range = format!("[{}:0]", width(id) - 1);
            match circuit.node(id).op {
                Op::Constant(value) => _ = writeln!(text, "localparam {range} {id} = 64'd{value};"),
                Op::Register => {
                    _ = writeln!(text, "reg {range} {id};");
                    _ = writeln!(loads, "{id} = state[{}];", state.len());
                    state.push(values[&id]);
                    scratch.push((range, format!("next_{id}")));
                }
                _ => scratch.push((range, id.to_string())),
            }
        }
        scratch.extend((0..circuit.triggers.len()).map(|it| (String::new(), format!("risen{it}"))));
        scratch.extend(
            ["going", "moved", "falls", "still"].map(|name| (String::new(), name.to_owned())),
        );
        scratch.extend(["ticks", "rounds"].map(|name| ("[31:0]".to_owned(), name.to_owned())));
        // What is set at the top of the procedure becomes a local variable.
        for (range, name) in scratch {
            _ = writeln!(text, "reg {range} {name};");
            _ = writeln!(taking, "{name} = 0;");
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
            _ = writeln!(reads, "$readmemh(\"{file}\", {name});");
            files.push((
                file,
                words.iter().map(|word| format!("{word:x}\n")).collect(),
            ));
        }

        let driven = circuit.pads.iter().filter_map(|pad| pad.output).flatten();
        let (steps, levels) = (steps(circuit), work_out(circuit, driven));
        _ = write!(
            text,
            "initial begin\n{reads}{loads}end\n\
             always @(posedge clock) begin\n{taking}{steps}{levels}{giving}end\n\
             endmodule\n"
        );
        Snapshot {
            verilog: text,
            files,
            places,
            inputs,
        }
    }
}

/// Each lap is one round of settling. When all is still, the clock takes its next level.
fn steps(circuit: &Circuit) -> String {
    let [latches, probes] = [&circuit.latches, &circuit.probes].map(|it| follow(circuit, it));
    let (edges, clock, oscillates) = (edges(circuit), circuit.clock, Snapshot::OSCILLATES);
    // Where only flip-flops get the clock, its fall does nothing, and its rise moves no latch.
    let next_tick = match reads_clock(circuit) {
        true => format!("{clock} = 0; falls = 1;"),
        false => {
            let own = circuit.triggers.iter().filter(|it| it.signal == clock);
            let fallen: String = own.map(|it| format!("{} = 0; ", it.was)).collect();
            format!("{fallen}{clock} = 1; still = 1; ticks = ticks + 1;")
        }
    };
    format!(
        "going = 1;
while (going) begin
moved = 0;
if (!still) begin
{latches}\
end
still = 0;
if (!moved) begin
{edges}\
end
rounds = moved ? rounds + 1 : 0;
if (moved) going = rounds < {MOST_ROUNDS};
else if (falls) begin {clock} = 1; falls = 0; ticks = ticks + 1; end
else begin
{probes}\
going = ticks < inputs[31:0] && !(moved && ticks > 0);
if (going) begin {next_tick} end
end
end
outputs[31:0] = ticks;
outputs[{oscillates}] = rounds > 0;
"
    )
}

/// Whether the clock goes into any logic or latch.
fn reads_clock(circuit: &Circuit) -> bool {
    let operands = circuit.nodes.iter().flat_map(|node| node.op.operands());
    let mut read = operands.chain(circuit.latches.iter().map(|latch| latch.next));
    read.any(|node| node == circuit.clock)
}

fn work_out(circuit: &Circuit, nodes: impl Iterator<Item = NodeId>) -> String {
    cone::statements(circuit, &Vec::from_iter(nodes.map(|node| (node, None))))
}

/// The lines that note the registers' next values, and those that then store them.
fn hand_over(updates: &[Update]) -> [String; 2] {
    let (mut noting, mut storing) = (String::new(), String::new());
    for Update { register, next } in updates {
        _ = writeln!(noting, "next_{register} = {next};");
        _ = writeln!(storing, "{register} = next_{register};");
    }
    [noting, storing]
}

/// Updates registers that have no clock, and says in `moved` if any changes.
fn follow(circuit: &Circuit, updates: &[Update]) -> String {
    let mut text = work_out(circuit, updates.iter().map(|update| update.next));
    for Update { register, next } in updates {
        _ = writeln!(text, "if ({register} != {next}) moved = 1;");
    }
    text + &hand_over(updates).concat()
}

/// Lets each domain act whose trigger has risen, and says in `moved` if any has.
fn edges(circuit: &Circuit) -> String {
    let mut text = work_out(circuit, circuit.triggers.iter().map(|it| it.signal));
    for (index, trigger) in circuit.triggers.iter().enumerate() {
        let (signal, was) = (trigger.signal, trigger.was);
        _ = writeln!(text, "risen{index} = {signal} & !{was}; {was} = {signal};");
    }
    // All is worked out before anything is stored.
    let mut phases = [const { String::new() }; 3];
    for domain in &circuit.domains {
        let risen: Vec<_> = (domain.triggers.iter().map(|it| format!("risen{it}"))).collect();
        for (phase, lines) in phases.iter_mut().zip(acts(circuit, domain)) {
            _ = writeln!(phase, "if ({}) begin\n{lines}end", risen.join(" | "));
        }
    }
    text + &phases.concat()
}

/// A domain's logic, its writes to memories, and its stores to registers.
fn acts(circuit: &Circuit, domain: &Domain) -> [String; 3] {
    let mut roots: Vec<_> = domain.updates.iter().map(|it| (it.next, None)).collect();
    let mut writing = String::new();
    for ports in domain.writes.chunk_by(|one, next| one.mask == next.mask) {
        let (mask, when) = (ports[0].mask, Some((ports[0].mask, true)));
        roots.push((mask, None));
        _ = writeln!(writing, "if ({mask} != 0) begin");
        for port in ports {
            let (address, data) = (port.address, port.data);
            roots.extend([(address, when), (data, when)]);
            let words = circuit.memories[port.memory as usize].words;
            let cell = format!("m{}[{address}]", port.memory);
            _ = writeln!(
                writing,
                "if ({address} < {words}) {cell} = {cell} & ~{mask} | {data} & {mask};"
            );
        }
        writing += "end\n";
    }
    let [noting, storing] = hand_over(&domain.updates);
    let logic = cone::statements(circuit, &roots) + &noting;
    [logic, writing, storing + "moved = 1;\n"]
}
