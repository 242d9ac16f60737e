//! `lcdgen build` and `lcdgen program`, from the command line to the JTAG port.

use std::fs;

use lcdgen::internal::{Bitstream, RealDisk};

use crate::open_flow::{bits_assembled, bits_read_back};
use crate::programmer::{payload, write_bit_file};
use crate::stand_ins::{AWKWARD_FOLDER, IDCODE_35T, IDCODE_100T, JtagPort, Machine, Outcome};

#[test]
#[ignore = "needs the open toolchain"]
fn hello_builds_for_the_35t_and_reads_back_as_it_was_assembled() {
    let machine = Machine::bare();
    let build = [
        "build",
        "hello",
        "--board",
        "arty-a7-35",
        "--out",
        AWKWARD_FOLDER,
    ];
    let said = machine.lcdgen_with_real_tools().args(build).exits(0);

    let out = machine.path(AWKWARD_FOLDER);
    let assembled = bits_assembled(&out.join("hello.work"));
    assert!(assembled.len() > 1000);
    assert_eq!(
        bits_read_back(&out.join("hello.bit"), "xc7a35tcsg324-1"),
        assembled
    );

    let report: serde_json::Value =
        serde_json::from_slice(&fs::read(out.join("hello.report.json")).unwrap()).unwrap();
    let (luts, flip_flops) = (&report["area"]["luts"], &report["area"]["flip_flops"]);
    assert!(
        said.contains(&format!("{luts} LUTs, {flip_flops} flip-flops, Fmax ")),
        "{said}"
    );
    assert!(report["fmax_mhz"].as_f64().unwrap() >= 100.0);
    assert!(report["versions"]["yosys"].is_string());
}

#[test]
#[ignore = "needs the open toolchain and openFPGALoader"]
fn programming_hello_builds_it_and_the_100t_receives_exactly_the_payload() {
    let (machine, port) = (Machine::bare(), JtagPort::with_idcode(IDCODE_100T));
    machine
        .lcdgen_with_real_tools()
        .args(["program", "hello", "--"])
        .args(port.loader_arguments())
        .exits(0);
    let bitstream = Bitstream::read(&RealDisk, &machine.path("build/hello/hello.bit")).unwrap();
    assert_eq!(bitstream.part, "xc7a100tcsg324-1");
    assert!(port.chip().configuration.bytes == bitstream.payload());
}

#[test]
#[ignore = "needs openFPGALoader"]
fn a_file_s_name_never_decides_where_it_goes() {
    let (machine, port) = (Machine::bare(), JtagPort::with_idcode(IDCODE_35T));
    let name = "my.svf [exec z].BIT";
    write_bit_file(&machine.path(name));
    machine
        .lcdgen_with_real_tools()
        .args(["program", name, "--"])
        .args(port.loader_arguments())
        .exits(0);
    assert_eq!(port.chip().configuration.bytes, payload());
    assert!(port.chip().flash.contents.is_empty());

    machine
        .lcdgen_with_real_tools()
        .args(["program", name, "--flash", "--"])
        .args(port.loader_arguments())
        .exits(0);
    assert_eq!(port.chip().flash.contents, payload());
}

#[test]
fn no_board_is_explained_by_its_usual_causes() {
    let machine = Machine::bare().with_stand_in("openFPGALoader");
    write_bit_file(&machine.path("top.bit"));
    for (error, cause) in [
        ("-3 (device not found)", "USB cable"),
        ("-4 (usb_open() failed)", "udev rules"),
    ] {
        let said = machine
            .lcdgen()
            .args(["program", "top.bit"])
            .env("FTDI_ERROR", error)
            .exits(1);
        assert!(said.contains(error) && said.contains(cause), "{said}");
    }
}

#[test]
fn a_bad_file_or_an_option_that_it_cannot_honour_is_refused_before_any_tool_runs() {
    let machine = Machine::bare();
    write_bit_file(&machine.path("top.bit"));
    fs::write(machine.path("text.bit"), "module top;").unwrap();
    fs::write(
        machine.path("short.bit"),
        &fs::read(machine.path("top.bit")).unwrap()[..500],
    )
    .unwrap();
    for (arguments, reason) in [
        (&["absent.bit"][..], "\"absent.bit\": cannot read it"),
        (&["text.bit"], "is not a .bit file"),
        (&["short.bit"], "is cut short"),
        (&["top.bit", "--text", "Hi"], "--text"),
        (&["top.bit", "--board", "arty-a7-100"], "arty-a7-35"),
    ] {
        let said = machine.lcdgen().arg("program").args(arguments).exits(2);
        assert!(said.contains(reason), "{said}");
    }
}
