//! Initial values that GHDL leaves out: the leftmost value of a type, and the default of a port.

use super::repair::{added, architectures};
use crate::source::project::Project;
use crate::source::scan::token::{Edit, Token, Tokens};
use crate::source::scan::vhdl::outline::interface;

/// The block whose signals carry the ports' values to [`output`](super::output).
pub(super) const PORTS_BLOCK: &str = "lcdgen_ports";

const VECTORS: &str = "std_logic_vector std_ulogic_vector unsigned signed bit_vector string";
/// These start at `'U'`, so a register starts as its part does, or else they are not hardware.
const UNSET: &str = "std_logic std_ulogic std_logic_vector std_ulogic_vector unsigned signed \
    ufixed sfixed line real time";

struct Types<'a> {
    unit: &'a [Token],
    project: &'a Project,
}

impl<'a> Types<'a> {
    /// What follows the `is` where the type is declared with which `indication` starts.
    fn definition(&self, indication: &[Token]) -> Option<&'a [Token]> {
        let packages = self.project.library.packages().map(|it| &it.tokens[..]);
        [self.unit].into_iter().chain(packages).find_map(|tokens| {
            let is_it = |near: &[Token]| {
                near[2].text == "is"
                    && near[1].text.eq_ignore_ascii_case(indication.word(0))
                    && is_one_of(&near[0].text, "type subtype")
            };
            let start = tokens.windows(3).position(is_it)? + 3;
            Some(&tokens[start..tokens.next_of(start, ";")])
        })
    }

    fn has_leftmost_value(&self, indication: &[Token]) -> bool {
        const DEEPEST: usize = 16;
        let element = |kind: &&[Token]| {
            let definition = self.definition(kind)?;
            Some(
                definition
                    .get(definition.next_of(0, "of") + 1..)
                    .unwrap_or(definition),
            )
        };
        let mut levels = std::iter::successors(Some(indication), element).take(DEEPEST);
        levels.all(|it| !is_one_of(it.word(0), UNSET))
    }

    fn is_unconstrained(&self, indication: &[Token]) -> bool {
        let is_open = |definition: &[Token]| definition.iter().any(|it| it.text == "<>");
        indication.len() == 1
            && (is_one_of(indication.word(0), VECTORS)
                || self.definition(indication).is_some_and(is_open))
    }
}

fn is_one_of(word: &str, words: &str) -> bool {
    (words.split_ascii_whitespace()).any(|it| it.eq_ignore_ascii_case(word))
}

/// Declares a function `name` that gives the leftmost value of a subtype.
fn leftmost(name: &str, indication: &[Token], near: &Token) -> Vec<Token> {
    let function = format!(
        "; function {name} return {name}_t is variable lcdgen_v : {name}_t; begin return lcdgen_v; end;"
    );
    let head = added(&format!("subtype {name}_t is"), near);
    [&head, indication, &added(&function, near)].concat()
}

/// Gives a signal or a variable with no initial value the one that the standard gives it.
pub(super) fn leftmost_values(tokens: &[Token], project: &Project) -> Vec<Edit> {
    let (types, mut edits) = (
        Types {
            unit: tokens,
            project,
        },
        Vec::new(),
    );
    // A procedure's parameters, in their brackets, are no declarations.
    let outside = std::iter::successors(architectures(tokens).next(), |&at| Some(tokens.past(at)));
    for at in outside.take_while(|&at| at < tokens.len()) {
        if is_one_of(tokens.word(at), "signal variable")
            && !is_one_of(tokens.word(at - 1), ": shared")
            && let end = tokens.next_of(at, "; :=")
            && let Some(indication) = tokens.get(tokens.next_of(at, ":") + 1..end)
            && tokens.word(end) == ";"
            && types.has_leftmost_value(indication)
        {
            let (name, near) = (format!("lcdgen_first_{at}"), &tokens[at]);
            edits.push((at..at, leftmost(&name, indication, near)));
            edits.push((end..end, added(&format!(":= {name}"), near)));
        }
    }
    edits
}

/// Ends each architecture with a block that has a signal like each output with an initial value.
pub(super) fn values_of_ports(tokens: &[Token], project: &Project) -> Vec<Edit> {
    let (types, mut signals) = (
        Types {
            unit: tokens,
            project,
        },
        Vec::new(),
    );
    for (port, kind) in interface(tokens, "port") {
        let (name, value) = (&port.text, kind.next_of(0, ":="));
        let is_output = kind.first().is_some_and(|it| it.is_any("out buffer inout"));
        let Some(indication) = kind
            .get(1..value)
            .filter(|it| is_output && !types.is_unconstrained(it))
        else {
            continue;
        };
        let value = match &kind[value..] {
            [] if !types.has_leftmost_value(indication) => continue,
            [] => {
                let function = format!("lcdgen_first_{}", signals.len());
                signals.extend(leftmost(&function, indication, port));
                added(&format!(":= {function}"), port)
            }
            value => value.to_vec(),
        };
        let [head, tail] = [
            format!("signal like_{name} :"),
            format!("; attribute keep of like_{name} : signal is true;"),
        ]
        .map(|it| added(&it, port));
        signals.extend([&head, indication, &value, &tail].concat());
    }
    let Some(near) = signals.first() else {
        return Vec::new();
    };
    let head = format!("{PORTS_BLOCK} : block is attribute keep : boolean;");
    let block = [
        added(&head, near),
        signals.clone(),
        added("begin end block;", near),
    ]
    .concat();
    let limits = architectures(tokens).skip(1).chain([tokens.len()]);
    let ends = limits.filter_map(|limit| (0..limit).rfind(|&at| tokens[at].text == "end"));
    ends.map(|at| (at..at, block.clone())).collect()
}
