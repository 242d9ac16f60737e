//! A network of look-up tables, in which the same function of the same nets is the same net.

use std::collections::HashMap;
use std::ops::Not;

/// A function of up to six inputs. Bit `n` is its value when the inputs, first lowest, spell `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Table(pub u64);

/// The table of each input alone.
const INPUTS: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

impl Table {
    /// The function with `input` held at `level`.
    pub fn holding(self, input: usize, level: bool) -> Table {
        let distance = 1 << input;
        let low_half = (self.0 >> if level { distance } else { 0 }) & !INPUTS[input];
        Table(low_half | low_half << distance)
    }

    pub fn reads(self, input: usize) -> bool {
        self.holding(input, false) != self.holding(input, true)
    }

    /// Works the function out as a tree of `choose(input, if_low, if_high)`, last input first.
    pub fn expand<T: Copy>(self, inputs: &[T], levels: [T; 2], choose: fn(T, T, T) -> T) -> T {
        let Some((&last, rest)) = inputs.split_last() else {
            return levels[(self.0 & 1) as usize];
        };
        let [low, high] = [false, true].map(|level| self.holding(rest.len(), level));
        let if_low = low.expand(rest, levels, choose);
        match low == high {
            true => if_low,
            false => choose(last, if_low, high.expand(rest, levels, choose)),
        }
    }
}

/// A node's output, or its inverse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Net(u32);

impl Net {
    pub const LOW: Net = Net(0);
    pub const HIGH: Net = Net(1);

    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn inverted_if(self, invert: bool) -> Net {
        Net(self.0 ^ u32::from(invert))
    }

    /// Its level, if that never changes.
    pub fn level(self) -> Option<bool> {
        (self.node() == 0).then_some(self.is_inverted())
    }

    /// This net in another network, given what each node became there.
    pub fn moved(self, nodes: &[Net]) -> Net {
        nodes[self.node()].inverted_if(self.is_inverted())
    }

    fn of(node: usize) -> Net {
        Net((node as u32) << 1)
    }
}

impl From<bool> for Net {
    fn from(level: bool) -> Net {
        Net::LOW.inverted_if(level)
    }
}

impl Not for Net {
    type Output = Net;

    fn not(self) -> Net {
        self.inverted_if(true)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Low,
    /// What the outside drives on a pad.
    Input(String),
    /// A register's output, by the register's number.
    State(usize),
    /// An `x` in the source, or what a bitstream does not explain. No two are alike.
    Undefined(usize),
    /// Its inputs are distinct, in order, not inverted, and all read. It is 0 when they all are.
    Lut(Table, Vec<Net>),
    /// A bit of a memory: the memory's state, then the address from its lowest bit.
    Fetch(Vec<Net>),
    /// An output of a hard block, by its name and the block's state.
    Output(String, Net),
}

/// A node comes after its inputs.
#[derive(Clone, Debug)]
pub struct Logic {
    nodes: Vec<Node>,
    known: HashMap<Node, Net>,
}

impl Default for Logic {
    fn default() -> Self {
        Logic {
            nodes: vec![Node::Low],
            known: HashMap::new(),
        }
    }
}

impl Logic {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn input(&mut self, name: &str) -> Net {
        self.add(Node::Input(name.to_owned()))
    }

    pub fn state(&mut self, register: usize) -> Net {
        self.add(Node::State(register))
    }

    pub fn undefined(&mut self) -> Net {
        self.add(Node::Undefined(self.nodes.len()))
    }

    pub fn fetch(&mut self, memory: usize, address: &[Net]) -> Net {
        let state = self.state(memory);
        self.add(Node::Fetch([&[state], address].concat()))
    }

    pub fn output(&mut self, block: usize, pin: &str) -> Net {
        let state = self.state(block);
        self.add(Node::Output(pin.to_owned(), state))
    }

    /// The number of the register whose output `net` is.
    pub fn register_of(&self, net: Net) -> usize {
        match self.nodes[net.node()] {
            Node::State(register) => register,
            _ => unreachable!("a fetch starts with its memory"),
        }
    }

    /// The one of `choices` that `address`, lowest bit first, picks.
    pub fn pick(&mut self, choices: &[Net], address: &[Net]) -> Net {
        let Some((&highest, rest)) = address.split_last() else {
            return choices[0];
        };
        let (low, high) = choices.split_at(choices.len() / 2);
        let [low, high] = [low, high].map(|half| self.pick(half, rest));
        self.choose(highest, low, high)
    }

