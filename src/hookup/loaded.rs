//! A design that has been read once, and can be put on any number of benches.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use firmware_sim::{Chip, SourceLine, trace};

use super::{Aliases, Hookup, Placing, Signal, Wire, strands};
use crate::bench::{Bench, Device, Leaper, Strand, display_for};
use crate::board::Board;
use crate::board::Family;
use crate::config::user_design::UserDesign;
use crate::config::{ConfigError, LcdConfig};
use crate::designs::Options;
use crate::job::{FlowError, Runner};
use crate::netlist::json::Net;
use crate::netlist::{Bit, Netlist, POWER_PORT, Print};
use crate::source::{Finding, Project, Purpose, Reading, Verilog};

/// What runs a user's design.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    // The netlist simulator, until it finds so little to skip that Verilator would be quicker.
    #[default]
    Auto,
    Netlist,
    Verilator,
}

/// Makes a device of the netlist simulator, or of something that takes over from it.
pub type Starter = fn(Leaper, Engine) -> Result<Box<dyn Device>, FlowError>;

pub struct Loaded {
    pub top: String,
    pub netlist: Netlist,
    pub findings: Vec<Finding>,
    pub placing: Placing,
    /// As a [`Reading`] has them.
    pub(super) drivers: Vec<Vec<Option<SourceLine>>>,
    pub(super) states: HashMap<String, BTreeMap<u64, String>>,
    pub(super) prints: Vec<Print>,
    pub(super) watched: Vec<(String, Vec<Net>)>,
    /// Those that it was read from.
    pub files: Vec<PathBuf>,
    pub starter: Starter,
    /// What to add to a refusal to connect it.
    advice: Option<String>,
    /// What was chosen for the user, a few words each.
    choices: Vec<String>,
    notes: Vec<String>,
}

/// What a design is put on a bench with.
#[derive(Clone, Default)]
pub struct Staging {
    pub options: Options,
    pub signals: Vec<Signal>,
    pub engine: Engine,
    /// Judges by the slowest chip.
    pub strict: bool,
    /// The display was on before the design started.
    pub powered: bool,
    pub keep_log: bool,
    /// Times every output, as a waveform needs.
    pub watch_all: bool,
    /// Follows the watched signals and the `$display`s.
    pub looks_inside: bool,
    /// Reads the watched signals only when asked, and not at each change.
    pub is_live: bool,
    pub sees_digits: bool,
    /// Starts each register at its reset value, whatever the family.
    pub is_reset: bool,
    /// Gives the display its supply, whatever the design says.
    pub ignores_power: bool,
}

/// What is known of a design on its bench.
pub struct Plugged {
    pub board: Option<Board>,
    pub lcd: LcdConfig,
    pub aliases: Aliases,
    /// The display's, each with the bit that drives it.
    pub(super) wires: Vec<(Wire, Option<Bit>)>,
    /// Its ports.
    pub strands: Vec<Strand>,
    /// Whether its registers started as on an Intel part.
    pub is_intel: bool,
    pub is_rate_a_guess: bool,
    /// The output that switches the display's supply.
    pub power: Option<String>,
    /// What was chosen for the user, a few words each.
    pub choices: Vec<String>,
    /// What the user should know about how it was read and connected, a sentence each.
    pub notes: Vec<String>,
}

impl Loaded {
    /// Hands over to no other engine.
    pub const NETLIST_ONLY: Starter = |leaper, _| Ok(Box::new(leaper));

    /// `options` say which board any constraints that the user named are checked against.
    pub fn new(
        design: &UserDesign,
        options: &Options,
        runner: &dyn Runner,
    ) -> Result<Self, FlowError> {
        let project = Project::open(design)?;
        let verilog = Verilog::of(&project, Purpose::Simulation, runner)?;
        let Reading {
            netlist,
            findings,
            drivers,
            states,
            prints,
        } = verilog.read(&project, None, runner)?;
        let files = [&verilog.sources, &verilog.headers, &verilog.memory_sources]
            .into_iter()
            .flatten()
            .map(|it| &**it);
        let files = files
            .chain(project.constraints.iter().map(|it| &it.file))
            .chain(&design.sources);
        let files = files
            .filter(|it| !it.is_folder)
            .map(|it| it.real.clone())
            .collect();
        let (ports, mut notes) = (netlist.ports(), verilog.notes);

        let mut placing = Placing::new(ports, &project);
        placing.pulled_up.extend(&netlist.pulled_up);
        if let Some(xdc) = (project.constraints.as_ref())
            .filter(|it| placing.is_binding && it.family == Family::Xc7)
        {
            let bits = (0..ports.len()).flat_map(|port| Bit::all_of(ports, port));
            let bits: Vec<_> = bits.map(|bit| bit.name(ports)).collect();
            let board = options
                .board
                .clone()
                .or_else(|| placing.board(ports).likeliest().cloned());
            notes.extend(xdc.place(&bits, board.as_ref())?.notes);
        }
        Ok(Self {
            choices: project.choices.clone(),
            advice: project.rival_tops(),
            findings,
            drivers,
            states,
            prints,
            files,
            notes,
            ..Self::of_netlist(project.top(), netlist, placing)
        })
    }

    pub fn of_netlist(top: &str, netlist: Netlist, placing: Placing) -> Self {
        Self {
            top: top.to_owned(),
            findings: Vec::new(),
            drivers: Vec::new(),
            states: HashMap::new(),
            prints: Vec::new(),
            watched: Vec::new(),
            files: Vec::new(),
            placing,
            starter: Self::NETLIST_ONLY,
            netlist,
            advice: None,
            choices: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Connects it and powers it up.
    pub fn plug_in(&self, staging: &Staging) -> Result<(Bench, Plugged), FlowError> {
        let mut hookup = Hookup::new(&self.top, &self.netlist, &self.placing, staging)
            .map_err(|error| error.advising(self.advice.as_deref()))?;
        let bench_clock = hookup.lcd.clock.times(hookup.plug.cycles_per_period);
        let instruments = self.instruments(&mut hookup.plug, &hookup.digits, staging);
        let ring = self.findings.iter().find(|it| it.id == "logic-loop");
        let ring = ring.map(|it| {
            ConfigError::in_line(
                &it.file,
                it.line,
                format!("the logic never settles: {}", it.message),
            )
        });
        let device = (self.starter)(
            Leaper::new(Rc::new(self.netlist.circuit(&hookup.plug)?), ring)?,
            staging.engine,
        )?;

        let mut display = display_for(&hookup.lcd);
        (display.keep_log, display.powered) = (staging.keep_log, staging.powered);
        if staging.strict {
            display.chip = Chip::safe();
        } else if staging.options.timing.is_none() {
            let as_check_does = trace::Options::default().setup;
            (display.chip, display.margin) = (as_check_does.chip, as_check_does.margin);
        }
        let mut bench = Bench::with_device(device, bench_clock, display)?;
        bench.attach(instruments, hookup.plug.sockets.len());
        if hookup.power.is_some() {
            bench.switch_lcd_by(POWER_PORT);
        }
        let plugged = Plugged {
            board: hookup.board,
            lcd: hookup.lcd,
            aliases: hookup.aliases,
            wires: hookup.wires,
            strands: strands::strands(self.netlist.ports(), &hookup.plug.sockets),
            is_intel: hookup.plug.is_intel,
            is_rate_a_guess: hookup.is_rate_a_guess,
            power: hookup.power,
            choices: [&self.choices[..], &hookup.choices].concat(),
            notes: [&self.notes[..], &hookup.notes].concat(),
        };
        Ok((bench, plugged))
    }
}
