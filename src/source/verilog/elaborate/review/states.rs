//! The names that a signal's values have in the source.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::super::storage::Variable;
use super::super::tree::Node;
use super::super::types::Type;
use super::super::{Elaborator, literal};
use crate::source::vhdl::STATES_ATTRIBUTE;

type Names = BTreeMap<u64, String>;

impl<'a> Elaborator<'a> {
    /// By each signal's name from the top.
    pub(super) fn states(&self) -> HashMap<String, Names> {
        let (mut given, mut copies, mut called) =
            (HashMap::<_, Names>::new(), Vec::new(), HashSet::new());
        let own = self.items.iter().filter(|it| it.scope.is_written_by_user);
        for (node, _) in own.flat_map(|item| self.contents(item, &mut called)) {
            let (signal, values) = match node.kind() {
                "Case" => (
                    node.get("expr"),
                    Vec::from_iter(node.list("items").flat_map(|it| it.list("expressions"))),
                ),
                "Assignment" => (node.get("left"), arms(node.get("right"))),
                _ => continue,
            };
            let Some(signal) = self.named(signal.unconverted()) else {
                continue;
            };
            for value in values.into_iter().map(Node::unconverted) {
                let other = self
                    .named(value)
                    .filter(|it| it.word.width == signal.word.width);
                copies.extend(other.map(|it| (&signal.path, &it.path)));
                given
                    .entry(&signal.path)
                    .or_default()
                    .extend(self.parameter(value, signal));
            }
        }
        // One name alone is a limit or a start, and no state.
        given.retain(|_, names| names.len() > 1);
        for (one, other) in copies
            .into_iter()
            .flat_map(|(one, other)| [(one, other), (other, one)])
        {
            if let Some(names) = given.get(other).cloned() {
                let own = given.entry(one).or_default();
                names
                    .into_iter()
                    .for_each(|(value, name)| _ = own.entry(value).or_insert(name));
            }
        }
        let states = self.variables.iter().filter_map(|variable| {
            let names = Some(declared(variable)).filter(|it| !it.is_empty());
            Some((
                variable.name_from_top(),
                names.or_else(|| given.remove(&variable.path))?,
            ))
        });
        states.collect()
    }

    fn parameter(&self, value: Node, signal: &Variable) -> Option<(u64, String)> {
        let (address, name) = value.link("symbol")?;
        let symbol = self
            .symbols
            .get(&address)
            .filter(|it| it.kind() == "Parameter")?;
        let bits =
            literal::parse(symbol.text("value"), &signal.word).filter(|it| it.len() <= 32)?;
        Some((literal::small(&bits, false)? as u64, name.to_owned()))
    }
}

fn arms(value: Node) -> Vec<Node> {
    match value.unconverted() {
        choice if choice.kind() == "ConditionalOp" => {
            [arms(choice.get("left")), arms(choice.get("right"))].concat()
        }
        only => vec![only],
    }
}

/// Those of an enumeration, in either language.
fn declared(variable: &Variable) -> Names {
    let members = variable
        .word
        .members
        .iter()
        .zip(&variable.word.member_names);
    let members = members
        .filter_map(|(bits, name)| Some((literal::small(bits, false)? as u64, name.clone())));
    let attribute = variable
        .symbol
        .list("attributes")
        .find(|it| it.name() == STATES_ATTRIBUTE);
    let literals = attribute.and_then(|it| {
        let value = it.text("value");
        literal::text(&literal::parse(
            value,
            &Type {
                width: 8 * value.len(),
                ..Type::default()
            },
        )?)
    });
    let literals = literals.unwrap_or_default();
    members
        .chain((0..).zip(literals.split_whitespace().map(str::to_owned)))
        .collect()
}
