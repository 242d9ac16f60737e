//! What the command, the tests and the benchmarks are built from. Any release may change it.

pub use crate::config::disk::{Disk, Entry, Stream};
pub use crate::flow::family::Flow;
pub use crate::flow::gowin::SYNTH as GOWIN_SYNTH;
pub use crate::flow::site::Site;
pub use crate::flow::xilinx::{assemble, place_and_route, synthesize};
pub use crate::hookup::building;
pub use crate::host::RealDisk;
pub use crate::host::files::*;
#[cfg(feature = "cli")]
pub use crate::host::{
    build::at_site,
    programmer,
    tools::{cache_folder, xray_database},
};
pub use crate::job::{Done, Ending, Job, Runner, Tool};
pub use crate::netlist::{Place, Snapshot};
pub use crate::source::{Project, Purpose, Verilog};
pub use crate::task::*;
pub use crate::view::*;
pub use crate::xc7::{Bitstream, read_bitstream};
