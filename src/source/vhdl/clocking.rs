//! Ways to test a clock's edge that vendors' tools take, and GHDL refuses or gets wrong.

use std::ops::Range;

use super::repair::added;
use crate::source::project::Project;
use crate::source::scan::token::{Edit, Token, Tokens};

/// A branch of an `if`.
pub(super) struct Branch {
    /// Where its `if`, `elsif` or `else` is.
    pub head: usize,
    /// Empty for an `else`.
    condition: Range<usize>,
    pub body: Range<usize>,
}

/// The test of an edge that starts at some token.
struct Edge {
    span: Range<usize>,
    /// In lower case.
    clock: String,
    is_rising: bool,
}

impl Edge {
    fn at(tokens: &[Token], at: usize) -> Option<Self> {
        let word = |offset| tokens.word(at + offset).to_ascii_lowercase();
        if let Some(way) = word(0).strip_suffix("_edge") {
            (["rising", "falling"].contains(&way) && word(3) == ")").then_some(())?;
            return Some(Self {
                span: at..at + 4,
                clock: word(2),
                is_rising: way == "rising",
            });
        }
        let is_test =
            |&(level, event): &(usize, usize)| word(level + 1) == "=" && word(event + 2) == "event";
        (word(3) == "and" && word(4) == word(0)).then_some(())?;
        let (level, _) = [(0, 4), (4, 0)].into_iter().find(is_test)?;
        Some(Self {
            span: at..at + 7,
            clock: word(0),
            is_rising: word(level + 2) == "'1'",
        })
    }

    fn within(tokens: &[Token], mut range: Range<usize>) -> Option<Self> {
        range.find_map(|at| Self::at(tokens, at))
    }
}

/// `wait until clk = '1'` waits for an edge, where GHDL would make a latch. `not clk'stable` is one too.
pub(super) fn other_spellings(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let rewritten = |at: usize| {
        let start = at + 1 + usize::from(tokens.word(at + 1) == "(");
        let [clock, sign, rest, after] = [0, 1, 2, 3].map(|it| tokens.word(start + it));
        let near = &tokens[at];
        match (tokens.word(at), sign, &*rest.to_ascii_lowercase()) {
            ("until", "=", "'0'" | "'1'") if tokens.next_of(at, ";") == 2 * start + 2 - at => {
                Some((start..start, added(&format!("{clock}'event and"), near)))
            }
            ("not", "'", "stable") if start == at + 1 && after != "(" => {
                Some((at..at + 4, added(&format!("{clock}'event"), near)))
            }
            _ => None,
        }
    };
    (0..tokens.len()).filter_map(rewritten).collect()
}

/// `q <= a when EDGE and c else b when EDGE;` becomes a process, for [`repeated_edges`] to correct.
pub(super) fn assignments_with_edges(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let rewritten = |at: usize| {
        let end = tokens.next_of(at, "; then");
        let choices = tokens.pieces(at + 2..end, "else");
        let edges = choices
            .iter()
            .filter_map(|it| Edge::within(tokens, it.clone()));
        let (last, near) = (edges.skip(1).last()?, &tokens[at]);
        let mut process = added(
            &format!("process ({}) begin if false then", last.clock),
            near,
        );
        for choice in choices {
            let when = tokens[..choice.end].next_of(choice.start, "when");
            let [elsif, then, stop] = ["elsif", "then", ";"].map(|it| added(it, near));
            let (condition, value) = (
                tokens.get(when + 1..choice.end)?,
                &tokens[choice.start..when],
            );
            process.extend([&elsif, condition, &then, &tokens[at..at + 2], value, &stop].concat());
        }
        process.extend(added("end if; end process", near));
        Some((at..end, process))
    };
    let is_assignment =
        |&at: &usize| tokens[at - 1].is_any("; begin :") && tokens.word(at + 1) == "<=";
    (1..tokens.len())
        .filter(is_assignment)
        .filter_map(rewritten)
        .collect()
}

/// `if EDGE and a then .. elsif EDGE and b then ..` tests the edge once, around the rest.
pub(super) fn repeated_edges(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let mut edits = Vec::new();
    for branches in statements(tokens) {
        let edges: Vec<_> = (branches.iter())
            .map(|it| (it, Edge::within(tokens, it.condition.clone())))
            .collect();
        let runs = edges.chunk_by(|(_, one), (_, next)| {
            matches!((one, next), (Some(one), Some(next))
                if (&one.clock, one.is_rising) == (&next.clock, next.is_rising))
        });
        for run in runs {
            let [(first, Some(edge)), .., (last, _)] = run else {
                continue;
            };
            let (start, end, near) = (first.condition.start, last.body.end, &tokens[first.head]);
            let outer = [&tokens[edge.span.clone()], &added("then if", near)].concat();
            edits.push((start..start, outer));
            let spans = run
                .iter()
                .flat_map(|(_, edge)| edge)
                .map(|it| it.span.clone());
            edits.extend(spans.map(|span| (span, added("true", near))));
            edits.push((end..end, added("end if;", near)));
        }
    }
    edits
}

