//! A design that has been read once, and can be put on any number of benches.

use std::fs;
use std::path::Path;
use std::rc::Rc;

use firmware_sim::{Chip, trace};

use super::engine::{self, Engine};
use super::hookup::{Aliases, Hookup, Placing, Signal};
use super::verilator::{self, Transcript};
use super::{Project, Purpose, Verilog, bitstream, lowering};
use crate::bench::{Bench, Device, display_for};
use crate::board::Family;
use crate::config::LcdConfig;
use crate::config::user_design::UserDesign;
use crate::designs::Options;
use crate::emit::write_whole;
use crate::netlist::{Bit, Netlist, UserPort};
use crate::tools::{FlowError, Progress, Scratch, Tool};

pub(crate) struct Loaded {
    pub top: String,
    pub ports: Vec<UserPort>,
    pub placing: Placing,
    engine: Engine,
    /// There is one of these at least. The source is for Verilator, where the netlist will not do.
    netlist: Option<Netlist>,
    source: Option<Project>,
    /// What to add to a refusal to connect it.
    advice: Option<String>,
    /// What was chosen for the user, a few words each.
    choices: Vec<String>,
    notes: Vec<String>,
}

/// What a design is put on a bench with.
#[derive(Clone, Default)]
pub(crate) struct Staging {
    pub options: Options,
    pub signals: Vec<Signal>,
    /// Judges by the slowest chip.
    pub strict: bool,
    /// The display was on before the design started.
    pub powered: bool,
    pub keep_log: bool,
    /// Times every output, as a waveform needs.
    pub watch_all: bool,
}

/// What is known of a design on its bench.
pub(crate) struct Plugged {
    pub lcd: LcdConfig,
    pub aliases: Aliases,
    /// What it prints, if Verilator runs its source.
    pub transcript: Option<Transcript>,
    /// What was chosen for the user, a few words each.
    pub choices: Vec<String>,
    /// What the user should know about how it was read and connected, a sentence each.
    pub notes: Vec<String>,
}

impl Loaded {
    /// `options` say which board any constraints that the user named are checked against.
    pub fn new(design: &UserDesign, options: &Options, engine: Engine) -> Result<Self, FlowError> {
        if let [file] = &design.sources[..]
            && design.confined_to.is_none()
            && bitstream::is_bitstream(&file.path)
        {
            return Self::of_bitstream(&file.path, options, engine);
        }
        let project = Project::open(design)?;
        let verilog = Verilog::of(&project, Purpose::Netlist)?;
        let engine = if design.confined_to.is_some() {
            Engine::Netlist
        } else {
            engine
        };
        let has_verilator = engine != Engine::Netlist && Tool::Verilator.find().is_ok();
        let mut notes = verilog.notes.clone();

        let netlist = match verilog.prints && engine == Engine::Verilator {
            true => None,
            false => match netlist_of(&verilog) {
                Err(error) if has_verilator && !verilog.is_final(&error) => {
                    notes.push(format!(
                        "Verilator runs the source, which is slow, since Yosys cannot: {error}"
                    ));
                    None
                }
                outcome => Some(outcome?),
            },
        };
        let ports = match &netlist {
            Some(netlist) => netlist.ports().to_vec(),
            None => verilator::ports(&Verilog::of(&project, Purpose::Verilator)?.into())?,
        };
        if verilog.prints && netlist.is_some() && has_verilator {
            notes.push("To see what $display prints, give --engine verilator.".to_owned());
        }

        let mut placing = Placing::new(&ports, project.constraints.as_ref(), project.part.clone());
        placing.noted_rate = project.noted_rate;
        placing.is_binding = project.constraints_are_given;
        if let Some(xdc) = (project.constraints.as_ref())
            .filter(|it| placing.is_binding && it.family == Family::Xc7)
        {
            let bits = (0..ports.len()).flat_map(|port| Bit::all_of(&ports, port));
            let bits: Vec<_> = bits.map(|bit| bit.name(&ports)).collect();
            let board = options.board.clone().or_else(|| placing.board(&ports));
            notes.extend(xdc.place(&bits, board.as_ref())?.notes);
        }
        Ok(Self {
            top: project.top().to_owned(),
            choices: project.choices.clone(),
            advice: project.rival_tops(),
            source: (has_verilator || netlist.is_none()).then_some(project),
            ports,
            placing,
            engine,
            netlist,
            notes,
        })
    }

