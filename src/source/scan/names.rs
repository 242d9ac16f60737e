//! What people call their ports.

use firmware_sim::trace::Pin;
use firmware_sim::trace::names::guess;
pub(crate) use firmware_sim::trace::names::{bare_words, words};
use firmware_sim::units::microhertz;

use crate::hdl::Role;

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

/// Whether ports of these names could drive a display.
pub(crate) fn have_display(ports: &[String]) -> bool {
    let has = |pin| {
        ports
            .iter()
            .filter_map(|it| guess(it))
            .any(|it| it.pin == pin)
    };
    (has(Pin::E) && has(Pin::Rs)) || (has(Pin::Scl) && has(Pin::Sda))
}

/// The board's control that `name` suggests, and the bit if it has a number, as `sw0` has.
pub(crate) fn control(name: &str) -> Option<(Role, Option<usize>)> {
    // Digilent names the serial lines from the computer's side.
    let is_turned = ["uart_txd_in", "uart_rxd_out"].contains(&&*name.to_ascii_lowercase());
    let word = bare_words(name).concat() + if is_turned { "*" } else { "" };
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let (role, _) = CONTROLS.iter().find(|(_, names)| is_in(names, stem))?;
    Some((*role, word[stem.len()..].parse().ok()))
}

/// Terasic's buttons, and those of most boards that have the name, are 0 when pressed.
pub(crate) fn is_key(name: &str) -> bool {
    control(name).is_some() && bare_words(name).concat().starts_with("key")
}

/// The level at which `name` resets, if it is a reset's.
pub(crate) fn resets_at(name: &str) -> Option<bool> {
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
pub(crate) fn is_power(name: &str) -> bool {
    is_in(
        "lcdon lcdpower lcdpwr lcdpoweron lcdvdd lcdvcc",
        &bare_words(name).concat(),
    )
}

/// Whether an input of this name is at 1 until somebody acts.
pub(crate) fn rests_high(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with("_n") || is_key(name) || resets_at(name) == Some(false)
}

/// How much `name` is like that of the board's clock, from 0 for not at all.
pub(crate) fn clock_likeness(name: &str) -> u8 {
    let words = words(name);
    let is_clock = |word: &String| {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        word.contains("clk") || word.contains("clock") || is_in(OTHER_CLOCK_WORDS, stem)
    };
    match words.iter().any(|word| is_in(NOT_THE_BOARD_S, word)) {
        _ if !words.iter().any(is_clock) || resets_at(name).is_some() => 0,
        true => 1,
        false if is_in(CLOCKS, &bare_words(name).concat()) => 5,
        false if hertz(name) == Some(50_000_000) => 4,
        false if hertz(name) >= Some(1_000_000) => 3,
        false => 2,
    }
}

/// The rate in such as `CLOCK_27`, `clk50m` or `CLK100MHZ`.
pub(crate) fn hertz(name: &str) -> Option<u64> {
    const USUAL_MHZ: [u64; 14] = [10, 12, 16, 20, 24, 25, 27, 32, 40, 48, 50, 100, 125, 200];
    let mut words = bare_words(name);
    words.retain(|word| word != "p");
    let name = words.join("_");
    let number = name.trim_end_matches(|c: char| !c.is_ascii_digit());
    let digits = number.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    match name[number.len()..].trim_start_matches('_') {
        "" => number[digits..]
            .parse()
            .ok()
            .filter(|it| USUAL_MHZ.contains(it))
            .map(|it| it * 1_000_000),
        unit => (microhertz(&format!("{}{unit}", &number[digits..]))? / 1_000_000)
            .try_into()
            .ok(),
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
        check(
            |name| guess(name).map(|it| it.pin),
            &[
                (
                    Some(Pin::E),
                    "en_out enable_out oLCD_EN LCD1602_E TLCD_E sc1602_enable my_lcd_e",
                ),
                (Some(Pin::Rs), "register_select_out RS"),
                (Some(Pin::Data), "lcd data_bus DB SF_D data_out"),
                (Some(Pin::Db(4)), "lcd_4 D4 lcd_db_4 DB_OUT4"),
                (Some(Pin::Sda), "sda lcd_sda I2C_SDAT"),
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
