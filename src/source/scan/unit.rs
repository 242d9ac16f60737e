//! A module, entity or package of the user's, and as much about it as choosing needs.

use super::token::{Place, Token, Tokens};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Language {
    Verilog,
    Vhdl,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sort {
    /// Or an entity, with its architectures.
    Module,
    /// Or an interface: it is used by naming it anywhere.
    Package,
}

#[derive(Clone, Debug)]
pub(crate) struct Unit {
    pub name: String,
    pub language: Language,
    pub sort: Sort,
    pub place: Place,
    pub ports: Vec<String>,
    /// The names of what it instantiates.
    pub parts: Vec<String>,
    pub tokens: Vec<Token>,
}

impl Unit {
    /// Whether `name`, written in `language`, means this unit. VHDL ignores letter case.
    pub fn answers_to(&self, name: &str, language: Language) -> bool {
        let name = name
            .strip_prefix('\\')
            .filter(|_| self.name != name)
            .unwrap_or(name);
        match (self.language, language) {
            (Language::Verilog, Language::Verilog) => self.name == name,
            _ => self.name.eq_ignore_ascii_case(name),
        }
    }

    /// A module with no ports can only be a test bench.
    pub fn is_hardware(&self) -> bool {
        self.sort == Sort::Module && !self.ports.is_empty()
    }

    /// Whether it has outputs, and nothing that could drive them.
    pub fn is_hollow(&self) -> bool {
        let has = |from: usize, words| self.tokens.iter().skip(from).any(|it| it.is_any(words));
        match self.language {
            Language::Verilog => {
                let body = self
                    .tokens
                    .pieces(0..self.tokens.len(), ";")
                    .into_iter()
                    .skip(1);
                let mut logic = (body
                    .filter(|it| !self.tokens[it.start].is_any("parameter localparam")))
                .flat_map(|it| &self.tokens[it]);
                let ports = (0..self.tokens.len()).find(|&at| self.tokens[at].text == "output");
                ports.is_some_and(|at| self.tokens.word(self.tokens.next_of(at, "= ;")) != "=")
                    && !logic.any(|it| it.is_any("= ( <="))
            }
            Language::Vhdl => self.is_hardware() && has(0, "out") && !has(0, "<= map :="),
        }
    }

    /// Whether the two differ in nothing but spacing and comments.
    pub fn reads_as(&self, other: &Unit) -> bool {
        let [mine, theirs] = [self, other].map(|unit| unit.tokens.iter().map(|it| &it.text));
        mine.eq(theirs)
    }
}
