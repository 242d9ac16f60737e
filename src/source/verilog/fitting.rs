//! Fitting an instance to a module from the other language, or to a stand-in.

use std::ops::Range;

use crate::config::ConfigError;
use crate::source::cells;
use crate::source::scan::token::{Edit, Kind, Token, Tokens};
use crate::source::scan::unit::Unit;
use crate::source::scan::verilog::filled;
use crate::source::scan::verilog::outline::{Instance, parameters};

/// Spells an instance's names as `part` does. A stand-in lacks the parameters that change nothing in
/// a simulation, so those are dropped. Any other name that it lacks is refused.
pub(super) fn fitted(
    tokens: &[Token],
    instance: &Instance,
    part: &Unit,
    is_stand_in: bool,
) -> Result<Vec<Edit>, ConfigError> {
    let known = Vec::from_iter(parameters(&part.tokens).iter().map(|it| it.0.to_owned()));
    let lack = |name: &Token| {
        name.place
            .error(cells::why_unmodelled(&part.name, &name.text))
    };
    // The setting in which the token at `at` names a parameter.
    let kept = |setting: Range<usize>, at: usize| {
        let mut setting = tokens[setting].to_vec();
        let Some(name) = setting.get_mut(at) else {
            return Ok(Some(setting));
        };
        match spelling(&known, &name.text) {
            Some(spelled) => name.text.clone_from(spelled),
            None if !is_stand_in => {}
            None if cells::is_ignored(&name.text) => return Ok(None),
            None => return Err(lack(name)),
        }
        Ok(Some(setting))
    };

    let head = &tokens[instance.module];
    let mut edits = vec![(
        instance.module..instance.module + 1,
        vec![Token::new(Kind::Name, &part.name, &head.place)],
    )];
    // Only the plainest stand-ins have their lists in the vendor's order.
    let is_by_position = |list: usize| !["", ".", ")"].contains(&tokens.word(list + 1));
    let has_one_order = cells::has_vendor_s_order(&part.name);
    if is_stand_in
        && !has_one_order
        && instance
            .parameters
            .into_iter()
            .chain([instance.ports])
            .any(is_by_position)
    {
        return Err(head.place.error(cells::why_unmodelled(
            &part.name,
            "lists by position; give the names",
        )));
    }
    if let Some(list) = instance.parameters.filter(|&it| tokens.word(it + 1) == ".") {
        let settings = tokens.pieces(tokens.inside(list), ",").into_iter();
        let settings = settings.filter_map(|it| kept(it, 1).transpose());
        let comma = Token::new(Kind::Symbol, ",", &head.place);
        edits.push((
            tokens.inside(list),
            settings.collect::<Result<Vec<_>, _>>()?.join(&comma),
        ));
    }
    let mut ports = named_items(tokens, instance.ports).map(|at| &tokens[at]);
    if let Some(port) = ports.find(|it| is_stand_in && spelling(&part.ports, &it.text).is_none()) {
        return Err(lack(port));
    }
    edits.extend(respelled(tokens, instance.ports, &part.ports));

    let own = tokens.word(instance.name.unwrap_or(instance.ports));
    for at in (0..tokens.len()).filter(|&at| is_stand_in && tokens[at].text == "defparam") {
        let end = tokens.next_of(at, ";");
        let (settings, mut statements) = (tokens.pieces(at + 1..end, ","), Vec::new());
        let is_own = |setting: &Range<usize>| tokens.word(setting.start) == own;
        if settings.iter().any(is_own) {
            for setting in settings {
                let name = if is_own(&setting) { 2 } else { setting.len() };
                statements.extend(
                    kept(setting, name)?.map(|it| filled("defparam % ;", &[&it], &tokens[at])),
                );
            }
            edits.push((at..end + 1, statements.concat()));
        }
    }
    Ok(edits)
}

/// Where the names are in the list of `.name(value)` at `at`.
fn named_items(tokens: &[Token], at: usize) -> impl Iterator<Item = usize> {
    let items = tokens.pieces(tokens.inside(at), ",").into_iter();
    items
        .filter(|it| it.len() > 1 && tokens.word(it.start) == ".")
        .map(|it| it.start + 1)
}

/// Spells the names in that list as in `known`.
pub(super) fn respelled(tokens: &[Token], at: usize, known: &[String]) -> Vec<Edit> {
    let edit = |at: usize| {
        let name = spelling(known, tokens.word(at))?;
        Some((
            at..at + 1,
            vec![Token::new(Kind::Name, name, &tokens[at].place)],
        ))
    };
    named_items(tokens, at).filter_map(edit).collect()
}

fn spelling<'a>(known: &'a [String], name: &str) -> Option<&'a String> {
    known.iter().find(|it| it.eq_ignore_ascii_case(name))
}
