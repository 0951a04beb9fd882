//! Writing the rows of a CSV table.

use std::fmt::Display;
use std::io::Write;

/// One row of CSV, which is appended to a buffer cell by cell.
///
/// ```
/// let mut out = Vec::new();
/// let mut row = devs_text::CsvRow::new(&mut out);
/// row.number(-1.5).text("=1+1").text("x;=2+2").text("a=1").end();
/// assert_eq!(out, b"-1.5,'=1+1,\"x;=2+2\",a=1\n");
/// ```
pub struct CsvRow<'a> {
    out: &'a mut Vec<u8>,
    is_empty: bool,
}

impl<'a> CsvRow<'a> {
    /// Starts a row at the end of `out`.
    #[inline]
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        Self {
            out,
            is_empty: true,
        }
    }

    /// Adds a number, which may be negative or infinite, as it is displayed.
    #[inline]
    pub fn number(&mut self, number: impl Display) -> &mut Self {
        self.separate();
        // Writing to a `Vec` cannot fail.
        let _ = write!(self.out, "{number}");
        self
    }

    /// Adds text, with an apostrophe before it if a spreadsheet would read it as a formula.
    pub fn text(&mut self, text: &str) -> &mut Self {
        if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
            self.exact(&format!("'{text}"))
        } else {
            self.exact(text)
        }
    }

    /// Adds text that must read back unchanged, and that the caller knows to be no formula.
    /// Semicolons and tabs are quoted too, as some spreadsheets split at them.
    pub fn exact(&mut self, text: &str) -> &mut Self {
        self.separate();
        if text.contains([',', ';', '\t', '"', '\n', '\r']) {
            let _ = write!(self.out, "\"{}\"", text.replace('"', "\"\""));
        } else {
            self.out.extend_from_slice(text.as_bytes());
        }
        self
    }

    /// Ends the row, and starts the next.
    #[inline]
    pub fn end(&mut self) {
        self.out.push(b'\n');
        self.is_empty = true;
    }

    #[inline]
    fn separate(&mut self) {
        if !std::mem::take(&mut self.is_empty) {
            self.out.push(b',');
        }
    }
}
