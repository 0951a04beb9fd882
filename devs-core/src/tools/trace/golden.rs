//! A stored trace as a test.

use super::context;
use super::diff::{Difference, Source, compare};
use super::jsonl::JsonLines;
use super::writer::Encoder;
use crate::engine::observe::Record;
use std::path::Path;
use std::prelude::rust_2024::*;
use std::{env, fs, io, panic};

const UPDATE: &str = "DEVS_UPDATE_GOLDEN";

/// Asserts that `records` are those of the JSON Lines trace at `path`, as [`diff`](super::diff())
/// compares them. With the environment variable `DEVS_UPDATE_GOLDEN=1` it writes the file instead.
///
/// # Panics
/// If they differ, showing where they first part, or if the file cannot be read or written.
#[track_caller]
pub fn assert_golden(path: impl AsRef<Path>, records: &[Record]) {
    match check(path.as_ref(), records) {
        Ok(None) => {}
        Ok(Some(difference)) => {
            panic!("{difference}\nif the change is meant, run again with {UPDATE}=1")
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            panic!("{error}\nto write it, run again with {UPDATE}=1")
        }
        Err(error) => panic!("{error}"),
    }
}

fn check(path: &Path, records: &[Record]) -> io::Result<Option<Difference>> {
    let (mut encoder, mut bytes) = (JsonLines::default(), Vec::new());
    records
        .iter()
        .try_for_each(|record| encoder.record(record, &mut bytes))?;
    if env::var_os(UPDATE).is_some_and(|value| value == "1") {
        let written = path
            .parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| devs_text::write(path, bytes));
        written
            .map_err(|error| context(format_args!("cannot write {}", path.display()), &error))?;
        return Ok(None);
    }
    compare(
        Source::open(path)?,
        Source::new("this run".to_owned(), &bytes[..]),
    )
}
