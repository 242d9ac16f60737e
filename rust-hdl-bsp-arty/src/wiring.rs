//! The usual ways to connect an HD44780 display to the board.

use std::fmt;

use crate::pin::{JA, JB, Pin, SHIELD};

/// Where a display's signals are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LcdPins {
    /// Register select.
    pub rs: Pin,
    /// Read or write; `None` where the display's pin is tied to ground.
    pub rw: Option<Pin>,
    /// Enable.
    pub e: Pin,
    /// The display's D4-D7 on a 4-bit bus, or D0-D7 on an 8-bit one.
    pub data: Vec<Pin>,
}

impl LcdPins {
    /// A wiring of your own, with R/W tied to ground.
    pub fn new(rs: Pin, e: Pin, data: &[Pin]) -> LcdPins {
        LcdPins {
            rs,
            rw: None,
            e,
            data: data.to_vec(),
        }
    }
}

/// A named set of [`LcdPins`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wiring {
    /// A bare module on Pmod JA: 4 bits, write-only.
    #[default]
    PmodJa,
    /// As [`Wiring::PmodJa`], with R/W on JA9.
    PmodJaRw,
    /// NYCU's Arty I/O shield: 4 bits, with an R/W that must be driven.
    ArtyIo,
    /// As [`Wiring::PmodJa`], with D0-D3 on Pmod JB: 8 bits, write-only.
    PmodJaJb,
    /// Digilent's Pmod CLP on JA and the lower row of JB: 8 bits, with R/W.
    PmodClp,
}

impl Wiring {
    /// Every wiring, the default first.
    pub const ALL: [Wiring; 5] = [
        Wiring::PmodJa,
        Wiring::PmodJaRw,
        Wiring::ArtyIo,
        Wiring::PmodJaJb,
        Wiring::PmodClp,
    ];

    /// The name on a command line, such as `pmod-ja`.
    pub const fn name(self) -> &'static str {
        match self {
            Wiring::PmodJa => "pmod-ja",
            Wiring::PmodJaRw => "pmod-ja-rw",
            Wiring::ArtyIo => "arty-io",
            Wiring::PmodJaJb => "pmod-ja-jb",
            Wiring::PmodClp => "pmod-clp",
        }
    }

    /// The pins that it uses.
    pub fn pins(self) -> LcdPins {
        let [ja1, ja2, ja3, ja4, ja7, ja8, ja9, _] = JA;
        let [jb1, jb2, jb3, jb4, jb7, jb8, jb9, _] = JB;
        let [.., io7, io8, io9, io10, io11, io12, io13] = SHIELD;
        let (rs, rw, e, data) = match self {
            Wiring::PmodJa => (ja1, None, ja2, vec![ja3, ja4, ja7, ja8]),
            Wiring::PmodJaRw => (ja1, Some(ja9), ja2, vec![ja3, ja4, ja7, ja8]),
            Wiring::ArtyIo => (io9, Some(io8), io7, vec![io13, io12, io11, io10]),
            Wiring::PmodJaJb => (ja1, None, ja2, vec![jb1, jb2, jb3, jb4, ja3, ja4, ja7, ja8]),
            Wiring::PmodClp => (jb7, Some(jb8), jb9, JA.to_vec()),
        };
        LcdPins { rs, rw, e, data }
    }
}

impl fmt::Display for Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_wiring_reaches_its_documented_package_pins() {
        let rs_rw_e_data = [
            "G13 - B11 A11 D12 D13 B18",
            "G13 A18 B11 A11 D12 D13 B18",
            "M16 N15 T16 P17 R17 U18 V17",
            "G13 - B11 E15 E16 D15 C15 A11 D12 D13 B18",
            "J17 J18 K15 G13 B11 A11 D12 D13 B18 A18 K16",
        ];
        for (wiring, expected) in Wiring::ALL.into_iter().zip(rs_rw_e_data) {
            let LcdPins { rs, rw, e, data } = wiring.pins();
            let pins = [Some(rs), rw, Some(e)]
                .into_iter()
                .chain(data.into_iter().map(Some));
            let names: Vec<_> = pins.map(|pin| pin.map_or("-", Pin::package_pin)).collect();
            assert_eq!(names.join(" "), expected, "{wiring}");
        }
    }
}
