//! `make prove`: the proof in `proofs/`, its covers, and a broken design for each of its rules.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::support::replay::run;
use crate::support::rig::design;

const MONITORS: &str = "lcd_stream.v instruments.v lcd_rules.v stream.v stream_rules.v";

/// The options of `lcd-stream`, and the macros that tell the rules about them.
#[derive(Clone, Copy)]
struct Setting(&'static str, &'static str);

const FOUR: Setting = Setting("", "");
const EIGHT: Setting = Setting("--bus 8", "WIRES=8 EIGHT_WIRES");
const BUSY_FLAG: Setting = Setting("--busy-flag --lcd-volts 3.3", "BUSY_FLAG");
const HEAL: Setting = Setting("--heal 200ms", "HEAL_MS=200");
/// A watch crystal. A tick is one clock of 30.5 µs, and no wait is a whole number of them.
const SLOW: Setting = Setting("--clock 32768Hz", "CLOCK_HZ=32768 SLOW_CLOCK");

/// A folder with the proof's sources and the design, and the macros as flags. A later macro
/// replaces an earlier one.
fn sources(settings: &[Setting]) -> (TempDir, Vec<String>) {
    let dir = tempfile::tempdir().unwrap();
    for file in fs::read_dir("proofs").unwrap().map(Result::unwrap) {
        fs::copy(file.path(), dir.path().join(file.file_name())).unwrap();
    }
    let options: Vec<_> = settings.iter().map(|setting| setting.0).collect();
    let project = design(&format!("lcd-stream {}", options.join(" "))).project(None);
    let verilog = project.unwrap().verilog;
    fs::write(dir.path().join("lcd_stream.v"), verilog).unwrap();

    let usual = "WIRES=4 CLOCK_HZ=100000000 DESIGN=stream FAULT=0 CYCLES=9000";
    let macros = [usual].into_iter().chain(settings.iter().map(|it| it.1));
    let flags = macros.flat_map(str::split_whitespace);
    (dir, flags.map(|name| format!("-D{name}")).collect())
}

/// Whether both the base case and the induction step hold.
fn is_proved(settings: &[Setting]) -> bool {
    let (dir, macros) = sources(settings);
    let script = format!(
        "verilog_defines {}; read_verilog -formal {MONITORS}; \
         hierarchy -top stream_rules; proc; flatten; tribuf -formal; expose w:*; \
         read_verilog -formal induction.sv; \
         hierarchy -top induction; proc; flatten; check -assert; async2sync; memory; opt -keepdc -fast; \
         sat -tempinduct -prove-asserts -initsteps 1 -maxsteps 2",
        macros.join(" ")
    );
    let log = run(
        dir.path(),
        lcdgen::internal::Tool::Yosys
            .find()
            .unwrap()
            .command()
            .args(["-p", &script]),
    );
    let refuted = log.contains("proof failed") || log.contains("FAIL!");
    assert_ne!(
        log.contains("Induction step proven: SUCCESS!"),
        refuted,
        "{log}"
    );
    !refuted
}

/// What the instruments said in a simulation from power-on, at the slow clock.
struct Trial(String);

impl Trial {
    fn of(settings: &[Setting]) -> Self {
        let (dir, macros) = sources(&[&[SLOW], settings].concat());
        let files = ["trial.v", "mutant.v"]
            .into_iter()
            .chain(MONITORS.split(' '));
        let mut compile = Command::new("iverilog");
        run(
            dir.path(),
            compile.args(["-strial"]).args(macros).args(files),
        );
        Self(run(dir.path(), Command::new("vvp").arg("a.out")))
    }

    /// The instruments that said `word`.
    fn said(&self, word: &str) -> BTreeSet<String> {
        let paths = self.0.lines().filter_map(|line| line.strip_prefix(word));
        let names = paths.filter_map(|path| path.rsplit('.').next());
        names.map(str::to_owned).collect()
    }
}

#[test]
#[ignore = "needs yosys"]
fn the_contract_holds_on_both_buses() {
    assert!(is_proved(&[FOUR]) && is_proved(&[EIGHT]));
}

#[test]
#[ignore = "needs yosys"]
fn the_contract_holds_with_the_busy_flag() {
    assert!(is_proved(&[BUSY_FLAG]));
}

#[test]
#[ignore = "needs yosys"]
fn the_contract_holds_while_healing_and_at_a_slow_clock() {
    assert!(is_proved(&[HEAL]) && is_proved(&[SLOW]));
}

#[test]
#[ignore = "needs yosys"]
fn long_each_option_is_proved_on_eight_wires_too() {
    for setting in [BUSY_FLAG, HEAL, SLOW] {
        assert!(is_proved(&[EIGHT, setting]), "{}", setting.0);
    }
}

#[test]
#[ignore = "needs yosys"]
fn the_proof_fails_for_a_design_that_waits_too_little() {
    assert!(!is_proved(&[SLOW, Setting("--timing typical", "")]));
}

#[test]
#[ignore = "needs iverilog"]
fn the_design_reaches_every_cover_and_a_dead_one_none() {
    for setting in [FOUR, EIGHT, BUSY_FLAG, HEAL] {
        let trial = Trial::of(&[setting]);
        assert!(trial.said("cover").len() >= 4 && trial.said("broken").is_empty());
        assert_eq!(trial.said("reached"), trial.said("cover"), "{}", setting.0);
    }
    let dead = Trial::of(&[Setting("", "DESIGN=mutant FAULT=dead")]);
    assert_eq!(dead.said("reached"), BTreeSet::new());
}

#[test]
#[ignore = "needs iverilog"]
fn each_rule_fails_on_a_design_that_breaks_it() {
    let fault = |name| vec![Setting("", "DESIGN=mutant"), Setting("", name)];
    let and = |setting, others: Vec<_>| [vec![setting], others].concat();
    let built = |options, judged| vec![Setting(options, judged)];
    let cases = [
        (fault("FAULT=dead"), "delivered in_order started"),
        (fault("FAULT=drops_words"), "delivered in_order"),
        (fault("FAULT=repeats_words"), "nothing_else"),
        (fault("FAULT=garbles_words"), "unchanged"),
        (fault("FAULT=stalls"), "ready_again"),
        (fault("FAULT=ignores_reset"), "started"),
        (fault("FAULT=late_rs"), "tAS tAH"),
        (and(EIGHT, fault("FAULT=early_rs")), "tAH"),
        (fault("FAULT=early_data"), "tDSW tH"),
        (and(BUSY_FLAG, fault("FAULT=reads_data")), "polls"),
        (built("--timing typical", ""), "busy"),
        (built("--init short", ""), "wake_up"),
        (built("", "CLOCK_HZ=33000"), "power_on"),
        (
            built("", "CLOCK_HZ=4000000"),
            "tcycE PWEH E_low power_on wake_up busy",
        ),
        (built("--heal 400ms", "HEAL_MS=100"), "heals_in_time"),
        (built("--heal 150ms", "HEAL_MS=400"), "heals_seldom"),
    ];
    let (mut rules, mut broken) = (BTreeSet::new(), BTreeSet::new());
    for (settings, expected) in cases {
        let trial = Trial::of(&settings);
        let expected = expected.split(' ').map(str::to_owned).collect();
        assert_eq!(trial.said("broken"), expected);
        rules.extend(trial.said("rule"));
        broken.extend(expected);
    }
    assert_eq!(broken, rules);
}
