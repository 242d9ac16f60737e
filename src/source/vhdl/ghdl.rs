//! Running GHDL under each standard, and finding the error that matters.

use std::path::PathBuf;

use super::places::Assignments;
use super::{findings, output, repair};
use crate::config::ConfigError;
use crate::job::{FlowError, Job, Runner, Tool, lines};
use crate::source::scan::Finding;
use crate::source::scan::listing::{LIMITS, Listing};
use crate::source::scan::token::Token;
use crate::source::scan::unit::Unit;

/// As lenient as GHDL gets. A design may use the newest standard, or its keywords as names, or
/// VHDL-87's files.
const LENIENCE: [&str; 3] = ["-fexplicit", "-frelaxed", "-C"];
const STANDARDS: [&str; 3] = ["--std=08", "--std=93c", "--std=02"];
const SYNTHESIS: &str = "-o=converted.v --out=verilog --latches --no-formal -Wsensitivity";

pub(super) fn synthesise(
    mut tokens: Vec<Token>,
    entity: &Unit,
    generics: &[(String, String)],
    data: &[(PathBuf, Vec<u8>)],
    runner: &dyn Runner,
) -> Result<(Vec<Unit>, Vec<Finding>), FlowError> {
    repair::supply_packages(&mut tokens);
    let listing = Listing::new("lcdgen_design.vhd", &tokens)?;
    let run = |command: &str, standard: &str, arguments: &[String]| {
        // A standard that came later would undo `-frelaxed`.
        let mut job = Job::new(Tool::Ghdl, "ghdl.log")
            .with([command, standard])
            .with(LENIENCE)
            .with(arguments);
        job.inputs = data.to_vec();
        runner.run(
            job.reading(listing.name, &listing.bytes[..])
                .handing_back("converted.v")
                .within(LIMITS),
        )
    };

    let mut arguments = Vec::from_iter(SYNTHESIS.split(' ').map(str::to_owned));
    arguments.extend(
        generics
            .iter()
            .map(|(name, value)| format!("-g{name}={value}")),
    );
    arguments.extend([listing.name, "-e", &entity.name].map(str::to_owned));
    let mut failures = Vec::new();
    for standard in STANDARDS {
        let mut done = run("--synth", standard, &arguments)?;
        if done.is_success() {
            let text = String::from_iter(done.take("converted.v")?.into_iter().map(char::from));
            let (mut modules, assignments) = (
                output::modules(&text, &listing, &entity.place)?,
                Assignments::of(&tokens),
            );
            modules
                .iter_mut()
                .for_each(|it| assignments.restore(&mut it.tokens, &entity.place));
            return Ok((modules, findings::in_log(&done.log, &listing)));
        }
        if done.log.trim().is_empty() {
            return Err(done.failure("it gives no reason; the disk may be full"));
        }
        failures.push((standard, done.log));
    }

    // The source's own standard is the one under which a check from the start gets furthest.
    let mut furthest = (0, String::new());
    for (standard, log) in failures {
        let check = run("-s", standard, &[listing.name.to_owned()])?;
        let reach = errors(&check.log)
            .next()
            .and_then(line_number)
            .unwrap_or(usize::MAX);
        if reach > furthest.0 {
            furthest = (reach, log);
        }
    }
    Err(complaint(&furthest.1, &listing, entity).into())
}

fn errors(log: &str) -> impl Iterator<Item = &str> {
    lines(log).filter(|it| it.contains(":error:") || it.contains("GHDL Bug"))
}

fn line_number(message: &str) -> Option<usize> {
    message.split(':').nth(1)?.parse().ok()
}

fn complaint(log: &str, listing: &Listing, entity: &Unit) -> ConfigError {
    let mut errors = errors(log);
    let mut error = errors.next().unwrap_or("it gives no reason").to_owned();
    // One that ends in a colon goes on in the next.
    if error.ends_with(':') {
        error.extend(
            errors
                .next()
                .and_then(|it| Some(it.split_once("error:")?.1)),
        );
    }
    let place = error.split(':').nth(1).and_then(|line| listing.place(line));
    let Some((place, (_, words))) = place
        .filter(|_| error.starts_with(listing.name))
        .zip(error.split_once(":error:"))
    else {
        let why = listing.restore(error.trim_matches(['*', ' ']));
        return entity
            .place
            .error(format!("GHDL cannot convert {}: {why}", entity.name));
    };
    if let Some(name) = words
        .split("multiple assignments for \"")
        .nth(1)
        .and_then(|it| it.split('"').next())
    {
        return place.error(listing.restore(&format!(
            "`{name}` is driven from two places; assign it in one process or one statement"
        )));
    }
    let hint = hidden_name(log, listing, &error).unwrap_or_default();
    place.error(listing.restore(&format!("{}{hint}", words.trim_start())))
}

/// Says so if an error of types is in a line with a name that hides another.
fn hidden_name(log: &str, listing: &Listing, error: &str) -> Option<String> {
    (error.contains("no function declarations") || error.contains("match")).then_some(())?;
    let source = listing.line(error)?;
    lines(log).find_map(|warning| {
        let (name, hidden) = warning
            .split_once("declaration of \"")?
            .1
            .split_once("\" hides ")?;
        source.split(' ').any(|it| it == name).then_some(())?;
        let (kind, place) = (
            hidden.split(" \"").next()?,
            listing.place(warning.split(':').nth(1)?)?,
        );
        // lcdgen's own functions stand at the head of an architecture.
        (kind != "function" && !listing.line(warning)?.starts_with("architecture")).then(|| {
            format!("; here `{name}` is what {place} declares, which hides the {kind} of that name")
        })
    })
}
