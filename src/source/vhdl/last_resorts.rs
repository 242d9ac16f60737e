//! Rewrites for VHDL that GHDL has failed on. They would harm some that it converts well.

use super::cases::mentions;
use super::clocking::{has_edge, statements};
use super::repair::added;
use crate::source::scan::token::{Edit, Token, Tokens, apply};

/// Returns whether anything was rewritten.
pub(super) fn rewrite(tokens: &mut Vec<Token>) -> bool {
    let edits = [whole_resets, slices_as_loops, slices_of_any_width]
        .map(|it| it(tokens))
        .concat();
    let has_any = !edits.is_empty();
    apply(tokens, edits);
    has_any
}

fn starts_statement(tokens: &[Token], at: usize) -> bool {
    let is_in_statement = tokens[at - 1].text == "else" && !tokens[at - 2].is_any("; then");
    tokens.is_name(at) && tokens[at - 1].is_any("; then else begin => loop") && !is_in_statement
}

/// Whether the assignment whose sign is at `sign` is in a process or a function.
fn is_sequential(tokens: &[Token], sign: usize) -> bool {
    let process = (1..sign).rfind(|&at| tokens[at].is_any("process architecture"));
    tokens[sign].text == ":="
        || process.is_some_and(|at| tokens[at].text == "process" && tokens[at - 1].text != "end")
}

/// An asynchronous reset of part of an array loses the clock. So it first holds the whole.
fn whole_resets(tokens: &[Token]) -> Vec<Edit> {
    // Each copy that a `generate` makes may drive only its own part.
    let is_generate = |&at: &usize| {
        (tokens.word(at), tokens.word(at + 2)) == ("for", "in")
            && tokens.word(tokens.next_of(at, "loop generate")) == "generate"
    };
    let copies: Vec<_> = (0..tokens.len())
        .filter(is_generate)
        .map(|at| tokens.word(at + 1))
        .collect();

    let mut edits = Vec::new();
    for branches in statements(tokens) {
        let clocked = (branches.iter()).position(|it| has_edge(&tokens[it.head..it.body.end]));
        for reset in &branches[..clocked.unwrap_or(0)] {
            let is_part = |&at: &usize| {
                starts_statement(tokens, at)
                    && (tokens.word(at + 1), tokens.word(tokens.past(at + 1))) == ("(", "<=")
                    && !mentions(&tokens[tokens.inside(at + 1)], &copies)
            };
            edits.extend(reset.body.clone().filter(is_part).map(|at| {
                let hold = format!("{0} <= {0};", tokens.word(at));
                (
                    reset.body.start..reset.body.start,
                    added(&hold, &tokens[at]),
                )
            }));
        }
    }
    edits
}

/// `row <= text(n to n + 15);` fails unless the elements are bits and both bounds follow one signal.
fn slices_as_loops(tokens: &[Token]) -> Vec<Edit> {
    let rewritten = |at: usize| {
        let [target, sign, source, open] = tokens.get(at..at + 4)? else {
            return None;
        };
        (starts_statement(tokens, at) && sign.is_any("<= :=") && open.text == "(").then_some(())?;
        let end = tokens.past(at + 3);
        let (";", [left, _]) = (
            tokens.word(end),
            &tokens.pieces(tokens.inside(at + 3), "to downto")[..],
        ) else {
            return None;
        };
        left.clone().find(|&at| tokens.is_name(at))?;
        let kind = if is_sequential(tokens, at + 1) {
            "loop"
        } else {
            "generate"
        };
        let way = if tokens.word(left.end) == "to" {
            "+"
        } else {
            "-"
        };
        let [row, sign, text] = [target, sign, source].map(|it| &it.text);
        let [head, tail] = [
            format!(
                "lcdgen_{at} : for lcdgen_k in {row}'range {kind} {row}(lcdgen_k) {sign} {text}(("
            ),
            format!(") {way} abs (lcdgen_k - {row}'left)); end {kind}"),
        ]
        .map(|it| added(&it, target));
        Some((at..end, [&head, &tokens[left.clone()], &tail].concat()))
    };
    (2..tokens.len()).filter_map(rewritten).collect()
}

/// `t(n downto 0) <= s(24 downto 24 - n);` and `t(n downto 0) <= (others => x);` go bit by bit.
fn slices_of_any_width(tokens: &[Token]) -> Vec<Edit> {
    let bounds = |open: usize| match &tokens.pieces(tokens.inside(open), "downto")[..] {
        [high, low] if tokens.word(open) == "(" => Some([high, low].map(|it| &tokens[it.clone()])),
        _ => None,
    };
    let rewritten = |at: usize| {
        let sign = Some(at)
            .filter(|&at| starts_statement(tokens, at))
            .map(|at| tokens.past(at + 1))?;
        (tokens.get(sign)?.is_any("<= :=") && is_sequential(tokens, sign)).then_some(())?;
        let ([high, low], end) = (bounds(at + 1)?, tokens.next_of(sign, ";"));
        tokens.inside(at + 1).find(|&at| tokens.is_name(at))?;
        let words = |text: &str| added(text, &tokens[at]);
        let bit = match (tokens.word(sign + 2), tokens.word(sign + 3)) {
            ("others", "=>") if tokens.past(sign + 1) == end => {
                tokens.get(sign + 4..end - 1)?.to_vec()
            }
            // A variable would overwrite bits that are still to be read.
            _ if tokens.word(sign) == ":=" && mentions(&tokens[sign..end], &[tokens.word(at)]) => {
                return None;
            }
            _ if tokens.past(sign + 2) == end => {
                let [_, from] = bounds(sign + 2)?;
                let head = words(&format!("{}(lcdgen_k - (", tokens.word(sign + 1)));
                [&head, low, &words(") + ("), from, &words("))")].concat()
            }
            _ => return None,
        };
        let (target, sign) = (tokens.word(at), tokens.word(sign));
        let parts = [
            &words(&format!(
                "for lcdgen_k in {target}'range loop if lcdgen_k <= "
            )),
            high,
            &words("and lcdgen_k >="),
            low,
            &words(&format!("then {target}(lcdgen_k) {sign}")),
            &bit,
            &words("; end if; end loop"),
        ];
        Some((at..end, parts.concat()))
    };
    (2..tokens.len()).filter_map(rewritten).collect()
}
