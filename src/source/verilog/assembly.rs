//! Collecting the modules below the top, across both languages and the vendors' cells.

use std::collections::VecDeque;
use std::rc::Rc;

use super::Purpose;
use super::fitting::{fitted, respelled};
use super::marks::mark;
use super::repair::repair;
use super::text::{SYSTEM_VERILOG, VERILOG, is_written_by_user};
use crate::config::user_design::{Parameter, Source};
use crate::config::{ConfigError, quoted};
use crate::job::{FlowError, Runner};
use crate::source::cells;
use crate::source::project::Project;
use crate::source::scan::Finding;
use crate::source::scan::token::{Kind, Place, Token, Tokens, apply};
use crate::source::scan::unit::{Language, Sort, Unit};
use crate::source::scan::verilog::constant::Constants;
use crate::source::scan::verilog::lexer::added;
use crate::source::scan::verilog::outline::{Instance, instances, is_system_verilog, parameters};
use crate::source::vhdl;

pub(super) struct Assembly<'a> {
    project: &'a Project,
    purpose: Purpose,
    runner: &'a dyn Runner,
    /// Each module still to be added, and the language that it was written in.
    due: VecDeque<(Unit, Language)>,
    /// The names of all that are due or added.
    names: Vec<String>,
    pub tokens: Vec<Token>,
    pub missing: Vec<(String, Place)>,
    pub sources: Vec<Rc<Source>>,
    pub findings: Vec<Finding>,
}

impl<'a> Assembly<'a> {
    pub fn of(
        project: &'a Project,
        purpose: Purpose,
        runner: &'a dyn Runner,
    ) -> Result<Self, FlowError> {
        let mut this = Self {
            project,
            purpose,
            runner,
            due: VecDeque::new(),
            names: Vec::new(),
            tokens: Vec::new(),
            missing: Vec::new(),
            sources: Vec::new(),
            findings: Vec::new(),
        };
        match project.top.language {
            Language::Verilog => this.queue(with_parameters(&project.top, &project.parameters)?),
            Language::Vhdl => {
                let generics = project.parameters.iter();
                let generics: Vec<_> = generics
                    .map(|it| (it.name.clone(), it.in_vhdl.clone()))
                    .collect();
                this.convert(&project.top, &generics, project.top())?;
            }
        }
        let mut modules = Vec::new();
        while let Some((mut module, language)) = this.due.pop_front() {
            this.link(&mut module, language)?;
            modules.push(module);
        }
        let declarations = project
            .library
            .declarations_for(&modules.iter().collect::<Vec<_>>());
        let mut packages = Vec::new();
        for tokens in modules.iter().map(|it| &it.tokens).chain([&declarations]) {
            this.gather_packages(tokens, &mut Vec::new(), &mut packages)?;
        }
        let package_files = packages.iter().map(|it| it.place.file.clone());
        this.sources.splice(..0, package_files);
        let parts = (packages.iter().map(|it| &it.tokens).chain([&declarations]))
            .chain(modules.iter().map(|it| &it.tokens));
        parts.for_each(|part| this.add(part.clone()));
        Ok(this)
    }

    /// Adds a unit to the file, with the keywords of its own language.
    fn add(&mut self, mut unit: Vec<Token>) {
        let Some(first) = unit.first().cloned() else {
            return;
        };
        if is_written_by_user(&first) {
            repair(&mut unit, &mut self.findings);
        }
        let standard = match is_system_verilog(&unit) && is_written_by_user(&first) {
            true => SYSTEM_VERILOG,
            false => VERILOG,
        };
        if !cells::is_home(&first.place.file) {
            mark(&mut unit);
        }
        let directive = |text: &str| Token::new(Kind::Symbol, text, &first.place);
        self.tokens
            .push(directive(&format!("`begin_keywords \"{standard}\"")));
        self.tokens.extend(unit);
    }

    fn queue(&mut self, module: Unit) {
        if !self.names.contains(&module.name) {
            let file = Some(module.place.file.clone());
            self.sources
                .extend(file.filter(|file| !cells::is_home(file)));
            self.names.push(module.name.clone());
            self.due.push_back((module, Language::Verilog));
        }
    }

    fn convert(
        &mut self,
        entity: &Unit,
        generics: &[(String, String)],
        name: &str,
    ) -> Result<(), FlowError> {
        let converted = vhdl::convert(self.project, entity, generics, name, self.runner)?;
        self.sources.extend(converted.files);
        self.findings.extend(converted.findings);
        for module in converted.modules {
            if !self.names.contains(&module.name) {
                self.names.push(module.name.clone());
                self.due.push_back((module, Language::Vhdl));
            }
        }
        Ok(())
    }

    /// Puts the packages that `tokens` name in `packages`, each after those that it uses.
    fn gather_packages(
        &self,
        tokens: &[Token],
        entered: &mut Vec<&'a str>,
        packages: &mut Vec<&'a Unit>,
    ) -> Result<(), ConfigError> {
        for Unit { name, language, .. } in self.project.library.packages() {
            let is_new = !entered.contains(&&**name) && packages.iter().all(|it| it.name != *name);
            if is_new && *language == Language::Verilog && tokens.iter().any(|it| it.text == *name)
            {
                entered.push(name);
                if let Some(package) = self.project.find(name, *language)? {
                    self.gather_packages(&package.tokens, entered, packages)?;
                    packages.push(package);
                }
            }
        }
        Ok(())
    }

