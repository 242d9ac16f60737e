//! The contents of a Quartus memory, as `$readmemh` takes them.

use std::collections::BTreeMap;

use num_bigint::BigInt;

const MOST_WORDS: u64 = 1 << 20;

/// `None` if it is neither a MIF nor Intel's HEX, in which Quartus puts one word in each record.
pub(crate) fn as_hex(text: &str) -> Option<Result<String, &'static str>> {
    if text.trim_start().starts_with(':') {
        let records = ihex::Reader::new(text.trim()).map(|record| match record {
            Ok(ihex::Record::Data { offset, value }) => {
                let digits: String = value.iter().map(|byte| format!("{byte:02x}")).collect();
                Ok(format!("@{offset:x} {digits}\n"))
            }
            other => other.map(|_| String::new()),
        });
        return Some(
            records
                .collect::<Result<_, _>>()
                .map_err(|_| "a record of it is damaged"),
        );
    }
    let outside_comments = text.split('%').step_by(2).flat_map(str::lines);
    let lines: Vec<_> = outside_comments
        .filter_map(|it| it.split("--").next())
        .collect();
    let text = lines.join(" ").to_ascii_uppercase();
    let (head, content) = text.split_once("CONTENT")?;
    let content = content.trim_start().strip_prefix("BEGIN")?;
    Some(mif(head, content).ok_or("it is not a MIF that lcdgen can read"))
}

fn mif(head: &str, content: &str) -> Option<String> {
    let setting = |name: &str| {
        let mut pairs = head.split(';').filter_map(|it| it.split_once('='));
        Some(pairs.find(|(key, _)| key.trim() == name)?.1.trim())
    };
    let radix = |name| match setting(name) {
        Some("BIN") => 2,
        Some("OCT") => 8,
        Some("DEC" | "UNS") => 10,
        _ => 16,
    };
    let width: u16 = setting("WIDTH")?.parse().ok()?;
    let mask = (BigInt::from(1) << width) - 1;
    let address = |text: &str| u64::from_str_radix(text.trim(), radix("ADDRESS_RADIX")).ok();
    let word =
        |text: &str| Some(BigInt::parse_bytes(text.as_bytes(), radix("DATA_RADIX"))? & &mask);

    let (mut memory, mut count) = (BTreeMap::new(), 0_u64);
    let entries = content
        .split(';')
        .take_while(|it| !it.trim().starts_with("END"));
    for entry in entries.filter(|entry| !entry.trim().is_empty()) {
        let (place, words) = entry.split_once(':')?;
        let words: Vec<BigInt> = words.split_whitespace().map(word).collect::<Option<_>>()?;
        // The words repeat to fill a range such as `[4..7]`.
        let (first, length) = match place.trim().trim_matches(['[', ']']).split_once("..") {
            Some((first, last)) => (
                address(first)?,
                address(last)?
                    .checked_sub(address(first)?)?
                    .checked_add(1)?,
            ),
            None => (address(place)?, words.len() as u64),
        };
        count = count.checked_add(length).filter(|&it| it <= MOST_WORDS)?;
        memory.extend((first..first.checked_add(length)?).zip(words.into_iter().cycle()));
    }
    // In order and once each, since Yosys reads no further than the last address.
    Some(
        memory
            .iter()
            .map(|(at, word)| format!("@{at:x} {word:x}\n"))
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::as_hex;

    #[test]
    fn both_formats_give_addresses_and_words() {
        let mif = "% a: b; %\nwidth=8; ADDRESS_RADIX = HEX; DATA_RADIX = DEC; -- x\n\
                   CONTENT\nBEGIN [0..2] : 1 -1;\nA : 16 17; END; notes";
        assert_eq!(
            as_hex(mif),
            Some(Ok("@0 1\n@1 ff\n@2 1\n@a 10\n@b 11\n".into()))
        );
        assert_eq!(
            as_hex(":020001001234B7\n:00000001FF\n"),
            Some(Ok("@1 1234\n".into()))
        );
        assert!(
            as_hex(&mif.replace("0..2", "0..FFFFFFFF"))
                .unwrap()
                .is_err()
        );
        assert_eq!(as_hex("48 69"), None);
    }
}
