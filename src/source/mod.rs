//! Users' projects become a netlist, with findings.

// Each uses only those above it.
pub(crate) mod scan;

mod cells;

pub(crate) mod project;

mod vhdl;

mod verilog;

pub use self::project::Project;
pub use self::scan::{Finding, Gravity};
pub use self::verilog::{Purpose, Reading, Verilog};