    /// Old ISE projects give a cell's contents in an attribute or a comment, which is not read.
    fn check_contents(
        &self,
        tokens: &[Token],
        instance: &Instance,
        cell: &Unit,
    ) -> Result<(), ConfigError> {
        let (place, own) = (
            &tokens[instance.module].place,
            tokens.word(instance.name.unwrap_or(instance.ports)),
        );
        let is_set = instance.parameters.is_some()
            || tokens
                .windows(2)
                .any(|it| it[0].text == own && it[1].text == ".");
        let mentions_contents = || {
            let text = self
                .project
                .files
                .text(&place.file)
                .unwrap_or_default()
                .to_ascii_lowercase();
            ["attribute init", "(* init", "(*init", "xc_props"]
                .iter()
                .any(|it| text.contains(it))
        };
        match !is_set
            && parameters(&cell.tokens)
                .iter()
                .any(|it| it.0.starts_with("INIT"))
            && mentions_contents()
        {
            true => Err(place.error(cells::why_unmodelled(
                &cell.name,
                "INIT as an attribute; give it as a parameter",
            ))),
            false => Ok(()),
        }
    }

    /// Finds what a module instantiates.
    fn link(&mut self, module: &mut Unit, language: Language) -> Result<(), FlowError> {
        let constants = Constants::of(&module.tokens, module.name == self.project.top());
        let (tokens, mut edits) = (&module.tokens, Vec::new());
        for instance in instances(tokens) {
            let Token {
                text: name, place, ..
            } = &tokens[instance.module];
            let has_stand_ins = self.purpose != Purpose::Synthesis;
            let own = self.project.find(name, language)?;
            let own = own.filter(|it| language == Language::Verilog || it.language != language);
            // A vendor's library may have an empty shell of the cell.
            let stand_in = cells::stand_in(name, language);
            match (
                own.filter(|it| !it.is_hollow() || stand_in.is_none()),
                stand_in,
            ) {
                (Some(entity), _) if entity.language == Language::Vhdl => {
                    let generics = generics(tokens, &instance, entity, &constants)?;
                    let name = format!("{}_{}", entity.name, self.names.len());
                    self.convert(entity, &generics, &name)?;
                    let head = instance.module..instance.name.unwrap_or(instance.ports);
                    edits.push((head, added(&name, place)));
                    edits.extend(respelled(tokens, instance.ports, &entity.ports));
                }
                // An interface comes with the packages.
                (Some(part), _) if part.sort == Sort::Package => {}
                (Some(part), _) => {
                    if language == Language::Vhdl {
                        edits.extend(fitted(tokens, &instance, part, false)?);
                    }
                    self.queue(part.clone());
                }
                (None, _)
                    if language == Language::Vhdl
                        && self.names.contains(name)
                        && cells::stand_in(name, language).is_none() => {}
                (None, Some(cell)) if has_stand_ins => {
                    self.check_contents(tokens, &instance, &cell)?;
                    edits.extend(fitted(tokens, &instance, &cell, true)?);
                    self.queue(cell);
                }
                (None, cell) => {
                    if let Some(cell) = cell.filter(|_| language == Language::Vhdl) {
                        edits.extend(fitted(tokens, &instance, &cell, false)?);
                    }
                    self.missing.push((name.clone(), place.clone()));
                }
            }
        }
        apply(&mut module.tokens, edits);
        Ok(())
    }
}

/// The top, with other defaults. That suits every tool, and every kind of value.
fn with_parameters(top: &Unit, settings: &[Parameter]) -> Result<Unit, ConfigError> {
    let (mut top, mut edits) = (top.clone(), Vec::new());
    let mut open = parameters(&top.tokens);
    open.retain(|(_, _, is_open)| *is_open);
    for Parameter { name, value, .. } in settings {
        let Some((_, range, _)) = open.iter().find(|(known, ..)| known == name) else {
            let cause = format!("a parameter was not found in the design: {name}");
            return Err(top.place.error(cause));
        };
        edits.push((range.clone(), added(value, &top.tokens[range.start].place)));
    }
    apply(&mut top.tokens, edits);
    Ok(top)
}

/// What a Verilog instance sets in a VHDL entity, which GHDL must know before slang runs.
fn generics(
    tokens: &[Token],
    instance: &Instance,
    entity: &Unit,
    constants: &Constants,
) -> Result<Vec<(String, String)>, ConfigError> {
    let items = (instance.parameters.iter()).flat_map(|&at| tokens.pieces(tokens.inside(at), ","));
    let generic = |(position, item): (usize, std::ops::Range<usize>)| {
        let (name, value) = match tokens.word(item.start) {
            "." => (tokens.word(item.start + 1), tokens.inside(item.start + 2)),
            _ => (vhdl::generic_at(entity, position), item),
        };
        let value = match &tokens[value] {
            [text] if text.kind == Kind::Text => text.string(),
            value => constants.value(value).map(|number| number.to_string()),
        };
        let cause = format!(
            "give {}'s generic {} as a number or a localparam",
            entity.name,
            quoted(name)
        );
        let value = value.ok_or_else(|| tokens[instance.module].place.error(cause))?;
        Ok((name.to_owned(), value))
    };
    items.enumerate().map(generic).collect()
}
