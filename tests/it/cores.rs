//! The cores in someone else's design: their instantiation templates, and another maker's FPGA.

use std::fs;

use lcdgen::designs::Design;
use lcdgen::emit::Project;

use crate::command_line::lcdgen;
use crate::stand_ins::Machine;
use crate::support::catalogue::designs;
use crate::support::replay::run;
use crate::verilog::assert_compiles;

/// Names that Verilog takes and VHDL does not, a pair that it cannot tell apart, and the label's.
const AWKWARD_FIELDS: &str = "{in:u4}{_a:u1}{b_:u1}{c__d:u1}{x:u1}{X:u1}{u_dut:u1}{std_logic:u1}";

/// Every core, then one with a tristate bus and one with every kind of field.
fn cores() -> Vec<Design> {
    let listed = designs().into_iter().filter(|design| design.is_core);
    let mut cores: Vec<_> = listed
        .map(|core| Design::new(&core.name, core.required()))
        .collect();
    cores.push(Design::new(
        "lcd-stream",
        ["--busy-flag", "--lcd-volts=3.3"],
    ));
    let forms = "--text={n:i8}{m:A|B}{v:u8:bar2}{c:char}";
    cores.push(Design::new("screen", ["--text", AWKWARD_FIELDS, forms]));
    cores.into_iter().map(Result::unwrap).collect()
}

fn emitted(core: &Design) -> Machine {
    let machine = Machine::bare();
    core.project(Some("dut"))
        .unwrap()
        .write(machine.path(""))
        .unwrap();
    machine
}

#[test]
#[ignore = "needs iverilog"]
fn the_verilog_template_connects_every_port() {
    for core in cores() {
        let machine = emitted(&core);
        let wires = (core.top.ports().iter())
            .map(|port| format!("wire [{}:0] {};\n", port.width - 1, port.name));
        let user = format!(
            "module user;\n{}`include \"dut.veo\"\nendmodule\n",
            wires.collect::<String>()
        );
        fs::write(machine.path("user.v"), user).unwrap();
        assert_compiles(
            &machine.path(""),
            &["-Wimplicit", "-Wportbind", "user.v", "dut.v"],
        );
        assert_eq!(
            machine.read("dut.veo").matches("\n    .").count(),
            core.top.ports().len()
        );
    }
}

#[test]
#[ignore = "needs yosys"]
fn a_core_has_no_vendor_primitive_and_synthesises_for_ice40() {
    // No cell library is loaded yet, so `hierarchy -check` fails on any module from outside.
    let script = "read_verilog dut.v; hierarchy -check -top dut; synth_ice40 -top dut; \
                  check -assert; select -assert-min 10 t:SB_LUT4";
    for core in cores() {
        let machine = emitted(&core);
        run(
            &machine.path(""),
            lcdgen::internal::Tool::Yosys
                .find()
                .unwrap()
                .command()
                .args(["-q", "-p", script]),
        );
    }
}

#[test]
fn the_vhdl_template_escapes_the_names_that_vhdl_cannot_take() {
    let vho = emitted(&cores().pop().unwrap()).read("dut.vho");
    for name in ["in", "_a", "b_", "c__d", "x", "X", "std_logic"] {
        assert!(
            vho.contains(&format!(" \\{name}\\ : in std_logic")),
            "{vho}"
        );
        assert!(
            vho.contains(&format!(" \\{name}\\ => \\{name}\\,")),
            "{vho}"
        );
    }
    for line in [
        "component dut\n",
        " n : in std_logic_vector(7 downto 0);",
        " lcd_e : out std_logic;",
        " lcd_d : out std_logic_vector(3 downto 0) ",
        "\nuu_dut : dut\n",
        " lcd_d => lcd_d\n    );",
    ] {
        assert!(vho.contains(line), "{line}\n{vho}");
    }
}

#[test]
fn templates_come_with_a_core_and_go_when_its_name_gets_pins() {
    let machine = Machine::bare();
    let has_templates = || ["dut.veo", "dut.vho"].map(|name| machine.path(name).exists());
    lcdgen(
        &machine,
        "emit lcd-module --clock 12MHz --top dut --out .",
        0,
    );
    assert_eq!(has_templates(), [true; 2]);
    lcdgen(&machine, "emit hello --top dut --out .", 0);
    assert_eq!(has_templates(), [false; 2]);
}

#[test]
fn a_user_s_top_is_for_the_board_only_with_pins_and_the_board_s_clock() {
    for (command, files) in [
        ("hello", [true, false]),
        ("hello --clock 12MHz", [false, false]),
        ("lcd-stream", [false, true]),
    ] {
        let (design, machine) = (crate::support::rig::design(command), Machine::bare());
        let project = Project::new("mine", &design.top, &design.lcd).unwrap();
        project.write(machine.path("")).unwrap();
        let written = ["mine.xdc", "mine.veo"].map(|name| machine.path(name).exists());
        assert_eq!(written, files, "{command}");
    }
}
