//! From slang's tree to a netlist, with the meaning that the standard gives each construct.
//!
//! Yosys's own two front ends each drop or change some legal constructs with no message, so lcdgen
//! takes only the tree from slang, which has parsed, resolved and typed it. Whatever is not known
//! here is refused with its line. Where hardware differs from a simulator, there is a finding.
//!
//! ```text
//!  hierarchy ──> process ──> statement ──> expression ──> location ──> storage
//!      └──────> continuous ────────────────────┘              on a frame, with logic
//!  wiring ──> settle ──> power_up, races ──> finish ──> review
//! ```

mod arithmetic;
mod call;
mod case;
mod continuous;
mod expression;
mod finish;
mod frame;
mod hierarchy;
mod joining;
mod literal;
mod location;
mod logic;
mod loops;
mod memory_file;
mod pattern;
mod power_up;
mod print;
mod process;
mod races;
mod real;
mod review;
mod settle;
mod statement;
mod storage;
mod system;
mod tree;
mod types;
mod wiring;

use std::collections::HashMap;
use std::rc::Rc;

use self::frame::{Frame, Timing};
use self::hierarchy::{Item, Scope};
use self::logic::{Bits, Logic};
use self::storage::{Memory, Survey, Variable};
pub(super) use self::tree::parse;
use self::tree::{Address, Node};
use super::Reading;
use super::text::Text;
use crate::config::ConfigError;
use crate::netlist::json::Cell;
use crate::netlist::{Netlist, Print};
use crate::source::project::Files;
use crate::source::scan::Finding;
use crate::source::scan::token::Place;

type Result<T> = std::result::Result<T, ConfigError>;

const MOST_GATES: usize = 1_000_000;
const MOST_NETS: u32 = 1 << 28;

/// `tree` is what slang printed for `text`, and `earlier` are the findings so far.
pub(super) fn elaborate(
    tree: &serde_json::Value,
    text: &Text,
    files: &Files,
    earlier: Vec<Finding>,
) -> Result<Reading> {
    let mut first = Elaborator::new(Node(tree), text, files);
    first.survey = Some(Survey::default());
    let ports = first.run(None)?;
    match first.survey.take().filter(|it| !it.indexed.is_empty()) {
        None => first.into_result(ports, earlier),
        Some(survey) => {
            let mut second = Elaborator::new(Node(tree), text, files);
            let ports = second.run(Some(&survey))?;
            second.into_result(ports, earlier)
        }
    }
}

/// Runs `work` with room on the stack, for logic that is followed to any depth.
fn deeply<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 18, 1 << 24, work)
}

struct Elaborator<'a> {
    text: &'a Text,
    files: &'a Files,
    root: Node<'a>,
    symbols: HashMap<Address, Node<'a>>,
    types: HashMap<&'a str, Rc<types::Type>>,
    parameters: HashMap<Address, Bits>,
    items: Vec<Item<'a>>,

    /// Those that last, and then the locals of the calls and blocks that are under way.
    variables: Vec<Variable<'a>>,
    statics: HashMap<Address, usize>,
    /// Only in the first reading.
    survey: Option<Survey>,

    /// Which of the items is being worked on, and in which module.
    item: usize,
    scope: Rc<Scope<'a>>,
    frame: Frame,
    calls: Vec<call::Call>,
    /// What an output passes back, or what such as `+=` changes.
    implied: Bits,
    laps: usize,

    logic: Logic,
    wiring: wiring::Wiring,
    registers: Vec<process::Register>,
    memories: Vec<Memory>,
    cells: Vec<Cell>,
    settled: settle::Settled,
    /// By variable and item, the first line that assigns it more than zeros, or else the first that assigns it.
    assigned_at: HashMap<(usize, usize), (bool, u32)>,
    prints: Vec<Print>,
    findings: Vec<Finding>,
}

type Ports = Vec<(crate::netlist::UserPort, Bits)>;

