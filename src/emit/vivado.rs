//! The Tcl scripts for Vivado, and the constraints that only Vivado reads.

use std::path::Path;

use super::Folder;
use super::asynchronous::false_paths;
use crate::hdl::Port;

pub(crate) const BUILD_SCRIPT: &str = "build.tcl";
pub(crate) const BITSTREAM_VARIABLE: &str = "LCDGEN_BITSTREAM";
/// `build.tcl` prints the worst setup slack, in nanoseconds, on a line that starts with this.
pub(crate) const SLACK_PREFIX: &str = "Setup slack in ns:";
/// In the work folder.
pub(crate) const UTILIZATION_REPORT: &str = "utilization.txt";

const VIVADO_ONLY_XDC: &str = "\
# These constraints stand apart because nextpnr does not take them.

# The voltage of the configuration bank.
set_property CFGBVS VCCO [current_design]
set_property CONFIG_VOLTAGE 3.3 [current_design]
";

/// Each file's name and text.
pub(super) fn files(folder: &Folder, asynchronous: &[Port]) -> [(String, String); 3] {
    let vivado_xdc = format!("{}.vivado.xdc", folder.top);
    let users = folder.users.as_ref();
    let xdc = users.map_or_else(
        || vec![folder.constraints_name()],
        |it| it.constraints.clone(),
    );
    let settings = format!(
        "\
cd [file dirname [file normalize [info script]]]
set top {top}
set part {part}
set sources {sources}
set constraints {constraints}
",
        top = tcl_word(&folder.top),
        part = folder.board.fpga.vendor_part,
        sources = tcl_list(&folder.sources),
        constraints = tcl_list(&[xdc, vec![vivado_xdc.clone()]].concat()),
    );
    [
        (
            vivado_xdc,
            VIVADO_ONLY_XDC.to_owned() + &false_paths(asynchronous),
        ),
        (BUILD_SCRIPT.to_owned(), build_script(folder, &settings)),
        ("project.tcl".to_owned(), project_script(folder, &settings)),
    ]
}

fn build_script(folder: &Folder, settings: &str) -> String {
    let work = tcl_word(&folder.work_name());
    let generics: String = (generics(folder).iter())
        .map(|generic| format!(" -generic {}", tcl_word(generic)))
        .collect();
    let (headers, memories) = headers_and_memories(folder);
    let memories = command("read_mem", memories);
    let folders = headers
        .iter()
        .filter_map(|it| Some(Path::new(it).parent()?.to_str()?.to_owned()));
    let includes = command(" -include_dirs", &folders.collect::<Vec<_>>());
    let includes = includes.trim_end();
    format!(
        r#"# Builds the bitstream:  vivado -mode batch -source {BUILD_SCRIPT}

{settings}set work {work}

# lcdgen names another file, and keeps the last bitstream until that one is whole.
set bitstream $top.bit
if {{[info exists ::env({BITSTREAM_VARIABLE})]}} {{ set bitstream $::env({BITSTREAM_VARIABLE}) }}
file delete $bitstream
file mkdir $work

foreach source $sources {{
    if {{[file extension $source] eq ".sv"}} {{
        read_verilog -sv [list $source]
    }} elseif {{[string match -nocase .vhd* [file extension $source]]}} {{
        read_vhdl -vhdl2008 [list $source]
    }} else {{
        read_verilog [list $source]
    }}
}}
{memories}read_xdc $constraints
synth_design -top $top -part $part{generics}{includes}
opt_design
place_design
route_design
report_utilization -file $work/{UTILIZATION_REPORT}
report_timing_summary -file $work/timing.txt

# Vivado would write a bitstream that fails timing. A design with no timed path has no slack.
set setup_slack [get_property -quiet SLACK [get_timing_paths -setup]]
set hold_slack [get_property -quiet SLACK [get_timing_paths -hold]]
puts "{SLACK_PREFIX} $setup_slack"
foreach slack [list $setup_slack $hold_slack] {{
    if {{$slack ne "" && $slack < 0}} {{
        error "ERROR: timing failed with a slack of $slack ns; see $work/timing.txt"
    }}
}}
write_bitstream -force $bitstream
"#
    )
}

fn project_script(folder: &Folder, settings: &str) -> String {
    let generics = match &generics(folder)[..] {
        [] => String::new(),
        generics => format!(
            "set_property generic {} [current_fileset]\n",
            tcl_list(generics)
        ),
    };
    let (headers, memories) = headers_and_memories(folder);
    let is_vhdl = |it: &String| {
        it.to_ascii_lowercase()
            .trim_end_matches('l')
            .ends_with(".vhd")
    };
    let standard = match folder.sources.iter().any(is_vhdl) {
        true => "set_property file_type {VHDL 2008} [get_files -filter {FILE_TYPE == VHDL}]\n",
        false => "",
    };
    let others = command("add_files -norecurse", &[headers, memories].concat());
    format!(
        r#"# Makes a project to open or hand in:  vivado -mode batch -source project.tcl
# The project holds copies of the files. One that exists is never overwritten.

{settings}
create_project $top ${{top}}_project -part $part
add_files -norecurse $sources
{others}add_files -norecurse -fileset constrs_1 $constraints
import_files
{standard}set_property top $top [current_fileset]
{generics}update_compile_order -fileset sources_1
"#
    )
}

fn headers_and_memories(folder: &Folder) -> (&[String], &[String]) {
    (folder.users.as_ref()).map_or((&[], &[]), |it| (&it.headers, &it.memories))
}

/// A line of `words` and a list, or nothing if that is empty.
fn command(words: &str, items: &[String]) -> String {
    match items {
        [] => String::new(),
        _ => format!("{words} {}\n", tcl_list(items)),
    }
}

/// Each parameter as `NAME=VALUE`.
fn generics(folder: &Folder) -> Vec<String> {
    let parameters = folder.users.iter().flat_map(|users| &users.parameters);
    parameters
        .map(|set| format!("{}={}", set.name, set.value))
        .collect()
}

fn tcl_list(items: &[String]) -> String {
    let words: Vec<String> = items.iter().map(|item| tcl_word(item)).collect();
    format!("[list {}]", words.join(" "))
}

/// One word that Tcl reads back as `text`. It is ASCII, since Vivado on Windows reads a script in
/// the local code page.
pub(super) fn tcl_word(text: &str) -> String {
    let escape = |unit: u16| match u8::try_from(unit).map(char::from) {
        Ok(c) if c.is_ascii_alphanumeric() || "_-./:".contains(c) => c.to_string(),
        Ok(c) if c.is_ascii_punctuation() || c == ' ' => format!("\\{c}"),
        _ => format!("\\u{unit:04x}"),
    };
    text.encode_utf16().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_name_is_only_ever_text() {
        assert_eq!(tcl_word("rtl/top_1.v"), "rtl/top_1.v");
        assert_eq!(
            tcl_word("[exec z]; $x\n{µ"),
            r"\[exec\ z\]\;\ \$x\u000a\{\u00b5"
        );
    }
}
