//! The real openFPGALoader, against a stand-in for the board.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use lcdgen::board::Board;
use lcdgen::flow::FlowError;
use lcdgen::internal::programmer::{Image, Memory, load};

use crate::stand_ins::{IDCODE_35T, IDCODE_100T, JtagPort};

/// Longer than three flash pages, and different in each.
pub fn payload() -> Vec<u8> {
    (0..1001_u32).map(|index| (index % 251) as u8).collect()
}

/// Writes a small `.bit` for the 35T, as Vivado lays one out.
pub fn write_bit_file(path: &Path) {
    let mut file = b"\0\x09\x0f\xf0\x0f\xf0\x0f\xf0\x0f\xf0\0\0\x01".to_vec();
    for (tag, text) in [
        (b'a', "top;UserID=0;Version=0"),
        (b'b', "7a35ticsg324"),
        (b'c', "2000/01/01"),
        (b'd', "00:00:00"),
    ] {
        file.extend([&[tag, 0, text.len() as u8 + 1], text.as_bytes(), b"\0"].concat());
    }
    file.extend(
        [
            &b"e"[..],
            &(payload().len() as u32).to_be_bytes(),
            &payload(),
        ]
        .concat(),
    );
    fs::write(path, file).unwrap();
}

fn program(port: &JtagPort, memory: Memory) -> Result<(), FlowError> {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("top.bit");
    write_bit_file(&path);
    let arguments = port.loader_arguments().map(OsString::from);
    let outcome = load(
        &Image::read(&path, Board::A7_35).unwrap(),
        memory,
        &arguments,
        &mut |_| {},
    );
    if let Err(FlowError::Failed { log: Some(log), .. }) = &outcome {
        assert!(log.is_file(), "the error points to a log that is gone");
        fs::remove_dir_all(log.parent().unwrap()).unwrap();
    }
    outcome
}

#[test]
#[ignore = "needs openFPGALoader"]
fn a_chip_that_does_not_start_is_a_failure() {
    let port = JtagPort::with_idcode(IDCODE_35T);
    program(&port, Memory::Sram).unwrap();
    assert_eq!(port.chip().configuration.bytes, payload());
    assert!(port.chip().flash.contents.is_empty());

    port.chip().rejects_bitstreams = true;
    let message = program(&port, Memory::Sram).unwrap_err().to_string();
    assert!(message.contains("DONE is low"), "{message}");
}

#[test]
#[ignore = "needs openFPGALoader"]
fn the_flash_receives_exactly_the_payload() {
    let port = JtagPort::with_idcode(IDCODE_35T);
    program(&port, Memory::Flash).unwrap();
    assert_eq!(port.chip().flash.contents, payload());
}

#[test]
#[ignore = "needs openFPGALoader"]
fn a_flash_that_loses_its_writes_is_a_failure() {
    let port = JtagPort::with_idcode(IDCODE_35T);
    port.chip().flash.worn_out = true;
    let message = program(&port, Memory::Flash).unwrap_err().to_string();
    assert!(message.contains("Verification failed"), "{message}");
}

#[test]
#[ignore = "needs openFPGALoader"]
fn the_wrong_chip_or_none_receives_nothing() {
    const IDCODE_200T: u32 = 0x0363_6093;
    for (idcode, explanation) in [
        (IDCODE_100T, "--board arty-a7-100"),
        (IDCODE_200T, "0x03636093 is not the FPGA of the arty-a7-35"),
        (0, "no board answers"),
    ] {
        let port = JtagPort::with_idcode(idcode);
        let message = program(&port, Memory::Sram).unwrap_err().to_string();
        assert!(message.contains(explanation), "{message}");
        assert_eq!(port.chip().configuration.bits, 0);
    }
}