    fn of_bitstream(path: &Path, options: &Options, engine: Engine) -> Result<Self, FlowError> {
        let (netlist, placing) = bitstream::load(path, options.board.as_ref())?;
        Ok(Self {
            top: "bitstream".to_owned(),
            ports: netlist.ports().to_vec(),
            placing,
            engine,
            netlist: Some(netlist),
            source: None,
            advice: None,
            choices: Vec::new(),
            notes: Vec::new(),
        })
    }

    /// Connects it and powers it up. With a netlist, that starts no program.
    pub fn plug_in(
        &self,
        staging: &Staging,
        progress: Progress,
    ) -> Result<(Bench, Plugged), FlowError> {
        let Staging {
            options, signals, ..
        } = staging;
        let mut hookup = Hookup::new(
            &self.top,
            &self.ports,
            self.netlist.as_ref(),
            &self.placing,
            options,
            signals,
        )
        .map_err(|error| error.advising(self.advice.as_deref()))?;
        hookup.plug.watch_all = staging.watch_all;
        let bench_clock = hookup.lcd.clock.times(hookup.plug.cycles_per_period);
        let mut notes = [&self.notes[..], &hookup.notes].concat();

        let started =
            (self.netlist.as_ref()).map(|it| engine::start(it, &hookup.plug, self.engine));
        let (device, transcript): (Box<dyn Device>, _) = match (started, &self.source) {
            (refusal @ (None | Some(Err(FlowError::BadVerilog(_)))), Some(project)) => {
                let verilog = Rc::new(Verilog::of(project, Purpose::Verilator)?);
                let refusal = refusal
                    .and_then(Result::err)
                    .map(|it| verilog.restore(&it.to_string()));
                let started =
                    verilator::start(&verilog, &self.ports, &hookup.plug, bench_clock, progress);
                let (device, transcript) =
                    match (started, refusal) {
                        (Err(_), Some(refusal)) => return Err(FlowError::BadVerilog(refusal)),
                        (started, refusal) => {
                            notes.extend(refusal.map(|it| {
                                format!("Verilator runs the source, which is slow: {it}")
                            }));
                            started?
                        }
                    };
                (Box::new(device), Some(transcript))
            }
            (started, _) => (started.expect("there is a netlist or a source")?, None),
        };

        let mut display = display_for(&hookup.lcd);
        (display.keep_log, display.powered) = (staging.keep_log, staging.powered);
        if staging.strict {
            display.chip = Chip::safe();
        } else if options.timing.is_none() {
            let as_check_does = trace::Options::default().setup;
            (display.chip, display.margin) = (as_check_does.chip, as_check_does.margin);
        }
        let bench = Bench::with_device(device, bench_clock, display)?;
        let plugged = Plugged {
            lcd: hookup.lcd,
            aliases: hookup.aliases,
            transcript,
            choices: [&self.choices[..], &hookup.choices].concat(),
            notes,
        };
        Ok((bench, plugged))
    }
}

fn netlist_of(verilog: &Verilog) -> Result<Netlist, FlowError> {
    let scratch = Scratch::new()?;
    let (name, text) = lowering::FIRST_VALUES_MAP;
    write_whole(scratch.path().join(name), text)?;
    verilog.run_yosys(scratch.path(), &lowering::script())?;
    let path = scratch.path().join(lowering::NETLIST);
    let json = fs::read(&path).map_err(FlowError::reading(&path))?;
    Netlist::parse(&String::from_utf8_lossy(&json))
        .map_err(|error| FlowError::BadVerilog(verilog.restore(&error.to_string())))
}
