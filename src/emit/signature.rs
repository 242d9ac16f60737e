//! The comment that every text file of lcdgen's has in its first lines. Its checksum shows an edit.

use sha2::{Digest, Sha256};

const OPENING: &str = "Written by lcdgen ";
/// The checksum follows it.
pub(crate) const CLOSING: &str = "Edits are kept in a copy. Checksum:";
/// Of the releases before checksums.
const EARLIER_CLOSING: &str = "Edits are lost when it runs again.";
const HEAD_LINES: usize = 4;

pub(crate) fn banner(top: &str) -> String {
    format!("{OPENING}for {top}. {CLOSING}")
}

/// A text around the closing of its banner.
pub(crate) struct Signed<'a> {
    before: &'a str,
    /// What stands between the banner's opening and its closing.
    subject: &'a str,
    checksum: Option<&'a str>,
    after: &'a str,
}

impl<'a> Signed<'a> {
    pub fn of(text: &'a str) -> Option<Self> {
        let mut start = 0;
        text.split_inclusive('\n')
            .take(HEAD_LINES)
            .find_map(|whole| {
                let (line, line_start) = (whole.trim_end(), start);
                start += whole.len();
                let (_, words) = line.split_once(OPENING)?;
                let (subject, checksum) = match words.split_once(CLOSING) {
                    Some((subject, checksum)) => (subject, Some(checksum.trim())),
                    None => (words.strip_suffix(EARLIER_CLOSING)?, None),
                };
                Some(Self {
                    before: &text[..line_start + line.len() - words.len() + subject.len()],
                    subject,
                    checksum,
                    after: &text[line_start + line.len()..],
                })
            })
    }

    /// A ready-made design's Verilog names no top there.
    pub fn is_for(&self, top: &str) -> bool {
        (self.subject.strip_prefix("for ")).is_none_or(|named| named == format!("{top}. "))
    }

    /// Git may have changed the ends of the lines, which is no edit.
    fn digest(&self) -> String {
        let text = [self.before, self.after].concat().replace('\r', "");
        format!("{:.12x}", Sha256::digest(text))
    }

    pub fn says_the_same_as(&self, other: &Signed) -> bool {
        self.digest() == other.digest()
    }

    /// With no checksum, it may have been.
    pub fn is_edited(&self) -> bool {
        self.checksum != Some(&self.digest())
    }
}

/// `text` with its checksum, if it has a banner.
pub(crate) fn sealed(text: &str) -> String {
    Signed::of(text).map_or(text.to_owned(), |it| {
        format!("{}{CLOSING} {}{}", it.before, it.digest(), it.after)
    })
}