    /// Whether `when` is high, and `address` is `place`.
    pub fn selects(&mut self, when: Net, address: &[Net], place: usize) -> Net {
        let matches =
            (address.iter().enumerate()).map(|(bit, net)| net.inverted_if(place >> bit & 1 == 0));
        matches.fold(when, |all, one| self.and(all, one))
    }

    pub fn and(&mut self, a: Net, b: Net) -> Net {
        self.lut(Table(0b1000), &[a, b])
    }

    pub fn or(&mut self, a: Net, b: Net) -> Net {
        self.lut(Table(0b1110), &[a, b])
    }

    pub fn xor(&mut self, a: Net, b: Net) -> Net {
        self.lut(Table(0b0110), &[a, b])
    }

    pub fn choose(&mut self, select: Net, if_low: Net, if_high: Net) -> Net {
        self.lut(Table(0b1100_1010), &[if_low, if_high, select])
    }

    /// The net for `table` of `inputs`, whatever their order, polarity and repetition.
    pub fn lut(&mut self, table: Table, inputs: &[Net]) -> Net {
        let mut nodes: Vec<usize> = inputs.iter().map(|net| net.node()).collect();
        nodes.retain(|&node| node != 0);
        nodes.sort_unstable();
        nodes.dedup();
        let over = |nodes: &[usize]| {
            let columns = inputs.iter().map(|net| {
                let place = nodes.iter().position(|&node| node == net.node());
                let column = place.map_or(0, |place| INPUTS[place]);
                if net.is_inverted() { !column } else { column }
            });
            let choose = |select: u64, low, high| !select & low | select & high;
            Table(table.expand(&columns.collect::<Vec<_>>(), [0, !0], choose))
        };
        let whole = over(&nodes);
        let read = (0..nodes.len()).filter(|&place| whole.reads(place));
        let read: Vec<usize> = read.map(|place| nodes[place]).collect();
        let Table(bits) = if read == nodes { whole } else { over(&read) };

        let is_inverted = bits & 1 == 1;
        let upright = Table(if is_inverted { !bits } else { bits });
        let net = match read[..] {
            [] => Net::LOW,
            [node] => Net::of(node),
            _ => self.add(Node::Lut(upright, read.into_iter().map(Net::of).collect())),
        };
        net.inverted_if(is_inverted)
    }

    /// Copies `other` in, with `state(self, register)` for each register's output. Returns what each of
    /// its nodes became.
    pub fn absorb(&mut self, other: &Logic, state: impl Fn(&mut Logic, usize) -> Net) -> Vec<Net> {
        let mut moved = Vec::with_capacity(other.nodes.len());
        for node in &other.nodes {
            let net = match node {
                Node::Low => Net::LOW,
                Node::Input(name) => self.input(name),
                Node::State(register) => state(self, *register),
                Node::Fetch(inputs) => self.add(Node::Fetch(
                    inputs.iter().map(|net| net.moved(&moved)).collect(),
                )),
                Node::Output(pin, block) => {
                    self.add(Node::Output(pin.clone(), block.moved(&moved)))
                }
                Node::Undefined(_) => self.undefined(),
                Node::Lut(table, inputs) => {
                    let inputs: Vec<Net> = inputs.iter().map(|net| net.moved(&moved)).collect();
                    self.lut(*table, &inputs)
                }
            };
            moved.push(net);
        }
        moved
    }

    /// Which nodes `roots` depend on, when a register depends on `feeding(register)`.
    pub fn cone(&self, mut roots: Vec<Net>, feeding: impl Fn(usize) -> Vec<Net>) -> Vec<bool> {
        let mut is_inside = vec![false; self.nodes.len()];
        while let Some(net) = roots.pop() {
            if !std::mem::replace(&mut is_inside[net.node()], true) {
                match &self.nodes[net.node()] {
                    Node::Lut(_, inputs) | Node::Fetch(inputs) => roots.extend(inputs),
                    Node::Output(_, block) => roots.push(*block),
                    Node::State(register) => roots.extend(feeding(*register)),
                    _ => {}
                }
            }
        }
        is_inside
    }

    fn add(&mut self, node: Node) -> Net {
        *self.known.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            Net::of(self.nodes.len() - 1)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_function_is_one_net_however_it_is_spelled() {
        let mut logic = Logic::default();
        let [a, b, c] = ["a", "b", "c"].map(|name| logic.input(name));
        let both = logic.and(a, b);
        assert_eq!(logic.or(!b, !a), !both);
        assert_eq!(logic.choose(b, Net::LOW, a), both);
        assert_eq!(logic.choose(c, both, both), both);
        assert_eq!(logic.xor(c, !c), Net::HIGH);
        assert_ne!(logic.and(a, !b), logic.and(!a, b));
    }
}
