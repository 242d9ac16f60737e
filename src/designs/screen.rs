//! `screen`: a template becomes a module.

use std::time::Duration;

use rust_hdl::prelude::*;

use super::{Built, Request};
use crate::blocks::{Metronome, Optional, optional};
use crate::config::template::Template;
use crate::config::units::parse_period;
use crate::config::{ConfigError, LcdConfig};
use crate::format::{Formatter, PageTurner};
use crate::hdl::leaves::FieldRegister;
use crate::hdl::{Fields, Port, Register, Shell};
use crate::lcd::{LcdPort, Panel, ScreenSource};

/// Shows a design's signals through a template such as `T={temp:i12:+6.1}°C`.
#[derive(DocumentedBlock, Defaults)]
pub struct Screen {
    pub clock: Signal<In, Clock>,
    /// Active high. One clock of it runs the start-up again.
    pub reset: Signal<In, Bit>,
    /// One input for each of the template's fields, synchronous to `clock`.
    pub fields: Fields,
    pub lcd: LcdPort,
    sampler: Optional<Metronome>,
    held: Optional<FieldRegister>,
    /// The first start-up is over. Until then the fields pass freely, so the first screen is right.
    running: Register<Bit>,
    pages: Optional<PageTurner>,
    formatter: Formatter,
    panel: Panel,
}

impl Screen {
    /// One that follows its fields as fast as the display allows.
    pub fn new(config: &LcdConfig, rows: &[impl AsRef<str>]) -> Result<Self, ConfigError> {
        Ok(Self::of(&Template::parse(config, rows)?, None))
    }

    /// One that samples all its fields together, once in each `period`.
    pub fn refreshed_every(
        period: Duration,
        config: &LcdConfig,
        rows: &[impl AsRef<str>],
    ) -> Result<Self, ConfigError> {
        Ok(Self::of(&Template::parse(config, rows)?, Some(period)))
    }

    fn of(template: &Template, period: Option<Duration>) -> Self {
        let (config, shapes) = (&template.config, template.shapes());
        let period = period.filter(|_| !shapes.is_empty());
        with_defaults!(Screen {
            fields: Fields::inputs(&shapes),
            sampler: Optional::from(period.map(|period| Metronome::every(period, config)),),
            held: optional(period.is_some(), || FieldRegister::new(&shapes)),
            pages: Optional::from(PageTurner::of(template)),
            formatter: Formatter::new(template, b' '),
            panel: Panel::new(config),
        })
    }
}

impl Logic for Screen {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, running, formatter, panel);
        self.panel.reset.next = self.reset.val();
        self.running.d.next = self.running.q.val() || !self.panel.starting.val();
        for field in 0..self.fields.len() {
            self.formatter.fields[field].next = self.fields[field].val();
        }
        if let Some(held) = &mut self.held
            && let Some(sampler) = &mut self.sampler
        {
            sampler.clock.next = self.clock.val();
            sampler.tick.next = self.panel.tick.val();
            sampler.restart.next = !self.running.q.val();
            held.clock.next = self.clock.val();
            held.enable.next = sampler.beat.val() || !self.running.q.val();
            for field in 0..self.fields.len() {
                held.d[field].next = self.fields[field].val();
                self.formatter.fields[field].next = held.q[field].val();
            }
        }
        ScreenSource::join(&mut self.formatter.screen, &mut self.panel.screen);
        if let Some(pages) = &mut self.pages {
            pages.clock.next = self.clock.val();
            for field in 0..self.fields.len() {
                pages.fields[field].next = self.fields[field].val();
            }
            pages.starting.next = self.panel.starting.val();
            pages.asking.next = self.panel.screen.asking.val();
            pages.position.next = self.panel.screen.position.val();
            self.formatter.screen.position.next = pages.cell.val();
        }
        LcdPort::link(&mut self.lcd, &mut self.panel.lcd);
    }
}

#[derive(clap::Args)]
pub(super) struct Own {
    /// Sample all of a screen's fields together at this rate, as in 2Hz [default: continuously]
    #[arg(long, value_name = "RATE", value_parser = parse_period)]
    refresh: Option<Duration>,
    /// Start another page of a screen's --text rows; this adds the input `page`
    #[arg(long, num_args = 0, default_missing_value = "")]
    page: Vec<String>,
}

/// The rows of `--text`, cut at each `--page`.
fn pages<'a>(request: &Request<'a>) -> Vec<&'a [String]> {
    let places = |option| request.matches.indices_of(option).into_iter().flatten();
    let cuts = places("page").map(|cut| places("text").filter(|&row| row < cut).count());
    let rows = &request.options.text;
    let bounds = Vec::from_iter([0].into_iter().chain(cuts).chain([rows.len()]));
    bounds
        .windows(2)
        .map(|page| &rows[page[0]..page[1]])
        .collect()
}

pub(super) fn build(request: &Request) -> Result<Built, ConfigError> {
    let Request { options, lcd, .. } = request;
    let Own { refresh, .. } = request.own()?;
    if options.text.is_empty() {
        let cause = "give its template with --text, as in --text 'n={n:u8}'";
        return Err(ConfigError::new("screen", cause));
    }
    let pages = pages(request);
    if let Some(empty) = pages.iter().position(|rows| rows.is_empty()) {
        let cause = format!("page {empty} has no --text; write --page between two pages");
        return Err(ConfigError::new("--page", cause));
    }
    let template = Template::parse_pages(lcd, &pages)?;
    if refresh.is_some() && template.slots.is_empty() {
        return Err(ConfigError::new(
            "--refresh",
            "the template has no field to sample",
        ));
    }
    let mut shell = Shell::new(Screen::of(&template, refresh), Port::clock(), |core| {
        &mut core.clock
    })
    .input(Port::reset("rst"), |core| &mut core.reset);
    for (number, (name, kind)) in template.fields.iter().enumerate() {
        let purpose = if template.page_field == Some(number) {
            "the page to show, from 0"
        } else if kind.signed {
            "a field, in two's complement"
        } else {
            "a field"
        };
        shell = shell.field(Port::new(name, kind.bits, purpose), move |core| {
            &mut core.fields[number]
        });
    }
    Ok(shell.display(lcd, |core| &mut core.lcd).finish().into())
}
