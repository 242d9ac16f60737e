//! Logic that holds or changes a value with no clock.

use std::collections::HashMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::{Netlist, outputs};
use crate::hdl::flat::Operator;
use crate::netlist::json::{Cell, Net};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Feedback {
    Latch,
    /// A latch that starts at 0 and is given nothing else.
    IdleLatch,
    /// A loop through an adder.
    Count,
    Loop,
}

/// A net, or the inside of a cell whose every output depends on every input.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Point {
    Net(Net),
    Inside(usize),
}

impl Netlist {
    /// Each with its nets. Those of a count begin with its adder's.
    pub(crate) fn feedback(&self) -> Vec<(Feedback, Vec<Net>)> {
        let is_logic = |cell: &Cell| cell.kind == "$dlatch" || !cell.port("Y").is_empty();
        let logic = self.cells.iter().enumerate().filter(|it| is_logic(it.1));
        let drivers: HashMap<_, _> = (logic.clone())
            .flat_map(|(index, cell)| outputs(cell).map(move |net| (net, index)))
            .collect();

        // Whole cells first, which rules out nearly all. A carry chain on one bus is a loop only there.
        let mut cells = DiGraphMap::<usize, ()>::new();
        for (index, cell) in logic.clone() {
            cells.extend(inputs(cell).filter_map(|net| Some((*drivers.get(&net)?, index))));
        }
        let mut bits = DiGraphMap::new();
        rings(&cells)
            .flatten()
            .for_each(|index| connect(&mut bits, index, &self.cells[index]));

        let mut found = Vec::new();
        for ring in rings(&bits) {
            let mut nets = Vec::from_iter(ring.iter().filter_map(|it| match it {
                Point::Net(net) => Some(*net),
                Point::Inside(_) => None,
            }));
            let kind_of = |net: &Net| &*self.cells[drivers[net]].kind;
            let adds = |net: &Net| {
                matches!(
                    Operator::of_cell(kind_of(net)),
                    Some(Operator::Add | Operator::Subtract)
                )
            };
            nets.sort_by_key(|it| (!adds(it), *it));
            let kind = match () {
                _ if adds(&nets[0]) => Feedback::Count,
                _ if nets
                    .iter()
                    .all(|it| ["$mux", "$pmux", "$dlatch"].contains(&kind_of(it))) =>
                {
                    Feedback::Latch
                }
                _ => Feedback::Loop,
            };
            found.push((kind, nets));
        }
        for (_, latch) in
            logic.filter(|it| it.1.kind == "$dlatch" && it.1.port("EN") != [Net::HIGH])
        {
            let is_idle = latch.port("D").iter().all(|&it| it == Net::LOW)
                && !outputs(latch).any(|it| self.power_up.is_high(it, false));
            if !found
                .iter()
                .any(|it| it.0 != Feedback::Latch && it.1.contains(&latch.port("Q")[0]))
            {
                found.push((
                    if is_idle {
                        Feedback::IdleLatch
                    } else {
                        Feedback::Latch
                    },
                    latch.port("Q").to_vec(),
                ));
            }
        }
        found
    }
}

fn inputs(cell: &Cell) -> impl Iterator<Item = Net> {
    ["A", "B", "S", "D", "EN"]
        .into_iter()
        .flat_map(|port| cell.port(port))
        .copied()
}

fn rings<T: petgraph::graphmap::NodeTrait>(
    graph: &DiGraphMap<T, ()>,
) -> impl Iterator<Item = Vec<T>> {
    let parts = kosaraju_scc(graph).into_iter();
    parts.filter(|it| it.len() > 1 || graph.contains_edge(it[0], it[0]))
}

/// Adds an edge from each bit that goes into `cell` to those that it can change.
fn connect(graph: &mut DiGraphMap<Point, ()>, index: usize, cell: &Cell) {
    use Operator::{Add, And, Not, Or, Pass, Subtract, Xor};
    let (results, operator) = (
        Vec::from_iter(outputs(cell).map(Point::Net)),
        Operator::of_cell(&cell.kind),
    );
    let is_bitwise = matches!(
        operator,
        None | Some(Pass | Not | And | Or | Xor | Add | Subtract)
    );
    for port in ["A", "B", "S", "D", "EN"] {
        for (place, &net) in cell
            .port(port)
            .iter()
            .enumerate()
            .filter(|it| !it.1.is_constant())
        {
            let to = match is_bitwise && !["S", "EN"].contains(&port) {
                true => results[place % results.len()],
                false => Point::Inside(index),
            };
            graph.add_edge(Point::Net(net), to, ());
        }
    }
    graph.extend(results.iter().map(|&it| (Point::Inside(index), it)));
    if matches!(operator, Some(Add | Subtract)) {
        graph.extend(results.windows(2).map(|it| (it[0], it[1])));
    }
}
