//! The file from which an interrupted study resumes.
//!
//! It is JSON Lines: a header, then one line for each finished replication. Lines are only ever
//! appended, so an interruption can damage the last one alone, which is then dropped.

use super::parameters::plain;
use super::{Error, Parameters, Sample, Study};
use crate::kernel::description::inspect::Value;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::collections::HashMap;
use std::format;
use std::fs::{File, TryLockError};
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::prelude::rust_2024::*;

const KIND: &str = "devs-journal";
const FORMAT_VERSION: u32 = 1;
const MAX_HEADER_BYTES: u64 = 1 << 20;
const MAX_LINE_BYTES: u64 = 1 << 30;
const NOT_A_JOURNAL: &str = "this is not a study's journal in UTF-8; name a new file to start one";

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

#[derive(Serialize, Deserialize)]
struct Header {
    kind: String,
    format: u32,
    #[serde(flatten)]
    settings: serde_json::Map<String, serde_json::Value>,
}

#[derive(Serialize, Deserialize)]
struct Entry<'a> {
    point: String,
    replication: u64,
    sample: Cow<'a, Sample>,
}

pub(super) struct Journal {
    path: PathBuf,
    file: File,
    finished: HashMap<(String, u64), Sample>,
}

impl Journal {
    pub(super) fn open(path: &Path, study: &Study) -> Result<Self, Error> {
        let open = || -> Fallible<Self> {
            let mut journal = Self {
                path: path.into(),
                file: lock(path)?,
                finished: HashMap::new(),
            };
            journal.load(&Header::of(study))?;
            Ok(journal)
        };
        open().map_err(|reason| Error::Journal {
            path: path.into(),
            reason: reason.to_string(),
        })
    }

    pub(super) fn take(&mut self, point: &Parameters, replication: u64) -> Option<Sample> {
        self.finished.remove(&(point.key(), replication))
    }

    pub(super) fn add(
        &mut self,
        point: &Parameters,
        replication: u64,
        sample: &Sample,
    ) -> Result<(), Error> {
        let entry = Entry {
            point: point.key(),
            replication,
            sample: Cow::Borrowed(sample),
        };
        self.append(&entry).map_err(|reason| Error::Journal {
            path: self.path.clone(),
            reason: reason.to_string(),
        })
    }

    fn append(&mut self, line: &impl Serialize) -> Fallible<()> {
        let mut bytes = serde_json::to_vec(line)?;
        bytes.push(b'\n');
        Ok(self.file.write_all(&bytes)?)
    }

    fn load(&mut self, header: &Header) -> Fallible<()> {
        let mut reader = BufReader::new(&self.file);
        let mut line = Vec::new();
        let mut sound = (&mut reader)
            .take(MAX_HEADER_BYTES)
            .read_until(b'\n', &mut line)? as u64;
        if serde_json::to_vec(header)?.starts_with(&line) {
            self.file.rewind()?;
            return self.append(header);
        }
        let found =
            serde_json::from_slice(line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line));
        header.admit(
            &found
                .ok()
                .filter(|_| line.ends_with(b"\n"))
                .ok_or(NOT_A_JOURNAL)?,
        )?;
        for number in 2_u64.. {
            line.clear();
            let length = (&mut reader)
                .take(MAX_LINE_BYTES)
                .read_until(b'\n', &mut line)? as u64;
            if !line.ends_with(b"\n") && length < MAX_LINE_BYTES {
                break;
            }
            sound += length;
            if !line.trim_ascii().is_empty() {
                let entry: Entry<'_> = serde_json::from_slice(&line).map_err(|_| {
                    format!("line {number} is damaged; delete it to run its replication again")
                })?;
                self.finished
                    .insert((entry.point, entry.replication), entry.sample.into_owned());
            }
        }
        self.file.set_len(sound)?;
        self.file.seek(SeekFrom::End(0))?;
        Ok(())
    }
}

fn lock(path: &Path) -> Fallible<File> {
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        return Err("a journal must be an ordinary file".into());
    }
    let file = File::options()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)?;
    // Some clusters' file systems have no locks, and must still hold a journal.
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err("another study is writing this journal".into()),
        _ => Ok(file),
    }
}

impl Header {
    fn of(study: &Study) -> Self {
        let settings = [
            ("revision", study.revision.clone()),
            ("seed", study.seed.to_string()),
            ("study", study.name.clone()),
            ("until", plain(&Value::Float(study.until))),
            ("warm_up", plain(&Value::Float(study.warm_up))),
        ];
        let settings = settings
            .into_iter()
            .map(|(name, value)| (name.into(), value.into()));
        Self {
            kind: KIND.into(),
            format: FORMAT_VERSION,
            settings: settings.collect(),
        }
    }

    fn admit(&self, found: &Self) -> Result<(), String> {
        if found.kind != KIND {
            return Err(NOT_A_JOURNAL.into());
        }
        if found.format != FORMAT_VERSION {
            let version = found.format;
            return Err(format!(
                "the journal has format version {version}, and this release reads {FORMAT_VERSION}"
            ));
        }
        for (name, ours) in &self.settings {
            let theirs = found.settings.get(name).unwrap_or(&serde_json::Value::Null);
            if theirs != ours {
                return Err(format!(
                    "the journal is another study's: its {name} is {theirs}, not {ours}; name a new file to start afresh"
                ));
            }
        }
        Ok(())
    }
}
