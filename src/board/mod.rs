//! A board as a value: what its file says, which pins a design's ports get, and their constraints.

#[doc(hidden)]
pub mod arty;
mod catalogue;
mod connector;
pub(crate) mod constraints;
mod description;
mod desk;
mod file;
mod fit;
mod fpga;
mod pin;
mod pinout;
mod wiring;
mod writers;

pub use catalogue::Board;
pub(crate) use connector::{Connector, Contact, Layout};
pub use description::Description;
pub(crate) use desk::{Desk, MovedPin};
pub(crate) use fit::Fitting;
pub(crate) use fpga::{Family, Fpga};
pub(crate) use pin::{Pin, Pull};
pub(crate) use pinout::{Pinout, Placed};
pub(crate) use wiring::Volts;
pub use wiring::Wiring;
