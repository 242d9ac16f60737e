//! Verilog's operators. A design's blocks, users' sources and the simulator all use these.

use Operator::*;

/// Operands are as wide as the result, but for a shift's distance and where the result is one bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    /// The operand itself.
    Pass,
    Not,
    Negate,
    /// Whether all of the operand's bits are 1.
    All,
    /// Whether any is.
    Any,
    /// Whether an odd number are.
    Parity,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    /// Whether both of two conditions hold.
    Both,
    /// Whether either does.
    Either,
    ShiftLeft,
    ShiftRight,
    /// To the right, with copies of the sign coming in.
    ShiftSigned,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// In the enum's order: each operator, its symbol, and Yosys's cell for it.
#[rustfmt::skip]
const SPELLINGS: [(Operator, &str, &str); 25] = [
    (Pass, "+", "$pos"), (Not, "~", "$not"), (Negate, "-", "$neg"),
    (All, "&", "$reduce_and"), (Any, "|", "$reduce_or"), (Parity, "^", "$reduce_xor"),
    (Add, "+", "$add"), (Subtract, "-", "$sub"), (Multiply, "*", "$mul"),
    (Divide, "/", "$div"), (Remainder, "%", "$mod"),
    (And, "&", "$and"), (Or, "|", "$or"), (Xor, "^", "$xor"),
    (Both, "&&", "$logic_and"), (Either, "||", "$logic_or"),
    (ShiftLeft, "<<", "$shl"), (ShiftRight, ">>", "$shr"), (ShiftSigned, ">>>", "$sshr"),
    (Equal, "==", "$eq"), (Unequal, "!=", "$ne"),
    (Less, "<", "$lt"), (AtMost, "<=", "$le"), (Greater, ">", "$gt"), (AtLeast, ">=", "$ge"),
];

impl Operator {
    pub fn symbol(self) -> &'static str {
        SPELLINGS[self as usize].1
    }

    pub fn cell(self) -> &'static str {
        SPELLINGS[self as usize].2
    }

    pub fn of_cell(kind: &str) -> Option<Self> {
        SPELLINGS.iter().find(|it| it.2 == kind).map(|it| it.0)
    }

    pub fn compares(self) -> bool {
        matches!(self, Equal | Unequal | Less | AtMost | Greater | AtLeast)
    }
}
