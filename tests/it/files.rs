//! Scripts, HEX messages and `lcdgen.toml`, as people really save them.

use std::fs;

use crate::command_line::lcdgen;
use crate::stand_ins::Machine;

const SCRIPT: &str =
    "// a comment\n00c0 /* two\nlines */ 01_4f\n\"k °\" // text\nwait 1ms\n@5 014b\n";
const BYTES: &str = ":04000000486921002a\n:00000001ff\n";
const QUARTUS: &str = ":020000004800b6\n:02000100690094\n:020002002100db\n:02000300ff00fc\n:02000400780082\n:00000001ff\n";
const CONFIG: &str = "size = \"8x2\"\nbus = 8\nlcd-volts = 3.3\nbusy_flag = true\nwiring = \"pmod-clp\"\ntext = [\"21°C\", \"-x\"]\nout = \"elsewhere\"\n";

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let (crlf, marked) = (text.replace('\n', "\r\n"), format!("\u{feff}{text}"));
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        format!("\n\n{}", text.replace('\n', " \t\n\n")).into(),
        utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        text.chars().map(|latin_1| latin_1 as u8).collect(),
        crlf.into(),
        marked.into(),
    ]
}

fn assert_shows(name: &str, texts: &[&str], command: &str, shown: &str) {
    let machine = Machine::bare();
    for bytes in texts.iter().flat_map(|text| saved_forms(text)) {
        fs::write(machine.path(name), &bytes).unwrap();
        let said = lcdgen(&machine, command, 0);
        assert!(said.contains(shown), "{}\n{said}", bytes.escape_ascii());
    }
}

#[test]
fn a_script_reads_the_same_in_every_form() {
    let capitals = SCRIPT.to_uppercase().replace("\"K", "\"k");
    assert_shows(
        "s",
        &[SCRIPT, &capitals],
        "sim script --script s",
        "│Ok °K           │",
    );
}

#[test]
fn a_message_reads_the_same_in_every_form_by_bytes_or_by_words() {
    let texts = [
        BYTES,
        &BYTES.to_uppercase(),
        QUARTUS,
        &QUARTUS.to_uppercase(),
    ];
    assert_shows(
        "m.hex",
        &texts,
        "sim host --message m.hex",
        "│Hi!             │",
    );
}

#[test]
fn the_options_file_reads_the_same_in_every_form() {
    assert_shows(
        "lcdgen.toml",
        &[CONFIG],
        "sim hello",
        "│21°C    │\n│-x      │",
    );
}

#[test]
fn awkward_bytes_show_as_their_author_meant() {
    let (script, send, message) = ("script --script", "terminal --send", "host --message");
    let cases: [(_, &[u8], _); 6] = [
        (script, b"\"5\xb5s\"", "5µs"),
        (script, b"\x9321\xb0C\x94", "21°C"),
        (send, b"\xef\xbb\xbfHello\r\n", "Hello"),
        (send, b"\xff\xfeH\0i\0", "Hi"),
        (
            message,
            b":020000000048B6\n:02000100006994\n:00000001FF",
            "Hi",
        ),
        (
            message,
            b":04000000004800694B\n:020004000021D9\n:00000001FF",
            "Hi!",
        ),
    ];
    let machine = Machine::bare();
    for (command, bytes, shown) in cases {
        fs::write(machine.path("f"), bytes).unwrap();
        let command = format!("sim {command} f --clock 2MHz --for 0.1s --expect {shown}");
        lcdgen(&machine, &command, 0);
    }
}

#[test]
fn whatever_can_be_given_as_text_can_be_expected() {
    let machine = Machine::bare();
    for (options, text) in [
        ("--charset a02", "ПРИВЕТ"),
        ("", "カタカナ"),
        ("", "5μs"),
        ("--glyph ♥=00,0a,1f,1f,0e,04,00,00", "I♥\u{fe0f}"),
    ] {
        let command = format!("sim hello --clock 1MHz {options} --text {text} --expect");
        lcdgen(&machine, &format!("{command} {text}"), 0);
        let backwards: String = text.chars().rev().collect();
        lcdgen(&machine, &format!("{command} {backwards}"), 1);
    }
}

