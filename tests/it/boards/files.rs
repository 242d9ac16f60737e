//! A board in a user's own file.

use std::fs;

use lcdgen::board::Board;

use crate::command_line::lcdgen;
use crate::stand_ins::Machine;
use crate::support::manual::read;

fn example() -> String {
    read("examples/go-board.toml")
}

#[test]
fn a_file_as_windows_saves_it_gives_the_same_pins_and_is_found_beside_the_options() {
    let machine = Machine::bare();
    fs::create_dir(machine.path("lab")).unwrap();
    fs::write(machine.path("lab/options.toml"), "board = 'go.toml'").unwrap();
    let windows = format!("\u{feff}{}", example().replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [example().into_bytes(), windows.into_bytes(), utf16] {
        fs::write(machine.path("lab/go.toml"), bytes).unwrap();
        lcdgen(&machine, "emit hello --config lab/options.toml", 0);
        let pcf = machine.read("build/hello/hello.pcf");
        assert!(
            pcf.contains("set_frequency clk 25\n") && pcf.contains("lcd_d[3] 79\n"),
            "{pcf}"
        );
    }
}

#[test]
fn a_file_may_add_its_own_wiring_to_a_built_in_board() {
    let machine = Machine::bare();
    let file = "like = 'arty-a7-35'\n[[wiring]]\nname = 'mine'\nrs = 'JD1'\ne = 'JD2'\n\
                data = 'JC1 JC2 JC3 JC4'\nlow = 'DIM=JD3'";
    fs::write(machine.path("desk.toml"), file).unwrap();
    lcdgen(&machine, "emit hello --board desk.toml", 0);
    let xdc = machine.read("build/hello/hello.xdc");
    assert!(
        xdc.contains("D3 IOSTANDARD LVCMOS33} [get_ports lcd_e]"),
        "{xdc}"
    );
    assert!(
        xdc.contains("F4 IOSTANDARD LVCMOS33} [get_ports dim]"),
        "{xdc}"
    );
    assert!(
        machine
            .read("build/hello/build.tcl")
            .contains("xc7a35ticsg324-1L")
    );
    lcdgen(
        &machine,
        "emit hello --board desk.toml --wiring pmod-clp",
        0,
    );
}

#[test]
fn a_mistake_is_named_with_its_line() {
    let machine = Machine::bare();
    let path = machine.path("go.toml");
    for (right, wrong, message) in [
        ("title =", "titel =", "unknown field `titel`"),
        ("\"hx1k\"", "hx1k", "quoted"),
        ("25MHz", "25", "a rate is a number"),
        ("pin = \"15\", ", "", "the clock needs its `pin`"),
        (
            "\"15\"",
            "\"15 16\"",
            "there are 2 pins here, and must be 1",
        ),
        ("\"15\"", "\"!15\"", "only a button, a switch or an LED"),
        (
            "D4=60",
            "D4=53",
            "buttons and leds are both on package pin 53",
        ),
        ("D4=60", "D4=JA55", "`JA55` is neither a package pin"),
        ("D4=60", "D3=60", "two pins are called D3"),
        ("D4=60", "[x]=60", "`[x]` cannot label a pin"),
        ("\"ice40\"", "\"ecp5\"", "expected one of `xc7`"),
        ("\"hx1k\"", "\"--hx1k\"", "may hold only letters"),
        ("-VQ100", "]; exec z", "may hold only letters"),
        ("80 81", "80 8l", "`8l` is neither"),
        (
            "80 81",
            "80 65",
            "PMOD1 and PMOD10 are both on package pin 65",
        ),
        (
            "e = \"PMOD2",
            "e = \"PMOD1",
            "rs and e are both on package pin 65",
        ),
        (
            "e = \"PMOD2",
            "e = \"15",
            "clock and e are both on package pin 15",
        ),
        ("e = \"PMOD2", "e = \"PMOD5", "PMOD5 is ground"),
        (" PMOD8", "", "there are 3 pins here, and must be 4 or 8"),
        ("scl = \"PMOD3", "high = \"wire=PMOD9", "keyword"),
        ("scl = \"PMOD3", "high = \"clk=PMOD9", "already a port"),
        ("scl = \"PMOD3\"", "volts = 12", "write 5 or 3.3"),
        ("loader = \"ice40_generic", "like = \"arty", "no such board"),
    ] {
        let text = example();
        let line = text[..text.find(right).expect(right)].matches('\n').count() + 1;
        fs::write(&path, text.replacen(right, wrong, 1)).unwrap();
        let said = Board::named(path.to_str().unwrap())
            .expect_err(wrong)
            .to_string();
        assert!(
            said.contains(&format!("go.toml:{line}: ")) && said.contains(message),
            "{said}"
        );
    }
    let said = lcdgen(&machine, "sim hello --board go.toml", 2);
    assert!(said.contains("go.toml:4: there is no such board"), "{said}");
}

#[test]
fn a_damaged_file_is_refused_or_works() {
    let machine = Machine::bare();
    let path = machine.path("go.toml");
    let board = format!("--board={}", path.display());
    let (mut random, mut loaded) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..150 {
        let mut text: Vec<char> = example().chars().collect();
        let start = random.usize(..text.len() - 8);
        let damage = random.choice(["", "é", "!", "=", ":", "\n", "\\u001b", " 7 ", "\""]);
        text.splice(start..start + random.usize(..8), damage.unwrap().chars());
        fs::write(&path, String::from_iter(text)).unwrap();
        match lcdgen::designs::Design::new("hello", [&board]) {
            Ok(_) => loaded += 1,
            Err(error) => assert!(!error.to_string().contains('\x1b'), "{error:?}"),
        }
    }
    assert!((10..140).contains(&loaded), "{loaded}");
}
