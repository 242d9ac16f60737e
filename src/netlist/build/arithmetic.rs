//! Sums, products and shifts. A result is as wide as its first operand.

use super::{Builder, Bus, HIGH, LOW, Wire, is_constant, resized};
use crate::netlist::circuit::{Binary, WORD};

impl Builder {
    pub fn add(&mut self, a: &[Wire], b: &[Wire]) -> Bus {
        match a.len() {
            ..=WORD => self.binary(Binary::Add, a, b, a.len()),
            _ => self.long_sum(a, b, LOW),
        }
    }

    pub fn subtract(&mut self, a: &[Wire], b: &[Wire]) -> Bus {
        if a.len() <= WORD {
            return self.binary(Binary::Subtract, a, b, a.len());
        }
        let inverse = self.invert(b);
        self.long_sum(a, &inverse, HIGH)
    }

    fn long_sum(&mut self, a: &[Wire], b: &[Wire], mut carry: Wire) -> Bus {
        let mut sum = Bus::new();
        for (a, b) in a.chunks(WORD / 2).zip(b.chunks(WORD / 2)) {
            let part = self.binary(Binary::Add, a, b, a.len() + 1);
            let part = self.binary(Binary::Add, &part, &[carry], a.len() + 1);
            sum.extend(&part[..a.len()]);
            carry = part[a.len()];
        }
        sum
    }

    pub fn negate(&mut self, bus: &[Wire]) -> Bus {
        self.subtract(&vec![LOW; bus.len()], bus)
    }

    pub fn multiply(&mut self, a: &[Wire], b: &[Wire]) -> Bus {
        if a.len() <= WORD {
            return self.binary(Binary::Multiply, a, b, a.len());
        }
        let mut product = vec![LOW; a.len()];
        for (place, &digit) in b.iter().enumerate().filter(|(_, digit)| **digit != LOW) {
            let more = self.add(&product, &moved_up(a, place));
            product = self.mux(digit, &product, &more);
        }
        product
    }

    /// The quotient, rounded towards 0, and the remainder.
    pub fn divide(&mut self, a: &[Wire], b: &[Wire], signed: bool) -> [Bus; 2] {
        let [a_sign, b_sign] = [a, b].map(|bus| *bus.last().filter(|_| signed).unwrap_or(&LOW));
        let (a, b) = (self.negate_if(a_sign, a), self.negate_if(b_sign, b));
        let [quotient, remainder] = match a.len() {
            ..=WORD => {
                [Binary::Divide, Binary::Remainder].map(|op| self.binary(op, &a, &b, a.len()))
            }
            _ => self.long_division(&a, &b),
        };
        let signs_differ = self.reduce(Binary::Xor, &[a_sign, b_sign]);
        [
            self.negate_if(signs_differ, &quotient),
            self.negate_if(a_sign, &remainder),
        ]
    }

    fn negate_if(&mut self, sign: Wire, bus: &[Wire]) -> Bus {
        let negative = self.negate(bus);
        self.mux(sign, bus, &negative)
    }

    fn long_division(&mut self, a: &[Wire], b: &[Wire]) -> [Bus; 2] {
        let divisor = resized(b, a.len() + 1, false);
        let (mut quotient, mut rest) = (vec![LOW; a.len()], vec![LOW; a.len() + 1]);
        for place in (0..a.len()).rev() {
            rest = moved_up(&rest, 1);
            rest[0] = a[place];
            let is_short = self.less(&rest, &divisor, false);
            let reduced = self.subtract(&rest, &divisor);
            rest = self.mux(is_short, &reduced, &rest);
            quotient[place] = self.not(is_short);
        }
        let (divides, zero) = (self.any(b), vec![LOW; a.len()]);
        [&quotient[..], &rest[..a.len()]].map(|result| self.mux(divides, &zero, result))
    }

    pub fn shift_left(&mut self, bus: &[Wire], by: &[Wire]) -> Bus {
        self.shift(Binary::ShiftLeft, bus, by, LOW)
    }

    pub fn shift_right(&mut self, bus: &[Wire], by: &[Wire], fill: Wire) -> Bus {
        self.shift(Binary::ShiftRight, bus, by, fill)
    }

    fn shift(&mut self, op: Binary, bus: &[Wire], by: &[Wire], fill: Wire) -> Bus {
        let width = bus.len();
        if width.max(by.len()) <= WORD && fill == LOW && !is_constant(by) {
            return self.binary(op, bus, by, width);
        }
        let (near, far) = by.split_at(by.len().min(width.max(1).ilog2() as usize + 1));
        let mut bus = bus.to_vec();
        for (stage, &select) in near.iter().enumerate().rev() {
            let mut moved = match op {
                Binary::ShiftLeft => moved_up(&bus, 1 << stage),
                _ => bus.iter().copied().skip(1 << stage).collect(),
            };
            moved.resize(width, fill);
            bus = self.mux(select, &bus, &moved);
        }
        let is_gone = self.any(far);
        self.mux(is_gone, &bus, &vec![fill; width])
    }
}

fn moved_up(bus: &[Wire], places: usize) -> Bus {
    let wires = std::iter::repeat_n(LOW, places).chain(bus.iter().copied());
    wires.take(bus.len()).collect()
}
