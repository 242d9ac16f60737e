//! The designs as `lcdgen list` gives them, so that a new one is tested without being named.

use crate::stand_ins::{Machine, Outcome};

pub struct Listed {
    pub name: String,
    pub is_core: bool,
    /// Those beyond the options of every design, without their dashes.
    pub options: Vec<String>,
}

impl Listed {
    /// The option that it cannot do without, if any.
    pub fn required(&self) -> Vec<String> {
        match &*self.name {
            "screen" => vec!["--text={n:u8}".to_owned()],
            "script" => vec![format!(
                "--script={}/examples/blink.script",
                env!("CARGO_MANIFEST_DIR")
            )],
            _ => Vec::new(),
        }
    }
}

pub fn designs() -> Vec<Listed> {
    let list = Machine::bare().lcdgen().arg("list").exits(0);
    let lines: Vec<&str> = list.lines().collect();
    assert!(lines.len() >= 20, "{list}");
    let designs = lines.chunks(2).map(|entry| Listed {
        name: entry[0].split(' ').next().unwrap().to_owned(),
        is_core: entry[0].contains("a core"),
        options: entry[1].split(" --").skip(1).map(str::to_owned).collect(),
    });
    designs.collect()
}
