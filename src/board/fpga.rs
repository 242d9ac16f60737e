//! The chip on a board, under each name that a tool knows it by.

/// The FPGAs that share a toolchain and a constraint format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Family {
    /// AMD's 7 series.
    Xc7,
    Ice40,
    Gowin,
    /// Whatever Quartus builds for.
    Intel,
    /// Whatever ISE builds for.
    Spartan,
}

impl Family {
    pub const ALL: [Self; 5] = [
        Self::Xc7,
        Self::Ice40,
        Self::Gowin,
        Self::Intel,
        Self::Spartan,
    ];

    /// The extension of the file that places the pins.
    pub fn constraints(self) -> &'static str {
        self.facts().0
    }

    /// How its tools spell 3.3 V logic.
    pub(super) fn usual_standard(self) -> &'static str {
        self.facts().2
    }

    fn facts(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Xc7 => ("xdc", "bit", "LVCMOS33"),
            Self::Ice40 => ("pcf", "bin", "SB_LVCMOS"),
            Self::Gowin => ("cst", "fs", "LVCMOS33"),
            Self::Intel => ("qsf", "sof", "3.3-V LVTTL"),
            Self::Spartan => ("ucf", "bit", "LVCMOS33"),
        }
    }
}

/// Every name in it is safe in a script or a command.
#[derive(Clone, Debug)]
pub struct Fpga {
    pub family: Family,
    /// The whole name, such as `xc7a35tcsg324-1` or `EP4CE115F29C7`.
    pub part: String,
    /// The same for the vendor's tool, which may know more grades than the open ones.
    pub vendor_part: String,
    /// The die as the open tools name it (`xc7a35t`, `hx1k`, `GW1N-9C`), or Quartus's family.
    pub device: String,
    /// As nextpnr names an iCE40's. Empty for the others.
    pub package: String,
    /// The JTAG IDCODE, at revision 0.
    pub idcode: Option<u32>,
}

impl Fpga {
    /// Whether it is the CPLD that has a clock of its own, and no memory to load but its flash.
    pub fn is_max_ii(&self) -> bool {
        self.is_intel("MAXII")
    }

    /// Whether it is in one of Quartus's families, named with no space. Quartus is as lenient.
    pub fn is_intel(&self, family: &str) -> bool {
        self.family == Family::Intel && self.device.replace(' ', "").eq_ignore_ascii_case(family)
    }

    /// The extension of the file that is loaded.
    pub fn bitstream(&self) -> &'static str {
        if self.is_max_ii() {
            "pof"
        } else {
            self.family.facts().1
        }
    }
}
