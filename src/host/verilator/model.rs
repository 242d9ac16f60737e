//! A compiled model, loaded into this process. This is the Rust side of `harness.cpp`.

use std::ffi::{CString, c_char, c_void};
use std::io;
use std::path::Path;

use libloading::Library;

use crate::job::FlowError;

type Board = *mut c_void;

/// The harness's functions, which are valid for as long as its library is loaded.
struct Harness {
    sizes: unsafe extern "C" fn(*mut usize),
    open: unsafe extern "C" fn(*const c_char) -> Board,
    close: unsafe extern "C" fn(Board),
    run: unsafe extern "C" fn(Board, *const u32, *mut u32),
    _library: Library,
}

impl Harness {
    fn load(path: &Path) -> Result<Self, libloading::Error> {
        // SAFETY: the library's name holds a hash of the harness, which defines these signatures.
        unsafe {
            let library = Library::new(path)?;
            Ok(Self {
                sizes: *library.get(b"lcdgen_sizes")?,
                open: *library.get(b"lcdgen_open")?,
                close: *library.get(b"lcdgen_close")?,
                run: *library.get(b"lcdgen_run")?,
                _library: library,
            })
        }
    }
}

/// The circuit's inputs or its outputs. Its length never changes.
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
    harness: Harness,
    board: Board,
    pub inputs: Vector,
    pub outputs: Vector,
}

impl Model {
    /// `folder` has the files with its memories' contents.
    pub fn load(library: &Path, folder: &Path) -> Result<Self, FlowError> {
        let harness = Harness::load(library)
            .map_err(|error| FlowError::reading(library)(io::Error::other(error)))?;
        let name = CString::new(folder.as_os_str().as_encoded_bytes());
        let (name, mut sizes) = (name.map_err(FlowError::reading(folder))?, [0; 2]);
        // SAFETY: the folder's name is copied, and there are two sizes.
        let board = unsafe {
            (harness.sizes)(sizes.as_mut_ptr());
            (harness.open)(name.as_ptr())
        };
        let [inputs, outputs] = sizes.map(|words| Vector(vec![0; words].into()));
        Ok(Self {
            harness,
            board,
            inputs,
            outputs,
        })
    }

    /// Gives one rising edge.
    pub fn run(&mut self) {
        // SAFETY: the board is open, and each vector has the size that the harness stated.
        unsafe {
            (self.harness.run)(
                self.board,
                self.inputs.0.as_ptr(),
                self.outputs.0.as_mut_ptr(),
            )
        }
    }
}

impl Drop for Model {
    fn drop(&mut self) {
        // SAFETY: the board is open, and nothing uses it after this.
        unsafe { (self.harness.close)(self.board) }
    }
}
