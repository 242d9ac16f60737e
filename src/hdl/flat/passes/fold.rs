//! Works out what constants decide, so that an option that is off leaves nothing behind.

use num_bigint::BigUint;

use crate::hdl::flat::Operator::{self, *};
use crate::hdl::flat::{Driver, Expr, Flat, Node, Standing, ones};

pub(super) fn run(flat: &mut Flat) -> bool {
    flat.rewrite(fold)
}

/// The value of a number or of a constant.
pub(super) fn value(flat: &Flat, expr: &Expr) -> Option<BigUint> {
    match &*expr.node {
        Node::Number(value) => Some(value.clone()),
        &Node::Read { net, low } => match &flat.nets[net].driver {
            Driver::Constant(value) => Some(value >> low & ones(expr.width)),
            _ => None,
        },
        _ => None,
    }
}

/// How many low bits of `expr` can be set.
fn significant(flat: &Flat, expr: &Expr) -> usize {
    let of = |operand| significant(flat, operand);
    match &*expr.node {
        _ if value(flat, expr).is_some() => value(flat, expr).map_or(0, |it| it.bits() as usize),
        Node::Concat(parts) if of(&parts[0]) == 0 => {
            significant(flat, &Expr::concat(parts[1..].iter().cloned()))
        }
        Node::Concat(parts) => expr.width - parts[0].width + of(&parts[0]),
        Node::Binary(left, And, right) => of(left).min(of(right)),
        Node::Binary(left, Or | Xor, right) => of(left).max(of(right)),
        Node::Binary(left, Add, right) => expr.width.min(of(left).max(of(right)) + 1),
        Node::Choice {
            then, otherwise, ..
        } => of(then).max(of(otherwise)),
        _ => expr.width,
    }
}

pub(super) fn fold(flat: &Flat, expr: &Expr) -> Expr {
    let expr = expr.map(&mut |operand| fold(flat, operand));
    let simpler = match &*expr.node {
        &Node::Read { net, .. } if matches!(flat.nets[net].standing, Standing::Shared(_)) => None,
        &Node::Read { net, low } => read(flat, &expr, &flat.nets[net].driver, low),
        Node::Unary(operator, inner) => unary(flat, *operator, inner),
        Node::Binary(left, operator, right) => binary(flat, [left, right], *operator, expr.width),
        Node::Choice {
            test,
            then,
            otherwise,
        } => match [then, otherwise].map(|arm| value(flat, arm)) {
            [Some(a), Some(b)] if a == b => Some(then.clone()),
            [Some(a), Some(_)] if expr.width == 1 && a.bit(0) => Some(test.clone()),
            [Some(_), Some(_)] if expr.width == 1 => Some(test.clone().not()),
            _ => None,
        },
        _ => None,
    };
    simpler.unwrap_or(expr)
}

/// A constant keeps its name where it is read as the number that it is.
fn read(flat: &Flat, expr: &Expr, driver: &Driver, low: usize) -> Option<Expr> {
    let bits = match driver {
        Driver::Constant(_) if expr.width > 1 && low == 0 => return None,
        Driver::Constant(_) => return Some(Expr::number(value(flat, expr)?, expr.width)),
        Driver::Logic(value) => significant(flat, value),
        // Text keeps its eighth bit, so that it can be written as text.
        Driver::Rom { table, .. } if table.listing.is_empty() => {
            let largest = table.words.iter().max()?;
            (u64::BITS - largest.leading_zeros()) as usize
        }
        _ => return None,
    };
    let kept = expr.slice(0, expr.width.min(bits.saturating_sub(low)))?;
    Some(kept.zero_extended(expr.width))
}

fn unary(flat: &Flat, operator: Operator, inner: &Expr) -> Option<Expr> {
    let (all, width) = (ones(inner.width), inner.width);
    Some(match (operator, &*inner.node, value(flat, inner)) {
        (Not, Node::Unary(Not, original), _) => original.clone(),
        (Not, Node::Binary(left, test @ (Equal | Unequal), right), _) => {
            let opposite = if *test == Equal { Unequal } else { Equal };
            Expr::binary(1, left.clone(), opposite, right.clone())
        }
        // `~LIMIT` says more than its value would.
        (Not, Node::Number(value), _) => Expr::number(value ^ all, width),
        (All | Any | Parity, ..) if width == 1 => inner.clone(),
        (Negate, _, Some(value)) => Expr::number((&all + 1u8 - value) & all, width),
        (All, _, Some(value)) => Expr::number(value == all, 1),
        (Any, _, Some(value)) => Expr::number(value.bits() > 0, 1),
        (Parity, _, Some(value)) => Expr::number(value.count_ones() % 2, 1),
        _ => return None,
    })
}