impl<'a> Elaborator<'a> {
    fn new(root: Node<'a>, text: &'a Text, files: &'a Files) -> Self {
        Self {
            text,
            files,
            root,
            symbols: HashMap::new(),
            types: HashMap::new(),
            parameters: HashMap::new(),
            items: Vec::new(),
            variables: Vec::new(),
            statics: HashMap::new(),
            survey: None,
            item: 0,
            scope: Rc::new(Scope {
                parent: None,
                body: root,
                is_written_by_user: true,
            }),
            frame: Frame::new(Timing::default()),
            calls: Vec::new(),
            implied: Bits::new(),
            laps: 0,
            logic: Logic::default(),
            wiring: wiring::Wiring::default(),
            registers: Vec::new(),
            memories: Vec::new(),
            cells: Vec::new(),
            settled: settle::Settled::default(),
            assigned_at: HashMap::new(),
            prints: Vec::new(),
            findings: Vec::new(),
        }
    }

    /// `survey` is what an earlier run found.
    fn run(&mut self, survey: Option<&Survey>) -> Result<Ports> {
        let top = self.root.list("members").find(|it| it.kind() == "Instance");
        let top = top.unwrap_or(self.root).get("body");
        self.logic.line = self.text.line_of(top.name(), top.name()).unwrap_or(1);
        self.index(self.root);
        self.walk(self.root, "", false)?;

        let is = |item: &Item, kind: &str| item.node.text("procedureKind") == kind;
        self.each(
            |it| ["Variable", "Port"].contains(&it.node.kind()),
            |this, it| this.initialize(it.node),
        )?;
        self.each(|it| is(it, "Initial"), |this, it| this.initialize(it.node))?;
        survey.inspect(|it| self.make_memories(it));
        self.join_nets()?;
        let ports = self.top_ports(top)?;
        self.each(
            |_| true,
            |this, item| {
                if item.node.kind() == "Instance" && this.is_cell(item.scope.body) {
                    this.add_cell(item)?;
                }
                this.connect(item)
            },
        )?;
        self.wiring.look_through_wires();
        self.each(
            |it| it.node.text("procedureKind").starts_with("Always"),
            |this, it| this.always(it.node),
        )?;
        Ok(ports)
    }

    fn each(
        &mut self,
        is_wanted: impl Fn(&Item) -> bool,
        mut work: impl FnMut(&mut Self, &Item<'a>) -> Result<()>,
    ) -> Result<()> {
        let items = std::mem::take(&mut self.items);
        for (index, item) in items.iter().enumerate().filter(|it| is_wanted(it.1)) {
            (self.item, self.scope, self.logic.line) = (index, item.scope.clone(), item.line);
            work(self, item)?;
            self.check_size()?;
        }
        self.items = items;
        Ok(())
    }

    fn into_result(mut self, ports: Ports, earlier: Vec<Finding>) -> Result<Reading> {
        let netlist = Netlist::new(self.finish(ports.clone())?)?;
        Ok(self.review(netlist, &ports, earlier))
    }

    fn place(&self) -> &'a Place {
        self.text.place(self.logic.line)
    }

    fn refuse<T>(&self, cause: impl ToString) -> Result<T> {
        Err(self.place().error(cause))
    }

    fn unsupported<T>(&self, what: &str) -> Result<T> {
        self.refuse(format!("lcdgen cannot make hardware of {what}"))
    }

    fn check_size(&self) -> Result<()> {
        match self.logic.gates.len() > MOST_GATES || self.logic.nets > MOST_NETS {
            true => self.refuse(format!(
                "the design is too large: it has more than {MOST_GATES} operations"
            )),
            false => Ok(()),
        }
    }

    fn note(&mut self, id: &'static str, message: impl ToString) {
        let finding = self.place().finding(id, message);
        if self.scope.is_written_by_user && self.findings.last() != Some(&finding) {
            self.findings.push(finding);
        }
    }
}
