//! The registry of a command's files, which keeps it from losing any.

use super::Error;
use super::paths::{is_standard, is_stream};
use devs_text::{AtomicFile, FileId, is_descriptor};
use std::collections::HashMap;
use std::format;
use std::path::{Path, PathBuf};
use std::prelude::rust_2024::*;

/// All that a command reads and writes. Each command fills one in and [checks](Self::check) it
/// before it writes anything.
#[derive(Clone, Default)]
pub struct Files {
    read: Vec<Entry>,
    written: Vec<Entry>,
    /// Read, and then appended to.
    journal: Option<Entry>,
}

#[derive(Clone)]
struct Entry {
    /// What a file that is read holds, or the flag that writes one.
    role: &'static str,
    path: PathBuf,
}

fn entries(
    role: &'static str,
    paths: impl IntoIterator<Item: AsRef<Path>>,
) -> impl Iterator<Item = Entry> {
    paths.into_iter().map(move |path| Entry {
        role,
        path: path.as_ref().to_owned(),
    })
}

impl Entry {
    /// Its file, where `-` stands for this descriptor.
    fn id(&self, descriptor: u32) -> Option<FileId> {
        match is_standard(&self.path) {
            true => FileId::of_standard(descriptor),
            false => FileId::of(&self.path),
        }
    }

    /// Whether it is written through a descriptor that the shell has opened, and not replaced.
    fn is_shared(&self) -> bool {
        is_standard(&self.path) || is_descriptor(&self.path)
    }
}

impl Files {
    /// Adds files that the command reads. `role` is what they hold, such as `the model`.
    pub fn reads(&mut self, role: &'static str, paths: impl IntoIterator<Item: AsRef<Path>>) {
        self.read.extend(entries(role, paths));
    }

    /// Adds the file that `flag` writes, if it was given.
    pub fn writes(&mut self, flag: &'static str, path: &Option<PathBuf>) {
        self.written.extend(entries(flag, path));
    }

    pub(super) fn keeps_journal(&mut self, path: &Option<PathBuf>) {
        self.journal = entries("--resume", path).next();
    }

    /// Refuses an output that is a file which the command reads, or another output, under any
    /// name; and one that cannot be written, so that no run is made for nothing.
    pub fn check(&self) -> Result<(), Error> {
        self.refuse_clashes().map_err(Error::Failed)?;
        for Entry { role, path } in self.written.iter().filter(|it| !is_stream(&it.path)) {
            let what = match *role {
                "--trace" => "the trace ",
                "--report" => "the report ",
                _ => "",
            };
            let place = format_args!("{what}{}", path.display());
            AtomicFile::create(path).map_err(|error| Error::writing(place, &error))?;
        }
        Ok(())
    }

    fn refuse_clashes(&self) -> Result<(), String> {
        let program: Vec<Entry> = entries("the program", std::env::current_exe()).collect();
        let read = self.read.iter().chain(&program);
        let read: HashMap<FileId, &Entry> = read.filter_map(|it| Some((it.id(0)?, it))).collect();
        // Each file that is written so far, by what, and whether others may write to it too.
        let mut taken: HashMap<FileId, (&str, bool)> = HashMap::new();
        for (descriptor, name) in [(1, "standard output"), (2, "standard error")] {
            let Some(id) = FileId::of_standard(descriptor) else {
                continue;
            };
            if let Some(Entry { role, path }) = read.get(&id) {
                let path = path.display();
                return Err(format!("{name} goes to `{path}`, which is read as {role}"));
            }
            taken.entry(id).or_insert((name, true));
        }
        let mut dash = None;
        for entry in self.journal.iter().chain(&self.written) {
            let (flag, path) = (entry.role, entry.path.display());
            let twice = |other| {
                format!(
                    "`{path}` is named twice: two of the outputs, {other} and {flag}, would go to it"
                )
            };
            if is_standard(&entry.path)
                && let Some(other) = dash.replace(flag)
            {
                return Err(twice(other));
            }
            let Some(id) = entry.id(1) else { continue };
            if let Some(Entry { role, path: known }) = read.get(&id) {
                let known = known.display();
                return Err(format!(
                    "`{path}` is named twice: {flag} would overwrite {role}, `{known}`"
                ));
            }
            match taken.insert(id, (flag, entry.is_shared())) {
                Some((other, shared)) if !(shared && entry.is_shared()) => {
                    return Err(twice(other));
                }
                _ => {}
            }
        }
        Ok(())
    }
}
