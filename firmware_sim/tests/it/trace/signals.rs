//! Which signal is taken for which pin.

use firmware_sim::Report;
use firmware_sim::trace::Error;

use super::files::{DECLARATIONS, vcd_declaring};
use super::{assert_hello, check, check_with, hello};
use crate::sender::rules;

/// Declares signals that are given as `width code name`, separated by commas.
fn scope(name: &str, signals: &str) -> String {
    let variables: String = signals
        .split(", ")
        .map(|signal| format!("$var wire {signal} $end\n"))
        .collect();
    format!("$scope module {name} $end\n{variables}$upscope $end\n")
}

fn file(declarations: &str) -> String {
    vcd_declaring(declarations, &hello().changes)
}

fn check_naming(declarations: &str, signals: &str) -> Result<Report, Error> {
    let choices = signals
        .split_whitespace()
        .map(|choice| choice.split_once('=').unwrap());
    let choices = choices.map(|(pin, name)| (pin.parse().unwrap(), name.to_owned()));
    check_with(file(declarations), |options| {
        options.signals = choices.collect()
    })
}

#[test]
fn the_usual_names_are_found_without_r_w() {
    for signals in [
        "1 ! LCD_RS, 1 # LCD_EN, 4 % LCD_DATA[7:4]",
        "1 ! rs, 1 # e, 4 % d",
        "1 ! RS, 1 # E, 1 3 DB7, 1 2 DB6, 1 1 DB5, 1 0 DB4",
        "1 ! RS, 1 # E, 1 3 lcd_d [3], 1 2 lcd_d [2], 1 1 lcd_d [1], 1 0 lcd_d [0]",
    ] {
        assert_hello(&check(file(&scope("tb", signals))));
    }
}

#[test]
fn the_highest_index_is_db7() {
    let ascending = scope("tb", "1 ! rs, 1 # e, 4 % d [0:3]");
    assert_eq!(rules(&check(file(&ascending)).warnings)[0], "reversed-data");
    assert_hello(&check_naming(&ascending, "data=d[0:3]").unwrap());
}

#[test]
fn a_name_with_lcd_wins_and_a_stranger_s_rw_is_left_alone() {
    let memory = scope("ram", "1 0 en, 1 1 rw, 8 ? data");
    assert_hello(&check(file(
        &(memory + &scope("tb", "1 ! lcd_rs, 1 # lcd_e, 4 % lcd_d")),
    )));
}

#[test]
fn two_candidates_are_refused_only_if_they_differ() {
    let twins = file(&format!("{DECLARATIONS}\n{}", scope("dut", "1 twin lcd_e")));
    let twins = twins
        .replace("0#\n", "0#\n0twin\n")
        .replace("1#\n", "1#\n1twin\n");
    assert_hello(&check(&twins));

    let error = check_with(twins.replacen("1twin", "0twin", 1), |_| {}).unwrap_err();
    assert_eq!(
        error.to_string(),
        "E could be any of these signals, which differ: tb.lcd_e, dut.lcd_e"
    );
}

#[test]
fn naming_one_pin_chooses_between_two_displays() {
    let both = scope("other", "1 0 lcd_rs, 1 1 lcd_e, 4 ? lcd_d") + DECLARATIONS;
    assert!(matches!(
        check_naming(&both, ""),
        Err(Error::PinAmbiguous { .. })
    ));
    assert!(matches!(
        check_naming(&both, "e=lcd_e"),
        Err(Error::PinAmbiguous { .. })
    ));
    assert_hello(&check_naming(&both, "e=TB.LCD_E").unwrap());
}

#[test]
fn a_bus_of_numbered_signals_can_be_chosen_by_the_name_that_is_offered() {
    let both = scope(
        "tb",
        "1 ! RS, 1 # E, 1 3 DB7, 1 2 DB6, 1 1 DB5, 1 0 DB4, 8 ? data",
    );
    let error = check_naming(&both, "").unwrap_err().to_string();
    assert!(error.ends_with("tb.data, tb.DB[7:4]"), "{error}");
    assert_hello(&check_naming(&both, "data=tb.DB[7:4]").unwrap());
}

#[test]
fn any_signal_or_bit_can_be_named() {
    let odd = scope("tb", "1 ! a, 1 # strobe, 1 ! rw, 4 % port [11:8]");
    let error = check_naming(&odd, "").unwrap_err().to_string();
    assert_eq!(
        error,
        "no signal has a usual name for E; the trace has tb.a, tb.strobe, tb.rw"
    );
    for data in [
        "data=port",
        "db4=port[8] db5=port[9] db6=port[10] db7=tb.port[11]",
    ] {
        assert_hello(&check_naming(&odd, &format!("e=strobe rs=a rw=none {data}")).unwrap());
    }
}

#[test]
fn a_wrong_choice_is_explained() {
    for (choice, expected) in [
        (
            "e=nothing",
            "e=nothing: no signal has that name; the trace has tb.lcd_rs",
        ),
        ("e=lcd_d", "e=lcd_d: E needs one bit, and this has 4"),
        (
            "data=lcd_d[2:0]",
            "data=lcd_d[2:0]: the data bus needs 4 or 8 bits, and this has 3",
        ),
        ("db7=lcd_d[3]", "name either data, or all of db4 to db7"),
        ("e=lcd_e e=lcd_rs", "E is given two signals"),
    ] {
        let message = check_naming(DECLARATIONS, choice).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn a_byte_inside_the_controller_is_not_taken_for_its_pins() {
    let inner = scope("core", "8 ? lcd_d");
    assert_hello(&check(file(
        &DECLARATIONS.replace("$upscope", &(inner + "$upscope")),
    )));
}
