//! The file: a first line with the format, the checksum and the model's name, and then RON.
//!
//! RON holds all of serde's data model. JSON has no infinities and only text as keys, and CBOR and
//! MessagePack read `Some(None)` back as `None`.

use super::Fallible;
use crate::kernel::description::reflect::short_name;
use crate::kernel::model::PathHash;
use ron::Options;
use serde::{Serialize, de::DeserializeOwned};
use std::format;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::prelude::rust_2024::*;

const FORMAT: &str = "// devs-save ";
const FORMAT_VERSION: &str = "1";
const MAX_BYTES: u64 = 16 << 30;
const MAX_HEADER_BYTES: u64 = 4096;
/// In RON's own count, in which a struct is two levels.
const MAX_DEPTH: usize = 256;

pub(super) fn checksum(text: &str) -> String {
    format!("{:x}", PathHash::default().then(text.trim_end()))
}

pub(super) fn encode(value: &impl Serialize) -> Fallible<String> {
    let options = Options::default().with_recursion_limit(MAX_DEPTH);
    options.to_string(value).map_err(|error| match error {
        ron::Error::ExceededRecursionLimit => {
            format!("the state is nested more deeply than the limit of {MAX_DEPTH} levels").into()
        }
        _ => format!("the run cannot be saved: {error}").into(),
    })
}

pub(super) fn decode<T: DeserializeOwned>(text: &str) -> Fallible<T> {
    // Reading counts some levels twice, and must take whatever was written.
    let options = Options::default().with_recursion_limit(2 * MAX_DEPTH);
    options.from_str(text).map_err(|error| {
        format!(
            "the saved state does not fit this model's types: {}",
            error.code
        )
        .into()
    })
}

/// Whether two encodings can be of one value. A hash table's entries may come in another order,
/// so it compares how often each byte occurs.
pub(super) fn are_alike(first: &str, second: &str) -> bool {
    let census = |text: &str| {
        let mut counts = [0_u64; 256];
        text.bytes().for_each(|byte| counts[usize::from(byte)] += 1);
        counts
    };
    first == second || census(first) == census(second)
}

pub(super) fn write<M>(path: &Path, body: &str) -> Fallible<()> {
    if body.len() as u64 + MAX_HEADER_BYTES > MAX_BYTES {
        return Err(format!(
            "the run is larger than the limit of {} GiB",
            MAX_BYTES >> 30
        )
        .into());
    }
    let mut file = devs_text::AtomicFile::create(path)?;
    writeln!(
        file,
        "{FORMAT}{FORMAT_VERSION} {} {}\n{body}",
        checksum(body),
        short_name::<M>()
    )?;
    Ok(file.commit()?)
}

pub(super) fn read<M, T: DeserializeOwned>(path: &Path) -> Fallible<T> {
    let mut reader = BufReader::new(devs_text::Reader::new(File::open(path)?).limit(MAX_BYTES));
    let (mut header, mut body) = (Vec::new(), String::new());
    (&mut reader)
        .take(MAX_HEADER_BYTES)
        .read_until(b'\n', &mut header)?;
    let header = String::from_utf8_lossy(&header);
    let words = header.strip_prefix(FORMAT).ok_or(format!(
        "this is not a saved run, whose first line starts with `{}`",
        FORMAT.trim()
    ))?;
    let (sum, model) = match words.split_whitespace().collect::<Vec<_>>()[..] {
        [version, ..] if version != FORMAT_VERSION => {
            return Err(format!(
                "the file has format version {version}, and this release reads {FORMAT_VERSION}"
            )
            .into());
        }
        [_, sum, model] => (sum, model),
        _ => return Err("the file is damaged: its first line is incomplete".into()),
    };
    reader.read_to_string(&mut body)?;
    if checksum(&body) != sum {
        return Err(
            "the file is damaged: it has been cut short or changed since it was saved".into(),
        );
    }
    if model != short_name::<M>() {
        return Err(format!(
            "the file holds a run of `{model}`, not of `{}`",
            short_name::<M>()
        )
        .into());
    }
    decode(&body)
}
