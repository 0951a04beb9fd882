//! `--outputs`: what the top model emits, as JSON Lines.

use super::Error;
use crate::kernel::description::structure::Interface;
use crate::tools::realtime::files::values;
use core::any::Any;
use devs_text::AtomicFile;
use serde_json::Value as Json;
use std::io::{self, BufWriter, Stdout, Write};
use std::path::Path;
use std::prelude::rust_2024::*;
use std::sync::Arc;

enum Sink {
    Standard(BufWriter<Stdout>),
    File(AtomicFile),
}

pub(super) struct Outputs {
    sink: Sink,
    name: String,
    interface: Arc<Interface>,
    /// Whether each line is passed on at once.
    prompt: bool,
    failure: Option<io::Error>,
}

impl Outputs {
    pub(super) fn open(
        path: &Path,
        interface: Arc<Interface>,
        prompt: bool,
    ) -> Result<Self, Error> {
        let (sink, name) = if super::paths::is_standard(path) {
            (
                Sink::Standard(BufWriter::new(io::stdout())),
                "to standard output".to_owned(),
            )
        } else {
            let file =
                AtomicFile::create(path).map_err(|error| Error::writing(path.display(), &error))?;
            (Sink::File(file), path.display().to_string())
        };
        Ok(Self {
            sink,
            name,
            interface,
            prompt,
            failure: None,
        })
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.sink {
            Sink::Standard(writer) => writer,
            Sink::File(writer) => writer,
        }
    }

    /// A failure is kept for [`flush`](Self::flush).
    pub(super) fn write(&mut self, time: f64, output: (usize, &dyn Any)) {
        if self.failure.is_none() {
            self.failure = self.line(time, output).err();
        }
    }

    fn line(&mut self, time: f64, output: (usize, &dyn Any)) -> io::Result<()> {
        let (port, value) = output;
        let port = &self.interface.outputs[port];
        // A type without serde's traits is shown as in a trace.
        let value = values::encode(port, value)
            .or_else(|_| serde_json::to_value((port.carries.inspect)(value)))?;
        let (time, port) = (Json::from(time), Json::from(&*port.name));
        writeln!(
            self.writer(),
            r#"{{"time":{time},"port":{port},"value":{value}}}"#
        )?;
        if self.prompt {
            self.writer().flush()
        } else {
            Ok(())
        }
    }

    pub(super) fn flush(&mut self) -> Result<(), Error> {
        if self.failure.is_none() {
            self.failure = self.writer().flush().err();
        }
        self.failure
            .as_ref()
            .map_or(Ok(()), |error| Err(Error::writing(&self.name, error)))
    }

    pub(super) fn finish(mut self) -> Result<(), Error> {
        self.flush()?;
        match self.sink {
            Sink::Standard(_) => Ok(()),
            Sink::File(file) => file
                .commit()
                .map_err(|error| Error::writing(self.name, &error)),
        }
    }
}
