//! Cadmium's log: a line for each state that a cell publishes, and for its state after each step
//! that it takes part in.

use crate::engine::{Engine, Inputs};
use crate::{Error, Rule, Space};
use devs_core::inspect::{Inspect, Value};
use devs_text::AtomicFile;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A log that is being written, or none. A clone of a space writes none.
#[derive(Default)]
pub(crate) struct Log(Option<Box<Writer>>);

impl Clone for Log {
    fn clone(&self) -> Self {
        Self(None)
    }
}

struct Writer {
    path: PathBuf,
    /// The first failure ends the writing.
    file: io::Result<AtomicFile>,
}

impl<R: Rule> Space<R> {
    /// Starts to write Cadmium's log, beginning with every cell's present state. The file appears
    /// with [`Space::finish_log`].
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn log(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path: &Path = path.as_ref();
        let mut file = AtomicFile::create(path).map_err(|error| Error::writing(path, error))?;
        let header = file.write_all(b"time;model_id;model_name;port_name;data\n");
        let mut writer = Writer {
            path: path.into(),
            file: header.map(|()| file),
        };
        for (cell, state) in self.states().iter().enumerate() {
            writer.line(self.cells.time, &self.cells.engine, cell, "", state);
        }
        self.cells.log = Log(Some(Box::new(writer)));
        Ok(())
    }

    /// Completes the log, if one was started. An older file is replaced only now.
    ///
    /// # Errors
    /// If any of it could not be written.
    pub fn finish_log(&mut self) -> Result<(), Error> {
        let Some(Writer { path, file }) = self.cells.log.0.take().map(|writer| *writer) else {
            return Ok(());
        };
        file.and_then(AtomicFile::commit)
            .map_err(|error| Error::writing(&path, error))
    }
}

impl Log {
    #[inline(always)]
    pub(crate) fn step<R: Rule>(&mut self, time: f64, engine: &Engine<R>, inputs: &Inputs<R>) {
        if let Some(writer) = &mut self.0 {
            writer.step(time, engine, inputs);
        }
    }
}

impl Writer {
    #[inline(never)]
    fn step<R: Rule>(&mut self, time: f64, engine: &Engine<R>, inputs: &Inputs<R>) {
        let (publishers, listeners) = engine.involved();
        let others = listeners.chain(inputs.iter().map(|&(cell, _)| cell));
        // A publisher sorts before the same cell as a listener, and so survives.
        let mut cells: Vec<(usize, bool)> = publishers
            .map(|cell| (cell, false))
            .chain(others.map(|cell| (cell, true)))
            .collect();
        cells.sort_unstable();
        cells.dedup_by_key(|&mut (cell, _)| cell);
        for (cell, is_silent) in cells {
            if !is_silent {
                self.line(
                    time,
                    engine,
                    cell,
                    "outputNeighborhood",
                    &engine.published[cell],
                );
            }
            self.line(time, engine, cell, "", &engine.states[cell]);
        }
    }

    fn line<R: Rule>(
        &mut self,
        time: f64,
        engine: &Engine<R>,
        cell: usize,
        port: &str,
        state: &R::State,
    ) {
        let Ok(file) = &mut self.file else { return };
        let mut data = String::from("<");
        list(&state.inspect(), &mut data);
        data.truncate(data.strip_suffix(',').map_or(data.len(), str::len));
        let name: String = field(engine.topology.layout.geometry.name(cell).to_string());
        if let Err(error) = writeln!(
            file,
            "{time};{};{name};{port};{}",
            cell + 1,
            field(data + ">")
        ) {
            self.file = Err(error);
        }
    }
}

/// Appends each scalar of `value` with a comma. Truth values are 0 and 1, as C++ prints them.
fn list(value: &Value, into: &mut String) {
    // Writing to a string cannot fail.
    let _ = match value {
        Value::Record(fields) => {
            if let Some(variant) = crate::film::variant(fields) {
                into.extend([variant, ","]);
            }
            return fields.iter().for_each(|(_, field)| list(field, into));
        }
        Value::List(items) => return items.iter().for_each(|item| list(item, into)),
        Value::Bool(truth) => write!(into, "{},", u8::from(*truth)),
        Value::Float(number) => write!(into, "{number},"),
        Value::Null => write!(into, ","),
        other => write!(into, "{other},"),
    };
}

/// `text` as one field, which a spreadsheet does not take for a formula.
fn field(mut text: String) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        text.insert(0, '\'');
    }
    match text.contains([';', '"', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}
