//! The numbered lines of a stream, and the cells of a line.

use std::io::{self, BufRead, Read};
use std::prelude::rust_2024::*;

/// The longest line, or row of several lines, in bytes.
const LONGEST: usize = 1 << 20;

pub(super) struct Lines {
    reader: devs_text::Reader<Box<dyn Read + Send>>,
    /// The number of the last line read.
    pub(super) number: u64,
    /// Whether the rest of a line that was too long is still to be passed over.
    overlong: bool,
}

impl Lines {
    pub(super) fn new(source: Box<dyn Read + Send>) -> Self {
        Self {
            reader: devs_text::Reader::new(source),
            number: 0,
            overlong: false,
        }
    }

    /// Appends the next line with its end, and says whether there was one.
    pub(super) fn append(&mut self, text: &mut Vec<u8>) -> io::Result<bool> {
        if core::mem::take(&mut self.overlong) {
            self.reader.skip_until(b'\n')?;
        }
        let room = (LONGEST + 1).saturating_sub(text.len());
        let count = (&mut self.reader)
            .take(room as u64)
            .read_until(b'\n', text)?;
        self.number += u64::from(count > 0);
        if text.len() > LONGEST {
            self.overlong = !text.ends_with(b"\n");
            return Err(io::Error::new(
                io::ErrorKind::InvalidData,
                "the line is longer than the limit of 1 MiB",
            ));
        }
        Ok(count > 0)
    }
}

/// Cuts rows into cells.
pub(super) struct Splitter {
    pub(super) separator: u8,
    parser: csv_core::Reader,
    /// The cells of the row so far, and where each ends.
    bytes: Vec<u8>,
    used: usize,
    ends: Vec<usize>,
    ended: usize,
}

impl Splitter {
    pub(super) fn new(separator: u8) -> Self {
        let parser = csv_core::ReaderBuilder::new().delimiter(separator).build();
        Self {
            separator,
            parser,
            bytes: Vec::new(),
            used: 0,
            ends: Vec::new(),
            ended: 0,
        }
    }

    pub(super) fn begin(&mut self) {
        self.parser.reset();
        (self.used, self.ended) = (0, 0);
    }

    /// Takes a line, and says whether the row is complete: it is not while a quote is open.
    pub(super) fn push(&mut self, line: &[u8]) -> bool {
        self.bytes.resize(self.used + line.len() + 2, 0);
        self.ends.resize(self.ended + line.len() + 2, 0);
        let pieces = [line.strip_suffix(b"\n").unwrap_or(line), b"\n"];
        // To the parser, no input means the end of the file.
        pieces
            .into_iter()
            .filter(|piece| !piece.is_empty())
            .any(|piece| {
                let (result, _, bytes, ends) = (self.parser).read_record(
                    piece,
                    &mut self.bytes[self.used..],
                    &mut self.ends[self.ended..],
                );
                self.used += bytes;
                self.ended += ends;
                result == csv_core::ReadRecordResult::Record
            })
    }

    /// The row's cells, without the spaces around them.
    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        let ends = &self.ends[..self.ended];
        let starts = [0].into_iter().chain(ends.iter().copied());
        starts.zip(ends).map(|(start, &end)| {
            str::from_utf8(&self.bytes[start..end])
                .unwrap_or_default()
                .trim()
        })
    }
}
