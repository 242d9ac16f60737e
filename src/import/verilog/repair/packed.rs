//! Arrays such as `logic [15:0][7:0] row`, which Yosys 0.23 lacks. Each becomes one vector.

use super::{Edit, filled};
use crate::import::token::{Token, Tokens};
use crate::import::verilog::outline::declared_name;

const HEADS: &str = "input output inout parameter localparam";
const TYPES: &str = "logic reg wire bit signed";

/// The left and the right bound of a range.
type Range<'a> = [&'a [Token]; 2];

struct Array<'a> {
    name: usize,
    /// How many brackets stand after its name.
    unpacked: usize,
    words: Range<'a>,
    bits: Range<'a>,
}

pub(super) fn packed_arrays(module: &[Token]) -> Vec<Edit> {
    let range = |at: usize| match (module.word(at), &module.pieces(module.inside(at), ":")[..]) {
        ("[", [left, right]) => Some([&module[left.clone()], &module[right.clone()]]),
        _ => None,
    };
    let (mut arrays, mut heads) = (Vec::new(), Vec::new());
    for at in (3..module.len()).filter(|&at| module[at].text == "[") {
        let is_declaration = (module[at - 1].is_any(TYPES) || module[at - 1].is_any(HEADS))
            && module[at - 3..at].iter().all(|it| it.text != "typedef");
        let names = module.past(module.past(at));
        if is_declaration
            && let Some((words, bits)) = range(at).zip(range(module.past(at)))
            && module.is_name(names)
        {
            let end = module.next_of(names, &format!("; ) {HEADS} {TYPES}"));
            let pieces = module.pieces(names..end, ",").into_iter();
            arrays.extend(
                pieces
                    .filter_map(|it| declared_name(module, it))
                    .map(|name| Array {
                        name,
                        unpacked: brackets(module, name + 1).count(),
                        words,
                        bits,
                    }),
            );
            let sizes = [&count(words)[..], &count(bits)];
            heads.push((at..names, filled("[% * % - 1:0]", &sizes, &module[at])));
        }
    }
    if arrays.is_empty() {
        return Vec::new();
    }

    // From the end, so that an index is flat before what it selects from is.
    let mut flat = module.to_vec();
    for at in (0..module.len()).rev() {
        if let Some((head, vector)) = heads.pop_if(|(head, _)| head.start == at) {
            flat.splice(head, vector);
        }
        let array =
            (arrays.iter()).rfind(|it| it.name < at && module.word(it.name) == flat.word(at));
        if let Some((selects, one)) = array.and_then(|it| it.selection(&flat, at + 1)) {
            flat.splice(selects, one);
        }
    }
    vec![(0..module.len(), flat)]
}

impl Array<'_> {
    /// Makes one of the packed ones among the selects that start at `at`.
    fn selection(&self, tokens: &[Token], at: usize) -> Option<Edit> {
        let selects: Vec<_> = brackets(tokens, at).skip(self.unpacked).take(2).collect();
        let (first, last) = (*selects.first()?, *selects.last()?);
        let (word, words) = selected(self.words, &tokens[tokens.inside(first)])?;
        let (width, near) = (count(self.bits), &tokens[first]);
        let (bit, bits) = match first == last {
            true => (filled("0", &[], near), width.clone()),
            false => selected(self.bits, &tokens[tokens.inside(last)])?,
        };
        let parts = [&word[..], &width, &bit, &words, &bits];
        let select = filled("[% * % + % +: % * %]", &parts, near);
        Some((first..tokens.past(last), select))
    }
}

fn brackets(tokens: &[Token], first: usize) -> impl Iterator<Item = usize> {
    let starts = std::iter::successors(Some(first), |&at| Some(tokens.past(at)));
    starts.take_while(|&at| tokens.word(at) == "[")
}

/// How far the rightmost of what `select` picks is from the right of `range`, and how many it picks.
fn selected(range: Range, select: &[Token]) -> Option<(Vec<Token>, Vec<Token>)> {
    let near = select.first()?;
    // The colon of a `?` parts nothing.
    let sign = select.next_of(0, ": +: -: ?");
    let [first, second] = [&select[..sign], select.get(sign + 1..).unwrap_or_default()];
    let [left, right] = range;
    let parts = [left, right, first, second, select];
    let (rightmost, how_many) = match select.word(sign) {
        ":" => ("%3", count([first, second])),
        "+:" => (
            "(%2) + ((%0) < (%1) ? (%3) - 1 : 0)",
            filled("(%3)", &parts, near),
        ),
        "-:" => (
            "(%2) - ((%0) < (%1) ? 0 : (%3) - 1)",
            filled("(%3)", &parts, near),
        ),
        _ => ("%4", filled("1", &[], near)),
    };
    let index = format!("$unsigned({rightmost})");
    let distance = format!("((%0) < (%1) ? (%1) - {index} : {index} - (%1))");
    Some((filled(&distance, &parts, near), how_many))
}

fn count(range: Range) -> Vec<Token> {
    let near = range.into_iter().flatten().next();
    let count = "((%0) < (%1) ? (%1) - (%0) + 1 : (%0) - (%1) + 1)";
    near.map_or(Vec::new(), |near| filled(count, &range, near))
}
