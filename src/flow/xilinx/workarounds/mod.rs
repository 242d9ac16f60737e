//! Ways round what Yosys and nextpnr miscompile or abort on. A test sees the build fail without each.

pub(super) mod edits;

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
    /// `repair_fractions`, likewise.
    Fractions,
    /// `spell_out_clock_managers`, on the finished netlist.
    ClockManagers,
    /// `delay_block_ram_data`, likewise.
    HoldTimes,
    /// The text of a library of block RAMs, in place of Yosys's own.
    BlockRams(&'static str),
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

pub const FRACTIONS: Workaround = Workaround::Fractions;
pub const CLOCK_MANAGERS: Workaround = Workaround::ClockManagers;
pub const HOLD_TIMES: Workaround = Workaround::HoldTimes;
pub const BLOCK_RAMS: Workaround = Workaround::BlockRams(include_str!("block_rams.txt"));

pub const ALL: [Workaround; 11] = [
    HOLD_TIMES,
    FALLING_RAM,
    SHIFT_REGISTERS,
    FALLING_EDGES,
    ONE_PORT_RAM,
    SMALL_RAM,
    RAM_CONTENTS,
    TRISTATES,
    FRACTIONS,
    CLOCK_MANAGERS,
    BLOCK_RAMS,
];
