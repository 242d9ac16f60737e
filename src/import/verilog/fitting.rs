//! Fitting an instance to a module from the other language, or to a stand-in.

use super::lexer::added;
use super::outline::{Instance, parameters};
use super::repair::{filled, reword};
use crate::import::cells;
use crate::import::token::{Edit, Token, Tokens};
use crate::import::unit::Unit;

/// Spells an instance's names as `part` does. A stand-in has only the ports and parameters that
/// matter to it, so for one the rest are dropped.
pub(super) fn fitted(tokens: &[Token], instance: &Instance, part: &Unit, drops: bool) -> Vec<Edit> {
    let known: Vec<_> = (parameters(&part.tokens).iter().map(|it| it.0.to_owned())).collect();
    let mut edits = vec![reword(tokens, instance.module, &part.name)];
    edits.extend((instance.parameters.iter()).flat_map(|&at| respelled(tokens, at, &known, drops)));
    let is_pulled_up = |port: &String| cells::PULLED_UP.contains(&port.as_str());
    edits.extend(match drops && part.ports.iter().any(is_pulled_up) {
        true => Some(pulled_up(tokens, instance.ports, &part.ports)),
        false => respelled(tokens, instance.ports, &part.ports, drops),
    });

    let own = tokens.word(instance.name.unwrap_or(instance.ports));
    for at in (0..tokens.len()).filter(|&at| drops && tokens[at].text == "defparam") {
        let end = tokens.next_of(at, ";");
        let settings = tokens.pieces(at + 1..end, ",");
        let is_own = |it: &std::ops::Range<usize>| tokens.word(it.start) == own;
        if settings.iter().any(is_own) {
            let kept = settings.iter().filter_map(|it| {
                let mut setting = tokens[it.clone()].to_vec();
                if is_own(it) {
                    let name = setting.get_mut(2)?;
                    name.text.clone_from(spelling(&known, &name.text)?);
                }
                Some(filled("defparam % ;", &[&setting], &tokens[at]))
            });
            edits.push((at..end + 1, kept.flatten().collect()));
        }
    }
    edits
}

/// The list of `.name(value)` at `at`, with the names spelled as in `known`.
pub(super) fn respelled(
    tokens: &[Token],
    at: usize,
    known: &[String],
    drops: bool,
) -> Option<Edit> {
    let mut list = Vec::new();
    for item in tokens.pieces(tokens.inside(at), ",") {
        let mut item = tokens[item].to_vec();
        if item.word(0) == "." {
            match spelling(known, item.word(1)) {
                Some(name) => item[1].text.clone_from(name),
                None if drops => continue,
                None => {}
            }
        }
        list.extend(item);
        list.extend(added(",", &tokens[at].place));
    }
    list.pop();
    Some((tokens.inside(at), list)).filter(|_| tokens.past(at) > at + 2)
}

/// The list at `at`, by name or by position, with an item for each of `ports`.
fn pulled_up(tokens: &[Token], at: usize, ports: &[String]) -> Edit {
    let items = tokens.pieces(tokens.inside(at), ",");
    let connection = |(position, port): (usize, &String)| {
        let value = match tokens.word(at + 1) {
            "." => (items.iter())
                .find(|it| tokens.word(it.start + 1).eq_ignore_ascii_case(port))
                .map(|it| tokens.inside(it.start + 2)),
            _ => items.get(position).cloned(),
        };
        let value = value.and_then(|it| tokens.get(it)).unwrap_or_default();
        let is_high = value.is_empty() && cells::PULLED_UP.contains(&port.as_str());
        let item = format!(", .{port} (% {})", if is_high { "1'b1" } else { "" });
        filled(&item, &[value], &tokens[at])
    };
    let list = ports.iter().enumerate().flat_map(connection).skip(1);
    (tokens.inside(at), list.collect())
}

fn spelling<'a>(known: &'a [String], name: &str) -> Option<&'a String> {
    known.iter().find(|it| it.eq_ignore_ascii_case(name))
}
