//! Users' text files, in whatever form an editor saved them.

use std::borrow::Cow;
use std::path::Path;

use chardetng::EncodingDetector;
use encoding_rs::Encoding;

use super::ConfigError;
use super::disk::Disk;

const MOST_MEGABYTES: u64 = 1;
pub(crate) const MOST_SOURCE_MEGABYTES: u64 = 16;

/// A file's text, with `\n` between its lines.
pub struct TextFile {
    pub name: String,
    pub text: String,
}

impl TextFile {
    pub fn read(disk: &dyn Disk, path: &Path) -> Result<Self, ConfigError> {
        let name = path.display().to_string().replace(char::is_control, "?");
        let bytes = disk.read_whole(path, MOST_MEGABYTES);
        match bytes.and_then(|bytes| as_lines(&decode(&bytes))) {
            Ok(text) => Ok(Self { name, text }),
            Err(cause) => Err(ConfigError::new(name, cause)),
        }
    }

    pub fn error(&self, cause: impl ToString) -> ConfigError {
        ConfigError::new(&self.name, cause)
    }

    pub fn error_in_line(&self, line: usize, cause: impl ToString) -> ConfigError {
        ConfigError::in_line(&self.name, line, cause)
    }

    /// An error in the line that holds this byte of the text.
    pub fn error_at(&self, offset: usize, cause: impl ToString) -> ConfigError {
        let breaks = self.text.bytes().take(offset).filter(|&byte| byte == b'\n');
        self.error_in_line(breaks.count() + 1, cause)
    }
}

pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    encoding_of(bytes).decode(bytes).0
}

/// An edit of the file `old`. It keeps the encoding if it can, since hardware gets a string's bytes.
#[cfg(feature = "page")]
pub(crate) fn encode_like(old: &[u8], text: &str) -> Vec<u8> {
    match encoding_of(old).encode(text) {
        (bytes, _, false) if Encoding::for_bom(old).is_none() => bytes.into_owned(),
        _ => text.into(),
    }
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new();
    detector.feed(bytes, true);
    // A few letters are too few to go by, so expect Windows-1252, as on a page from Germany.
    detector.guess(Some(b"de"), true)
}

/// For what hardware takes byte by byte: the file as it is, or as UTF-8 if it has a byte-order mark.
pub(crate) fn unmarked(bytes: &[u8]) -> Cow<'_, [u8]> {
    match Encoding::for_bom(bytes) {
        Some(_) => decode(bytes).into_owned().into_bytes().into(),
        None => bytes.into(),
    }
}

/// `text` with `\n` between its lines.
pub(crate) fn as_lines(text: &str) -> Result<String, String> {
    if text.contains('\0') {
        return Err("it is not a text file. If it is UTF-16, save it as UTF-8".to_owned());
    }
    // Old DOS tools end a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}');
    Ok(text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// The line of this number, from 1.
pub(crate) fn line_of(disk: &dyn Disk, path: &Path, number: usize) -> Option<Box<str>> {
    disk.is(super::disk::Entry::File, path).then_some(())?;
    let text = as_lines(&decode(&disk.read_whole(path, MOST_SOURCE_MEGABYTES).ok()?)).ok()?;
    text.lines().nth(number.checked_sub(1)?).map(Into::into)
}
