//! `lcdgen` in a real pseudo-terminal, and what a person at it would see.

use std::io::{Read, Write};
use std::num::NonZero;
use std::process::{Child, ExitStatus};
use std::time::{Duration, Instant};

use pty_process::Size;
use pty_process::blocking::{Command, Pty};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};

/// Only a test that is going to fail waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Ends the process if the test does not.
pub struct Running(pub Child);

impl Running {
    pub fn status(&mut self) -> ExitStatus {
        let began = Instant::now();
        loop {
            if let Some(status) = self.0.try_wait().unwrap() {
                return status;
            }
            assert!(began.elapsed() < PATIENCE, "it never ended");
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

pub struct Session {
    process: Running,
    pty: Pty,
    window: vt100::Parser,
}

impl Session {
    /// Runs `lcdgen` with these arguments, in a window of 80 by 24.
    pub fn start(arguments: &str) -> Self {
        Self::with_environment(arguments, &[])
    }

    pub fn with_environment(arguments: &str, variables: &[(&str, &str)]) -> Self {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(24, 80)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_lcdgen"))
            .args(shlex::split(arguments).unwrap())
            .env_remove("NO_COLOR")
            .env("TERM", "xterm-256color")
            .envs(variables.iter().copied());
        Self {
            process: Running(command.spawn(pts).unwrap()),
            pty,
            window: vt100::Parser::new(extent(24), extent(80), 0),
        }
    }

    pub fn window(&self) -> &vt100::Screen {
        self.window.screen()
    }

    pub fn type_in(&mut self, keys: &str) {
        self.pty.write_all(keys.as_bytes()).unwrap();
    }

    pub fn resize(&mut self, columns: u16, lines: u16) {
        self.window
            .screen_mut()
            .set_size(extent(lines), extent(columns));
        self.pty.resize(Size::new(lines, columns)).unwrap();
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.process.0), signal).unwrap();
    }

    /// Waits until the window holds `text`.
    #[track_caller]
    pub fn see(&mut self, text: &str) {
        self.wait_for(text, |window| window.contents().contains(text));
    }

    #[track_caller]
    pub fn wait_for(&mut self, what: &str, shows: impl Fn(&vt100::Screen) -> bool) {
        let began = Instant::now();
        while !shows(self.window()) {
            let hope = self.read() && began.elapsed() < PATIENCE;
            assert!(hope, "never saw {what} in\n{}", self.window().contents());
        }
    }

    /// Waits for the end, which must leave the terminal as it was found.
    #[track_caller]
    pub fn end(&mut self) -> ExitStatus {
        let began = Instant::now();
        while self.read() {
            assert!(began.elapsed() < PATIENCE, "it never ended");
        }
        assert!(!self.window().alternate_screen() && !self.window().hide_cursor());
        let modes = tcgetattr(&self.pty).unwrap().local_modes;
        assert!(modes.contains(LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG));
        self.process.status()
    }

    /// Closes the window.
    pub fn hang_up(mut self) -> ExitStatus {
        drop(self.pty);
        self.process.status()
    }

    /// Takes in what comes within a second, and says whether more can.
    fn read(&mut self) -> bool {
        let second = Timespec {
            tv_sec: 1,
            tv_nsec: 0,
        };
        if poll(&mut [PollFd::new(&self.pty, PollFlags::IN)], Some(&second)) != Ok(1) {
            return true;
        }
        let mut bytes = [0; 1 << 14];
        let count = self.pty.read(&mut bytes).unwrap_or(0);
        self.window.process(&bytes[..count]);
        count > 0
    }
}

fn extent(cells: u16) -> NonZero<u16> {
    NonZero::new(cells).unwrap()
}