/// In `enable = '1' and clk'event and clk = '1'`, the edge needs brackets.
pub(super) fn edges_after_terms(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let brackets = |Edge { span, .. }| {
        let near = &tokens[span.start];
        [(span.start, "("), (span.end, ")")].map(|(side, it)| (side..side, added(it, near)))
    };
    (1..tokens.len())
        .filter(|&at| tokens[at - 1].text == "and")
        .filter_map(|at| Edge::at(tokens, at))
        .flat_map(brackets)
        .collect()
}

/// Gives an `if` of its own to each edge of `if rising_edge(a) ... elsif falling_edge(a)`.
pub(super) fn edges_in_a_row(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let mut edits = Vec::new();
    for branches in statements(tokens) {
        let is_clocked = |branch: &&Branch| has_edge(&tokens[branch.condition.clone()]);
        let count = branches.iter().rev().take_while(is_clocked).count();
        let [first, others @ .., last] = &branches[branches.len() - count..] else {
            continue;
        };
        let mut put = |at: usize, text| edits.push((at..at + 1, added(text, &tokens[at])));
        (others.iter().chain([last])).for_each(|branch| put(branch.head, "end if; if"));
        if count < branches.len() {
            put(first.head, "else if");
            put(last.body.end, "end if; end");
        }
    }
    edits
}

/// Moves a branch that holds an edge behind the others, which are its asynchronous resets.
pub(super) fn resets_after_edges(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let rewritten = |branches: Vec<Branch>| {
        let is_clocked = |it: &Branch| has_edge(&tokens[it.head..it.body.end]);
        let (clocked, resets) = branches[branches.iter().rposition(is_clocked)?..].split_first()?;
        let (last, near) = (resets.last()?, &tokens[clocked.head]);
        let condition = Some(&tokens[clocked.condition.clone()]).filter(|it| !has_edge(it))?;
        let [opening, closing, and, then] =
            ["elsif not (", ")", "and (", "then"].map(|it| added(it, near));
        let unless = [&opening, condition, &closing].concat();

        let mut moved = added(
            if near.text == "if" {
                "if false then"
            } else {
                ""
            },
            near,
        );
        for reset in resets {
            moved.extend_from_slice(&unless);
            if !reset.condition.is_empty() {
                moved.extend([&and, &tokens[reset.condition.clone()], &closing].concat());
            }
            moved.extend([&then, &tokens[reset.body.clone()]].concat());
        }
        if !last.condition.is_empty() {
            moved.extend([unless, then].concat());
        }
        moved.extend(added("else", near));
        Some([
            (clocked.head..clocked.body.start, moved),
            (clocked.body.end..last.body.end, Vec::new()),
        ])
    };
    let edits = statements(tokens).into_iter().filter_map(rewritten);
    edits.flatten().collect()
}

pub(super) fn has_edge(tokens: &[Token]) -> bool {
    let is = |at: usize, word| tokens.word(at).eq_ignore_ascii_case(word);
    (0..tokens.len()).any(|at| {
        is(at, "rising_edge") || is(at, "falling_edge") || (is(at, "'") && is(at + 1, "event"))
    })
}

/// The branches of each `if`.
pub(super) fn statements(tokens: &[Token]) -> Vec<Vec<Branch>> {
    let (mut open, mut closed) = (Vec::<Vec<Branch>>::new(), Vec::new());
    for at in 1..tokens.len() {
        let then = match (tokens.word(at - 1), tokens.word(at)) {
            ("end", "if") => {
                closed.extend(open.pop());
                let ended = closed.last_mut().and_then(|it| it.last_mut());
                ended.into_iter().for_each(|it| it.body.end = at - 1);
                continue;
            }
            (_, "if" | "elsif") => tokens.next_of(at, "then generate ;"),
            (";" | "then", "else") => at,
            _ => continue,
        };
        if then != at && tokens.word(then) != "then" {
            continue;
        }
        open.extend((tokens[at].text == "if").then(Vec::new));
        if let Some(branches) = open.last_mut() {
            (branches.last_mut().into_iter()).for_each(|it| it.body.end = at);
            branches.push(Branch {
                head: at,
                condition: then.min(at + 1)..then,
                body: then + 1..then + 1,
            });
        }
    }
    closed.retain(|branches| branches.iter().all(|it| it.body.start <= it.body.end));
    closed
}
