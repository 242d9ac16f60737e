//! Running GHDL under each standard, and finding the error that matters.

use super::{findings, output, repair};
use crate::emit::write_whole;
use crate::import::listing::Listing;
use crate::import::token::Token;
use crate::import::unit::Unit;
use crate::import::{Finding, LIMITS};
use crate::tools::{FlowError, Log, Scratch, Tool, lines};

/// As lenient as GHDL gets. A design may use the newest standard, or its keywords as names, or
/// VHDL-87's files.
const LENIENCE: [&str; 3] = ["-fexplicit", "-frelaxed", "-C"];
const STANDARDS: [&str; 3] = ["--std=08", "--std=93c", "--std=02"];
const SYNTHESIS: &str = "-o=converted.v --out=verilog --latches --no-formal -Wsensitivity";

pub(super) fn synthesise(
    mut tokens: Vec<Token>,
    entity: &Unit,
    generics: &[(String, String)],
    scratch: &Scratch,
) -> Result<(Vec<Unit>, Vec<Finding>), FlowError> {
    repair::supply_packages(&mut tokens);
    let listing = Listing::new("lcdgen_design.vhd", &tokens)?;
    write_whole(scratch.path().join(listing.name), &listing.bytes)?;
    let run = |command: &str, standard: &str, arguments: &[String]| {
        let mut ghdl = Tool::Ghdl.find()?.command();
        // A standard that came later would undo `-frelaxed`.
        ghdl.args([command, standard])
            .args(LENIENCE)
            .args(arguments);
        Log::within(
            LIMITS,
            ghdl.current_dir(scratch.path()),
            &scratch.path().join("ghdl.log"),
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
        let log = run("--synth", standard, &arguments)?;
        if log.status.success() {
            let path = scratch.path().join("converted.v");
            let text = std::fs::read(&path).map_err(FlowError::reading(&path))?;
            let text: String = text.into_iter().map(char::from).collect();
            let modules = output::modules(&text, &listing, &entity.place)?;
            return Ok((modules, findings::in_log(&log.text, &listing)));
        }
        failures.push((standard, log.text));
    }

    // The source's own standard is the one under which a check from the start gets furthest.
    let mut furthest = (0, String::new());
    for (standard, log) in failures {
        let check = run("-s", standard, &[listing.name.to_owned()])?;
        let reach = errors(&check.text)
            .next()
            .and_then(line_number)
            .unwrap_or(usize::MAX);
        if reach > furthest.0 {
            furthest = (reach, log);
        }
    }
    Err(FlowError::BadVerilog(complaint(
        &furthest.1,
        &listing,
        entity,
    )))
}

fn errors(log: &str) -> impl Iterator<Item = &str> {
    lines(log).filter(|it| it.contains(":error:") || it.contains("GHDL Bug"))
}

fn line_number(message: &str) -> Option<usize> {
    message.split(':').nth(1)?.parse().ok()
}

fn complaint(log: &str, listing: &Listing, entity: &Unit) -> String {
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
    if !error.contains(listing.name) {
        let why = listing.restore(error.trim_matches(['*', ' ']));
        return format!(
            "{}: GHDL cannot convert {}: {why}",
            entity.place, entity.name
        );
    }
    let hint = hidden_name(log, listing, &error).unwrap_or_default();
    listing.restore(&(error.replacen(":error:", ":", 1) + &hint))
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
