//! The outside programs.

/// An outside program that lcdgen can use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Yosys,
    /// nextpnr for the 7 series.
    Nextpnr,
    /// Project X-Ray's writer of `.bit` files.
    Frames2Bit,
    /// Project X-Ray's reader of them.
    Bitread,
    OpenFpgaLoader,
    Vivado,
    Verilator,
    /// The C++ compiler, for Verilator's models.
    Compiler,
    /// The prover that comes with Yosys.
    Abc,
    Ghdl,
    /// The pinned Yosys, as WebAssembly. It reads and builds users' own designs, and builds for iCE40
    /// and Gowin where there is no other.
    PortableYosys,
    NextpnrIce40,
    /// IceStorm's writer of `.bin` files.
    Icepack,
    NextpnrGowin,
    /// Apicula's writer of `.fs` files.
    GowinPack,
    Quartus,
}
