//! The two sizes of the board, which differ only in their FPGA.

use std::fmt;

/// The rate of the oscillator on [`CLOCK`](crate::CLOCK).
pub const CLOCK_HZ: u64 = 100_000_000;

/// An IDCODE's top four bits are the revision of the silicon, not the kind of chip.
const IDCODE_WITHOUT_REVISION: u32 = 0x0FFF_FFFF;

/// Which Arty A7.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Board {
    /// The Arty A7-100T.
    #[default]
    A7_100,
    /// The Arty A7-35T.
    A7_35,
}

struct Facts {
    name: &'static str,
    device: &'static str,
    part: &'static str,
    vivado_part: &'static str,
    idcode: u32,
}

impl Board {
    /// Both boards, the default first.
    pub const ALL: [Board; 2] = [Board::A7_100, Board::A7_35];

    const fn facts(self) -> Facts {
        match self {
            Board::A7_100 => Facts {
                name: "arty-a7-100",
                device: "xc7a100t",
                part: "xc7a100tcsg324-1",
                vivado_part: "xc7a100tcsg324-1",
                idcode: 0x0363_1093,
            },
            Board::A7_35 => Facts {
                name: "arty-a7-35",
                device: "xc7a35t",
                part: "xc7a35tcsg324-1",
                vivado_part: "xc7a35ticsg324-1L",
                idcode: 0x0362_D093,
            },
        }
    }

    /// The name on a command line, such as `arty-a7-100`.
    pub const fn name(self) -> &'static str {
        self.facts().name
    }

    /// The FPGA without its package or speed, such as `xc7a100t`.
    pub const fn device(self) -> &'static str {
        self.facts().device
    }

    /// The part as nextpnr and Project X-Ray name it.
    pub const fn part(self) -> &'static str {
        self.facts().part
    }

    /// The part as Vivado names it. The 35T is fitted with the industrial, low-power grade.
    pub const fn vivado_part(self) -> &'static str {
        self.facts().vivado_part
    }

    /// The FPGA's JTAG IDCODE, at revision 0.
    pub const fn idcode(self) -> u32 {
        self.facts().idcode
    }

    /// The board whose FPGA answers with `idcode`, at any revision.
    pub fn with_idcode(idcode: u32) -> Option<Board> {
        Board::ALL
            .into_iter()
            .find(|board| board.idcode() == idcode & IDCODE_WITHOUT_REVISION)
    }
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_idcode_names_its_board_at_any_revision() {
        assert_eq!(Board::with_idcode(0x1363_1093), Some(Board::A7_100));
        assert_eq!(Board::with_idcode(0x0362_D093), Some(Board::A7_35));
        assert_eq!(Board::with_idcode(0x0362_C093), None);
    }
}
