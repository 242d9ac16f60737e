//! Puts a wire's value in its place, where its name would tell a reader nothing.

use crate::hdl::flat::{Driver, Expr, Flat, Net, Node, Standing};

pub(super) fn run(flat: &mut Flat) -> bool {
    let mut reads = vec![0; flat.nets.len()];
    for (_, expr) in flat.expressions() {
        expr.for_each_read(&mut |net, _| reads[net] += 1);
    }
    let values: Vec<Option<Expr>> = (flat.nets.iter().zip(reads))
        .map(|(net, reads)| stand_in(flat, net, reads))
        .collect();
    flat.rewrite(|_, expr| replaced(expr, &values))
}

fn stand_in(flat: &Flat, net: &Net, reads: usize) -> Option<Expr> {
    let Driver::Logic(value) = &net.driver else {
        return None;
    };
    let is_incidental = net.standing == Standing::Incidental;
    let goes = match *value.node {
        _ if matches!(net.standing, Standing::Shared(_)) => false,
        Node::Number(_) => true,
        _ if matches!(net.standing, Standing::Kept | Standing::Port) => false,
        // A name for a field of a wider word is worth its line.
        Node::Read { net: source, .. } => {
            let source = &flat.nets[source];
            is_incidental || source.width == value.width || source.driver == Driver::Outside
        }
        _ => is_incidental && reads == 1,
    };
    goes.then(|| value.clone())
}

fn replaced(expr: &Expr, values: &[Option<Expr>]) -> Expr {
    match *expr.node {
        Node::Read { net, low } => (values[net].as_ref())
            .and_then(|value| value.slice(low, expr.width))
            .unwrap_or(expr.clone()),
        _ => expr.map(&mut |operand| replaced(operand, values)),
    }
}
