//! The board that the page shows, a frame at a time.

use std::time::Duration;

use firmware_sim::{Screen, Time};
use num_bigint::BigUint;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Answer;
use super::form::parse;
use super::refusal::{Refusal, Remark, offers};
use super::wire::wall_clock;
use crate::bench::{Bench, BenchError, Transmitter, is_blank};
use crate::hdl::Role;
use crate::job::FlowError;
use crate::task::World;
use crate::task::sim::{LONGEST_PAUSE, LONGEST_START_UP};
use crate::task::stage::{Records, Stage, StageArgs};
use crate::view::live::{Control, Kind, LiveBoard};
use crate::view::{picture, report, text};

/// Nobody wants to watch a start-up after each edit, so it gets this much work at full speed.
const HEAD_START: Duration = Duration::from_millis(150);
const PRINTS_SHOWN: usize = 200;

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Action {
    /// The switch or button that has this key is down, or not.
    Put(char, bool),
    Flip(char),
    /// `INPUT=VALUE`.
    Set(String),
    Type(String),
    Pause(bool),
    Faster(bool),
}

pub struct Live {
    board: LiveBoard,
    stage: Stage,
    began: Duration,
    serial: Option<Transmitter>,
    /// Each control's level, and each change of one as `--at` takes it.
    levels: Vec<Option<BigUint>>,
    moves: Vec<String>,
    drawn: Option<Screen>,
    /// What was last judged, and when there is next time to.
    judged: Option<(Vec<Vec<u8>>, usize)>,
    next_verdict: Duration,
}

impl Live {
    /// A refusal leaves the last design running.
    pub fn start(
        place: &mut Option<Self>,
        world: &World,
        options: Vec<String>,
    ) -> Result<Answer, Refusal> {
        let records = Records {
            is_live: true,
            ..Records::default()
        };
        let quoted = |error: FlowError| error.quoting(&*world.disk);
        let (bench, stage) = parse::<StageArgs>(&world.disk, options)?
            .set_up(world, records)
            .map_err(quoted)?;
        let mut board = LiveBoard::new(bench);
        let began = wall_clock();
        while is_blank(&board.bench.screen())
            && !has_given_up(&board.bench)
            && wall_clock() < began + HEAD_START
        {
            let stop = board.bench.now() + Time::from_ms(5);
            board
                .bench
                .run_until(stop)
                .map_err(|it| quoted(it.into()))?;
        }
        board.start_over();
        let about = json!({
            "top": stage.top,
            "files": stage.files(),
            "choices": stage.choices(),
            "has_serial_port": stage.baud.is_some(),
            "board": stage.board.as_ref().map(|it| json!({
                "title": it.title,
                "chip": it.fpga.device,
                "connectors": Vec::from_iter(it.connectors.iter().map(|it| json!({ "name": it.name, "contacts": it.contacts.len() }))),
            })),
            "verdict": { "words": report::in_source(&stage.findings), "remarks": remarks(&stage), "offers": [], "has_failed": false },
        });
        let mut live = Self {
            serial: stage.baud.map(Transmitter::new),
            began: wall_clock(),
            levels: Vec::new(),
            moves: Vec::new(),
            drawn: None,
            judged: None,
            next_verdict: Duration::ZERO,
            board,
            stage,
        };
        live.levels = live.levels();
        *place = Some(live);
        Ok(about.into())
    }

    pub fn frame(&mut self, actions: Vec<Action>) -> Answer {
        let complaints = Vec::from_iter(actions.into_iter().filter_map(|it| self.obey(it).err()));
        let halt = self.run().err().inspect(|_| self.board.is_paused = true);
        let screen = self.board.bench.screen();
        let verdict = self.verdict(&screen);
        let (board, bench) = (&self.board, &self.board.bench);
        let instruments = bench.instruments();
        let prints = &instruments.prints.lines;
        let prints = prints[prints.len().saturating_sub(PRINTS_SHOWN)..]
            .iter()
            .map(|(time, line)| format!("{}  {}", report::stamp(*time), text::printable(line)));
        let watched = instruments
            .watches
            .all
            .iter()
            .map(|it| (&it.name, bench.reading(it)));
        let head = json!({
            "time_ns": bench.now().as_ns(),
            "speed": board.speed,
            "lag": board.lag(),
            "is_paused": board.is_paused,
            "rows": screen.rows_as_seen(),
            "controls": Vec::from_iter(board.controls.iter().map(|it| self.control(it))),
            "digits": instruments.digits.shown,
            "reading": instruments.digits.reading(),
            "watched": Vec::from_iter(watched),
            "prints": Vec::from_iter(prints),
            "moves": std::mem::take(&mut self.moves),
            "complaint": complaints.into_iter().chain(halt.map(|it| it.to_string())).next(),
            "verdict": verdict,
        });
        let image = (self.drawn.as_ref() != Some(&screen)).then(|| picture::png(&screen));
        self.drawn = Some(screen);
        Answer(head, Vec::from_iter(image))
    }

