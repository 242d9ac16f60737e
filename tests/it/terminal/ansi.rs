//! Text, control characters and escape sequences.

use lcdgen::firmware_sim::Rom;

use super::model::{Model, Token};
use super::{Link, QUICK, QUICK_BAUD};
use crate::support::rig::{Rig, ms};

#[test]
fn lines_end_wrap_and_scroll_as_their_writer_expects() {
    let mut link = Link::quick("");
    for (sent, expected) in [
        ("hello\r\n", ["hello", ""]),
        ("one\ntwo\r\nthree\n", ["two", "three"]),
        ("one\n\ntwo\n", ["", "two"]),
        ("0123456789abcdef\nnext\n", ["0123456789abcdef", "next"]),
        ("0123456789abcdef\r\nnext", ["0123456789abcdef", "next"]),
        ("0123456789abcdefg", ["0123456789abcdef", "g"]),
        ("50% done\r75", ["75% done", ""]),
        ("\x08abc\x08\x7fd", ["ad", ""]),
        ("one\ntwo\n\x1b[0m\x1b[K\x1b[J", ["one", "two"]),
        ("one\ntwo\x1b[H\x1b[2J\x1b[3Jx", ["x", ""]),
        (
            "one\ntwo\x1b[1;2H\x1b[K\x1b[2;99H!",
            ["o", "two            !"],
        ),
        ("\x1b[01;31m\x1b[K21°C\x1b[m é🙂", ["21°C ??", ""]),
    ] {
        assert_eq!(link.send("\x0c").send(sent).rows(), expected, "{sent:?}");
    }
}

#[test]
fn random_streams_from_a_sender_2_percent_off_show_what_the_model_does() {
    let mut random = fastrand::Rng::with_seed(5);
    let sizes = "16x2 8x1 8x2 16x1 16x1-split 16x4 20x2 20x4 24x2 40x2".split(' ');
    for (size, error) in sizes.zip([1.02, 0.98].into_iter().cycle()) {
        let mut link = Link::quick(&format!("--size {size}"));
        link.baud *= error;
        let glass = link.bench.screen().codes();
        let mut model = Model::new(glass[0].len(), glass.len());
        for burst in 0..5 {
            let tokens: Vec<_> = (0..random.usize(1..50))
                .map(|_| Token::random(&mut random))
                .collect();
            for token in &tokens {
                link.send(token.bytes());
                model.take(token);
            }
            assert_eq!(
                link.rows(),
                model.rows(),
                "{size}, burst {burst}: {tokens:?}"
            );
        }
    }
}

#[test]
fn every_character_of_each_rom_shows_as_itself() {
    for (charset, rom) in [("a00", Rom::A00), ("a02", Rom::A02)] {
        let mut link = Link::quick(&format!("--size 40x2 --charset {charset}"));
        // The virtual LCD names a few dot patterns that `--text` has no way to ask for.
        let accepted = |character: &char| {
            let options = ["--charset", charset, "--text", &character.to_string()];
            lcdgen::designs::Design::new("hello", options).is_ok()
        };
        let characters = (0x10..=0xff).map(|code| rom.character(code));
        let characters: Vec<_> = characters
            .filter(|&it| it != ' ')
            .filter(accepted)
            .collect();
        assert!(characters.len() > 170, "{charset}: {}", characters.len());
        for screenful in characters.chunks(80).map(String::from_iter) {
            assert_eq!(
                link.send("\x0c").send(&screenful).rows().concat(),
                screenful
            );
        }
    }
}

#[test]
fn other_spellings_and_the_user_s_glyphs_show() {
    let glyph = "=00,0a,1f,1f,0e,04,00,00";
    let mut link = Link::quick(&format!(
        "--glyph ♥{glyph} --glyph '~{glyph}' --glyph 🙂{glyph}"
    ));
    assert_eq!(link.send("♥~🙂🙃\u{2126}\u{3bc}ア").rows()[0], "₀₁₂?Ωµｱ");
}

#[test]
fn each_stray_or_broken_piece_of_utf8_shows_one_question_mark() {
    let mut link = Link::quick("");
    link.send(b"a\xb0b\xc2\xb0\xb0c\xc2\0\xb0d\xe0\x82\xb0e");
    assert_eq!(link.rows()[0], "a?b°?c??d?e");
}

#[test]
fn no_bytes_can_swallow_more_than_the_rest_of_a_line() {
    let mut random = fastrand::Rng::with_seed(6);
    let mut link = Link::quick("");
    for unfinished in [
        "", "\x1b", "\x1b[", "\x1b[1;", "\x1b[?", "\x1b(", "\x1b]", "\x1bP",
    ] {
        let noise: Vec<_> = (0..50).map(|_| random.u8(..)).collect();
        link.send(noise).send(unfinished).send("\n\n\none\ntwo");
        assert_eq!(link.rows(), ["one", "two"], "{unfinished:?}");
    }
}

#[test]
fn btn0_clears_it_at_any_moment() {
    let mut link = Link::quick("");
    link.send("one\ntwo\nthree\x1b[");
    link.bench.press("btn0", link.free_at, ms(1));
    link.hold(true, ms(2));
    link.send("new").hold(true, ms(50));
    assert_eq!(link.rows(), ["new", ""]);
}

#[test]
fn with_heal_the_text_comes_back_after_the_display_loses_power() {
    let mut link = Link::new(&format!("{QUICK} --heal 100ms"), QUICK_BAUD);
    assert_eq!(link.send("kept").bench.rows_at(ms(60))[0], "kept");
    link.bench.power_cycle_lcd();
    assert_eq!(link.bench.rows_at(ms(61))[0], "");
    assert_eq!(link.bench.rows_at(ms(160))[0], "kept");
}
