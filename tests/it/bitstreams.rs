//! Finished bitstreams, run on the virtual board.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use lcdgen::flow::{self, Evidence, Report, Toolchain};

use crate::stand_ins::{Machine, Outcome};
use crate::support::rig::design;

/// What is done to each design while it runs.
fn scenario(name: &str) -> &'static str {
    match name {
        "hello" => "--for 130ms --at '60ms btn0=1' --at '61ms btn0=0'",
        "slot-machine" => "--for 1.2s --at '0.1s sw0=0' --at '1.1s sw1=0'",
        "alu" => "--for 200ms --at '50ms sw=5' --at '80ms btn1=1' --at '130ms btn1=0'",
        "terminal" => "--for 70ms --send sent.txt",
        _ => "--for 1.1s",
    }
}

/// Every change of each of the display's wires, with its time.
fn display_wires(vcd: &Path) -> BTreeMap<String, Vec<(String, String)>> {
    let text = fs::read_to_string(vcd).unwrap();
    let (mut names, mut changes, mut time) = (BTreeMap::new(), BTreeMap::<_, Vec<_>>::new(), "");
    for line in text.lines() {
        let (value, code) = match line.split(' ').collect::<Vec<_>>()[..] {
            ["$var", _, _, code, name, ..] if name.starts_with("lcd_") => {
                names.insert(code, name);
                continue;
            }
            [stamp] if stamp.starts_with('#') => {
                time = stamp;
                continue;
            }
            [bits, code] => (bits, code),
            _ => line.split_at(1),
        };
        if let Some(name) = names.get(code) {
            let changes = changes.entry(name.to_string()).or_default();
            changes.push((time.to_owned(), value.to_owned()));
        }
    }
    changes
}

/// Builds a ready-made design. Its bits must be proved, and must drive the display as its Rust does,
/// to the clock.
pub fn built_and_compared(command: &str) -> Report {
    let machine = Machine::bare();
    let project = design(command).project(Some("built")).unwrap();
    let folder = project.write(machine.path("")).unwrap();
    let report = flow::build(&folder, Toolchain::Open, &mut |_| {}).unwrap();
    assert_eq!(report.verified.bitstream, Evidence::Proved, "{command}");
    // Which of these it is depends on the time that ABC gets.
    let synthesis = &report.verified.synthesis;
    assert!(
        [Evidence::Proved, Evidence::Simulated].contains(synthesis),
        "{synthesis:?}"
    );

    fs::write(machine.path("sent.txt"), "Hi\r\nthere").unwrap();
    let scenario = scenario(command.split(' ').next().unwrap());
    let command = command.replace(
        "examples/",
        concat!(env!("CARGO_MANIFEST_DIR"), "/examples/"),
    );
    let [rust, bits] = [&command, "built.bit"].map(|subject| {
        let words =
            shlex::split(&format!("sim {subject} {scenario} --strict --vcd run.vcd")).unwrap();
        machine.lcdgen_with_real_tools().args(words).exits(0);
        display_wires(&machine.path("run.vcd"))
    });
    assert!(rust.values().any(|changes| changes.len() > 10), "{command}");
    assert!(rust == bits, "{command}: the bitstream's pins differ");
    report
}

#[test]
#[ignore = "needs the open toolchain"]
fn tristate_pins_read_the_busy_flag_as_the_rust_does() {
    let report = built_and_compared("hello --wiring pmod-clp --busy-flag --lcd-volts 3.3");
    assert_eq!(report.verified.synthesis, Evidence::Proved);
}

#[test]
#[ignore = "needs the open toolchain"]
fn a_user_s_registers_start_at_their_reset_values_and_a_latch_is_named() {
    let machine = Machine::bare();
    crate::command_line::lcdgen(&machine, "emit hello --wiring pmod-ja-jb", 0);
    fs::rename(
        machine.path("build/hello/hello.xdc"),
        machine.path("pins.xdc"),
    )
    .unwrap();
    let build = |letter: &str| {
        let source = format!(
            "module top(input clk, input [3:0] btn, output reg lcd_e, lcd_rs, output reg [7:0] lcd_d);
             reg [7:0] letter;
             {letter}
             reg [24:0] n;
             reg [7:0] slot;
             always @(posedge clk) begin
                 slot <= n[24:17] - 8'd40;
                 if (btn[1]) n <= 0; else if (slot != 4) n <= n + 1;
                 {{lcd_e, lcd_rs}} <= {{slot < 4 && n[16:15] == 1, slot == 3}};
                 case (slot) 0: lcd_d <= 'h38; 1: lcd_d <= 'h0C; 2: lcd_d <= 6; default: lcd_d <= letter; endcase
             end
             endmodule"
        );
        fs::write(machine.path("top.v"), source).unwrap();
        let mut build = machine.lcdgen_with_real_tools();
        build.args([
            "build",
            "--source=top.v",
            "--constraints=pins.xdc",
            "--board=arty-a7-35",
        ]);
        build
    };
    let counted = "always @(posedge clk or posedge btn[0]) \
                   if (btn[0]) letter <= \"i\"; else if (btn[2]) letter <= letter + 1;";
    let said = build(counted).exits(0);
    assert!(said.contains("bitstream proved, synthesis "), "{said}");
    let sim = ["sim", "build/top/top.bit", "--for=70ms", "--expect=i"];
    machine.lcdgen_with_real_tools().args(sim).exits(0);

    let said = build("always @* if (btn[0]) letter = btn;").exits(2);
    assert!(said.contains("top.v:3: `letter` needs a latch"), "{said}");
    assert!(!machine.path("build/top/top.bit").exists());
}

