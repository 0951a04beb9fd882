//! Files and streams as sources of a runner.

use super::entries::Entries;
use super::row::Entry;
use crate::kernel::model::{Moment, Time};
use crate::simulation::Model;
use crate::tools::realtime::handle::SharedState;
use crate::tools::realtime::outside::{Next, Source};
use crate::tools::realtime::{Clock, Error, Runner, SendError};
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::prelude::rust_2024::*;
use std::sync::mpsc;
use std::time::Duration;
use std::{format, thread};

/// How many inputs a stream reads ahead.
const CAPACITY: usize = 4096;
/// How long a live stream may take to hand over the lines that it already has. Without this, those
/// for time zero would race with the start of the run.
const HEAD_START: Duration = Duration::from_millis(50);

impl<T: Time> Source for Entries<T> {
    fn next(&mut self) -> Result<Next, Error> {
        Ok(match Entries::next(self)? {
            Some(Entry::Input(arrival)) => Next::Ready(arrival),
            _ => Next::Ended,
        })
    }
}

impl<M: Model, C: Clock> Runner<M, C> {
    /// Takes inputs from a file of CSV or JSON Lines. The whole file is checked now, and read again
    /// bit by bit during the run. Inputs for one instant keep the order of their files and lines.
    ///
    /// # Errors
    /// If the file cannot be read or has a mistake. A pipe can be read only once, so it needs
    /// [`read_stream`](Self::read_stream).
    pub fn read_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let failure = |cause: &dyn core::fmt::Display| {
            Error::file(
                path.display(),
                None,
                format_args!("cannot read it: {cause}"),
            )
        };
        match path.metadata().map_err(|error| failure(&error))? {
            kind if kind.is_dir() => return Err(failure(&"it is a folder")),
            kind if !kind.is_file() => {
                return Err(failure(
                    &"it is a pipe or a device, which must be read as a stream",
                ));
            }
            _ => {}
        }
        let open = || {
            let file = File::open(path).map_err(|error| failure(&error))?;
            Ok::<_, Error>(self.entries(path.display().to_string(), Box::new(file), false))
        };
        let (mut trial, entries) = (open()?, open()?);
        let mut count = 0;
        while trial.next()?.is_some() {
            count += 1;
        }
        if !trial.has_begun() {
            return Err(Error::file(
                path.display(),
                None,
                "the file is empty; for no inputs, give it a header alone",
            ));
        }
        self.outside.add(entries);
        (self.outside).describe_last(path.display().to_string(), Some(count));
        Ok(())
    }

    fn entries(&self, name: String, source: Box<dyn Read + Send>, live: bool) -> Entries<M::Time> {
        let start = M::Time::from_f64(self.left_at)
            .after(Moment::ZERO)
            .filter(|_| !live);
        Entries::new(
            name,
            source,
            self.outside.interface.clone(),
            start.unwrap_or(Moment::ZERO),
            live,
        )
    }
}

impl<M: Model, C: Clock + Clone + Send + Sync + 'static> Runner<M, C> {
    /// Takes inputs from a stream of CSV or JSON Lines, such as standard input, which a thread
    /// reads and checks as they come. `name` stands for it in messages.
    ///
    /// In real time, a line without a time is a live input, and a bad line goes to `report` while
    /// the run goes on. In virtual time, the run waits for each line and ends at a bad one.
    ///
    /// # Errors
    /// If the thread cannot be started.
    pub fn read_stream(
        &mut self,
        name: &str,
        stream: impl Read + Send + 'static,
        report: impl FnMut(Error) + Send + 'static,
    ) -> Result<(), Error> {
        let live = self.paced;
        let entries = self.entries(name.to_owned(), Box::new(stream), live);
        let link = self.open_queue(CAPACITY);
        self.outside.describe_last(name.to_owned(), None);
        start(name, entries, link, live.then(|| Box::new(report) as _))
    }
}

/// Takes the bad lines of a live stream.
type Report = Box<dyn FnMut(Error) + Send>;

fn start<T: Time>(
    name: &str,
    entries: Entries<T>,
    link: SharedState,
    report: Option<Report>,
) -> Result<(), Error> {
    let (live, (alive, gone)) = (report.is_some(), mpsc::channel::<()>());
    let read = move || {
        match report {
            Some(report) => pass_live(entries, &link, report),
            None => pass_timed(entries, &link),
        }
        drop((link, alive));
    };
    let started = thread::Builder::new()
        .name("devs inputs".to_owned())
        .spawn(read);
    started.map_err(|error| {
        Error::file(
            name,
            None,
            format!("cannot start a thread to read it: {error}"),
        )
    })?;
    if live {
        let _ = gone.recv_timeout(HEAD_START);
    }
    Ok(())
}

fn pass_timed<T: Time>(mut entries: Entries<T>, link: &SharedState) {
    loop {
        match entries.next() {
            Ok(Some(Entry::Input(arrival))) => {
                if link.push(arrival, true).is_err() {
                    return;
                }
            }
            last => return link.queue.end(last.map(drop)),
        }
    }
}

fn pass_live<T: Time>(mut entries: Entries<T>, link: &SharedState, mut report: Report) {
    // Waiting for room in a pause of its own making, the stream would never read `resume`.
    let mut paused = false;
    while let Some(entry) = entries.next().transpose() {
        match entry {
            Ok(Entry::Input(mut arrival)) => {
                arrival.sent = Some(link.running());
                match link.push(arrival, !paused) {
                    Ok(()) => {}
                    Err(SendError::Full(_)) => {
                        report(entries.mistake("refused: the run is paused and its queue is full"))
                    }
                    Err(SendError::Closed(_)) => return,
                }
            }
            Ok(entry @ (Entry::Pause | Entry::Resume)) => {
                paused = matches!(entry, Entry::Pause);
                link.set_paused(paused);
            }
            Ok(Entry::Stop) => return link.stop(true),
            Ok(Entry::Version) => {}
            Err(error) => report(error),
        }
    }
}
