//! `host`: a write port for a processor, after a power-on message.

use std::path::PathBuf;

use rust_hdl::prelude::*;

use super::{Built, Request};
use crate::blocks::Synchronizer;
use crate::config::file::TextFile;
use crate::config::{ConfigError, LcdConfig, Script, read_message};
use crate::hd44780::{Cursor, Word};
use crate::hdl::{Port, Register, Shell};
use crate::lcd::{Controller, LcdPort, ScriptPlayer, Typewriter, WordLatch, WordSource};

#[derive(DocumentedBlock, Defaults)]
struct Host {
    clock: Signal<In, Clock>,
    buttons: Signal<In, Bits<4>>,
    data: Signal<In, Bits<8>>,
    we_n: Signal<In, Bit>,
    ack: Signal<Out, Bit>,
    lcd: LcdPort,
    reset: Synchronizer<Bit>,
    synced_data: Synchronizer<Bits<8>>,
    synced_we_n: Synchronizer<Bit>,
    /// `ack` as it was when `synced_we_n` was sampled, so that a write under it is ignored.
    past_ack: Synchronizer<Bit>,
    busy: Register<Bit>,
    was_reset: Register<Bit>,
    /// No message follows a reset. This waits for `starting`, so that it drops no word half-way.
    muted: Register<Bit>,
    message: ScriptPlayer,
    latch: WordLatch,
    typewriter: Typewriter,
    controller: Controller,
}

impl Host {
    fn new(config: &LcdConfig, message: &Script) -> Self {
        with_defaults!(Host {
            synced_we_n: Synchronizer::new(true),
            past_ack: Synchronizer::new(true),
            busy: Register::new(true),
            message: ScriptPlayer::new(config, message),
            typewriter: Typewriter::new(config),
            controller: Controller::for_text(config),
        })
    }
}

impl Logic for Host {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, reset, synced_data, synced_we_n, past_ack, busy);
        clock!(
            self, clock, was_reset, muted, message, latch, typewriter, controller
        );
        self.reset.raw.next = self.buttons.val().get_bit(0);
        self.synced_data.raw.next = self.data.val();
        self.synced_we_n.raw.next = self.we_n.val();
        self.past_ack.raw.next = self.busy.q.val();
        self.controller.reset.next = self.reset.level.val();

        self.was_reset.d.next = self.was_reset.q.val() || self.reset.level.val();
        self.muted.d.next =
            self.muted.q.val() || (self.was_reset.q.val() && self.controller.starting.val());
        self.message.tick.next = self.controller.tick.val();
        self.message.rewind.next = false;
        self.message.run.next = !self.muted.q.val();
        self.message.words.ready.next =
            self.typewriter.characters.ready.val() && self.message.words.valid.val();

        self.latch.load.next =
            !self.synced_we_n.level.val() && !self.past_ack.level.val() && !self.busy.q.val();
        self.latch.rs.next = true;
        self.latch.data.next = self.synced_data.level.val();
        self.latch.flush.next = self.controller.starting.val();
        self.latch.words.ready.next =
            self.typewriter.characters.ready.val() && self.latch.words.valid.val();

        // `ack` is high throughout the message, so the two never offer a character together.
        self.typewriter.home.next = self.controller.starting.val();
        self.typewriter.characters.valid.next =
            self.message.words.valid.val() || self.latch.words.valid.val();
        self.typewriter.characters.rs.next = true;
        if self.latch.words.valid.val() {
            self.typewriter.characters.data.next = self.latch.words.data.val();
        } else {
            self.typewriter.characters.data.next = self.message.words.data.val();
        }
        self.busy.d.next = self.latch.load.val()
            || self.typewriter.words.valid.val()
            || !self.controller.idle.val();
        self.ack.next = self.busy.q.val();
        WordSource::join(&mut self.typewriter.words, &mut self.controller.words);
        LcdPort::link(&mut self.lcd, &mut self.controller.lcd);
    }
}

#[derive(clap::Args)]
pub(super) struct Own {
    /// The host's power-on message, in Intel HEX
    #[arg(long, value_name = "FILE")]
    message: Option<PathBuf>,
}

fn message(request: &Request) -> Result<Vec<u8>, ConfigError> {
    let Request { options, lcd, .. } = request;
    let columns = lcd.size.columns();
    match (&request.own::<Own>()?.message, &options.text[..]) {
        (Some(path), []) => read_message(&TextFile::read(request.disk, path)?),
        (Some(_), _) => Err(ConfigError::new("--message", "give it or --text, not both")),
        (None, []) => Ok(b"Ready>".to_vec()),
        (None, rows) => {
            let mut codes = Vec::new();
            for (number, row) in lcd.encode_rows(rows, columns)?.into_iter().enumerate() {
                codes.resize(number * columns, b' ');
                codes.extend(row);
            }
            Ok(codes)
        }
    }
}

pub(super) fn build(request: &Request) -> Result<Built, ConfigError> {
    let cursor = request.options.cursor.unwrap_or(Cursor::Blink);
    let config = LcdConfig {
        cursor,
        ..request.lcd.clone()
    };
    let script = message(request)?.into_iter().map(Word::data).collect();
    let write = Port::new("we_n", 1, "low writes data, while ack is low").resting_high();
    let top = Shell::new(Host::new(&config, &script), Port::clock(), |host| {
        &mut host.clock
    })
    .input(Port::restart("BTN0 clears the display"), |host| {
        &mut host.buttons
    })
    .input(Port::new("data", 8, "the next character"), |host| {
        &mut host.data
    })
    .input(
        Port {
            pull_up: true,
            ..write
        },
        |host| &mut host.we_n,
    )
    .output(Port::new("ack", 1, "low when ready"), |host| &mut host.ack)
    .display(&config, |host| &mut host.lcd)
    .finish();
    // Twice the characters allows for the addresses among them.
    Ok(Built {
        script_time: 2 * ScriptPlayer::playing_time(&config, &script),
        ..top.into()
    })
}
