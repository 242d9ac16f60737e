//! A running program: held to its limits, and never outliving lcdgen.

use std::io;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::Scratch;
use crate::job::Limits;

/// The process ids of the programs now running.
static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn running() -> MutexGuard<'static, Vec<u32>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `command` to its end. `None` means that its time ran out.
pub(crate) fn run(command: &mut Command, limits: Limits) -> io::Result<Option<ExitStatus>> {
    // A program that is killed cannot remove its own temporary files.
    let scratch = Scratch::new().ok();
    command.envs(scratch.iter().map(|scratch| ("TMPDIR", scratch.path())));
    #[cfg(unix)]
    unix::confine(command, limits);

    let mut child = {
        let mut running = running();
        command.spawn().inspect(|child| running.push(child.id()))?
    };
    let ending = wait(&mut child, limits.time);
    running().retain(|&id| id != child.id());
    ending
}

fn wait(child: &mut Child, limit: Option<Duration>) -> io::Result<Option<ExitStatus>> {
    const POLL: Duration = Duration::from_millis(2);
    let Some(deadline) = limit.and_then(|time| Instant::now().checked_add(time)) else {
        return child.wait().map(Some);
    };
    while Instant::now() < deadline {
        match child.try_wait()? {
            None => thread::sleep(POLL),
            status => return Ok(status),
        }
    }
    #[cfg(unix)]
    unix::kill(child.id());
    child.kill().and(child.wait()).and(Ok(None))
}

/// For a process that is about to end: a thread that then starts or awaits a program waits for ever.
#[cfg(unix)]
pub(crate) fn kill_all() {
    let running = running();
    running.iter().copied().for_each(unix::kill);
    std::mem::forget(running);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use rustix::process::{self, Pid, Signal};

    use super::Limits;

    /// In a group of its own, a program can be killed with all that it started. Ctrl-C no longer
    /// reaches it there, so it must end with its parent, which only Linux can arrange.
    pub fn confine(command: &mut Command, limits: Limits) {
        if cfg!(target_os = "linux") || limits.time.is_some() {
            command.process_group(0);
        }
        #[cfg(target_os = "linux")]
        {
            let mut memory = process::getrlimit(process::Resource::Data);
            // A tool has its own limit, whatever `mark` allows the lcdgen that starts it.
            let most = limits
                .memory_bytes
                .map(|it| it.min(memory.maximum.unwrap_or(it)));
            memory.current = most.or(memory.current);
            let set_up = move || {
                process::set_parent_process_death_signal(Some(Signal::KILL))?;
                Ok(process::setrlimit(process::Resource::Data, memory)?)
            };
            // SAFETY: between fork and exec, this makes two system calls and allocates nothing.
            unsafe { command.pre_exec(set_up) };
        }
    }

    pub fn kill(id: u32) {
        if let Some(pid) = Pid::from_raw(id as i32) {
            // Failing both, it has ended already.
            let _ = process::kill_process_group(pid, Signal::KILL)
                .or_else(|_| process::kill_process(pid, Signal::KILL));
        }
    }
}
