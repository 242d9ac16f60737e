//! `lcdgen doctor --install`, with the real `dpkg-deb` and small packages made on the spot.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use crate::stand_ins::{Machine, Outcome};

const DATABASE: &str = "share/prjxray/database/artix7";

/// Makes a package whose `files`, under `usr`, are all the same shell script.
fn pack(machine: &Machine, package: &str, files: &[&str], script: &str) {
    let control = format!("Package: {package}\nVersion: 1.5\nArchitecture: all\n");
    let contents = files
        .iter()
        .map(|file| (format!("usr/{file}"), format!("#!/bin/sh\n{script}\n")));
    for (name, text) in contents.chain([("DEBIAN/control".to_owned(), control)]) {
        let path = machine.path(package).join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        for path in [&path, path.parent().unwrap()] {
            fs::set_permissions(path, Permissions::from_mode(0o755)).unwrap();
        }
    }
    fs::create_dir_all(machine.path("pool")).unwrap();
    machine
        .command("dpkg-deb")
        .args(["--build", package, "pool"])
        .exits(0);
}

fn debian_machine() -> Machine {
    let real = ["dpkg-deb", "tar", "cp"];
    let machine = real
        .into_iter()
        .fold(Machine::bare(), Machine::with_real)
        .with_stand_in("apt-get");
    pack(
        &machine,
        "libc6",
        &["lib/x86_64-linux-gnu/ld-linux-x86-64.so.2"],
        r#"shift 2; exec "$@""#,
    );
    pack(&machine, "yosys", &["bin/yosys"], "echo Yosys 0.1");
    pack(
        &machine,
        "nextpnr-himbaechel-xilinx",
        &["bin/nextpnr-himbaechel-xilinx"],
        "echo 0.2",
    );
    pack(
        &machine,
        "prjxray",
        &["bin/xc7frames2bit", "bin/bitread"],
        "",
    );
    let parts =
        ["xc7a35tcsg324-1", "xc7a200tfbg484-1"].map(|part| format!("{DATABASE}/{part}/part.yaml"));
    pack(&machine, "prjxray-database", &[&parts[0], &parts[1]], "");
    machine
}

/// The second column of `doctor`'s table, for the open tools.
fn versions(machine: &Machine) -> Vec<String> {
    let table = machine.lcdgen().arg("doctor").exits(0);
    let rows = ["yosys", "nextpnr", "xc7frames2bit", "openFPGALoader"]
        .map(|tool| table.lines().find(|row| row.starts_with(tool)).unwrap());
    rows.map(|row| row.split_whitespace().nth(1).unwrap().to_owned())
        .into()
}

#[test]
#[ignore = "needs dpkg-deb and Debian's keyring"]
fn an_install_that_breaks_off_changes_nothing_and_can_be_run_again() {
    let machine = debian_machine();
    let install = |purpose| {
        let mut lcdgen = machine.lcdgen();
        lcdgen.args(["doctor", "--install", "--for", purpose]);
        lcdgen
    };
    let said = install("build").exits(0);
    assert!(said.starts_with("Installing yosys, "), "{said}");
    assert!(
        machine
            .read("source.txt")
            .ends_with("] http://mirror.example/debian/ forky main\n")
    );
    assert_eq!(versions(&machine), ["0.1", "0.2", "1.5", "missing"]);
    let database = machine.path("../cache/lcdgen/toolchain/usr").join(DATABASE);
    assert_eq!(
        fs::read_dir(database).unwrap().count(),
        1,
        "other chips are dropped"
    );
    assert_eq!(install("build").exits(0), "");
    let table = machine.lcdgen().arg("doctor").exits(0);
    assert!(
        table.contains("yosys 0.23, 0.66, 0.69+; this is 0.1\n"),
        "{table}"
    );

    fs::write(machine.path("pool/openfpgaloader_1.5_all.deb"), "cut short").unwrap();
    let said = install("program").exits(1);
    assert!(said.contains("dpkg-deb failed"), "{said}");
    assert_eq!(versions(&machine), ["0.1", "0.2", "1.5", "missing"]);

    pack(
        &machine,
        "openfpgaloader",
        &["bin/openFPGALoader"],
        "echo v0.3",
    );
    install("program")
        .args(["--mirror", "https://other.example"])
        .exits(0);
    assert!(
        machine
            .read("source.txt")
            .contains("] https://other.example forky")
    );
    assert_eq!(versions(&machine), ["0.1", "0.2", "1.5", "0.3"]);
}
