//! The user's terminal, borrowed for a live board and given back however the run ends.

use std::ffi::c_int;
use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Instant;

use anyhow::{Context, bail};
use ratatui::crossterm::event::{self, KeyEvent, KeyEventKind};
use ratatui::{DefaultTerminal, Frame};
use signal_hook::consts::TERM_SIGNALS;

pub struct Console {
    /// Its own `drop` prints, and so panics once the terminal has hung up.
    terminal: ManuallyDrop<DefaultTerminal>,
    keys: Receiver<io::Result<KeyEvent>>,
    /// The signal that asks the program to end, or zero.
    signal: Arc<AtomicUsize>,
}

impl Console {
    /// Refuses where nobody could see the board or work it.
    pub fn check() -> anyhow::Result<()> {
        let lack = if !io::stdin().is_terminal() {
            "standard input is not one"
        } else if !io::stdout().is_terminal() {
            "standard output is not one"
        } else if std::env::var_os("TERM").is_some_and(|name| name == "dumb") {
            "TERM=dumb cannot move the cursor"
        } else {
            return Ok(());
        };
        bail!("play needs a terminal, and {lack}; `lcdgen sim` runs without")
    }

    pub fn wants_colour() -> bool {
        std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    }

    /// Takes the whole window. A panic gives it back before its message is printed.
    pub fn open() -> anyhow::Result<Self> {
        let signal = Arc::default();
        for number in ending_signals() {
            signal_hook::flag::register_usize(number, Arc::clone(&signal), number as usize)
                .context("cannot catch signals")?;
        }
        let terminal = ratatui::try_init()
            .inspect_err(|_| drop(ratatui::try_restore()))
            .context("cannot set up the terminal")?;
        Ok(Self {
            terminal: ManuallyDrop::new(terminal),
            keys: read_keys(),
            signal,
        })
    }

    pub fn draw(&mut self, render: impl FnOnce(&mut Frame)) -> anyhow::Result<()> {
        let drawn = self.terminal.draw(render).map(drop);
        drawn.context("cannot write to the terminal")
    }

    /// The next key, if one comes by `deadline`.
    pub fn key_by(&self, deadline: Instant) -> anyhow::Result<Option<KeyEvent>> {
        let patience = deadline.saturating_duration_since(Instant::now());
        match self.keys.recv_timeout(patience) {
            Ok(key) => key.map(Some).context("cannot read the keyboard"),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => bail!("cannot read the keyboard"),
        }
    }

    /// Whether a signal has come. If so, dropping the console ends the program by that signal.
    pub fn is_signalled(&self) -> bool {
        self.signal.load(Ordering::Relaxed) != 0
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        // These fail only if the terminal has gone, and then there is nothing to restore.
        let _ = self.terminal.show_cursor();
        if !thread::panicking() {
            let _ = ratatui::try_restore();
        }
        if self.is_signalled() {
            let number = self.signal.load(Ordering::Relaxed) as c_int;
            let _ = signal_hook::low_level::emulate_default_handler(number);
        }
    }
}

fn ending_signals() -> impl Iterator<Item = c_int> {
    let signals = TERM_SIGNALS.iter().copied();
    #[cfg(unix)]
    let signals = signals.chain([signal_hook::consts::SIGHUP]);
    signals
}

/// On a thread of its own, since crossterm never returns from reading a terminal that has hung up.
fn read_keys() -> Receiver<io::Result<KeyEvent>> {
    let (sender, receiver) = mpsc::sync_channel(256);
    thread::spawn(move || {
        let keys = std::iter::repeat_with(event::read)
            .filter_map(|event| event.map(|event| event.as_key_event()).transpose());
        // Windows tells of releases too.
        keys.filter(|key| !matches!(key, Ok(key) if key.kind == KeyEventKind::Release))
            .try_for_each(|key| sender.send(key))
    });
    receiver
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use rustix::termios::{LocalModes, tcgetattr};

    use super::*;

    /// Runs itself again in a pseudo-terminal, to panic there.
    #[test]
    fn a_panic_gives_the_terminal_back_before_its_message() {
        const INNER: &str = "LCDGEN_TEST_PANIC";
        if std::env::var_os(INNER).is_some() {
            let _console = Console::open().unwrap();
            panic!("on purpose");
        }
        let (mut pty, pts) = pty_process::blocking::open().unwrap();
        let mut child = pty_process::blocking::Command::new(std::env::current_exe().unwrap())
            .args(["a_panic_gives_the_terminal_back", "--nocapture"])
            .env(INNER, "1")
            .spawn(pts)
            .unwrap();
        let mut output = Vec::new();
        // Linux ends a pseudo-terminal's output with an error.
        let _ = pty.read_to_end(&mut output);
        assert!(!child.wait().unwrap().success());

        let output = String::from_utf8_lossy(&output);
        let (_, after_leaving) = output.rsplit_once("\x1b[?1049l").expect(&output);
        assert!(after_leaving.contains("on purpose"), "{output}");
        let modes = tcgetattr(&pty).unwrap().local_modes;
        assert!(modes.contains(LocalModes::ICANON | LocalModes::ECHO));
    }
}
