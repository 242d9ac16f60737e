//! A compiled model, loaded into this process. This is the Rust side of `harness.cpp`.

use std::ffi::{CStr, CString, c_char, c_void};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use libloading::Library;

use crate::bench::BenchError;
use crate::config::Frequency;
use crate::tools::FlowError;

type Board = *mut c_void;

/// Puts what a model says in the user's terms.
type Restore = Box<dyn Fn(&str) -> String>;

/// The harness's functions, which are valid for as long as its library is loaded.
struct Harness {
    add_folder: unsafe extern "C" fn(*const c_char),
    printed: unsafe extern "C" fn() -> *const c_char,
    failure: unsafe extern "C" fn() -> *const c_char,
    sizes: unsafe extern "C" fn(*mut usize),
    open: unsafe extern "C" fn(u64) -> Board,
    close: unsafe extern "C" fn(Board),
    set: unsafe extern "C" fn(Board, *const u32) -> u64,
    get_outputs: unsafe extern "C" fn(Board, *mut u32),
    run: unsafe extern "C" fn(Board, u64, *const u32) -> u64,
    restore: Restore,
    _library: Library,
}

impl Harness {
    fn load(path: &Path, restore: Restore) -> Result<Self, libloading::Error> {
        // SAFETY: the library's name holds a hash of the harness, which defines these signatures.
        unsafe {
            let library = Library::new(path)?;
            Ok(Self {
                add_folder: *library.get(b"lcdgen_add_folder")?,
                printed: *library.get(b"lcdgen_printed")?,
                failure: *library.get(b"lcdgen_failure")?,
                sizes: *library.get(b"lcdgen_sizes")?,
                open: *library.get(b"lcdgen_open")?,
                close: *library.get(b"lcdgen_close")?,
                set: *library.get(b"lcdgen_set")?,
                get_outputs: *library.get(b"lcdgen_get_outputs")?,
                run: *library.get(b"lcdgen_run")?,
                restore,
                _library: library,
            })
        }
    }

    fn text(&self, function: unsafe extern "C" fn() -> *const c_char) -> String {
        // SAFETY: each such function returns a C string that lasts until the model next runs.
        let text = unsafe { CStr::from_ptr(function()) };
        (self.restore)(&text.to_string_lossy())
    }
}

/// What a design has printed, as with `$display`.
pub(crate) struct Transcript(Rc<Harness>);

impl Transcript {
    pub fn text(&self) -> String {
        self.0.text(self.0.printed)
    }
}

/// One of the wrapper's vectors. Its length never changes.
pub(super) struct Vector(Box<[u32]>);

impl Vector {
    pub fn bit(&self, position: usize) -> bool {
        self.0[position / 32] >> (position % 32) & 1 == 1
    }

    pub fn first_word(&mut self) -> &mut u32 {
        &mut self.0[0]
    }

    pub fn set_bit(&mut self, position: usize, level: bool) {
        let (word, shift) = (&mut self.0[position / 32], position % 32);
        *word = *word & !(1 << shift) | u32::from(level) << shift;
    }
}

pub(super) struct Model {
    harness: Rc<Harness>,
    board: Board,
    /// They take effect at the next [`Model::settle`].
    pub inputs: Vector,
    pub outputs: Vector,
    /// The bits of `outputs` whose change ends a [`Model::run`].
    pub watched: Vector,
}

impl Model {
    /// `folders` are searched for the files that the design reads.
    pub fn load(
        library: &Path,
        folders: &[PathBuf],
        clock: Frequency,
        restore: Restore,
    ) -> Result<Self, FlowError> {
        let harness = Harness::load(library, restore)
            .map_err(|error| FlowError::reading(library)(io::Error::other(error)))?;
        let folders = folders
            .iter()
            .filter_map(|folder| CString::new(folder.as_os_str().as_encoded_bytes()).ok());
        let mut sizes = [0; 2];
        // SAFETY: a folder's name is copied, and there are two sizes.
        let board = unsafe {
            folders.for_each(|folder| (harness.add_folder)(folder.as_ptr()));
            (harness.sizes)(sizes.as_mut_ptr());
            (harness.open)(clock.period_ps())
        };
        let [inputs, outputs, watched] =
            [0, 1, 1].map(|vector| Vector(vec![0; sizes[vector]].into()));
        Ok(Self {
            harness: Rc::new(harness),
            board,
            inputs,
            outputs,
            watched,
        })
    }

    pub fn transcript(&self) -> Transcript {
        Transcript(Rc::clone(&self.harness))
    }

    /// The first call also runs the design's `initial` blocks.
    pub fn settle(&mut self) -> Result<(), BenchError> {
        // SAFETY: the board is open, and each vector has the size that the harness stated.
        let outcome = unsafe { (self.harness.set)(self.board, self.inputs.0.as_ptr()) };
        self.take_outputs(outcome).map(drop)
    }

    /// Gives from one to `cycles` rising edges, and returns how many.
    pub fn run(&mut self, cycles: u64) -> Result<u64, BenchError> {
        // SAFETY: as in `settle`.
        let edges = unsafe { (self.harness.run)(self.board, cycles, self.watched.0.as_ptr()) };
        self.take_outputs(edges)
    }

    fn take_outputs(&mut self, outcome: u64) -> Result<u64, BenchError> {
        // SAFETY: as in `settle`.
        unsafe { (self.harness.get_outputs)(self.board, self.outputs.0.as_mut_ptr()) };
        match outcome {
            0 => Err(match self.harness.text(self.harness.failure) {
                failure if failure.contains("converge") => BenchError::LogicLoop,
                failure => BenchError::Halted(failure),
            }),
            _ => Ok(outcome),
        }
    }
}

impl Drop for Model {
    fn drop(&mut self) {
        // SAFETY: the board is open, and nothing uses it after this.
        unsafe { (self.harness.close)(self.board) }
    }
}
