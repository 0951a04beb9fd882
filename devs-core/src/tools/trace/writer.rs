use super::{context, csv, jsonl, text, vcd};
use crate::engine::observe::{Observer, ObserverError, Record};
use crate::simulation::{Model, Simulation};
use devs_text::AtomicFile;
use std::io::{self, Write};
use std::path::Path;
use std::prelude::rust_2024::*;
use std::{fmt, format};

/// So many bytes are gathered for each write.
const PIECE: usize = 64 * 1024;

/// The format of a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `.jsonl`: a JSON object for each record.
    JsonLines,
    /// `.csv`: a row for each record.
    Csv,
    /// `.vcd`: a value change dump, for waveform viewers.
    Vcd,
    /// `.txt`: a line for each record, for people.
    Text,
}

impl Format {
    fn of(path: &Path) -> io::Result<Self> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("jsonl") => Ok(Self::JsonLines),
            Some("csv") => Ok(Self::Csv),
            Some("vcd") => Ok(Self::Vcd),
            Some("txt") => Ok(Self::Text),
            _ => Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "the extension chooses the format, and must be .jsonl, .csv, .vcd or .txt",
            )),
        }
    }
}

/// Turns records into the bytes of one format.
pub(super) trait Encoder {
    fn begin(&mut self, _out: &mut Vec<u8>) -> io::Result<()> {
        Ok(())
    }

    fn record(&mut self, record: &Record, out: &mut Vec<u8>) -> io::Result<()>;

    fn end(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

enum Sink<'a> {
    File(AtomicFile),
    Stream(Box<dyn Write + Send + 'a>),
}

impl Sink<'_> {
    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::File(file) => file,
            Self::Stream(stream) => stream,
        }
    }
}

/// An [`Observer`] that writes the records of one simulation, in bounded memory.
///
/// Making one starts the simulation, so that the initial states are known. Call
/// [`finish`](Self::finish) at the end, also after a fault.
#[must_use = "the trace is complete only after `finish`"]
pub struct Trace<'a> {
    encoder: Box<dyn Encoder + Send>,
    pending: Vec<u8>,
    sink: Sink<'a>,
    /// What an error message starts with.
    doing: String,
    /// After a failed write the trace has a hole, so nothing more may succeed.
    failure: Option<io::Error>,
}

impl<'a> Trace<'a> {
    /// A trace in the format that the extension of `path` names. An existing file is replaced only
    /// when [`finish`](Self::finish) succeeds.
    ///
    /// # Errors
    /// If the extension is unknown or the file cannot be made.
    pub fn create<M: Model>(
        path: impl AsRef<Path>,
        simulation: &mut Simulation<M>,
    ) -> io::Result<Self> {
        let path = path.as_ref();
        let doing = format!("cannot write the trace {}", path.display());
        let opened = Format::of(path).and_then(|format| Ok((format, AtomicFile::create(path)?)));
        let (format, file) = opened.map_err(|error| context(&doing, &error))?;
        let folder = path.parent().filter(|folder| folder.is_dir());
        Self::start(Sink::File(file), format, simulation, folder, doing)
    }

    /// A trace that goes to `writer`, which needs no buffer.
    ///
    /// # Errors
    /// If [`Format::Vcd`] cannot make its temporary file.
    pub fn new<M: Model>(
        writer: impl Write + Send + 'a,
        format: Format,
        simulation: &mut Simulation<M>,
    ) -> io::Result<Self> {
        let doing = "cannot write the trace".to_owned();
        Self::start(
            Sink::Stream(Box::new(writer)),
            format,
            simulation,
            None,
            doing,
        )
    }

    fn start<M: Model>(
        sink: Sink<'a>,
        format: Format,
        simulation: &mut Simulation<M>,
        folder: Option<&Path>,
        doing: String,
    ) -> io::Result<Self> {
        // A fault is kept, and the run returns it.
        let _ = simulation.start();
        let failed = |error| context(&doing, &error);
        let mut encoder: Box<dyn Encoder + Send> = match format {
            Format::JsonLines => Box::new(jsonl::JsonLines::default()),
            Format::Csv => Box::new(csv::Csv),
            Format::Vcd => Box::new(vcd::Vcd::new(simulation, folder).map_err(failed)?),
            Format::Text => Box::new(text::Text::default()),
        };
        let mut pending = Vec::new();
        encoder.begin(&mut pending).map_err(failed)?;
        Ok(Self {
            encoder,
            pending,
            sink,
            doing,
            failure: None,
        })
    }

    /// Passes on the records so far, for a reader that follows the run. VCD has none before the end.
    ///
    /// # Errors
    /// If this or an earlier write failed.
    pub fn flush(&mut self) -> io::Result<()> {
        self.attempt(|this| {
            this.drain()?;
            this.sink.writer().flush()
        })
    }

    /// Completes the trace.
    ///
    /// # Errors
    /// If this or an earlier write failed.
    pub fn finish(mut self) -> io::Result<()> {
        self.attempt(|this| {
            this.drain()?;
            this.encoder.end(this.sink.writer())?;
            this.sink.writer().flush()
        })?;
        match self.sink {
            Sink::File(file) => file.commit().map_err(|error| context(&self.doing, &error)),
            Sink::Stream(_) => Ok(()),
        }
    }

    fn drain(&mut self) -> io::Result<()> {
        self.sink.writer().write_all(&self.pending)?;
        self.pending.clear();
        Ok(())
    }

    #[inline]
    fn attempt(&mut self, action: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        if self.failure.is_none()
            && let Err(error) = action(self)
        {
            self.failure = Some(error);
        }
        match &self.failure {
            Some(error) => Err(context(&self.doing, error)),
            None => Ok(()),
        }
    }
}

impl Observer for Trace<'_> {
    fn record(&mut self, record: &Record) -> Result<(), ObserverError> {
        Ok(self.attempt(|this| {
            this.encoder.record(record, &mut this.pending)?;
            if this.pending.len() < PIECE {
                Ok(())
            } else {
                this.drain()
            }
        })?)
    }
}

impl fmt::Debug for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace").finish_non_exhaustive()
    }
}
