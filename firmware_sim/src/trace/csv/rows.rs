//! The rows of a CSV file, in whichever encoding a spreadsheet saved it.

use std::io::{self, BufRead, Read, Seek, Take};

use csv::{ByteRecord, Reader, ReaderBuilder};

use crate::trace::Error;

/// No row may take more of the file, so that a stray quote cannot swallow all of it.
const LONGEST_ROW: u64 = 1 << 20;

pub(super) struct Rows<R> {
    reader: Reader<Take<Utf8<R>>>,
    record: ByteRecord,
}

impl<R: BufRead + Seek> Rows<R> {
    /// Starts at the top of the file.
    pub fn new(mut input: R, delimiter: u8) -> Result<Self, Error> {
        input.rewind()?;
        let mut builder = ReaderBuilder::new();
        builder
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter);
        Ok(Self {
            reader: builder.from_reader(Utf8::new(input)?.take(LONGEST_ROW)),
            record: ByteRecord::new(),
        })
    }

    /// Moves to the next row that is not blank, and returns whether there is one.
    pub fn advance(&mut self) -> Result<bool, Error> {
        loop {
            self.reader.get_mut().set_limit(LONGEST_ROW);
            let found = self
                .reader
                .read_byte_record(&mut self.record)
                .map_err(io::Error::from)?;
            if self.reader.get_ref().limit() == 0 {
                return Err(self.error("the row does not end"));
            }
            if !found || self.cells().any(|cell| !cell.is_empty()) {
                return Ok(found);
            }
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &[u8]> {
        self.record.iter().map(<[u8]>::trim_ascii)
    }

    pub fn cell(&self, column: usize) -> &[u8] {
        self.record.get(column).unwrap_or_default().trim_ascii()
    }

    /// Whether the file ends within this row, with no line break.
    pub fn is_unterminated(&self) -> bool {
        self.reader.get_ref().get_ref().is_exhausted
    }

    pub fn error(&self, problem: impl std::fmt::Display) -> Error {
        // The reader stands just past this row's line break, if it has one.
        let line = self.reader.position().line() - u64::from(!self.is_unterminated());
        Error::at_line(line.max(1), problem)
    }
}

/// Passes text on with no byte-order mark, UTF-16 turned into UTF-8, and every line break as `\n`.
struct Utf8<R> {
    input: R,
    utf16: Option<fn([u8; 2]) -> u16>,
    decoded: io::Cursor<Vec<u8>>,
    after_return: bool,
    is_exhausted: bool,
}

impl<R: BufRead> Utf8<R> {
    fn new(mut input: R) -> io::Result<Self> {
        let (mark, utf16): (_, Option<fn(_) -> _>) = match input.fill_buf()? {
            [0xef, 0xbb, 0xbf, ..] => (3, None),
            [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
            [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
            [_, 0, _, 0, ..] => (0, Some(u16::from_le_bytes)),
            [0, _, 0, _, ..] => (0, Some(u16::from_be_bytes)),
            _ => (0, None),
        };
        input.consume(mark);
        Ok(Self {
            input,
            utf16,
            decoded: io::Cursor::default(),
            after_return: false,
            is_exhausted: false,
        })
    }

    fn refill(&mut self) -> io::Result<()> {
        /// Even, so that no UTF-16 unit is split.
        const BLOCK: u64 = 1 << 14;
        let mut bytes = Vec::with_capacity(BLOCK as usize);
        self.is_exhausted = self.input.by_ref().take(BLOCK).read_to_end(&mut bytes)? == 0;
        if let Some(unit) = self.utf16 {
            let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
            bytes = String::from_utf16_lossy(&units).into_bytes();
        }
        bytes.retain_mut(|byte| {
            let follows_return = std::mem::replace(&mut self.after_return, *byte == b'\r');
            let is_second_half = follows_return && *byte == b'\n';
            if *byte == b'\r' {
                *byte = b'\n';
            }
            !is_second_half
        });
        self.decoded = io::Cursor::new(bytes);
        Ok(())
    }
}

impl<R: BufRead> Read for Utf8<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() && !self.is_exhausted {
            self.refill()?;
        }
        self.decoded.read(buffer)
    }
}
