//! Source files and places in them.

use std::path::PathBuf;

#[derive(Clone, Debug)]
pub(crate) struct SourceFile {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
}

/// A range of bytes in one file. All spans are equal, so that models compare by meaning.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub(crate) file: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn to(self, last: Self) -> Self {
        Self {
            end: last.end,
            ..self
        }
    }
}

impl PartialEq for Span {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A line's number, for the message of a fault. All lines are equal, as all spans are.
#[derive(Clone, Copy, Debug)]
pub struct Line(pub(crate) u32);

impl PartialEq for Line {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
