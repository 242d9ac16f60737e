//! The display's pins, and the names that people give them.

use std::fmt;
use std::str::FromStr;

use super::Error;

/// A pin of the display, or its data bus. It parses from its [`key`](Self::key).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pin {
    /// Enable.
    E,
    /// Register select.
    Rs,
    /// Read or write.
    Rw,
    /// All the data pins, as a vector of four or eight bits.
    Data,
    /// One data pin, from 0 to 7.
    Db(u8),
    /// The enable of a 40x4's lower two rows.
    E2,
    /// A backpack's clock.
    Scl,
    /// A backpack's data.
    Sda,
}

impl Pin {
    /// `e`, `rs`, `rw`, `data`, `db0` to `db7`, `e2`, `scl` or `sda`.
    pub fn key(self) -> String {
        match self {
            Self::Data => "data".into(),
            pin => pin.to_string().replace('/', "").to_lowercase(),
        }
    }

    pub(crate) fn fits(self, width: u32) -> bool {
        match self {
            Self::Data => matches!(width, 4 | 8),
            _ => width == 1,
        }
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::E => f.write_str("E"),
            Self::Rs => f.write_str("RS"),
            Self::Rw => f.write_str("R/W"),
            Self::Data => f.write_str("the data bus"),
            Self::E2 => f.write_str("E2"),
            Self::Scl => f.write_str("SCL"),
            Self::Sda => f.write_str("SDA"),
            Self::Db(n) => write!(f, "DB{n}"),
        }
    }
}

impl FromStr for Pin {
    type Err = Error;

    fn from_str(key: &str) -> Result<Self, Error> {
        recognise(key).map(|usual| usual.pin).ok_or_else(|| {
            Error::BadSignal(format!(
                "unknown pin {key:?}; the pins are e, rs, rw, data, db0 to db7, e2, scl and sda"
            ))
        })
    }
}

/// What a signal's name says about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guess {
    /// The pin that it suggests.
    pub pin: Pin,
    /// A name that speaks of a display wins over one that does not: most designs have other enables and data.
    pub mentions_lcd: bool,
    /// Whether it is so usual that it counts among a design's inner signals, and not only on a port.
    pub is_usual: bool,
    /// `e1` is E only where there is no `e`.
    pub(crate) is_first_of_two: bool,
}

/// Words that give a signal's direction or kind, and say nothing of its use.
const DECORATIONS: &str = "i in input o out output io pin pad port sig w s reg tb";

/// What a display may be called. The longest come first.
const DISPLAY: &str =
    "charlcd textlcd lcd16x2 lcd1602 lcd2004 hd44780 display clcd tlcd disp 1602 lcd";

/// Each pin's usual names, and its rarer ones.
const NAMES: [(Pin, &str, &str); 7] = [
    (
        Pin::Data,
        "d db dat data databus",
        "dq dbus bus datas dato datos dado dados",
    ),
    (
        Pin::E,
        "e en ena enable e1 en1 ena1 enable1",
        "enb enabled habilita oe",
    ),
    (Pin::E2, "e2 en2 ena2 enable2", ""),
    (
        Pin::Rs,
        "rs regsel registerselect",
        "regselect selreg di commanddata",
    ),
    (Pin::Rw, "rw rnw rwn readwrite", "wr rdwr"),
    (Pin::Scl, "scl sclk i2cscl i2csclk", "iicscl"),
    (Pin::Sda, "sda sdat i2csda i2csdat", "iicsda"),
];

fn is_in(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

/// The words of a name, in lower case. `iRST_N` has three.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (last, c) in " ".chars().chain(name.chars()).zip(name.chars()) {
        if last.is_lowercase() && c.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() {
            c.to_ascii_lowercase()
        } else {
            ' '
        });
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// The words that say what it is for. The `out4` of `DB_OUT4` leaves its number.
pub fn bare_words(name: &str) -> Vec<String> {
    let mut words = words(name);
    for word in &mut words {
        let stem = word.trim_end_matches(char::is_numeric).len();
        word.drain(
            ..if is_in(DECORATIONS, &word[..stem]) {
                stem
            } else {
                0
            },
        );
    }
    words.retain(|it| !it.is_empty());
    words
}

