//! Every built-in board: its controls on the bench, its refusals and its wiring guide.

mod constraints;
mod files;

use lcdgen::board::Board;
use lcdgen::designs::Design;

use crate::command_line::lcdgen;
use crate::stand_ins::Machine;
use crate::support::evidence::evidence;
use crate::support::manual::read;
use crate::support::rig::{Rig, bench, design, ms};
use crate::support::session::Session;

/// Each board with each of its wirings, as options.
fn every_wiring() -> Vec<String> {
    let machine = Machine::bare();
    let mut options = Vec::new();
    for board in Board::built_in() {
        let description = lcdgen(&machine, &format!("boards {board}"), 0);
        let lines = description
            .lines()
            .skip_while(|line| !line.starts_with("Wirings"));
        for line in lines.skip(1).take_while(|line| !line.is_empty()) {
            let wiring = line.split_whitespace().next().unwrap();
            options.push(format!("--board {board} --wiring {wiring}"));
        }
    }
    assert!(options.len() > 36, "{options:?}");
    options
}

fn refusal(command: &str) -> String {
    let words = shlex::split(command).unwrap();
    let refused = Design::new(&words[0], &words[1..]).err();
    refused.expect(command).to_string()
}

#[test]
fn hello_shows_on_every_board_with_every_wiring() {
    for options in every_wiring() {
        let mut bench = bench(&format!("hello --clock 100kHz {options}"));
        assert_eq!(
            bench.rows_at(ms(70)),
            ["Hello World!", "Using FPGA"],
            "{options}"
        );
        bench.assert_clean(&options);
    }
}

#[test]
fn each_board_gives_its_own_clock() {
    let rates = Board::built_in().into_iter().map(|board| {
        assert_eq!(
            design(&format!("hello --board {board}")).lcd.clock,
            board.clock()
        );
        board.clock().hz() as f64 / 1e6
    });
    let megahertz = [
        100., 100., 100., 100., 12., 12., 27., 50., 50., 50., 50., 5.5,
    ];
    assert_eq!(Vec::from_iter(rates), megahertz);
}

#[test]
fn every_file_in_boards_is_built_in_and_in_the_manual() {
    let folder = std::fs::read_dir(crate::support::manual::in_repository("boards")).unwrap();
    assert_eq!(folder.count(), Board::built_in().len());
    for board in Board::built_in() {
        assert!(
            read("docs/boards.md").contains(&format!("`{board}`")),
            "{board}"
        );
    }
}

#[test]
fn a_button_starts_released_and_restarts_the_display_at_its_own_level() {
    for (board, button, pressed) in [
        ("basys3", "BTNC", 1),
        ("de10-lite", "key0", 0),
        ("icebreaker", "BTN_N", 0),
        ("tang-nano-9k", "btn0", 0),
        ("spartan3e-starter", "south", 1),
        ("mdn-b2", "reset", 0),
        ("de10-lite --pin btn0=JP1.9", "btn0", 0),
        ("basys3 --pin btn0=JB1", "btn0", 1),
        ("nexys-a7-100 --pin btn0=CPU_RESET", "btn0", 0),
    ] {
        let mut bench = bench(&format!("hello --clock 100kHz --board {board}"));
        assert_eq!(bench.rows_at(ms(70))[0], "Hello World!", "{board}");
        bench.set_at(ms(70), button, pressed).unwrap();
        bench.set_at(ms(200), button, 1 - pressed).unwrap();
        bench.run_until(ms(200)).unwrap();
        assert!(bench.words_since(ms(70)).is_empty(), "{board}");
        bench.run_until(ms(280)).unwrap();
        assert!(bench.words_since(ms(200)).contains(&0x148), "{board}");
    }
}

#[test]
fn leds_light_at_their_own_level() {
    for (board, leds) in [("icestick", 0b0011), ("tang-nano-9k", 0b1100)] {
        let mut bench = bench(&format!("self-test --clock 1MHz --board {board}"));
        bench.run_until(ms(100)).unwrap();
        assert_eq!(bench.output("led"), Some(leds), "{board}");
    }
}

#[test]
fn a_board_s_own_display_is_switched_on_and_its_flash_off() {
    for (board, pins) in [
        ("de2", &["lcd_on", "lcd_blon"][..]),
        ("de2-115 --bus 4", &["lcd_on", "lcd_blon"]),
        ("spartan3e-starter", &["sf_ce0"]),
    ] {
        let bench = bench(&format!("hello --board {board}"));
        assert_eq!(bench.output("lcd_rw"), Some(0), "{board}");
        assert!(
            pins.iter().all(|pin| bench.output(pin) == Some(1)),
            "{board}"
        );
    }
}

/// `alu` with the options that its refusal gives, if it is refused.
fn alu_on(board: &str) -> String {
    let command = format!("alu --clock 200kHz --board {board}");
    let words = shlex::split(&command).unwrap();
    let advice = Design::new("alu", &words[1..])
        .err()
        .map(|it| it.to_string());
    command + advice.as_ref().map_or("", |it| it.lines().nth(1).unwrap())
}

