//! Where two JSON Lines traces first part.

use super::text::printable;
use super::{FORMAT_VERSION, context};
use crate::tools::words::clipped;
use serde_json::{Map, Value as Json};
use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;
use std::prelude::rust_2024::*;
use std::{fmt, format};

const LINE_LIMIT: usize = 64 << 20;
/// How many equal records are shown before a difference.
const CONTEXT: usize = 3;
/// How many characters of a record or a value are shown.
const SHOWN: usize = 300;
/// The keys that every record has, then the optional ones, in the order that they are compared.
const KEYS: [&str; 8] = [
    "step", "time", "model", "kind", "ticks", "port", "value", "state",
];

/// The first place where two traces differ. `Display` shows it with the records before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    record: u64,
    key: Option<String>,
    description: String,
}

impl Difference {
    /// The number of the first record that differs, counted from 1.
    #[must_use]
    pub fn record(&self) -> u64 {
        self.record
    }

    /// What differs in it, such as `time` or `state.queue[2]`. Nothing if one trace ends there.
    #[must_use]
    pub fn key(&self) -> Option<&str> {
        self.key.as_deref()
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}

/// Compares two JSON Lines traces record by record, in bounded memory.
///
/// Spacing, blank lines, the text's encoding and the order of keys don't count, and `1` equals `1.0`.
///
/// # Errors
/// If a file cannot be read, or is not a trace of a format that this version knows.
pub fn diff(first: impl AsRef<Path>, second: impl AsRef<Path>) -> io::Result<Option<Difference>> {
    compare(
        Source::open(first.as_ref())?,
        Source::open(second.as_ref())?,
    )
}

pub(super) fn compare(
    mut a: Source<impl Read>,
    mut b: Source<impl Read>,
) -> io::Result<Option<Difference>> {
    let mut before = VecDeque::new();
    let mut record = 0;
    loop {
        record += 1;
        let (key, cause) = match (a.next()?, b.next()?) {
            (None, None) => return Ok(None),
            (None, Some(_)) => (None, format!("{} ends", a.name)),
            (Some(_), None) => (None, format!("{} ends", b.name)),
            (Some(left), Some(right)) => {
                let Some(Parting { key, left, right }) = fields(&left, &right, &KEYS) else {
                    if before.len() == CONTEXT {
                        before.pop_front();
                    }
                    before.push_back(std::mem::take(&mut a.text));
                    continue;
                };
                let key = key[1..].to_owned();
                let cause = format!(
                    "`{}` is {left} in {}, but {right} in {}",
                    shown(&key),
                    a.name,
                    b.name
                );
                (Some(key), cause)
            }
        };
        let mut description = format!("the traces part at record {record}: {cause}\n");
        description += &format!("--- {}\n+++ {}", a.place(), b.place());
        let marked = before
            .iter()
            .map(|line| (' ', line))
            .chain([('-', &a.text), ('+', &b.text)]);
        for (mark, line) in marked.filter(|(_, line)| !line.is_empty()) {
            description += &format!("\n{mark} {}", shown(line));
        }
        return Ok(Some(Difference {
            record,
            key,
            description,
        }));
    }
}

fn shown(text: &str) -> String {
    printable(&clipped(text.trim(), SHOWN))
}

/// Two values that differ, and the way down to them.
struct Parting {
    key: String,
    left: String,
    right: String,
}

fn fields(a: &Map<String, Json>, b: &Map<String, Json>, first: &[&str]) -> Option<Parting> {
    let others = a.keys().chain(b.keys().filter(|key| !a.contains_key(*key)));
    let others = others
        .map(String::as_str)
        .filter(|key| !first.contains(key));
    first.iter().copied().chain(others).find_map(|key| {
        let mut parting = values(a.get(key), b.get(key))?;
        parting.key.insert_str(0, &format!(".{key}"));
        Some(parting)
    })
}

fn values(a: Option<&Json>, b: Option<&Json>) -> Option<Parting> {
    match (a, b) {
        (Some(Json::Object(a)), Some(Json::Object(b))) => fields(a, b, &[]),
        (Some(Json::Array(a)), Some(Json::Array(b))) => {
            (0..a.len().max(b.len())).find_map(|index| {
                let mut parting = values(a.get(index), b.get(index))?;
                parting.key.insert_str(0, &format!("[{index}]"));
                Some(parting)
            })
        }
        (Some(Json::Number(a)), Some(Json::Number(b)))
            if a.is_f64() != b.is_f64() && a.as_f64() == b.as_f64() =>
        {
            None
        }
        _ if a == b => None,
        _ => {
            let [left, right] = [a, b]
                .map(|value| value.map_or("absent".to_owned(), |value| shown(&value.to_string())));
            Some(Parting {
                key: String::new(),
                left,
                right,
            })
        }
    }
}

/// A trace that is being read.
pub(super) struct Source<R> {
    name: String,
    reader: devs_text::Reader<R>,
    line: u64,
    /// The present record's line; empty at the end.
    text: String,
}

impl Source<File> {
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        let name = printable(&path.display().to_string());
        let file = File::open(path)
            .map_err(|error| context(format_args!("cannot read {name}"), &error))?;
        Ok(Self::new(name, file))
    }
}

impl<R: Read> Source<R> {
    pub(super) fn new(name: String, source: R) -> Self {
        let reader = devs_text::Reader::new(source).line_limit(LINE_LIMIT);
        Self {
            name,
            reader,
            line: 0,
            text: String::new(),
        }
    }

    fn place(&self) -> String {
        if self.text.is_empty() {
            format!("{}, at its end", self.name)
        } else {
            format!("{}:{}", self.name, self.line)
        }
    }

    fn next(&mut self) -> io::Result<Option<Map<String, Json>>> {
        loop {
            self.text.clear();
            self.line += 1;
            let read = self.reader.read_line(&mut self.text);
            if read.map_err(|error| context(format_args!("cannot read {}", self.name), &error))?
                == 0
            {
                return Ok(None);
            }
            if !self.text.trim().is_empty() {
                let invalid = |cause| {
                    io::Error::new(
                        io::ErrorKind::InvalidData,
                        format!("{}: {cause}", self.place()),
                    )
                };
                return parse(self.text.trim()).map(Some).map_err(invalid);
            }
        }
    }
}

fn parse(line: &str) -> Result<Map<String, Json>, String> {
    const EXPECTED: &str = "expected a JSON Lines trace, with one JSON object on each line";
    let mut record: Map<String, Json> = serde_json::from_str(line).map_err(|error| {
        let cause = error.to_string().replace("line 1 column", "column");
        format!("{}; {EXPECTED}", shown(&cause))
    })?;
    if let Some(version) = record
        .remove("format")
        .filter(|version| version.as_f64() != Some(FORMAT_VERSION.into()))
    {
        let version = shown(&version.to_string());
        return Err(format!(
            "the trace has format {version}, but this version reads format {FORMAT_VERSION}"
        ));
    }
    match KEYS[..4].iter().find(|key| !record.contains_key(**key)) {
        Some(key) => Err(format!("the record has no `{key}`; {EXPECTED}")),
        None => Ok(record),
    }
}
