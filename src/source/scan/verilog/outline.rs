//! The shape of preprocessed Verilog: its modules, their instances, and where a statement ends.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::LazyLock;

use crate::source::scan::token::{Kind, Token, Tokens};
use crate::source::scan::unit::{Language, Sort, Unit};

const KEYWORDS: &str = "always and assign automatic begin buf bufif0 bufif1 case casex casez cmos \
    deassign default defparam disable edge else end endcase endfunction endgenerate endmodule \
    endprimitive endspecify endtable endtask event for force forever fork function generate genvar \
    if initial inout input integer join localparam macromodule module nand negedge nmos nor not \
    notif0 notif1 or output parameter pmos posedge primitive pulldown pullup real realtime reg \
    release repeat signed specify specparam supply0 supply1 table task time tran tranif0 tranif1 \
    tri tri0 tri1 triand trior unsigned uwire wait wand while wire wor xnor xor";

/// Those of SystemVerilog's keywords that a Verilog file may use as names.
const NEWER_KEYWORDS: &str = "alias always_comb always_ff always_latch assert assume \
    before bind bins bit break byte chandle checker class clocking const constraint context \
    continue cover cross dist do enum eventually expect export extends extern final foreach global \
    iff implies import inside int interface let local logic longint matches modport new null \
    package packed priority program property protected pure rand ref restrict return sequence \
    shortint soft solve static string strong struct super tagged this type typedef union unique \
    until var virtual void weak wildcard with within";

pub(crate) const ROUTINES: &str = "task function";

pub(crate) fn is_keyword(word: &str) -> bool {
    static ALL: LazyLock<HashSet<&str>> = LazyLock::new(|| {
        let lists = [KEYWORDS, NEWER_KEYWORDS].into_iter();
        lists.flat_map(str::split_ascii_whitespace).collect()
    });
    ALL.contains(word)
}

/// Whether it is a keyword only in SystemVerilog, and its file may be plain Verilog.
fn may_be_name(token: &Token) -> bool {
    token.is_any(NEWER_KEYWORDS) && !token.place.file.has_extension("sv")
}

/// Whether a unit needs SystemVerilog's keywords. Many keep that language in `.v` files.
pub(crate) fn is_system_verilog(unit: &[Token]) -> bool {
    let declares = |at: usize| {
        let follows_statement = unit[at - 1]
            .is_any("; ( input output inout parameter localparam automatic function begin end");
        let has_name = |at: usize| unit.is_name(at) && !unit[at].is_any("or and");
        unit[at].is_any("logic int bit byte shortint longint void")
            && follows_statement
            && (has_name(at + 1) || (unit.word(at + 1) == "[" && has_name(unit.past(at + 1))))
            && unit.word(at + 2) != "("
    };
    let is_newer = |it: &Token| {
        it.is_any("always_ff always_comb always_latch typedef uwire endinterface endpackage ::")
    };
    let is_pair = |pair: &[Token]| {
        (pair[0].text == "enum" && pair[1].is_any("{ logic reg bit int integer"))
            || (pair[0].is_any("struct union") && pair[1].is_any("packed {"))
            || (pair[0].is_any("unique priority") && pair[1].is_any("case casez casex if"))
    };
    unit.first()
        .is_some_and(|it| it.place.file.has_extension("sv svh"))
        || unit.windows(2).any(is_pair)
        || unit.iter().any(is_newer)
        || (1..unit.len()).any(declares)
}

/// A file's units, and the declarations outside them.
pub(crate) fn units(tokens: &[Token]) -> (Vec<Unit>, Vec<Token>) {
    let (mut units, mut loose, mut at) = (Vec::new(), Vec::<Token>::new(), 0);
    while let Some(token) = tokens.get(at) {
        let (sort, closer) = match token.text.as_str() {
            "module" | "macromodule" => (Sort::Module, "endmodule"),
            "package" => (Sort::Package, "endpackage"),
            "interface" => (Sort::Package, "endinterface"),
            text => {
                // Vendors' tools take `endmodule;`.
                if text != ";" || loose.last().is_some_and(|last| last.text != ";") {
                    loose.push(token.clone());
                }
                at += 1;
                continue;
            }
        };
        let length = tokens[at..].iter().position(|token| token.text == closer);
        let mut body = tokens[at..length.map_or(tokens.len(), |it| at + it + 1)].to_vec();
        at += body.len();
        at += 2 * usize::from(tokens.word(at) == ":");
        if length.is_none() {
            let cause = format!("this {} has no {closer}", token.text);
            body.push(Token::new(Kind::Fault, cause, &token.place));
        }
        let name = 1 + usize::from(["automatic", "static"].contains(&body.word(1)));
        let parts = instances(&body).into_iter();
        units.push(Unit {
            name: body.word(name).to_owned(),
            language: Language::Verilog,
            sort,
            place: token.place.clone(),
            ports: ports(&body),
            parts: parts.map(|it| body[it.module].text.clone()).collect(),
            tokens: body,
        });
    }
    (units, loose)
}

