//! The folders of `src/` keep to the order in which they are declared.

use std::fs;
use std::path::Path;

use crate::support::manual::{in_repository, read};

/// The modules that `file` declares, in its order.
fn folders(file: &str) -> Vec<String> {
    let text = read(file);
    let names = text.lines().filter_map(|line| {
        let name = line
            .trim_start_matches("pub ")
            .trim_start_matches("pub(crate) ")
            .strip_prefix("mod ")?;
        Some(name.trim_end_matches([';', '{', ' ']))
            .filter(|name| !["prelude", "internal"].contains(name))
    });
    names.map(str::to_owned).collect()
}

/// Each file's path and code, without its comments and its tests.
fn sources(folder: &Path) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()) {
        if path.is_dir() && !path.ends_with("tests") {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|kind| kind == "rs") && !path.ends_with("tests.rs") {
            let text = fs::read_to_string(&path).unwrap();
            let code = text
                .split("#[cfg(test)]\nmod tests {")
                .next()
                .unwrap()
                .lines();
            let code = code.filter(|line| !line.trim_start().starts_with("//"));
            found.push((path.display().to_string(), code.collect()));
        }
    }
    found
}

#[test]
fn a_folder_uses_only_those_above_it() {
    let mut faults = Vec::new();
    for (parent, file, path) in [
        ("src", "src/lib.rs", "crate"),
        ("src/source", "src/source/mod.rs", "source"),
    ] {
        let folders = folders(file);
        assert!(folders.len() >= 5, "{folders:?}");
        for (place, folder) in folders.iter().enumerate() {
            let later = folders[place + 1..]
                .iter()
                .map(|later| format!("{path}::{later}::"));
            // Any of these would hide a folder's name.
            let hiding = ["{", "*", "prelude", "internal"].map(|it| format!("{path}::{it}"));
            let banned = Vec::from_iter(later.chain(hiding));
            for (file, code) in sources(&in_repository(&format!("{parent}/{folder}"))) {
                let used = banned.iter().filter(|&words| code.contains(words));
                faults.extend(used.map(|words| format!("{file} has {words}")));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn the_manual_lists_the_folders_in_that_order() {
    let page = read("docs/architecture.md");
    let rows = page
        .lines()
        .skip_while(|line| *line != "| folder | holds |");
    let rows = rows.skip(2).take_while(|line| line.starts_with('|'));
    let listed: Vec<_> = rows.map(|row| row.split('`').nth(1).unwrap()).collect();
    assert_eq!(listed, folders("src/lib.rs"));
}
