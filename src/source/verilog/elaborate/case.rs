//! `case`. The first label that matches wins, whatever `unique` or a pragma may promise.

use std::collections::HashSet;

use super::expression::{Wildcards, X_AND_Z};
use super::logic::{Bits, is_constant};
use super::tree::Node;
use super::{Elaborator, Result};
use crate::netlist::json::Net;

/// The values of a selector that the labels so far have taken.
struct Coverage {
    /// The selector's bits that vary.
    free: Bits,
    /// `None` after a label whose values cannot be listed.
    taken: Option<HashSet<u64>>,
}

impl Coverage {
    fn new(selector: &[Net]) -> Self {
        let mut seen = HashSet::new();
        let mut free = selector.to_vec();
        free.retain(|&net| !net.is_constant() && seen.insert(net));
        let taken = (free.len() <= 64).then(HashSet::new);
        Self { free, taken }
    }

    /// Adds a label. Returns whether it is known to share no value with an earlier one.
    fn add(&mut self, selector: &[Net], label: Option<&[Net]>, wildcards: Wildcards) -> bool {
        let values = label.and_then(|it| self.values(selector, it, wildcards));
        let (Some(values), Some(taken)) = (values, &mut self.taken) else {
            self.taken = None;
            return false;
        };
        let before = taken.len();
        taken.extend(&values);
        taken.len() == before + values.len()
    }

    /// Those of the free bits that match `label`.
    fn values(&self, selector: &[Net], label: &[Net], wildcards: Wildcards) -> Option<Vec<u64>> {
        const MOST_WILDCARDS: usize = 12;
        (self.taken.is_some() && is_constant(label) && label.len() == selector.len())
            .then_some(())?;
        let mut levels = vec![None; self.free.len()];
        for (bit, wanted) in selector.iter().zip(label) {
            let fits = match self.free.iter().position(|it| it == bit) {
                _ if wildcards.contains(bit) || wildcards.contains(wanted) => true,
                Some(place) => wanted
                    .level()
                    .is_some_and(|it| *levels[place].get_or_insert(it) == it),
                None => bit == wanted,
            };
            if !fits {
                return Some(Vec::new());
            }
        }
        (levels.iter().filter(|it| it.is_none()).count() <= MOST_WILDCARDS).then_some(())?;
        Some(levels.iter().fold(vec![0], |values, level| {
            let digits = level.map_or(0..=1, |it| it.into()..=it.into());
            let longer = |value: u64| digits.clone().map(move |digit: u64| value << 1 | digit);
            values.into_iter().flat_map(longer).collect()
        }))
    }

    fn is_full(&self) -> bool {
        let all = 1_usize.checked_shl(self.free.len() as u32);
        self.taken.as_ref().is_some_and(|it| Some(it.len()) == all)
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn case(&mut self, node: Node<'a>) -> Result<()> {
        let wildcards: Wildcards = match node.text("condition") {
            "Normal" => &[],
            "WildcardJustZ" => &[Net::FLOATING],
            _ => X_AND_Z,
        };
        let selector = self.evaluate(node.get("expr"))?;
        let mut coverage = Coverage::new(&selector);
        let (mut arms, mut otherwise) = (Vec::new(), node.optional("defaultCase"));
        let mut is_taken = Net::LOW;
        for item in node.list("items") {
            let (mut hits, mut is_apart) = (Bits::new(), true);
            for label in item.list("expressions") {
                let value = (label.kind() != "ValueRange").then(|| self.evaluate(label));
                let value = value.transpose()?.filter(|it| it.len() == selector.len());
                is_apart &= coverage.add(&selector, value.as_deref(), wildcards);
                hits.push(match value {
                    Some(value) => self.same(&selector, &value, wildcards),
                    None => self.matches(&selector, label, wildcards)?,
                });
            }
            let hit = self.logic.any(&hits);
            if hit == Net::HIGH || coverage.is_full() {
                otherwise = Some(item.get("stmt"));
                break;
            }
            let is_open = if is_apart {
                Net::HIGH
            } else {
                self.logic.not(is_taken)
            };
            let select = self.logic.and(hit, is_open);
            is_taken = self.logic.or(is_taken, hit);
            arms.extend((select != Net::LOW).then_some((select, item.get("stmt"))));
        }

        let mut branches = Vec::new();
        for &(select, statement) in &arms {
            let (slots, ()) = self.branch(select, |this| this.execute(statement))?;
            branches.extend(slots.map(|it| (select, it)));
        }
        let is_taken = self.logic.any(&Bits::from_iter(arms.iter().map(|it| it.0)));
        let is_left = self.logic.not(is_taken);
        let (last, ()) = self.branch(is_left, |this| {
            otherwise.map_or(Ok(()), |it| this.execute(it))
        })?;
        self.join(branches, last);
        Ok(())
    }
}
