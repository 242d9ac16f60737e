//! Running jobs on this machine.

use std::fs;
use std::panic::resume_unwind;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::files::{create_folder, remove_if_present, write_whole};
use super::install::install;
use super::tools::{Progress, Scratch, run_logged};
use crate::job::{Done, FlowError, Job, Runner, Tool};

pub struct Workshop<'a> {
    /// Where jobs run, and where their files stay. With none, each job sees only its own.
    folder: Option<&'a Path>,
    progress: Mutex<Progress<'a>>,
}

impl<'a> Workshop<'a> {
    pub fn new(folder: Option<&'a Path>, progress: Progress<'a>) -> Self {
        Self {
            folder,
            progress: Mutex::new(progress),
        }
    }

    fn run_in(&self, folder: &Path, job: &Job) -> Result<Done, FlowError> {
        let (program, log) = (job.tool.find()?, folder.join(&job.log));
        log.parent().map(create_folder).transpose()?;
        for (path, bytes) in job
            .inputs
            .iter()
            .map(|(name, bytes)| (folder.join(name), bytes))
        {
            // The user's own files are among them.
            if fs::read(&path).ok().as_ref() != Some(bytes) {
                write_whole(path, bytes)?;
            }
        }
        // One from an earlier run must not stand in for an output.
        job.outputs
            .iter()
            .try_for_each(|it| remove_if_present(&folder.join(&it.0)))?;

        let start = || {
            let mut command = program.command();
            command
                .args(&job.arguments)
                .envs(job.variables.iter().cloned());
            run_logged(
                command.current_dir(Path::new(".").join(folder)),
                &log,
                job.limits,
            )
        };
        let mut done = match start() {
            // WebAssembly that was compiled on another processor is compiled again, which takes longer.
            Err(FlowError::TimedOut { .. })
                if fs::read(&log).is_ok_and(|it| it.starts_with(b"Preparing")) =>
            {
                self.announce("Compiling Yosys for this machine");
                program.version();
                start()
            }
            outcome => outcome,
        }?;
        for (name, is_kept) in &job.outputs {
            let path = folder.join(name);
            done.files
                .extend(fs::read(&path).map(|bytes| (name.clone(), bytes)));
            if !is_kept {
                remove_if_present(&path)?;
            }
        }
        Ok(done)
    }
}

impl Runner for Workshop<'_> {
    fn run(&self, job: Job) -> Result<Done, FlowError> {
        if job.tool == Tool::PortableYosys {
            install(&[job.tool], None, &mut |step| self.announce(step))?;
        }
        match self.folder {
            Some(folder) => self.run_in(folder, &job),
            None => Ok(Done {
                log_path: None,
                ..self.run_in(Scratch::new()?.path(), &job)?
            }),
        }
    }

    fn announce(&self, step: &str) {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)(step);
    }

    fn side_by_side(&self, one: &mut dyn FnMut(), other: &mut (dyn FnMut() + Send)) {
        // Logic is followed by recursion, and unoptimised gates run deep.
        let builder = thread::Builder::new().stack_size(256 << 20);
        thread::scope(|scope| {
            let other = builder
                .spawn_scoped(scope, other)
                .expect("a thread can be started");
            one();
            other.join().unwrap_or_else(|cause| resume_unwind(cause));
        });
    }
}