/// The bracket that opens a module's ports.
pub(crate) fn port_list(module: &[Token]) -> Option<usize> {
    let mut at = 2;
    while module.word(at) == "import" {
        at = module.next_of(at, ";") + 1;
    }
    if module.word(at) == "#" {
        at = module.past(at + 1);
    }
    (module.word(at) == "(").then_some(at)
}

fn ports(module: &[Token]) -> Vec<String> {
    let list = port_list(module).into_iter();
    let pieces = list.flat_map(|at| module.pieces(module.inside(at), ","));
    let names = pieces.filter_map(|piece| declared_name(module, piece));
    names.map(|name| module[name].text.clone()).collect()
}

/// Each name that has a direction, the keyword of that, and where its range would open.
pub(crate) fn port_declarations(module: &[Token]) -> Vec<(&str, &str, usize)> {
    const DIRECTIONS: &str = "input output inout";
    let mut found = Vec::new();
    for at in (0..module.len()).filter(|&at| module[at].is_any(DIRECTIONS)) {
        let end = module.next_of(at + 1, "; ) input output inout");
        let pieces = module.pieces(at..end, ",").into_iter();
        let names: Vec<_> = pieces.filter_map(|it| declared_name(module, it)).collect();
        let bracket = names
            .first()
            .map_or(at, |&first| module[..first].next_of(at, "["));
        found.extend(
            names
                .iter()
                .map(|&name| (module.word(name), module.word(at), bracket)),
        );
    }
    found
}

/// Where the name is in such as `output reg [7:0] q = 0`.
pub(crate) fn declared_name(tokens: &[Token], piece: Range<usize>) -> Option<usize> {
    let (mut at, mut name) = (piece.start, None);
    while at < piece.end && tokens.word(at) != "=" {
        name = tokens.is_name(at).then_some(at).or(name);
        at = tokens.past(at);
    }
    name
}

/// Each parameter's name, where its value is, and whether an instance can change it.
pub(crate) fn parameters(module: &[Token]) -> Vec<(&str, Range<usize>, bool)> {
    let mut found = Vec::new();
    let mut at = 0;
    while at < module.len() {
        let is_list = at == 2 && module.word(2) == "#";
        if !is_list && !module[at].is_any("parameter localparam") {
            at += 1;
            continue;
        }
        let start = if is_list { 4 } else { at };
        let (mut is_open, end) = (true, module.next_of(start, "; )"));
        for piece in module.pieces(start..end, ",") {
            is_open = match module.word(piece.start) {
                "parameter" => true,
                "localparam" => false,
                _ => is_open,
            };
            let value = module[..piece.end].next_of(piece.start, "=") + 1..piece.end;
            let name = declared_name(module, piece).filter(|_| !value.is_empty());
            found.extend(name.map(|name| (module.word(name), value, is_open)));
        }
        at = end + 1;
    }
    found
}

/// Where the parts of an instance are.
pub(crate) struct Instance {
    pub module: usize,
    /// The bracket after its `#`.
    pub parameters: Option<usize>,
    pub name: Option<usize>,
    /// Their bracket.
    pub ports: usize,
}

