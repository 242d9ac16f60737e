//! What people call their ports.

use firmware_sim::trace::Pin as LcdPin;

use super::Wire;
use crate::hdl::Role;

/// Words that give a port's direction or kind, and say nothing of its use.
const DECORATIONS: &str = "i in input o out output io pin pad port sig w reg";

/// What a display may be called. The longest come first.
const DISPLAY: &str =
    "charlcd textlcd lcd16x2 lcd1602 lcd2004 hd44780 display clcd tlcd disp 1602 lcd";

const WIRES: [(Role, &str); 7] = [
    (Role::E, "e en ena enb enable enabled e1 en1 habilita oe"),
    (Role::E2, "e2 en2 enable2"),
    (
        Role::Rs,
        "rs regsel regselect registerselect selreg di commanddata",
    ),
    (Role::Rw, "rw wr rnw rwn readwrite rdwr"),
    (
        Role::Data,
        "d db dq dat data databus dbus bus datas dato datos dado dados",
    ),
    (Role::Scl, "scl i2cscl iicscl i2csclk"),
    (Role::Sda, "sda i2csda iicsda i2csdat"),
];

/// In lower case, without decorations and underscores.
const CONTROLS: [(Role, &str); 5] = [
    (Role::Switches, "sw usrsw switch switches"),
    (Role::Buttons, "btn usrbtn button buttons key keys"),
    (Role::Leds, "led usrled leds ledr"),
    (Role::SerialIn, "uartrx uarttxd* uartrxd rsrx rxd rx"),
    (Role::SerialOut, "uarttx uartrxd* uarttxd rstx txd tx"),
];

const CLOCKS: &str = "clk clock clk100mhz sysclk clock50 max10clk150";
const OTHER_CLOCK_WORDS: &str = "ck osc xtal reloj relogio horloge takt";
/// Words that show a clock to be another chip's, or no clock.
const NOT_THE_BOARD_S: &str = "ps2 sd spi i2c aud td enet ext sma vga dram lcd kb kbd key keyboard \
    en enable sel div sclk pclk bclk n";

