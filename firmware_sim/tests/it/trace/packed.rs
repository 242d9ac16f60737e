//! The compressed formats, when they are cut short or claim too much.

use std::io::Write;

use super::files::{fst, sigrok, zip};
use super::{assert_hello, check, has_note, hello, refusal};
use crate::sender::{ms, trimmed};

const TOO_LARGE: &str = "it unpacks to more than the limit of 1000 MB";

/// An FST file as GHDL leaves it: all of it in one gzip block.
fn wrapped(inner: &[u8], declared_length: u64) -> Vec<u8> {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(inner).unwrap();
    let packed = gzip.finish().unwrap();
    let lengths = [packed.len() as u64 + 16, declared_length].map(u64::to_be_bytes);
    [&[254], lengths.as_flattened(), &packed].concat()
}

#[test]
fn a_wrapped_fst_is_unpacked_up_to_the_limit() {
    let inner = fst(&hello().changes);
    assert_hello(&check(wrapped(&inner, inner.len() as u64)));
    assert_eq!(refusal(wrapped(&inner, 1 << 40)), TOO_LARGE);
}

#[test]
fn an_fst_that_is_cut_or_claims_too_much_is_refused() {
    let mut file = fst(&hello().changes);
    assert!(refusal(&file[..file.len() - 9]).contains("truncated"));
    let time_steps = file.len() - 8;
    file[time_steps + 1] = 0x7f;
    assert_eq!(refusal(file), TOO_LARGE);
}

#[test]
fn a_truncated_session_is_read_as_far_as_it_goes() {
    let mut sender = hello();
    sender.wait(ms(50)).commands(&[0x01]);
    let file = sigrok(&sender.changes, 2_000_000);
    assert_eq!(trimmed(&check(&file).screen), ["", ""]);

    let chunk_ten = file
        .windows(10)
        .position(|name| name == b"logic-1-10")
        .unwrap();
    let report = check(&file[..chunk_ten + 60]);
    assert_hello(&report);
    assert!(has_note(&report, "truncated"));
}

#[test]
fn a_session_that_is_damaged_foreign_or_too_large_is_refused() {
    let file = sigrok(&hello().changes, 2_000_000);
    let mut damaged = file.clone();
    damaged[file.len() / 3] ^= 0xff;
    assert!(refusal(damaged).contains("is damaged"));

    assert!(refusal(zip(&[("report.txt".into(), b"text")])).starts_with("this is not"));

    let mut huge = file.clone();
    let last_index_entry = file
        .windows(4)
        .rposition(|magic| magic == b"PK\x01\x02")
        .unwrap();
    huge[last_index_entry + 24..][..4].copy_from_slice(&2_000_000_000u32.to_le_bytes());
    assert_eq!(refusal(huge), TOO_LARGE);
}
