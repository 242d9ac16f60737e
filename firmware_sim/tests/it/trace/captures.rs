//! Recordings of real displays, from `display/hd44780` in the sigrok project's sigrok-dumps.
//! `LCDGEN_CORPUS` names a folder that has them in `captures/`.

use std::io::Write;
use std::path::Path;

use super::check;
use crate::sender::{rules, trimmed};

#[test]
fn real_recordings_give_their_screens_and_no_violation() {
    let Some(corpus) = std::env::var_os("LCDGEN_CORPUS") else {
        // Written past the test harness, which would hide it.
        writeln!(
            std::io::stderr(),
            "LCDGEN_CORPUS is unset: the real recordings were not checked"
        )
        .unwrap();
        return;
    };
    for (name, first_row, warnings) in [
        ("blink", "hello, world!", &["busy"][..]),
        ("cursor", "hello, world!", &["busy"]),
        ("power", "", &["display-off", "busy"]),
        ("shiftcursor", "Hello, World?", &["busy"]),
        ("customcharacter", "I ₀ Arduino! ₁", &["busy"]),
        ("reset-init-hello", "Hello LCD", &["invalid-address"]),
    ] {
        let path = Path::new(&corpus).join(format!("captures/{name}.sr"));
        let report = check(std::fs::read(path).unwrap());
        assert_eq!(trimmed(&report.screen)[0], first_row, "{name}");
        assert_eq!(report.violations, [], "{name}");
        assert_eq!(rules(&report.warnings), warnings, "{name}");
    }
}
