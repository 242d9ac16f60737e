//! Text as it was saved.

use std::io::{self, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

/// Passes text on as UTF-8 with no byte-order mark, and with every line break as `\n`.
pub(super) struct Utf8<R> {
    input: DecodeReaderBytes<R, Vec<u8>>,
    after_return: bool,
    pub is_exhausted: bool,
}

impl<R: Read> Utf8<R> {
    pub fn new(input: R) -> Self {
        Self {
            input: DecodeReaderBytesBuilder::new()
                .strip_bom(true)
                .utf8_passthru(true)
                .build(input),
            after_return: false,
            is_exhausted: false,
        }
    }
}

impl<R: Read> Read for Utf8<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut kept = 0;
        while kept == 0 && !self.is_exhausted && !buffer.is_empty() {
            let count = self.input.read(buffer)?;
            self.is_exhausted = count == 0;
            for at in 0..count {
                let byte = buffer[at];
                let is_second_half =
                    std::mem::replace(&mut self.after_return, byte == b'\r') && byte == b'\n';
                buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(!is_second_half);
            }
        }
        Ok(kept)
    }
}
