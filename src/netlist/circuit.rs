//! A design as the simulator holds it: words of at most 64 bits, with no X and no Z.

use std::collections::HashMap;

use crate::hdl::Port;

pub(super) const WORD: usize = u64::BITS as usize;

/// A word with its low `width` bits set.
#[inline]
pub(super) fn ones(width: u8) -> u64 {
    u64::MAX.unbounded_shr(u64::BITS - u32::from(width))
}

/// A node's place in [`Circuit::nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(super) u32);

impl NodeId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A word and how it is worked out. An operand that is narrower has zeros above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub op: Op,
    pub width: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Op {
    Constant(u64),
    Register,
    Slice {
        of: NodeId,
        from: u8,
    },
    Join {
        low: NodeId,
        high: NodeId,
        at: u8,
    },
    Mux {
        select: NodeId,
        low: NodeId,
        high: NodeId,
    },
    /// Whether `word & mask == pattern`.
    Matches {
        word: NodeId,
        mask: NodeId,
        pattern: NodeId,
    },
    Binary(Binary, NodeId, NodeId),
    /// A word of one of [`Circuit::memories`], or 0 past its end.
    Read {
        memory: u32,
        address: NodeId,
    },
    /// The real value of a register that is in one of [`Circuit::orbits`].
    Orbit {
        orbit: u16,
        member: u16,
    },
}

impl Op {
    pub fn operands(mut self) -> impl Iterator<Item = NodeId> {
        self.slots().map(|it| it.copied()).into_iter().flatten()
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut NodeId> {
        self.slots().into_iter().flatten()
    }

    fn slots(&mut self) -> [Option<&mut NodeId>; 3] {
        match self {
            Self::Constant(_) | Self::Register | Self::Orbit { .. } => [None, None, None],
            Self::Slice { of: a, .. } | Self::Read { address: a, .. } => [Some(a), None, None],
            Self::Join { low, high, .. } | Self::Binary(_, low, high) => {
                [Some(low), Some(high), None]
            }
            Self::Mux { select, low, high } => [select, low, high].map(Some),
            Self::Matches {
                word,
                mask,
                pattern,
            } => [word, mask, pattern].map(Some),
        }
    }
}

/// All are unsigned. Dividing by 0 gives 0, with no remainder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    And,
    Or,
    Xor,
    Equal,
    Less,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
}

impl Binary {
    /// The result, before it is cut to a node's width.
    #[inline]
    pub(super) fn apply(self, a: u64, b: u64) -> u64 {
        match self {
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Equal => u64::from(a == b),
            Self::Less => u64::from(a < b),
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide => a.checked_div(b).unwrap_or(0),
            Self::Remainder => a.checked_rem(b).unwrap_or(0),
            Self::ShiftLeft => a.unbounded_shl(b.min(64) as u32),
            Self::ShiftRight => a.unbounded_shr(b.min(64) as u32),
        }
    }
}

/// A word of state: flip-flops, a latch, an input, or the last level of a clock or a pin.
#[derive(Clone, Debug)]
pub(super) struct Register {
    pub node: NodeId,
    /// Empty for one that the design did not declare.
    pub name: String,
    pub first: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Update {
    pub register: NodeId,
    pub next: NodeId,
}

/// A clock, or an asynchronous reset. It acts when it rises.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trigger {
    pub signal: NodeId,
    /// The register that holds its last level.
    pub was: NodeId,
    /// A reset that is held at power-on acts then. A clock that starts high does not.
    pub is_reset: bool,
}

/// All that happens when any of some triggers acts.
#[derive(Clone, Debug, Default)]
pub(super) struct Domain {
    pub triggers: Vec<usize>,
    pub updates: Vec<Update>,
    /// Of two writes to one word, the later wins.
    pub writes: Vec<WritePort>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct WritePort {
    pub memory: u32,
    pub address: NodeId,
    pub mask: NodeId,
    pub data: NodeId,
}

/// A stretch of [`Circuit::cells`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Memory {
    pub start: usize,
    pub words: usize,
    pub width: u8,
    pub is_written: bool,
}

/// The circuit's side of a port of the bench.
#[derive(Clone, Debug, Default)]
pub(super) struct Pad {
    /// The registers that hold what the outside drives, lowest word first.
    pub inputs: Vec<NodeId>,
    /// Its level, and whether anything drives it.
    pub output: Option<[NodeId; 2]>,
    /// Whether a run stops when the output changes.
    pub is_watched: bool,
}

#[derive(Clone, Debug)]
pub struct Circuit {
    pub ports: Vec<Port>,
    /// One for each port.
    pub(super) pads: Vec<Pad>,
    /// Each comes after its operands, unless one is in an orbit.
    pub(super) nodes: Vec<Node>,
    pub(super) controls: Vec<Register>,
    pub(super) counters: Vec<Register>,
    /// The register that the machine takes low and then high in each tick.
    pub(super) clock: NodeId,
    /// More than one where clocks of several rates are divided from the tick.
    pub ticks_per_cycle: u64,
    pub(super) triggers: Vec<Trigger>,
    pub(super) domains: Vec<Domain>,
    /// These are updated until they hold still. A loop of logic has one in it, too.
    pub(super) latches: Vec<Update>,
    /// Copies of the watched outputs, which are updated when all else has settled.
    pub(super) probes: Vec<Update>,
    pub(super) memories: Vec<Memory>,
    /// The initial contents of all the memories.
    pub(super) cells: Vec<u64>,
    /// Only the machine makes a circuit that has any.
    pub(super) orbits: Vec<super::orbit::Orbit>,
    /// Where in a user's source each register comes from.
    pub(super) origins: HashMap<NodeId, String>,
}

impl Circuit {
    #[inline]
    pub(super) fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()]
    }

    /// Roughly how many nanoseconds a cycle takes once it is compiled, with nothing skipped.
    pub fn compiled_effort(&self) -> u64 {
        self.ticks_per_cycle * (5 + self.nodes.len() as u64 / 16)
    }

    pub(super) fn updates(&self) -> impl Iterator<Item = &Update> {
        let clocked = self.domains.iter().flat_map(|domain| &domain.updates);
        clocked.chain(&self.latches)
    }
}
