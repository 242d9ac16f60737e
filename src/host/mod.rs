//! The machine: its disk, its programs, the installer, the programmer and Verilator.

mod disk;
pub(crate) mod files;
mod library;

#[cfg(feature = "cli")]
pub(crate) mod build;
#[cfg(feature = "cli")]
pub(crate) mod install;
#[cfg(feature = "cli")]
pub mod programmer;
#[cfg(feature = "cli")]
pub(crate) mod tools;
#[cfg(feature = "cli")]
pub(crate) mod verilator;
#[cfg(feature = "cli")]
pub(crate) mod workshop;

#[cfg(all(test, feature = "cli"))]
mod exactness;

pub use self::disk::RealDisk;