fn is_in(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

/// In lower case. `iRST_N` has three.
pub(in crate::import) fn words(name: &str) -> Vec<String> {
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

fn bare(words: &[String]) -> String {
    // The `out4` of `DB_OUT4` leaves its number.
    fn plain(word: &str) -> &str {
        let (stem, number) = word.split_at(word.trim_end_matches(char::is_numeric).len());
        if is_in(DECORATIONS, stem) {
            number
        } else {
            word
        }
    }
    words.iter().map(|word| plain(word)).collect()
}

/// The display's wire that `name` suggests, and whether it speaks of a display.
pub(super) fn wire(name: &str) -> Option<(Wire, bool)> {
    let spaced = words(name).join(" ").replace("sf d", "lcd d");
    let mention = DISPLAY.split(' ').find(|it| spaced.contains(it));
    let rest = words(&mention.map_or(spaced.clone(), |it| spaced.replace(it, " ")));
    let named = |word: &str| {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_data =
            |word: &str| is_in(WIRES[4].1, word) || (word.is_empty() && mention.is_some());
        match (
            WIRES.iter().find(|(_, names)| is_in(names, word)),
            word[stem.len()..].parse(),
        ) {
            (Some((role, _)), _) => Some(Wire::Whole(*role)),
            (None, Ok(bit @ 0..8)) if is_data(stem) => Some(Wire::Db(bit)),
            _ => is_data(word).then_some(Wire::Whole(Role::Data)),
        }
    };
    let as_in_a_trace = name.parse().ok().map(|pin| match pin {
        LcdPin::E => Wire::Whole(Role::E),
        LcdPin::Rs => Wire::Whole(Role::Rs),
        LcdPin::Rw => Wire::Whole(Role::Rw),
        LcdPin::E2 => Wire::Whole(Role::E2),
        LcdPin::Scl => Wire::Whole(Role::Scl),
        LcdPin::Sda => Wire::Whole(Role::Sda),
        LcdPin::Db(bit) => Wire::Db(bit),
        _ => Wire::Whole(Role::Data),
    });
    let wire = as_in_a_trace.or_else(|| named(&rest.concat()).or_else(|| named(&bare(&rest))));
    // `sc1602_rs` and `my_lcd_e` count, but for less, since `debug_lcd_e` looks the same.
    let after_a_prefix = || {
        let (_, end) = spaced.split_once(mention.filter(|it| !it.starts_with("disp"))?)?;
        Some((
            named(Some(&bare(&words(end))).filter(|it| !it.is_empty())?)?,
            false,
        ))
    };
    wire.map(|wire| (wire, mention.is_some()))
        .or_else(after_a_prefix)
}

/// Whether ports of these names could drive a display.
pub(in crate::import) fn have_display(ports: &[String]) -> bool {
    let has = |role| (ports.iter().filter_map(|it| wire(it))).any(|it| it.0 == Wire::Whole(role));
    (has(Role::E) && has(Role::Rs)) || (has(Role::Scl) && has(Role::Sda))
}

/// The board's control that `name` suggests, and the bit if it has a number, as `sw0` has.
pub(super) fn control(name: &str) -> Option<(Role, Option<usize>)> {
    // Digilent names the serial lines from the computer's side.
    let is_turned = ["uart_txd_in", "uart_rxd_out"].contains(&&*name.to_ascii_lowercase());
    let word = bare(&words(name)) + if is_turned { "*" } else { "" };
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let (role, _) = CONTROLS.iter().find(|(_, names)| is_in(names, stem))?;
    Some((*role, word[stem.len()..].parse().ok()))
}

/// Terasic's buttons, and those of most boards that have the name, are 0 when pressed.
pub(super) fn is_key(name: &str) -> bool {
    control(name).is_some() && bare(&words(name)).starts_with("key")
}

/// The level at which `name` resets, if it is a reset's.
pub(in crate::import) fn resets_at(name: &str) -> Option<bool> {
    const SHORT: &str = "rst arst srst irst grst hrst prst sysrst res clr aclr clear";
    let words = words(name);
    let is_reset = |word: &str| word.ends_with("reset") || is_in(SHORT, word);
    let is_negated = |word: &str| {
        let stems = [
            word.strip_prefix('n'),
            word.strip_suffix(['n', 'b']),
            word.strip_suffix("ni"),
        ];
        stems.into_iter().flatten().any(is_reset)
    };
    let is_low = words
        .iter()
        .any(|it| is_negated(it) || is_in("n ni b l low bar not ck", it));
    (words.iter().any(|word| is_reset(word) || is_negated(word))).then_some(!is_low)
}

/// Whether it is the switch of a display's supply, as `LCD_ON` is on a DE2.
pub(super) fn is_power(name: &str) -> bool {
    is_in(
        "lcdon lcdpower lcdpwr lcdpoweron lcdvdd lcdvcc",
        &bare(&words(name)),
    )
}

/// Whether an input of this name is at 1 until somebody acts.
pub(super) fn rests_high(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with("_n") || is_key(name) || resets_at(name) == Some(false)
}

/// How much `name` is like that of the board's clock, from 0 for not at all.
pub(in crate::import) fn clock_likeness(name: &str) -> u8 {
    let words = words(name);
    let is_clock = |word: &String| {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        word.contains("clk") || word.contains("clock") || is_in(OTHER_CLOCK_WORDS, stem)
    };
    match words.iter().any(|word| is_in(NOT_THE_BOARD_S, word)) {
        _ if !words.iter().any(is_clock) || resets_at(name).is_some() => 0,
        true => 1,
        false if is_in(CLOCKS, &bare(&words)) => 5,
        false if hertz(name) == Some(50_000_000) => 4,
        false if hertz(name) >= Some(1_000_000) => 3,
        false => 2,
    }
}

/// The rate in such as `CLOCK_27`, `clk50m` or `CLK100MHZ`.
pub(super) fn hertz(name: &str) -> Option<u64> {
    const USUAL_MHZ: [u64; 14] = [10, 12, 16, 20, 24, 25, 27, 32, 40, 48, 50, 100, 125, 200];
    let mut words = words(name);
    words.retain(|word| !is_in(DECORATIONS, word) && word != "p");
    let name = words.join("_");
    let number = name.trim_end_matches(|c: char| !c.is_ascii_digit());
    let digits = number.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let value: u64 = number[digits..].parse().ok()?;
    match name[number.len()..].trim_start_matches('_') {
        "" => USUAL_MHZ.contains(&value).then(|| value * 1_000_000),
        "m" | "mhz" => value.checked_mul(1_000_000),
        "k" | "khz" => value.checked_mul(1_000),
        "hz" => Some(value),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<T: PartialEq + std::fmt::Debug>(read: fn(&str) -> T, table: &[(T, &str)]) {
        for (meaning, names) in table {
            for name in names.split(' ') {
                assert_eq!(read(name), *meaning, "{name}");
            }
        }
    }

    #[test]
    fn usual_names_are_recognised_and_near_misses_are_not() {
        let whole = |role| Some(Wire::Whole(role));
        check(
            |name| wire(name).map(|(wire, _)| wire),
            &[
                (
                    whole(Role::E),
                    "en_out enable_out oLCD_EN LCD1602_E TLCD_E sc1602_enable my_lcd_e",
                ),
                (whole(Role::Rs), "register_select_out RS"),
                (whole(Role::Data), "lcd data_bus DB SF_D data_out"),
                (Some(Wire::Db(4)), "lcd_4 D4 lcd_db_4 DB_OUT4"),
                (whole(Role::Sda), "sda lcd_sda I2C_SDAT"),
                (
                    None,
                    "strobe sel q out lcd_on lcd_n lcd_p d8 µ lcd_bl_en seg_disp_en",
                ),
            ],
        );
        check(
            resets_at,
            &[
                (
                    Some(false),
                    "nrst Clear_n iRST_N RSTn CPU_RESETN ck_rst rst_ni nReset",
                ),
                (Some(true), "rst reset sys_rst btnReset i_rst"),
                (None, "first burst en_n"),
            ],
        );
        check(
            hertz,
            &[
                (
                    Some(50_000_000),
                    "CLOCK_50 clk50m MAX10_CLK1_50 clk_50MHz_in iCLK_50",
                ),
                (None, "clk clk1 clk_2 clock99999999999999999999m"),
            ],
        );
    }
}
