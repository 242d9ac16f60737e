//! The calls between WebAssembly and the worker. A message is some JSON and then any files, a part each.

use std::cell::RefCell;
use std::time::Duration;

use super::{Answer, Session};

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    /// Adds a part to the message for the worker, which copies it.
    safe fn give(start: *const u8, length: usize);
    /// Runs the job in that message, and sends back what it made.
    safe fn run_yosys();
    safe fn milliseconds() -> f64;
    /// The last part is a panic's words.
    safe fn panicked();
}

thread_local! {
    static INBOX: RefCell<Vec<Vec<u8>>> = RefCell::default();
    static SESSION: RefCell<Session> = RefCell::default();
}

fn no_randomness(_: &mut [u8]) -> Result<(), getrandom::Error> {
    Err(getrandom::Error::UNSUPPORTED)
}
getrandom::register_custom_getrandom!(no_randomness);

/// Makes room for the next part of a message from the worker.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    let mut part = vec![0; length];
    let start = part.as_mut_ptr();
    INBOX.with_borrow_mut(|inbox| inbox.push(part));
    start
}

/// Answers the message.
#[unsafe(no_mangle)]
extern "C" fn answer() {
    std::panic::set_hook(Box::new(|panic| {
        let words = panic.to_string();
        give(words.as_ptr(), words.len());
        panicked();
    }));
    let (request, files) = receive();
    send(SESSION.with_borrow_mut(|it| it.answer(&request, files)));
}

pub fn ask_yosys(job: Answer) -> (Vec<u8>, Vec<Vec<u8>>) {
    send(job);
    run_yosys();
    receive()
}

pub fn wall_clock() -> Duration {
    Duration::from_secs_f64(milliseconds() / 1000.0)
}

fn send(Answer(head, files): Answer) {
    for part in [head.to_string().into_bytes()].iter().chain(&files) {
        give(part.as_ptr(), part.len());
    }
}

fn receive() -> (Vec<u8>, Vec<Vec<u8>>) {
    let mut parts = INBOX.take();
    (parts.remove(0), parts)
}
