//! The core description that FuseSoC reads, `TOP.core`.

use rust_hdl_bsp_arty::Board;

/// FuseSoC wants this as the file's first word.
pub(super) const PREAMBLE: &str = "CAPI=2:";

/// The text after the first line. `top` is an identifier, quoted since YAML would read `on` as true.
pub(super) fn description(top: &str, board: Option<Board>) -> String {
    let (constraints, synth_target) = board.map(|board| for_board(top, board)).unwrap_or_default();
    format!(
        r#"
name: "::{top}:0"
description: "Drives an HD44780 character LCD"

filesets:
  rtl:
    files: ["{top}.v"]
    file_type: verilogSource
{constraints}
targets:
  default:
    filesets: [rtl]
  lint:
    filesets: [rtl]
    toplevel: "{top}"
    flow: lint
    flow_options:
      tool: verilator
      verilator_options: [-Wall, -Wno-DECLFILENAME]
{synth_target}"#
    )
}

/// The fileset and the target of a design that has pins.
fn for_board(top: &str, board: Board) -> (String, String) {
    let constraints = format!(
        r#"  constraints:
    files: ["{top}.xdc", "{top}.vivado.xdc"]
    file_type: xdc
"#
    );
    let target = format!(
        r#"  synth:
    filesets: [rtl, constraints]
    toplevel: "{top}"
    flow: vivado
    flow_options:
      part: {}
"#,
        board.vivado_part()
    );
    (constraints, target)
}
