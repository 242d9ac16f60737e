//! Ways round what Yosys and nextpnr miscompile or abort on. A test sees the build fail without each.

#[derive(Clone, Copy, PartialEq)]
pub enum Workaround {
    /// A Yosys command, run before memories are mapped.
    Early(&'static str),
    /// A flag for `synth_xilinx` from then on.
    Flag(&'static str),
    /// A command, run on the finished netlist.
    Late(&'static str),
    /// The text of a `techmap` file, applied once to the finished netlist.
    Map(&'static str),
    /// `repair_tristates`, on nextpnr's FASM.
    Tristates,
}

/// nextpnr gives a LUT RAM the edge of whichever flip-flops share its slice. So in a design with
/// any falling edge, memories are made of flip-flops.
pub const FALLING_RAM: Workaround = Workaround::Early(
    "setattr -set ram_style \"logic\" r:WR_PORTS=1 r:WR_CLK_POLARITY<1 %i r:CLK_POLARITY<1 %u %m \
     r:WR_PORTS=1 %i",
);

/// nextpnr scrambles a shift-register LUT's initial contents, and Yosys before 0.71 drops its enable.
pub const SHIFT_REGISTERS: Workaround = Workaround::Flag("-nosrl");

/// nextpnr's packer marks a falling edge under one name, and its placer looks for another.
pub const FALLING_EDGES: Workaround = Workaround::Late("setparam -set IS_CLK_INVERTED 1 t:FD*_1");

pub const ONE_PORT_RAM: Workaround = Workaround::Map(include_str!("one_port_ram.v"));
pub const SMALL_RAM: Workaround = Workaround::Map(include_str!("small_ram.v"));
pub const RAM_CONTENTS: Workaround = Workaround::Map(include_str!("ram_contents.v"));
pub const TRISTATES: Workaround = Workaround::Tristates;

pub const ALL: [Workaround; 7] = [
    FALLING_RAM,
    SHIFT_REGISTERS,
    FALLING_EDGES,
    ONE_PORT_RAM,
    SMALL_RAM,
    RAM_CONTENTS,
    TRISTATES,
];
