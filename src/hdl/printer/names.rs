//! Rust names as short, legal and distinct Verilog names.

use std::collections::{HashMap, HashSet};

use crate::config::verilog_name::is_keyword;
use crate::hdl::flat::{Driver, Flat, Net};

/// The names taken in one module.
#[derive(Default)]
pub(super) struct Names(HashSet<String>);

impl Names {
    /// Takes a name exactly as it is. Returns whether it was free.
    pub fn reserve(&mut self, name: &str) -> bool {
        self.0.insert(name.to_owned())
    }

    /// `wanted` with `_` between its parts, and a suffix if it is a keyword or is taken.
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut stem = wanted.replace("r#", "").replace('$', "_");
        if is_keyword(&stem) {
            stem.push('_');
        }
        let numbered = (2..).map(|serial| format!("{stem}_{serial}"));
        let mut candidates = [stem.clone()].into_iter().chain(numbered);
        (candidates.find(|name| self.reserve(name))).expect("there is no last number")
    }

    /// A name for each net that has none in `given`. It is its block's and its own, and those of
    /// outer blocks as well where that is not enough to tell it from another.
    pub fn of_nets(&mut self, flat: &Flat, mut given: Vec<String>) -> Vec<String> {
        let unnamed = (flat.nets.iter().enumerate())
            .filter(|(id, net)| given[*id].is_empty() && net.driver != Driver::Removed);
        let mut shown: Vec<_> = unnamed
            .map(|(id, net)| (id, net, if is_constant(net) { 1 } else { 2 }))
            .collect();
        let deepest = flat.nets.iter().map(|net| net.path.len()).max();
        for _ in 0..deepest.unwrap_or_default() {
            let mut paths = HashMap::<_, HashSet<_>>::new();
            for (_, net, parts) in &shown {
                paths
                    .entry(spelled(net, *parts))
                    .or_default()
                    .insert(&net.path);
            }
            for (_, net, parts) in &mut shown {
                *parts += usize::from(paths[&spelled(net, *parts)].len() > 1);
            }
        }
        for (id, net, parts) in shown {
            given[id] = self.claim(&spelled(net, parts));
        }
        given
    }
}

fn is_constant(net: &Net) -> bool {
    matches!(net.driver, Driver::Constant(_))
}

/// The last `parts` of its path. A constant is in capitals, as in `WAIT_POWER_ON`.
fn spelled(net: &Net, parts: usize) -> String {
    let name = net.path[net.path.len().saturating_sub(parts)..].join("_");
    let name = name.replace("r#", "").replace('$', "_");
    match is_constant(net) {
        true => in_words(&name).to_uppercase(),
        false => name,
    }
}

/// `PowerOn` as `Power_On`.
pub(super) fn in_words(name: &str) -> String {
    let befores = " ".chars().chain(name.chars());
    let letters = name.chars().zip(befores).flat_map(|(letter, before)| {
        let starts_word = letter.is_uppercase() && before.is_lowercase();
        starts_word.then_some('_').into_iter().chain([letter])
    });
    letters.collect()
}
