//! docs/reference.md is written from the parser, and is current.

use clap::{Arg, Command};

use crate::support::manual::{in_repository, read};

const PAGE: &str = "docs/reference.md";
const OPENING: &str = "\
# Command reference

`make reference` writes this page from the command's own parser. `lcdgen SUBCOMMAND --help` says the same.

The exit status is 0 when done, 1 if the LCD's rules were broken or a tool failed, and 2 for wrong usage or input.
";

fn row(argument: &Arg) -> String {
    let takes_value = argument.get_action().takes_values();
    let long = argument.get_long().map(|long| format!("--{long}"));
    let value = argument
        .get_value_names()
        .filter(|_| takes_value)
        .map(|names| names.join(" "));
    let usage = long.into_iter().chain(value).collect::<Vec<_>>().join(" ");
    let values = argument.get_possible_values();
    let values = values
        .iter()
        .filter(|value| takes_value && !value.is_hide_set());
    let values: Vec<_> = values
        .map(|value| format!("`{}`", value.get_name()))
        .collect();
    let help = argument
        .get_help()
        .unwrap_or_else(|| panic!("{usage} has no help"));
    let cells = [format!("`{usage}`"), help.to_string(), values.join(", ")];
    format!(
        "| {} |\n",
        cells.map(|cell| cell.replace('|', "\\|")).join(" | ")
    )
}

fn shown<'a>(subcommand: &'a Command, heading: Option<&str>) -> Vec<&'a Arg> {
    (subcommand.get_arguments())
        .filter(|argument| argument.get_help_heading() == heading && !argument.is_hide_set())
        .collect()
}

fn table(arguments: Vec<&Arg>) -> String {
    match arguments.into_iter().map(row).collect::<String>() {
        rows if rows.is_empty() => rows,
        rows => format!("\n| argument | meaning | values |\n| --- | --- | --- |\n{rows}"),
    }
}

fn reference() -> String {
    let mut page = OPENING.to_owned();
    // Groups of options that several subcommands share are listed once, at the end, in full.
    let mut groups: Vec<(&str, Vec<&Arg>)> = Vec::new();
    let command = lcdgen::cli::command();
    for argument in command.get_subcommands().flat_map(Command::get_arguments) {
        let Some(heading) = argument
            .get_help_heading()
            .filter(|_| !argument.is_hide_set())
        else {
            continue;
        };
        match groups.iter_mut().find(|(known, _)| *known == heading) {
            Some((_, known)) if known.iter().any(|it| it.get_id() == argument.get_id()) => {}
            Some((_, known)) => known.push(argument),
            None => groups.push((heading, vec![argument])),
        }
    }
    for subcommand in command.get_subcommands() {
        let (name, about) = (subcommand.get_name(), subcommand.get_about().unwrap());
        page += &format!(
            "\n## `lcdgen {name}`\n\n{about}.\n{}",
            table(shown(subcommand, None))
        );

        let mut titles = Vec::new();
        for (heading, all) in &groups {
            let title = heading.split(" (").next().unwrap();
            let taken = shown(subcommand, Some(heading));
            let flags = (taken.iter()).map(|it| format!("`--{}`", it.get_long().unwrap()));
            match taken.len() {
                0 => {}
                count if count == all.len() => titles.push(title.to_owned()),
                _ => titles.push(format!(
                    "{title} (only {})",
                    Vec::from_iter(flags).join(", ")
                )),
            }
        }
        if !titles.is_empty() {
            page += &format!(
                "\nIt also takes the options under: {}.\n",
                titles.join(", ")
            );
        }

        let examples = subcommand.get_after_help().unwrap().to_string();
        let examples: Vec<_> = examples.lines().skip(1).map(str::trim).collect();
        page += &format!("\n```text\n{}\n```\n", examples.join("\n"));
    }
    for (heading, arguments) in groups {
        page += &format!("\n## {heading}\n{}", table(arguments));
    }
    page
}

#[test]
fn the_reference_is_current() {
    if std::env::var_os("LCDGEN_WRITE_REFERENCE").is_some() {
        lcdgen::internal::write_whole(in_repository(PAGE), reference()).unwrap();
    }
    assert!(
        read(PAGE) == reference(),
        "{PAGE} is out of date: run `make reference`"
    );
}
