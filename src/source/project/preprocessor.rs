//! Macros, conditions and includes. No tool sees them, so all tools read the same design.

use std::collections::HashMap;
use std::rc::Rc;

use super::Files;
use crate::config::quoted;
use crate::config::user_design::Source;
use crate::source::scan::token::{Gap, Kind, Place, Token, Tokens};
use crate::source::scan::verilog::lexer;

/// Of includes and macros within each other.
const DEEPEST: usize = 64;
/// In one file with all that it includes and expands to.
const MOST_TOKENS: usize = 2_000_000;

/// Directives that change no hardware. Some take the rest of their line.
const IDLE: &str = "`resetall `celldefine `endcelldefine `nounconnected_drive `end_keywords";
const IDLE_LINES: &str = "`timescale `default_nettype `line `pragma `unconnected_drive \
    `begin_keywords `default_decay_time `default_trireg_strength";

#[derive(Clone, Default)]
struct Macro {
    /// Each with its default.
    parameters: Option<Vec<(String, Vec<Token>)>>,
    body: Vec<Token>,
    /// It only keeps a file from being included twice.
    is_guard: bool,
}

#[derive(Clone, Default)]
pub(super) struct Macros(HashMap<String, Rc<Macro>>);

pub(super) struct Preprocessor<'a> {
    files: &'a Files,
    pub macros: Macros,
    /// For a macro that is used before the file that defines it is read: a folder has no order.
    fallback: Macros,
    pub included: Vec<Rc<Source>>,
    output: Vec<Token>,
    budget: usize,
}

impl<'a> Preprocessor<'a> {
    pub fn new(files: &'a Files) -> Self {
        let synthesis = ("`SYNTHESIS".to_owned(), Rc::default());
        Self {
            files,
            macros: Macros([synthesis].into()),
            fallback: Macros::default(),
            included: Vec::new(),
            output: Vec::new(),
            budget: 0,
        }
    }

    pub fn lex(&self, file: &Rc<Source>) -> Vec<Token> {
        let (file, line) = (file.clone(), 1);
        let place = Place { file, line };
        match self.files.text(&place.file) {
            Ok(text) => lexer::tokens(&text, place),
            Err(cause) => vec![Token::new(Kind::Fault, cause, &place)],
        }
    }

    /// Notes the macros that a file defines, under whatever condition.
    pub fn foresee(&mut self, tokens: &[Token]) {
        for at in (0..tokens.len()).filter(|&at| tokens[at].text == "`define") {
            let (name, definition) = definition(tokens, at);
            self.fallback.0.entry(name).or_insert(definition);
        }
    }

    pub fn expand(&mut self, tokens: &[Token]) -> Vec<Token> {
        self.budget = MOST_TOKENS;
        self.run(tokens, 0);
        // The file that came first may turn out to be no part of the design.
        self.macros.0.retain(|_, definition| !definition.is_guard);
        std::mem::take(&mut self.output)
    }

    fn run(&mut self, tokens: &[Token], depth: usize) {
        // For each open condition: whether this branch is read, and whether any has been.
        let mut conditions: Vec<(bool, bool)> = Vec::new();
        let mut at = 0;
        while let Some(token) = tokens.get(at).filter(|_| self.budget > 0) {
            self.budget -= 1;
            if self.budget == 0 || depth > DEEPEST {
                self.budget = 0;
                return self.fault(token, "its macros or includes expand without end");
            }
            let named = || format!("`{}", tokens.word(at + 1));
            let is_defined = || self.macros.0.contains_key(&named());
            let is_read = conditions.iter().all(|condition| condition.0);
            at = match token.text.as_str() {
                "`ifdef" | "`ifndef" => {
                    let holds = is_defined() == (token.text == "`ifdef");
                    conditions.push((holds, holds));
                    at + 2
                }
                "`elsif" | "`else" => {
                    let holds = token.text == "`else" || is_defined();
                    if let Some((is_read, was_read)) = conditions.last_mut() {
                        (*is_read, *was_read) = (holds && !*was_read, holds || *was_read);
                    }
                    at + 1 + usize::from(token.text == "`elsif")
                }
                "`endif" => {
                    conditions.pop();
                    at + 1
                }
                "`define" if !is_read => line_end(tokens, at),
                _ if !is_read => at + 1,
                "`define" => {
                    self.macros.0.extend([definition(tokens, at)]);
                    line_end(tokens, at)
                }
                "`undef" => {
                    self.macros.0.remove(&named());
                    at + 2
                }
                "`include" => self.include(tokens, at, depth),
                text if !text.starts_with('`') => {
                    self.push(token.clone());
                    at + 1
                }
                _ if token.is_any(IDLE) => at + 1,
                _ if token.is_any(IDLE_LINES) => line_end(tokens, at),
                _ => self.call(tokens, at, depth),
            };
        }
    }