#[test]
fn the_pins_that_a_refusal_offers_make_the_design_work() {
    let said = refusal("alu --board de10-lite");
    assert!(
        said.contains("4 buttons (it has 2)") && said.contains("ground"),
        "{said}"
    );
    // The level of BTN2, which shifts the switches into B, while it is pressed.
    for (board, pressed) in [
        ("icestick", 0),
        ("icebreaker", 1),
        ("de10-lite", 0),
        ("basys3", 1),
    ] {
        let mut bench = bench(&alu_on(board));
        bench.set_at(ms(100), "sw", 7).unwrap();
        bench.set_at(ms(120), "btn2", pressed).unwrap();
        assert_eq!(bench.rows_at(ms(250))[0], "0 + 7", "{board}");
    }
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn the_verilog_has_the_same_inverters_and_held_pins() {
    evidence("self-test --clock 100kHz --board de2", |bench| {
        bench.set_at(ms(100), "key0", 0).unwrap();
        bench.set_at(ms(110), "key0", 1).unwrap();
        bench.run_until(ms(200)).unwrap();
    });
}

#[test]
fn harmful_or_impossible_wishes_are_refused_on_every_board() {
    for board in Board::built_in() {
        let said = refusal(&format!("hello --board {board} --busy-flag"));
        assert!(said.contains("puts 5 V on the FPGA"), "{said}");
    }
    for (command, message) in [
        (
            "hello --board de2 --busy-flag --lcd-volts 3.3",
            "the de2's own is a 5 V one",
        ),
        (
            "hello --board de2 --pin lcd_e=L4",
            "lcd_e and lcd_on are both on",
        ),
        (
            "hello --board icestick --pin lcd_e=21",
            "clk and lcd_e are both on",
        ),
        (
            "hello --board icebreaker --pin lcd_e=P2.9",
            "btn[1] and lcd_e are both on",
        ),
        (
            "host --board icebreaker --bus 8",
            "data[0] and lcd_d[0] are both on",
        ),
        (
            "hello --board de10-lite --pin lcd_e=jp1.11",
            "JP1.11 is the 5 V supply",
        ),
        (
            "hello --board icestick --pin lcd_e=JA1",
            "the icestick has no pin `JA1`",
        ),
        (
            "hello --board icestick --pin btn1=J1.3",
            "give btn0 a pin too",
        ),
        ("hello --board de2 --wiring pmod-ja", "choose from on-board"),
        ("hello --board mdn-b2 --bus 4", "no wiring with 4 data pins"),
        ("terminal --board de10-lite", "--pin uart_rx=JP1."),
        (
            "slot-machine --board examples/go-board.toml",
            "Too few are spare",
        ),
    ] {
        assert!(refusal(command).contains(message), "{}", refusal(command));
    }
}

#[test]
fn wiring_draws_the_board_s_own_connector_and_gives_the_advice_that_applies() {
    let machine = Machine::bare();
    for (options, said, unsaid) in [
        (
            "",
            &[
                "3.5 V",
                "74HCT",
                "negative",
                "JP1",
                "DONE",
                "4 D5   3 D4   2 E    1 RS",
            ][..],
            "JB",
        ),
        ("--wiring pmod-clp", &["Revision A needs 5 V"], "multimeter"),
        ("--lcd-volts 3.3", &["negative"], "74HCT"),
        (
            "--board icestick --bus i2c",
            &["pulls SDA and SCL up", "4 SDA   3 SCL"],
            "74HCT",
        ),
        (
            "--board de2 --bus i2c --lcd-volts 3.3",
            &["JP1.3"],
            "pulls SDA",
        ),
        ("--board de2 --size 40x4", &["lcd_e2"], "nothing to wire"),
        (
            "--board de10-lite",
            &["|  5 D6    6 D7", "| 11 5V   12 GND"],
            "DONE",
        ),
        (
            "--board de2",
            &["nothing to wire", "LCD_ON (FPGA pin L4) at 1"],
            "4.7 kΩ",
        ),
    ] {
        let guide = lcdgen(&machine, &format!("wiring {options}"), 0);
        assert!(said.iter().all(|words| guide.contains(words)), "{guide}");
        assert!(!guide.contains(unsaid), "{guide}");
    }
}

#[test]
fn play_has_the_board_s_own_buttons() {
    let mut session = Session::start("play alu --board de2-115 --clock 1MHz");
    session.see("[d] KEY1 ○   [f] KEY0 ○");
    session.see("│0 + 0           │");
    session.type_in("3D");
    session.see("[d] KEY1 ●   [f] KEY0 ○");
    session.see("│7 + 0           │");
}

#[test]
#[ignore = "needs yosys"]
fn play_reaches_all_of_a_de2_s_switches() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("lamps.v");
    let lamps = "module lamps (input CLOCK_50, input [17:0] SW, output reg [17:0] LEDR,
        output LCD_EN, output LCD_RS, output [7:0] LCD_DATA);
        assign {LCD_EN, LCD_RS, LCD_DATA} = 0;
        always @(posedge CLOCK_50) LEDR <= SW;
    endmodule";
    std::fs::write(&source, lamps).unwrap();
    let mut session = Session::start(&format!("play --board de2 --source {source:?}"));
    session.see("[l] SW17 down");
    for (bit, key) in "0123456789zxcvbnml".chars().enumerate() {
        session.type_in(&key.to_string());
        session.see(&format!("[{key}] SW{bit} up"));
        session.see(&format!("LEDR{bit} ●"));
    }
}
