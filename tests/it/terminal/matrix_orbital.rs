//! `--protocol matrix-orbital`.

use lcdgen::bench::Bench;

use super::Link;
use crate::support::rig::{Rig, ms, us};

const PROTOCOL: &str = "--protocol matrix-orbital";

/// The dots of a cell in the top row, as CGRAM holds them.
fn dots(bench: &Bench, column: usize) -> Vec<u8> {
    let bits = |line: &Vec<bool>| {
        let dots = line[5 * column..][..5].iter();
        dots.fold(0, |row, &dark| row << 1 | u8::from(dark))
    };
    bench.screen().pixels()[..8].iter().map(bits).collect()
}

#[test]
fn commands_move_the_cursor_and_set_how_text_flows() {
    let mut link = Link::quick(&format!("{PROTOCOL} --size 8x2"));
    let cases: [(&[u8], _); 10] = [
        (b"\xfeG\x03\x02a\xfeHb", ["b", "  a"]),
        (b"\xfeG\xfe\xfea\xfeG\x00\x00b", ["b", "       a"]),
        (b"\xfeLab\xfeLc\xfeMd", ["ac d", ""]),
        (b"abc\x08\r-\n\xdf\xff", ["-b", "°█"]),
        (b"0123456789abcdefg", ["89abcdef", "g"]),
        (b"\xfeR0123456789abcdef", ["01234567", "89abcdef"]),
        (b"\xfeR0123456789abcdefg", ["g1234567", "89abcdef"]),
        (b"\xfeD0123456789\xfeG\x01\x02a", ["01234567", "a"]),
        (b"\xfeVa\xfeW\x01b\xfeV\xfeW\xfeMc", ["ab c", ""]),
        (b"\x1b[m", [" [m", ""]),
    ];
    for (sent, expected) in cases {
        let rows = link.send(b"\xfeX\xfeC\xfeQ").send(sent).rows();
        assert_eq!(rows, expected, "{}", sent.escape_ascii());
    }
}

#[test]
fn every_other_command_is_swallowed_with_exactly_its_arguments() {
    let mut link = Link::quick(PROTOCOL);
    let lengths: [(&[u8], usize); 9] = [
        (b"\x35\x36\x37\x41\x46\x4a\x4b\x53\x54\x60\xd2\x00\xfe", 0),
        (b"\x39\x42\x50\x59\x91\x98\x99\xc0", 1),
        (b"\x33\x55\x7e\x93\x9c\x9d\xa0\xc4\xc5\xc6", 1),
        (b"\x23\x34\x3a\x3d\x5a\xa4\xc3\xd1", 2),
        (b"\x6f\x82\xca\xcb\xd0", 3),
        (b"\x7c\xfd", 4),
        (b"\xc2", 9),
        (b"\xc1", 10),
        (b"\x40", 32),
    ];
    for ((codes, length), argument) in lengths.into_iter().flat_map(|it| [(it, b'x'), (it, 0xfe)]) {
        link.send(b"\xfeX");
        for &code in codes {
            link.send([0xfe, code])
                .send(vec![argument; length])
                .send(".");
        }
        assert_eq!(link.rows(), [".".repeat(codes.len()), String::new()]);
    }
}

#[test]
fn bar_graphs_leave_the_text_around_them_alone() {
    // The last bar's height, 0x0c, would be a form feed as text.
    let sent = b"\xfeXCPU\xfeh\xfe|\x05\x01\x00A\xfeG\x01\x02Vol\xfev\xfe=\x10\x0cOK";
    assert_eq!(Link::quick(PROTOCOL).send(sent).rows(), ["CPU", "VolOK"]);
}

#[test]
fn glyphs_reach_the_glass_and_change_under_the_text() {
    let mut random = fastrand::Rng::with_seed(9);
    for size in ["16x2", "20x4", "8x1", "20x2"] {
        let mut link = Link::quick(&format!("{PROTOCOL} --size {size}"));
        link.send([0, 1, 2, 3, 4, 5, 6, 7]);
        let mut glyphs = [[0; 8]; 8];
        for _ in 0..2 {
            for _ in 0..6 {
                let slot = random.usize(..8);
                let rows: [u8; 8] = std::array::from_fn(|_| random.u8(..));
                link.send([0xfe, 0x4e, slot as u8]).send(rows);
                glyphs[slot] = rows.map(|row| row & 0x1f);
            }
            assert_eq!(link.rows()[0], "₀₁₂₃₄₅₆₇");
            let shown: Vec<_> = (0..8).map(|column| dots(&link.bench, column)).collect();
            assert_eq!(shown, glyphs, "{size}");
        }
    }
}

#[test]
fn with_heal_the_glyphs_come_back_too() {
    for lost_at in (100..150).step_by(7) {
        let mut link = Link::quick(&format!("{PROTOCOL} --heal 100ms"));
        link.send(b"\x07\xfeN\x07\x01\x02\x03\x04\x05\x06\x07\x08");
        link.bench.run_until(ms(lost_at)).unwrap();
        link.bench.power_cycle_lcd();
        assert_eq!(link.bench.rows_at(ms(lost_at + 100))[0], "₇");
        assert_eq!(dots(&link.bench, 0), [1, 2, 3, 4, 5, 6, 7, 8]);
    }
}

#[test]
fn the_most_that_can_change_at_once_shows_within_11_ms() {
    for phase in [0, 320] {
        let options = format!("{PROTOCOL} --size 20x4 --clock 100MHz --baud 6250000");
        let mut link = Link::new(&options, 6_250_000.0);
        link.hold(true, ms(65) + us(phase));
        for slot in (0..8).rev() {
            link.send([0xfe, 0x4e, slot]).send([0x15; 8]);
        }
        link.send([7; 80]);
        let rows = link.bench.rows_at(link.free_at + ms(11));
        assert_eq!(rows.concat(), "₇".repeat(80));
        assert_eq!(dots(&link.bench, 0), [0x15; 8]);
    }
}

#[test]
fn text_and_glyphs_come_out_of_block_ram_onto_both_chips_of_a_40x4() {
    let options = "--board icestick --size 40x4 --clock 1MHz --baud 50000";
    let mut link = Link::new(&format!("{PROTOCOL} {options}"), 50_000.0);
    link.send(b"gone\na\x01\nb\nc\nd\x01\xfeN\x01\x1f\0\0\0\0\0\0\0");
    link.hold(true, ms(70));
    assert_eq!(link.rows(), ["a₁", "b", "c", "d₁"]);
    let pixels = link.bench.screen().pixels();
    assert_eq!([&pixels[0][5..10], &pixels[24][5..10]], [[true; 5]; 2]);
}
