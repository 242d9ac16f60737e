//! A Quartus project: `TOP.qpf`, `TOP.qsf` and `TOP.sdc`.

use super::Folder;
use super::vivado::tcl_word;
use crate::board::{Board, Pinout};
use crate::hdl::{Port, PortDirection, Role};

const SETTINGS: &str = r#"
# Every register starts at its initial value, which is all the reset that a design needs.
set_global_assignment -name ALLOW_POWER_UP_DONT_CARE OFF

# The older families would drive unused pins low, against the board's other chips.
set_global_assignment -name RESERVE_ALL_UNUSED_PINS "AS INPUT TRI-STATED"
set_global_assignment -name RESERVE_ALL_UNUSED_PINS_WEAK_PULLUP "AS INPUT TRI-STATED"

# For openFPGALoader.
set_global_assignment -name GENERATE_SVF_FILE ON
"#;

const MAX_10_SETTINGS: &str = r#"
# In its usual mode a MAX 10 cannot give a memory its initial contents.
set_global_assignment -name INTERNAL_FLASH_UPDATE_MODE "SINGLE IMAGE WITH ERAM"
"#;

/// The module, and the file, that give a design the MAX II's own clock.
pub(super) fn wrapper_name(top: &str) -> String {
    format!("{top}_board")
}

pub(super) fn project(top: &str) -> String {
    format!("# Build it with:  quartus_sh --flow compile {top}\n\nPROJECT_REVISION = \"{top}\"\n")
}

/// All of `TOP.qsf` that comes before the pins.
pub(super) fn settings(folder: &Folder, pins: &Pinout) -> String {
    let (top, fpga) = (&folder.top, &folder.board.fpga);
    let wrapper = pins.port(Role::Clock).is_none().then(|| wrapper_name(top));
    let mut settings = vec![
        ("FAMILY", format!("\"{}\"", fpga.device)),
        ("DEVICE", fpga.vendor_part.clone()),
        ("TOP_LEVEL_ENTITY", wrapper.as_ref().unwrap_or(top).clone()),
        ("PROJECT_OUTPUT_DIRECTORY", folder.work_name()),
        ("SDC_FILE", format!("{top}.sdc")),
    ];
    let sources = (folder.sources.iter().cloned()).chain(wrapper.map(|name| name + ".v"));
    settings.extend(sources.map(|source| ("VERILOG_FILE", tcl_word(&source))));

    let line = |(name, value)| format!("set_global_assignment -name {name} {value}\n");
    let for_family = if fpga.is_intel("MAX10") {
        MAX_10_SETTINGS
    } else {
        ""
    };
    format!(
        "\n{}{SETTINGS}{for_family}",
        String::from_iter(settings.into_iter().map(line))
    )
}

/// `TOP.sdc`. The ports need no timing: each input is synchronised, and the display's pins change
/// a microsecond apart.
pub(super) fn timing(board: &Board, pins: &Pinout) -> String {
    let source = match pins.port(Role::Clock) {
        Some(clock) => format!("get_ports {}", clock.name),
        None => "get_pins {oscillator|osc}".to_owned(),
    };
    let period = board.period_ns();
    // Quartus has no figures of uncertainty for these two, and warns if it is asked.
    let is_old = board.fpga.is_max_ii() || board.fpga.is_intel("CycloneII");
    let uncertainty = if is_old {
        ""
    } else {
        "derive_clock_uncertainty\n"
    };
    format!("\ncreate_clock -name clk -period {period} [{source}]\n{uncertainty}")
}

/// The design with its clock from the oscillator of the MAX II's flash block.
pub(super) fn wrapper(top: &str, ports: &[Port]) -> String {
    let is_clock = |port: &&Port| port.direction == PortDirection::Clock;
    let clock = ports.iter().find(is_clock).map_or("clk", |port| &port.name);
    let declarations = ports.iter().filter(|port| !is_clock(port)).map(|port| {
        let range = (port.width > 1).then(|| format!("[{}:0] ", port.width - 1));
        format!(
            "    {} wire {}{}",
            port.direction.keyword(),
            range.unwrap_or_default(),
            port.name
        )
    });
    let connections = ports
        .iter()
        .map(|port| format!("        .{0}({0})", port.name));
    format!(
        "
module {} (
{}
);
    wire {clock};

    // The flash itself stays idle.
    maxii_ufm #(.address_width(9), .osc_sim_setting(180000)) oscillator (
        .oscena(1'b1), .osc({clock}),
        .arclk(1'b0), .ardin(1'b0), .arshft(1'b0), .drclk(1'b0), .drshft(1'b0)
    );

    {top} core (
{}
    );
endmodule
",
        wrapper_name(top),
        Vec::from_iter(declarations).join(",\n"),
        Vec::from_iter(connections).join(",\n"),
    )
}
