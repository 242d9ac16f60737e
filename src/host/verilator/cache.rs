//! Compiling a model's C++ into a library, unless the user's cache has it already.
//!
//! A library is named after a hash of the generated C++. That covers the whole circuit, wherever its
//! sources are and whenever they were saved.

use std::env::consts::DLL_SUFFIX;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use fs4::fs_std::FileExt;
use sha2::{Digest, Sha256};

use super::GENERATED;
use crate::host::files::{create_folder, write_whole};
use crate::host::tools::cache_folder;
use crate::host::workshop::Workshop;
use crate::job::{FlowError, Job, Runner, Tool};

/// Read before any of Verilator's code, which has no hook for the folder of a `$readmemh`.
const HOOKS: &str = "\
#include <cstdio>
#include <fstream>
FILE* lcdgen_fopen(const char* name, const char* mode);
namespace std { using ::lcdgen_fopen; }
#define fopen lcdgen_fopen
";
const HARNESS: &str = include_str!("harness.cpp");

/// The part of Verilator that every model links to.
const RUN_TIME: &str = "\
#include \"verilated.cpp\"
#include \"verilated_dpi.cpp\"
#include \"verilated_threads.cpp\"
";

/// Goes before a model. These calls pass messages between threads, and cost a third of the time.
const ONE_THREAD: &str = "\
#include \"verilated.h\"
#define mtaskId(...) debug()
#define endOfThreadMTask(...) debug()
#define endOfEval(...) debug()
";

const ARGUMENTS: &[&str] = &[
    "-std=gnu++17",
    "-w",
    "-fPIC",
    "-fvisibility=hidden",
    "-pthread",
    "-include",
    "hooks.h",
];

/// The library for the C++ that has been generated in `folder`, which is the workshop's.
pub(super) fn library(workshop: &Workshop, folder: &Path) -> Result<PathBuf, FlowError> {
    let compiler = Compiler::new(folder)?;
    let files = generated_files(&folder.join(GENERATED))?;
    let mut hash = compiler
        .hash
        .clone()
        .chain_update(ONE_THREAD)
        .chain_update(HARNESS);
    for file in &files {
        hash.update(fs::read(file).map_err(FlowError::reading(file))?);
    }
    let library = compiler
        .cache
        .join(format!("{:x}{DLL_SUFFIX}", hash.finalize()));
    if library.is_file() {
        return Ok(library);
    }

    let run_time = compiler.run_time(workshop)?;
    // As one unit, the headers are read once and the clock loop can inline the design.
    let units = files
        .iter()
        .filter(|file| file.extension().is_some_and(|kind| kind == "cpp"));
    let includes = units.filter_map(|file| Some(format!("#include {:?}\n", file.file_name()?)));
    let mut arguments = ["-O2", "-shared", "-I", GENERATED]
        .map(OsString::from)
        .to_vec();
    arguments.push(run_time.into());
    compiler.compile(
        workshop,
        &(ONE_THREAD.to_owned() + &includes.collect::<String>() + HARNESS),
        &arguments,
        &library,
    )?;
    Ok(library)
}

struct Compiler {
    /// Verilator's headers and run-time sources.
    include: PathBuf,
    cache: PathBuf,
    /// Of all that shapes every output.
    hash: Sha256,
}

impl Compiler {
    fn new(folder: &Path) -> Result<Self, FlowError> {
        let (program, verilator) = (Tool::Compiler.find()?, &Tool::Verilator.find()?);
        let root = verilator.ask(&["--getenv", "VERILATOR_ROOT"]);
        let cache = cache_folder()
            .unwrap_or_else(|| folder.join("cache"))
            .join("models");
        create_folder(&cache)?;
        let versions = [verilator, &program].map(|tool| tool.ask(&["--version"]));
        Ok(Self {
            include: Path::new(root.lines().next().unwrap_or_default()).join("include"),
            hash: Sha256::new_with_prefix(format!("{versions:?}{ARGUMENTS:?}{HOOKS}{RUN_TIME}")),
            cache,
        })
    }

    fn run_time(&self, workshop: &Workshop) -> Result<PathBuf, FlowError> {
        let object = self
            .cache
            .join(format!("run-time-{:x}.o", self.hash.clone().finalize()));
        // When many runs start together, as in marking a class's work, one compiles it for all.
        let lock_path = self.cache.join("run-time.lock");
        let lock = File::create(&lock_path).map_err(FlowError::writing(&lock_path))?;
        lock.lock_exclusive()
            .map_err(FlowError::writing(&lock_path))?;
        if !object.is_file() {
            self.compile(workshop, RUN_TIME, &["-O1".into(), "-c".into()], &object)?;
        }
        Ok(object)
    }

    /// `output` appears whole or not at all.
    fn compile(
        &self,
        workshop: &Workshop,
        source: &str,
        arguments: &[OsString],
        output: &Path,
    ) -> Result<(), FlowError> {
        let job = Job::new(Tool::Compiler, "compiler.log")
            .with(ARGUMENTS)
            .with([
                "-I".into(),
                self.include.clone(),
                "-I".into(),
                self.include.join("vltstd"),
            ])
            .with(["unit.cpp", "-o", "unit.out"])
            .with(arguments);
        let job = job
            .reading("hooks.h", HOOKS)
            .reading("unit.cpp", source)
            .handing_back("unit.out");
        write_whole(output, workshop.run(job)?.succeeded()?.take("unit.out")?)
    }
}

/// The C++ files and headers in `folder`, in a fixed order.
fn generated_files(folder: &Path) -> Result<Vec<PathBuf>, FlowError> {
    let entries =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = entries.map_err(FlowError::reading(folder))?;
    files.retain(|file| {
        file.extension()
            .is_some_and(|kind| kind == "cpp" || kind == "h")
    });
    files.sort();
    Ok(files)
}