#[test]
fn flags_win_and_paths_are_relative_to_the_file() {
    let machine = Machine::bare();
    fs::create_dir(machine.path("lab")).unwrap();
    fs::write(machine.path("lab/a.toml"), CONFIG).unwrap();
    let said = lcdgen(
        &machine,
        "sim hello --config lab/a.toml --size 16x1 --text mine",
        0,
    );
    assert!(said.contains("┐\n│mine            │\n└"), "{said}");

    lcdgen(&machine, "emit hello --config lab/a.toml", 0);
    assert!(
        machine
            .read("lab/elsewhere/hello.v")
            .starts_with("// lcdgen emit hello --wiring pmod-clp --size 8x2")
    );
    assert!(lcdgen(&machine, "wiring --config lab/a.toml", 0).contains("pmod-clp"));
}

#[test]
fn a_mistake_is_named_with_its_file_and_line() {
    let (script, message, config) = (
        "sim script --script f",
        "sim host --message f",
        "sim hello --config f",
    );
    let cases = [
        (
            script,
            "0001\r\n\r\n01g8",
            "f:3: `01g8` is not a hexadecimal word",
        ),
        (script, "0200", "f:1: `0200` is more than 1FF"),
        (
            script,
            "1\n0038",
            "f:2: 0038 would switch the display to 8 bits",
        ),
        (
            "sim script --script f --bus 8",
            "0028",
            "f:1: 0028 would switch the display to 4 bits",
        ),
        (script, "\n\"open", "f:2: this text has no closing quote"),
        (script, "\"a~\"", "f:1: in the text, column 2: `~`"),
        (script, "wait soon", "f:1: `soon`: a time is"),
        (script, "1 /* 2", "f:1: this comment has no closing"),
        (script, "1 / 2", "f:1: `/` is not"),
        (script, "1 @7 2", "f:1: `@7` would leave a gap"),
        (script, "// nothing", "f: it holds no words"),
        (
            script,
            &"0141\n".repeat(4097),
            "f:4097: a script has at most 4096",
        ),
        (script, &" ".repeat(1_000_001), "f: it is larger than 1 MB"),
        (script, "\u{7f}ELF\0\0\0", "f: it is not a text file"),
        (
            message,
            "\n:0400000048692100ab\n",
            "f:2: the checksum is AB, but the record's bytes need",
        ),
        (
            message,
            ":040000004869210é\n",
            "f:1: not an Intel HEX record",
        ),
        (
            message,
            BYTES.lines().next().unwrap(),
            "f:1: the end record",
        ),
        (
            message,
            &BYTES.replacen('\n', "\n:0100020048b5\n", 1),
            "f:2: address 0002 is written twice",
        ),
        (
            message,
            ":030000000048694C\n:00000001FF",
            "f: the message is empty",
        ),
        (
            config,
            "\nsise = \"8x2\"",
            "f:2: `sise`: there is no such option",
        ),
        (config, "size = \"9x9\"", "f:1: `size`: choose from 16x2"),
        (
            config,
            "\n\nclock = \"1Hz\"",
            "f:3: `clock`: 1 Hz: the clock must be",
        ),
        (
            config,
            "busy-flag = 1",
            "f:1: `busy-flag`: write true or false",
        ),
        (
            config,
            "\nwiring = \"zz\"",
            "f:2: `wiring` `zz`: the arty-a7-100 has no",
        ),
        (config, "bus = [4, 8]", "f:1: `bus`: it takes one value"),
        (config, "bus = 4\nsize = 8x2", "f:2: "),
    ];
    let machine = Machine::bare();
    for (command, text, expected) in cases {
        fs::write(machine.path("f"), text).unwrap();
        let said = lcdgen(&machine, command, 2);
        assert!(
            said.starts_with(&format!("error: {expected}")),
            "{expected}\n{said}"
        );
    }
}