/// The display's pin that `name` suggests.
pub fn guess(name: &str) -> Option<Guess> {
    // Synthesis names the net before a pin after that pin.
    let ends =
        ["_obuf", "_iobuf", "_ibuf", "~"].map(|suffix| name.to_ascii_lowercase().find(suffix));
    let name = &name[..ends.into_iter().flatten().min().unwrap_or(name.len())];
    // Digilent's Spartan-3E board shares its LCD's data pins with a flash chip, and names them so.
    let spaced = words(name).join(" ").replace("sf d", "lcd d");
    let mention = DISPLAY.split(' ').find(|it| spaced.contains(it));
    let says_lcd = mention.is_some_and(|it| it.contains("lcd"));
    let rest = mention.map_or(spaced.clone(), |it| spaced.replace(it, " "));

    let named = |word: String, mentions_lcd: bool, may_be_usual: bool| {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let bit = word[stem.len()..].parse().ok().filter(|&bit| bit < 8);
        let row = |word: &str| {
            let is_display = word.is_empty() && mention.is_some();
            let (pin, usual, _) = NAMES
                .iter()
                .find(|(_, usual, rare)| is_display || is_in(usual, word) || is_in(rare, word))?;
            Some((*pin, is_in(usual, word)))
        };
        let of_bit = || Some((Pin::Db(bit?), row(stem).filter(|it| it.0 == Pin::Data)?.1));
        let (pin, is_usual) = row(&word).or_else(of_bit)?;
        Some(Guess {
            pin,
            mentions_lcd,
            is_usual: is_usual && may_be_usual,
            is_first_of_two: pin == Pin::E && word.ends_with('1'),
        })
    };
    // `sc1602_rs` and `my_lcd_e` count, but for less, since `debug_lcd_e` looks the same.
    let after_a_prefix = || {
        let (_, end) = spaced.split_once(mention.filter(|it| !it.starts_with("disp"))?)?;
        named(
            Some(bare_words(end).concat()).filter(|it| !it.is_empty())?,
            false,
            false,
        )
    };
    // As it stands first, or the `w` of `r_w` and the `s` of `r_s` would be taken for decoration.
    let whole = named(
        words(&rest).concat(),
        mention.is_some(),
        says_lcd || mention.is_none(),
    );
    // A design that reads the display has an `lcd_data_in` beside the pins.
    let is_read_back = spaced.split(' ').any(|it| is_in("i in input", it));
    let bare = named(
        bare_words(&rest).concat(),
        mention.is_some(),
        says_lcd && !is_read_back,
    );
    [whole, bare]
        .into_iter()
        .flatten()
        .min_by_key(|it| !it.is_usual)
        .or_else(after_a_prefix)
}

pub(crate) fn recognise(name: &str) -> Option<Guess> {
    guess(name).filter(|it| it.is_usual)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_names_are_recognised_and_near_misses_are_not() {
        for (pin, names) in [
            (
                Some(Pin::E),
                "E LCD_EN lcd_e lcdEnable o_lcd_e lcd_e_o en_lcd lcd_e1 E_OBUF LCD_EN~reg0",
            ),
            (Some(Pin::E2), "E2 lcd_en2"),
            (Some(Pin::Sda), "SDA i2c_sda lcd_sda_io I2C_SDAT"),
            (Some(Pin::Rs), "RS LCD-RS lcd_rs_out"),
            (Some(Pin::Rw), "R/W r_w LCD_RW lcd_rnw"),
            (Some(Pin::Data), "lcd_d LCD_DATA db SF_D"),
            (Some(Pin::Db(4)), "D4 DB4 lcd_d_4 LCD_DATA4"),
            (
                None,
                "lcd clk_en lcd_on lcd_e_next lcd_data_in data_out D8 e3 µ",
            ),
        ] {
            for name in names.split(' ') {
                assert_eq!(recognise(name).map(|usual| usual.pin), pin, "{name}");
            }
        }
    }
}
