//! A miter in ABC's input format.

use std::fmt::Write;

use super::{Memory, Miter, Net, Node};

/// With more bits of RAM than this, ABC would not finish.
const MOST_CELLS: usize = 8192;

impl Miter {
    pub fn suits_abc(&self) -> bool {
        let written = self.memories.values().filter(|it| !it.writes.is_empty());
        written.map(|it| it.contents.len()).sum::<usize>() <= MOST_CELLS
    }

    /// With undefined values as 0. Its outputs are never 1 if the two agree.
    pub fn blif(&self) -> String {
        let (mut ports, mut body) = (String::from(".model miter\n"), String::new());
        for (number, (_, net)) in self.differences.iter().enumerate() {
            _ = writeln!(ports, ".outputs o{number}");
            buffer(&mut body, *net, &format!("o{number}"));
        }
        for (index, node) in self.live() {
            _ = match node {
                Node::Low | Node::Undefined(_) => writeln!(body, ".names n{index}"),
                Node::Input(_) | Node::Output(..) => writeln!(ports, ".inputs n{index}"),
                Node::State(register) if self.memories.contains_key(register) => {
                    cells(&mut body, &self.memories[register], &format!("m{index}"));
                    continue;
                }
                Node::Fetch(nets) => {
                    fetch(
                        &mut body,
                        &format!("m{}", nets[0].node()),
                        &nets[1..],
                        &format!("n{index}"),
                    );
                    continue;
                }
                Node::State(register) => {
                    let (first, next) = self.states[*register];
                    buffer(&mut body, next, &format!("d{index}"));
                    writeln!(body, ".latch d{index} n{index} {}", u8::from(first))
                }
                Node::Lut(table, nets) => {
                    let width = nets.len();
                    // A row is written highest bit first.
                    let names = nets.iter().rev().map(|net| format!("n{} ", net.node()));
                    let ones = (0..1 << width).filter(|row| table.0 >> row & 1 == 1);
                    let rows: String = ones.map(|row| format!("{row:0width$b} 1\n")).collect();
                    write!(body, ".names {}n{index}\n{rows}", String::from_iter(names))
                }
            };
        }
        // ABC cannot read a model with no input.
        ports + ".inputs unused\n" + &body + ".end\n"
    }
}

fn buffer(text: &mut String, net: Net, name: &str) {
    let level = u8::from(!net.is_inverted());
    _ = writeln!(text, ".names n{} {name}\n{level} 1", net.node());
}

/// Gives each of `nets` a name that starts with `stem`. Returns them, the last first.
fn buffers(text: &mut String, nets: &[Net], stem: &str) -> String {
    let names = Vec::from_iter((0..nets.len()).map(|it| format!("{stem}_{it} ")));
    nets.iter()
        .zip(&names)
        .for_each(|(&net, name)| buffer(text, net, name));
    names.into_iter().rev().collect()
}

/// The cells of the memory `name`, as `name_0` and so on.
fn cells(text: &mut String, memory: &Memory, name: &str) {
    let writes = memory.writes.iter().enumerate().map(|(port, write)| {
        let nets = [&write.address[..], &[write.enable]].concat();
        let stem = format!("{name}w{port}");
        (
            buffers(text, &nets, &stem),
            buffers(text, &[write.data], &format!("{stem}d")),
            nets.len(),
        )
    });
    let writes = Vec::from_iter(writes);
    for (place, &first) in memory.contents.iter().enumerate() {
        let cell = format!("{name}_{place}");
        let mut next = cell.clone();
        for (selector, data, width) in &writes {
            let row = memory.contents.len() | place;
            _ = writeln!(
                text,
                ".names {selector}{next}s\n{row:0width$b} 1\n.names {next}s {data}{next} {next}n\n11- 1\n0-1 1"
            );
            next.push('n');
        }
        _ = match writes.is_empty() {
            true => write!(text, ".names {cell}\n{}", if first { "1\n" } else { "" }),
            false => writeln!(text, ".latch {next} {cell} {}", u8::from(first)),
        };
    }
}

/// A tree of multiplexers over those cells.
fn fetch(text: &mut String, memory: &str, address: &[Net], name: &str) {
    buffers(text, address, &format!("{name}a"));
    let mut choices = memory.to_owned();
    for bit in 0..address.len() {
        let chosen = format!("{name}t{bit}");
        for place in 0..1_usize << (address.len() - 1 - bit) {
            let (low, high) = (2 * place, 2 * place + 1);
            _ = writeln!(
                text,
                ".names {name}a_{bit} {choices}_{low} {choices}_{high} {chosen}_{place}\n01- 1\n1-1 1"
            );
        }
        choices = chosen;
    }
    _ = writeln!(text, ".names {choices}_0 {name}\n1 1");
}