    fn obey(&mut self, action: Action) -> Result<(), String> {
        let board = &mut self.board;
        match action {
            Action::Put(key, is_down) => board.put(key, is_down),
            Action::Flip(key) => board.press(key),
            Action::Set(line) => board.set(line.trim()).map_err(|it| it.to_string())?,
            Action::Pause(is_paused) => board.is_paused = is_paused,
            Action::Faster(is_faster) => board.change_speed(is_faster),
            Action::Type(text) => {
                let sent = self
                    .serial
                    .as_mut()
                    .map(|it| it.send(&mut board.bench, text.as_bytes()));
                sent.transpose().map_err(|it| it.to_string())?;
            }
        }
        Ok(())
    }

    /// An input changes only where a frame begins.
    fn run(&mut self) -> Result<(), BenchError> {
        let (from, began) = (self.board.bench.now(), self.began);
        self.board.catch_up(&|| wall_clock() - began)?;
        let levels = self.levels();
        for ((new, old), Control { port, .. }) in
            levels.iter().zip(&self.levels).zip(&self.board.controls)
        {
            if let Some(level) = new
                .as_ref()
                .filter(|_| new != old && port.role != Some(Role::SerialIn))
            {
                self.moves
                    .push(format!("{}ns {}={level:#x}", from.as_ns(), port.name));
            }
        }
        self.levels = levels;
        Ok(())
    }

    fn levels(&self) -> Vec<Option<BigUint>> {
        let LiveBoard {
            controls, bench, ..
        } = &self.board;
        controls
            .iter()
            .map(|it| bench.input(&it.port.name).cloned())
            .collect()
    }

    fn control(&self, control: &Control) -> Value {
        let bench = &self.board.bench;
        let is_typed = matches!(control.kind, Kind::Input | Kind::Output);
        let parts = (0..control.port.width)
            .rev()
            .filter(|_| !is_typed)
            .map(|bit| {
                let part = control.part(bit, bench);
                json!({ "label": part.label, "key": part.key, "is_on": part.is_on })
            });
        json!({
            "kind": control.kind.name(),
            "name": control.port.name,
            "parts": Vec::from_iter(parts),
            "reading": is_typed.then(|| control.reading(bench)),
            "is_serial": matches!(control.port.role, Some(Role::SerialIn | Role::SerialOut)),
        })
    }

    /// What `play` would say if it ended now. Judging takes a fortieth of the time at most.
    fn verdict(&mut self, screen: &Screen) -> Option<Value> {
        let (bench, began) = (&self.board.bench, wall_clock());
        let is_under_way = !is_blank(screen) || self.judged.is_some() || has_given_up(bench);
        if began < self.next_verdict || !is_under_way {
            return None;
        }
        let seen = Some((screen.codes(), bench.lcd().violations().len()));
        let is_new = std::mem::replace(&mut self.judged, seen.clone()) != seen;
        let outcome = is_new.then(|| self.stage.conclude(bench, false));
        self.next_verdict = began + Duration::from_millis(500).max((wall_clock() - began) * 40);
        let outcome = outcome?;
        let at_pins = outcome
            .violations
            .iter()
            .map(|it| (it.line.as_deref(), &it.message));
        let faults = outcome
            .causes
            .iter()
            .map(|it| (it.line.as_ref(), &it.message))
            .chain(at_pins)
            .filter_map(|(line, message)| {
                line.map(|it| Remark {
                    file: it.file.clone(),
                    line: it.line,
                    message: format!("{message} {}", it.label),
                    is_error: true,
                })
            });
        let words = report::findings(&outcome, &self.stage.findings);
        let remarks = Vec::from_iter(faults.chain(remarks(&self.stage)));
        Some(
            json!({ "offers": offers(&words), "words": words, "remarks": remarks, "has_failed": outcome.has_failed() }),
        )
    }
}

fn remarks(stage: &Stage) -> Vec<Remark> {
    let findings = stage.findings.iter().cloned();
    findings
        .map(|it| Remark {
            file: it.file,
            line: it.line,
            message: it.message,
            is_error: false,
        })
        .collect()
}

/// Whether a blank screen can no longer be put down to the start-up.
fn has_given_up(bench: &Bench) -> bool {
    let (now, lcd) = (bench.now(), bench.lcd());
    let is_faulty = now > LONGEST_PAUSE && !lcd.violations().is_empty();
    is_faulty || now > LONGEST_START_UP.min(lcd.last_write().unwrap_or(Time::ZERO) + LONGEST_PAUSE)
}
