//! Writes a run's inputs as an input file.

use super::{FORMAT, values};
use crate::kernel::description::structure::{Interface, Message};
use crate::kernel::model::{Moment, PortSet, Time};
use crate::simulation::Model;
use crate::tools::realtime::deadlines::Request;
use crate::tools::realtime::{Clock, Error, Runner};
use devs_text::{AtomicFile, CsvRow};
use serde_json::Value as Json;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::prelude::rust_2024::*;
use std::{format, sync::Arc};

const COLUMNS: [&str; 7] = [
    "time", "port", "value", "deadline", "answer", "ticks", "format",
];

pub(in crate::tools::realtime) struct Recording {
    path: PathBuf,
    interface: Arc<Interface>,
    /// Nothing once it is complete or has failed.
    file: Option<AtomicFile>,
    is_table: bool,
    is_empty: bool,
}

impl<M: Model, C: Clock> Runner<M, C> {
    /// Writes every input that the runner delivers from now on to an input file: CSV if the name
    /// ends in `.csv`, and otherwise JSON Lines. Run with that file in virtual time, the model
    /// gives the same trace bit for bit.
    ///
    /// The file takes its place at [`finish`](Self::finish), or when a runner that has recorded
    /// something is dropped.
    ///
    /// # Errors
    /// If the file cannot be made, or an input port's type lacks serde's traits.
    pub fn record(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref().to_owned();
        let interface = self.outside.interface.clone();
        let checked = interface.inputs.iter().try_for_each(values::check);
        checked.map_err(|reason| Error::file(path.display(), None, reason))?;
        let file = AtomicFile::create(&path).map_err(|error| unwritable(&path, &error))?;
        let is_table = path
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("csv"));
        let mut recording = Recording {
            path,
            interface,
            file: Some(file),
            is_table,
            is_empty: true,
        };
        if is_table {
            recording.put(&COLUMNS.join(","))?;
        }
        let earlier = self.outside.recording.replace(recording);
        earlier.map_or(Ok(()), |mut earlier| earlier.commit())
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    Error::file(
        path.display(),
        None,
        format_args!("cannot write it: {error}"),
    )
}

impl Recording {
    pub(in crate::tools::realtime) fn write<T: Time>(
        &mut self,
        time: T,
        input: &Message,
        request: Option<&Request>,
    ) -> Result<(), Error> {
        let (port, value) = input.parts();
        let port = &self.interface.inputs[port];
        let value = values::encode(port, value)
            .map_err(|reason| Error::file(self.path.display(), None, reason))?;
        let units = time.as_f64();
        // A float holds only the first 2^53 ticks or so.
        let ticks = time
            .after(Moment::ZERO)
            .filter(|_| T::from_f64(units) != time);
        let deadline = request.map(|request| match request.deadline.max(units) {
            f64::INFINITY => Json::from("infinity"),
            deadline => deadline.into(),
        });
        let answer =
            request.and_then(|request| Some(&*self.interface.outputs[request.answer?].name));
        let row: [Json; 7] = [
            units.into(),
            (*port.name).into(),
            value,
            deadline.into(),
            answer.into(),
            ticks.map(|ticks| ticks.0).into(),
            FORMAT.into(),
        ];
        self.is_empty = false;
        self.put(&self.line(&row))
    }

    fn line(&self, row: &[Json]) -> String {
        let fields = COLUMNS.into_iter().zip(row);
        if self.is_table {
            let cell = |(column, json): (&str, &Json)| match json.as_str() {
                Some(name) if column != "value" => name.to_owned(),
                _ => values::cell(json),
            };
            let mut line = Vec::new();
            let mut cells = CsvRow::new(&mut line);
            for text in fields.map(cell) {
                cells.exact(&text);
            }
            return String::from_utf8_lossy(&line).into_owned();
        }
        let given = fields.filter(|&(column, json)| column == "value" || !json.is_null());
        format!(
            "{{{}}}",
            given
                .map(|(column, json)| format!("\"{column}\":{json}"))
                .collect::<Vec<_>>()
                .join(",")
        )
    }

    fn put(&mut self, line: &str) -> Result<(), Error> {
        let written = self.with_file(|mut file| writeln!(file, "{line}").map(|()| Some(file)));
        written.map_err(|error| unwritable(&self.path, &error))
    }

    pub(in crate::tools::realtime) fn commit(&mut self) -> Result<(), Error> {
        if self.is_empty && !self.is_table {
            self.put(&format!("{{\"format\":{FORMAT}}}"))?;
        }
        let committed = self.with_file(|file| file.commit().map(|()| None));
        committed.map_err(|error| unwritable(&self.path, &error))
    }

    /// A failure gives the file up, so that half a line never replaces a good recording.
    fn with_file(
        &mut self,
        act: impl FnOnce(AtomicFile) -> io::Result<Option<AtomicFile>>,
    ) -> io::Result<()> {
        self.file = act(self
            .file
            .take()
            .ok_or_else(|| io::Error::other("an earlier write failed"))?)?;
        Ok(())
    }
}

/// The inputs that led to a fault or a panic are the ones most worth keeping.
impl Drop for Recording {
    fn drop(&mut self) {
        if !self.is_empty && self.file.is_some() {
            let _ = self.commit();
        }
    }
}