fn binary(flat: &Flat, sides: [&Expr; 2], operator: Operator, width: usize) -> Option<Expr> {
    let [left, right] = sides;
    let all = ones(width);
    let values = sides.map(|side| value(flat, side));
    let is = |side: usize, wanted: &BigUint| values[side].as_ref() == Some(wanted);
    // The operand that changes nothing, and the one that decides alone.
    let (neutral, decisive) = match operator {
        Both | And => (&all, Some(&BigUint::ZERO)),
        Either | Or => (&BigUint::ZERO, Some(&all)),
        Xor | Add | Subtract => (&BigUint::ZERO, None),
        ShiftLeft | ShiftRight => {
            return shift(left, operator, values[1].as_ref()?.try_into().ok()?);
        }
        Multiply => {
            return Some(Expr::number(
                (values[0].as_ref()? * values[1].as_ref()?) & all,
                width,
            ));
        }
        _ => return comparison(flat, sides, operator),
    };
    if let Some(decisive) = decisive.filter(|it| is(0, it) || is(1, it)) {
        return Some(Expr::number(decisive.clone(), width));
    }
    // Setting bits that are known to be clear only puts them there.
    if let (Node::Number(set), Or) = (&*right.node, operator)
        && let Some(low) = set.trailing_zeros().map(|low| low as usize)
        && significant(flat, left) <= low
    {
        return Some(Expr::concat([
            right.slice(low, width - low)?,
            left.slice(0, low)?,
        ]));
    }
    let result = match (&values, operator) {
        _ if is(1, neutral) => return Some(left.clone()),
        ([Some(_), None], Or) => return binary(flat, [right, left], operator, width),
        _ if is(0, neutral) && operator != Subtract => return Some(right.clone()),
        ([Some(a), Some(b)], And) => a & b,
        ([Some(a), Some(b)], Or) => a | b,
        ([Some(a), Some(b)], Xor) => a ^ b,
        ([Some(a), Some(b)], Add) => a + b,
        ([Some(a), Some(b)], Subtract) => a + &all + 1u8 - b,
        _ => return None,
    };
    Some(Expr::number(result & all, width))
}

fn shift(value: &Expr, operator: Operator, amount: usize) -> Option<Expr> {
    let amount = amount.min(value.width);
    match operator {
        ShiftRight => value.slice(amount, value.width),
        _ => Some(Expr::concat([
            value.slice(0, value.width - amount)?,
            Expr::number(0u8, amount),
        ])),
    }
}

/// Decides it if the sides' ranges do, or else leaves out the top bits that both have clear.
fn comparison(flat: &Flat, sides: [&Expr; 2], operator: Operator) -> Option<Expr> {
    if matches!(*sides[0].node, Node::Signed(_)) {
        return None;
    }
    let bits = sides.map(|side| significant(flat, side));
    let [(left_low, left_high), (right_low, right_high)] = [0, 1].map(|side| {
        let exact = value(flat, sides[side]);
        exact.map_or((BigUint::ZERO, ones(bits[side])), |it| (it.clone(), it))
    });
    let holds = |order: std::cmp::Ordering| match operator {
        Equal => order.is_eq(),
        Unequal => order.is_ne(),
        Less => order.is_lt(),
        AtMost => order.is_le(),
        Greater => order.is_gt(),
        _ => order.is_ge(),
    };
    let possible = left_low.cmp(&right_high)..=left_high.cmp(&right_low);
    let orders = [0, 1, 2].map(|it| it.cmp(&1)).into_iter();
    let outcomes: Vec<bool> = (orders.filter(|it| possible.contains(it)).map(holds)).collect();
    if outcomes.iter().all(|&outcome| outcome == outcomes[0]) {
        return Some(Expr::number(outcomes[0], 1));
    }
    let [left, right] = sides.map(|side| side.slice(0, bits[0].max(bits[1])));
    let (left, right) = (left?, right?);
    Some(match value(flat, &right).filter(|_| left.width == 1) {
        // It is not decided, so it follows the one bit.
        Some(fixed) if holds(BigUint::from(1u8).cmp(&fixed)) => left,
        Some(_) => left.not(),
        None => Expr::binary(1, left, operator, right),
    })
}
