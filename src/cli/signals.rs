//! When lcdgen is told to end, its programs and temporary files go with it.

use std::ffi::c_int;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{mem, ptr, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use crate::host::files::Temporary;
use crate::host::tools::child;

/// How long a live board gets to give the terminal back by itself.
const GRACE: Duration = Duration::from_secs(1);

static LAST_ACT: Mutex<Option<Box<dyn FnOnce() + Send>>> = Mutex::new(None);

/// `act` runs if a signal ends the program.
pub fn before_ending(act: impl FnOnce() + Send + 'static) {
    *LAST_ACT.lock().unwrap_or_else(PoisonError::into_inner) = Some(Box::new(act));
}

/// Without the means to watch, signals act as they always do.
pub fn watch() {
    let ending = [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter();
    let Ok(mut signals) = Signals::new(ending.filter(|&signal| !is_ignored(signal))) else {
        return;
    };
    thread::spawn(move || {
        let signal = signals.forever().next().unwrap_or(SIGTERM);
        if let Some(act) = LAST_ACT.lock().ok().and_then(|mut it| it.take()) {
            act();
        }
        child::kill_all();
        Temporary::remove_all();
        if ratatui::crossterm::terminal::is_raw_mode_enabled().unwrap_or(false) {
            thread::sleep(GRACE);
            let _ = ratatui::try_restore();
        }
        emulate_default_handler(signal)
    });
}

/// As under `nohup`.
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
