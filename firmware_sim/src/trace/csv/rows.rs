//! The rows of a CSV file.

use std::io::{self, BufRead, Read, Seek, Take};

use csv::{ByteRecord, Reader, ReaderBuilder};

use crate::trace::Error;
use crate::trace::text::Utf8;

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
            reader: builder.from_reader(Utf8::new(input).take(LONGEST_ROW)),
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