/// An emitted `screen` that shows four letters from a RAM of 1024 words, which a button can overwrite.
const RAM_READER: &str = r#"
module top(input clk, input [3:0] btn, output lcd_rs, lcd_e, output [3:0] lcd_d);
    wire clock;
    CLOCK
    reg [15:0] words [0:1023];
    initial $readmemh("words.mem", words);
    reg [9:0] address = 0;
    reg [15:0] word = 0;
    reg [31:0] text = 0;
    always @(posedge clock) begin
        if (btn[1]) words[{10{btn[2]}}] <= "ok";
        word <= words[address];
        if (address != 1023) {address, text} <= {address + 10'd1, text[15:0], word};
        else if (btn[3]) text[15:0] <= word;
    end
    screen display(.clk(clock), .rst(btn[0]), .text(text), .lcd_rs(lcd_rs), .lcd_e(lcd_e), .lcd_d(lcd_d));
endmodule
"#;

/// Builds it with this source of `clock`, and returns the last line.
fn built_ram_reader(machine: &Machine, clock: &str) -> String {
    crate::command_line::lcdgen(machine, "emit hello", 0);
    crate::command_line::lcdgen(machine, "emit screen --text {text:str4} --out .", 0);
    let filler = String::from_iter((0..1020).map(|it| format!("{:04x}\n", it * 59)));
    fs::write(
        machine.path("words.mem"),
        filler + "5241\n4d21\n0000\nffff\n",
    )
    .unwrap();
    fs::write(machine.path("top.v"), RAM_READER.replace("CLOCK", clock)).unwrap();
    let build = "build --source top.v screen.v words.mem --constraints build/hello/hello.xdc --board arty-a7-35";
    machine
        .lcdgen_with_real_tools()
        .args(build.split(' '))
        .exits(0)
}

#[test]
#[ignore = "needs the open toolchain"]
fn a_plain_memory_goes_into_block_ram_and_its_bitstream_shows_its_text() {
    let machine = Machine::bare();
    let said = built_ram_reader(&machine, "assign clock = clk;");
    assert!(
        said.contains("1 x 18 Kb of block RAM") && said.contains("bitstream proved"),
        "{said}"
    );
    for (presses, shown) in [("", "RAM!"), ("--at '1ms btn=14' --at '2ms btn=0'", "RAok")] {
        let sim = shlex::split(&format!(
            "sim build/top/top.bit --for 70ms {presses} --expect {shown}"
        ));
        machine.lcdgen_with_real_tools().args(sim.unwrap()).exits(0);
    }
}

#[test]
#[ignore = "needs the open toolchain"]
fn with_an_mmcm_that_design_is_still_proved() {
    let machine = Machine::bare();
    let mmcm = "wire feedback, made; BUFG buffer(.I(made), .O(clock));
        MMCME2_BASE #(.CLKIN1_PERIOD(10.0), .CLKFBOUT_MULT_F(10.0), .CLKOUT0_DIVIDE_F(12.5)) mmcm(
            .CLKIN1(clk), .CLKFBIN(feedback), .CLKFBOUT(feedback), .CLKOUT0(made), .RST(1'b0), .PWRDWN(1'b0));";
    let said = built_ram_reader(&machine, mmcm);
    assert!(
        said.contains("bitstream proved, synthesis simulated (taken on trust: an MMCM's"),
        "{said}"
    );
    let said = machine
        .lcdgen_with_real_tools()
        .args(["sim", "build/top/top.bit"])
        .exits(2);
    assert!(said.contains("cannot run the MMCM"), "{said}");
}