pub(crate) fn instances(module: &[Token]) -> Vec<Instance> {
    let is_own_name = |at: usize| match is_keyword(module.word(at)) {
        // `final f (a);` is an instance, but `assert property (a);` and `return f(a);` are not.
        true => {
            may_be_name(&module[at])
                && !module[at]
                    .is_any("assert assume cover restrict return property always_comb always_latch")
                && module.word(at + 1) != "("
        }
        false => module.is_name(at),
    };
    // A call of a task looks like an instance with no name.
    let headers = (0..module.len()).filter(|&at| module[at].is_any(ROUTINES));
    let routines: Vec<_> = headers
        .filter_map(|at| declared_name(module, at..module.next_of(at, "; (")))
        .map(|name| module.word(name))
        .collect();

    let (mut found, mut at) = (Vec::new(), module.next_of(0, ";") + 1);
    while at < module.len() {
        let start = at;
        at = module.past(at);
        if module[start].is_any("always always_ff always_comb always_latch initial") {
            at = statement(module, start + 1, &mut Vec::new()).max(at);
        }
        let starts_item = module[start - 1].is_any(
            "; ) : else begin end endcase generate endgenerate endfunction endtask endspecify",
        ) || (start > 2 && module.word(start - 2) == ":");
        let word = module.word(start);
        if !starts_item || !is_own_name(start) || word.starts_with('$') || routines.contains(&word)
        {
            continue;
        }
        let has_parameters = module.word(at) == "#";
        let mut next = if has_parameters {
            module.past(at + 1)
        } else {
            at
        };
        let name = (module.is_name(next) && !module[next].is_any(KEYWORDS)).then_some(next);
        next += usize::from(name.is_some());
        if module.word(next) == "[" {
            next = module.past(next);
        }
        // A label, or the value of a case, may stand before an instance.
        let is_label = module.word(start - 1) == ":" && module.word(start - 2) == "begin";
        let is_value = name.is_none() && module.word(start - 1) == ":";
        let ends_item = [";", ","].contains(&module.word(module.past(next)));
        if module.word(next) == "(" && ends_item && !is_label && !is_value {
            found.push(Instance {
                module: start,
                parameters: Some(at + 1).filter(|&at| has_parameters && module.word(at) == "("),
                name,
                ports: next,
            });
            at = module.past(next);
        }
    }
    found
}

/// The index past the statement that starts at `at`. Adds to `starts` where it and each statement
/// inside it starts, but for blocks.
pub(crate) fn statement(tokens: &[Token], mut at: usize, starts: &mut Vec<usize>) -> usize {
    if tokens.is_name(at) && tokens.word(at + 1) == ":" && !is_keyword(tokens.word(at)) {
        at += 2;
    }
    stacker::maybe_grow(1 << 16, 1 << 22, || unlabelled(tokens, at, starts))
}

fn unlabelled(tokens: &[Token], mut at: usize, starts: &mut Vec<usize>) -> usize {
    let Some(head) = tokens.get(at) else {
        return tokens.len();
    };
    let is_marked = head.text == "{"
        || (head.kind == Kind::Name && !head.is_any("begin end else endcase endtask endfunction"));
    starts.extend(is_marked.then_some(at));
    at += usize::from(
        head.is_any("unique unique0 priority")
            && ["if", "case", "casex", "casez"].contains(&tokens.word(at + 1)),
    );
    let past_label = |at: usize| at + 2 * usize::from(tokens.word(at) == ":");
    let is_at = |at: usize, closer: &str| tokens.get(at).is_none_or(|it| it.text == closer);
    let end = match tokens.word(at) {
        "forever" => statement(tokens, at + 1, starts),
        "for" | "foreach" | "while" | "repeat" | "wait" | "@" | "#" => {
            statement(tokens, tokens.past(at + 1), starts)
        }
        "do" if !may_be_name(head) => tokens.next_of(statement(tokens, at + 1, starts), ";") + 1,
        "if" | "assert" | "assume" | "cover" if head.text == "if" || !may_be_name(head) => {
            let mut end = tokens.past(tokens.next_of(at, "( ;"));
            if tokens.word(end) != "else" {
                end = statement(tokens, end, starts);
            }
            match tokens.word(end) {
                "else" => statement(tokens, end + 1, starts),
                _ => end,
            }
        }
        "begin" => {
            let mut end = past_label(at + 1);
            while !is_at(end, "end") {
                end = statement(tokens, end, starts);
            }
            past_label(end + 1)
        }
        "case" | "casex" | "casez" => {
            let mut end = tokens.past(at + 1);
            while !is_at(end, "endcase") {
                end = statement(tokens, past_case_label(tokens, end), starts);
            }
            end + 1
        }
        _ => tokens.next_of(at, ";") + 1,
    };
    end.min(tokens.len())
}

fn past_case_label(tokens: &[Token], mut at: usize) -> usize {
    if tokens.word(at) == "default" {
        return at + 1 + usize::from(tokens.word(at + 1) == ":");
    }
    // Each `?` in the label has a colon of its own.
    let mut colons = 1;
    while colons > 0 && at < tokens.len() {
        at = tokens.next_of(at, "? :") + 1;
        colons += if tokens.word(at - 1) == "?" { 1 } else { -1 };
    }
    at
}
