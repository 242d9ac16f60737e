//! `play terminal`, and its pseudo-terminal.

use crate::support::session::Session;

/// `play terminal`, and the name of its serial port.
pub fn play(options: &str) -> (Session, String) {
    let mut session = Session::start(&format!("play terminal {options}"));
    session.see("[q] quit");
    let window = session.window().contents();
    let port = window
        .split_whitespace()
        .find(|word| word.starts_with("/dev/"));
    (session, port.expect(&window).to_owned())
}

#[test]
fn one_program_after_another_can_write_to_the_port_that_play_names() {
    let (mut session, port) = play("--clock 160kHz --baud 9600");
    std::fs::write(&port, "hello\n").unwrap();
    session.see("│hello           │");
    let lines: String = (1..=80).map(|number| format!("{number}°\n")).collect();
    std::fs::write(&port, lines).unwrap();
    session.see("│79°             │\n│80°             │");
    session.type_in("q");
    assert_eq!(session.end().code(), Some(0));
    session.see(&format!("The serial port is {port}"));
}