    /// Joins the parts of a number, which spaces or macros may have come between.
    fn push(&mut self, token: Token) {
        let is_base = |text: &str| {
            let base = text.split_once('\'').map_or("", |(_, base)| base);
            let base = base.trim_start_matches(['s', 'S']);
            base.len() == 1 && "bodhBODH".contains(base)
        };
        let is_word = matches!(token.kind, Kind::Number | Kind::Name) && !token.text.contains('$');
        let is_delay = matches!(&self.output[..], [.., hash, _] if hash.text == "#");
        match self.output.last_mut().filter(|it| it.kind == Kind::Number) {
            Some(last) if is_word && is_base(&last.text) => last.text += &token.text,
            Some(last) if is_word && token.text.starts_with('\'') && !is_delay => {
                last.text += &token.text
            }
            _ => self.output.push(token),
        }
    }

    fn fault(&mut self, at: &Token, cause: impl Into<String>) {
        self.output.push(Token::new(Kind::Fault, cause, &at.place));
    }

    fn include(&mut self, tokens: &[Token], at: usize, depth: usize) -> usize {
        let before = std::mem::take(&mut self.output);
        self.run(tokens.get(at + 1..at + 2).unwrap_or_default(), depth + 1);
        let name = std::mem::replace(&mut self.output, before);
        let name = name.first().and_then(Token::string).unwrap_or_default();
        match self.files.find(&name, &tokens[at].place.file) {
            Some(file) => {
                self.included.push(file.clone());
                self.run(&self.lex(&file), depth + 1);
            }
            None => {
                let cause = format!("cannot find the included file {}", quoted(&name));
                self.fault(&tokens[at], cause + self.files.bounds());
            }
        }
        at + 2
    }

    fn call(&mut self, tokens: &[Token], at: usize, depth: usize) -> usize {
        let call = &tokens[at];
        let known = [&self.macros, &self.fallback].map(|macros| macros.0.get(&call.text));
        let Some(definition) = known[0].or(known[1]).cloned() else {
            self.fault(call, format!("the macro {} is not defined", call.text));
            return at + 1;
        };
        let parameters = definition.parameters.as_deref();
        let (arguments, end) = match parameters.is_some() && tokens.word(at + 1) == "(" {
            true => (
                tokens.pieces(tokens.inside(at + 1), ","),
                tokens.past(at + 1),
            ),
            false => (Vec::new(), at + 1),
        };
        let (mut body, mut pastes) = (Vec::<Token>::new(), false);
        for token in &definition.body {
            let mut parameters = parameters.unwrap_or_default().iter().enumerate();
            let value = match parameters.find(|(_, (name, _))| *name == token.text) {
                Some((index, (_, default))) => (arguments.get(index))
                    .filter(|argument| !argument.is_empty())
                    .map_or(&default[..], |argument| &tokens[argument.clone()]),
                None => std::slice::from_ref(token),
            };
            for token in value.iter().take(self.budget.saturating_sub(body.len())) {
                match body.pop_if(|_| pastes) {
                    Some(left) => {
                        body.extend(lexer::added(&(left.text + &token.text), &call.place))
                    }
                    None if token.text == "``" => {}
                    None => body.push(Token::new(token.kind, &token.text, &call.place)),
                }
                pastes = token.text == "``";
            }
        }
        self.run(&body, depth + 1);
        end
    }
}

fn line_end(tokens: &[Token], at: usize) -> usize {
    let rest = tokens[at + 1..].iter();
    at + 1 + rest.take_while(|token| token.gap != Gap::Line).count()
}

/// The macro of the `` `define `` at `at`.
fn definition(tokens: &[Token], at: usize) -> (String, Rc<Macro>) {
    let line = &tokens[at + 1..line_end(tokens, at)];
    let has_parameters = line.word(1) == "(" && line[1].gap == Gap::None;
    let parameters = has_parameters.then(|| {
        let pieces = line.pieces(line.inside(1), ",").into_iter();
        pieces.map(|piece| {
            let default = line.get(piece.start + 2..piece.end).unwrap_or_default();
            (line.word(piece.start).to_owned(), default.to_vec())
        })
    });
    let body = line.get(if has_parameters { line.past(1) } else { 1 }..);
    let definition = Macro {
        parameters: parameters.map(Iterator::collect),
        body: body.unwrap_or_default().to_vec(),
        is_guard: matches!((&tokens[..at], line), ([.., test, tested], [name])
            if test.text == "`ifndef" && tested.text == name.text),
    };
    (format!("`{}", line.word(0)), definition.into())
}
