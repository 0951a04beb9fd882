//! Files and streams as sources of a runner.

use super::entries::{Entries, OriginSource, claim};
use super::extent::{self, SharedExtent};
use super::row::{Entry, RowReader};
use super::rows::Rows;
use super::survey::{Document, settle, unreadable};
use crate::kernel::description::structure::Message;
use crate::kernel::model::{Moment, Time};
use crate::simulation::{Model, Warning};
use crate::tools::calendar::{Calendar, Timeline};
use crate::tools::realtime::arrival::Arrival;
use crate::tools::realtime::handle::SharedState;
use crate::tools::realtime::outside::{Next, Source};
use crate::tools::realtime::{Clock, Error, Runner, SendError, lock};
use std::io::Read;
use std::path::Path;
use std::prelude::rust_2024::*;
use std::sync::mpsc;
use std::time::Duration;
use std::{format, thread, vec};

/// The most inputs of one source that are sorted, and the most bytes of a stream.
const MOST_SORTED: usize = 10_000_000;
const MOST_HELD: u64 = 1 << 30;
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

impl Source for vec::IntoIter<Arrival<Message>> {
    fn next(&mut self) -> Result<Next, Error> {
        Ok(Iterator::next(self).map_or(Next::Ended, Next::Ready))
    }
}

/// How a runner reads its files and streams, and what it has learnt from them.
#[derive(Default)]
pub(in crate::tools::realtime) struct Reading {
    calendar: Calendar,
    sorts: bool,
    origin_source: OriginSource,
    /// Each source's name and times, and the run's time when it was added.
    extents: Vec<(String, SharedExtent, f64)>,
}

impl Reading {
    pub(in crate::tools::realtime) fn warnings(&self) -> Vec<Warning> {
        let extents = self.extents.iter();
        let start: f64 = extents
            .clone()
            .map(|&(.., start)| start)
            .fold(0.0, f64::max);
        let sources: Vec<_> = extents
            .map(|(name, extent, _)| (&**name, lock(extent).clone()))
            .collect();
        extent::warnings(&sources, start, self.calendar.unit.is_some())
    }
}

impl<M: Model, C: Clock> Runner<M, C> {
    /// Reads the dates, clock times and numbers of the files and streams that follow by `calendar`.
    /// The pace of a real-time run stays as [`scale`](Self::scale) sets it.
    #[must_use]
    pub fn with_calendar(mut self, calendar: Calendar) -> Self {
        let reading: &mut Reading = &mut self.outside.reading;
        (reading.calendar, reading.origin_source) = (calendar, OriginSource::default());
        self
    }

    /// The calendar, with the origin that the inputs have given it if it had none.
    pub fn calendar(&self) -> Calendar {
        let reading: &Reading = &self.outside.reading;
        let found = reading
            .origin_source
            .get()
            .filter(|_| !reading.calendar.has_origin());
        found.unwrap_or(&reading.calendar).clone()
    }

    /// Lets the rows of the files and streams that follow be in any order. Each is then read to its
    /// end at once, and held in memory. Inputs for one instant keep the order of their lines.
    #[must_use]
    pub fn sort_inputs(mut self, sorts: bool) -> Self {
        self.outside.reading.sorts = sorts;
        self
    }

    /// Takes inputs from a file of CSV or JSON Lines. The whole file is checked now, and read again
    /// bit by bit during the run. Inputs for one instant keep the order of their files and lines.
    ///
    /// # Errors
    /// If the file cannot be read or has a mistake. A pipe can be read only once, so it needs
    /// [`read_stream`](Self::read_stream).
    pub fn read_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.read_files([path])
    }

    /// As [`read_file`](Self::read_file) for each path in turn, except that the earliest date of
    /// them all becomes the origin if the calendar has none.
    ///
    /// # Errors
    /// As for `read_file`. The runner then has none of the files.
    pub fn read_files(
        &mut self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<(), Error> {
        let documents = paths.into_iter().map(|path| Document::file(path.as_ref()));
        self.read_documents(&documents.collect::<Result<Vec<_>, _>>()?)
    }

    fn read_documents(&mut self, documents: &[Document]) -> Result<(), Error> {
        let reading: &Reading = &self.outside.reading;
        let (mut calendar, sorts) = (reading.calendar.clone(), reading.sorts);
        settle(&mut calendar, documents, sorts)?;
        let mut checked = Vec::new();
        for document in documents {
            let timeline: Timeline = document.timeline(&calendar, sorts)?;
            let open =
                || Ok::<_, Error>(self.entries(document.rows(&calendar)?, timeline.clone(), false));
            let (mut trial, mut count, mut held) = (open()?, 0, Vec::new());
            while let Some(Entry::Input(arrival)) = trial.next()? {
                count += 1;
                if held.len() == MOST_SORTED {
                    return Err(trial.mistake(format_args!(
                        "more than {MOST_SORTED} inputs cannot be sorted; sort them beforehand"
                    )));
                }
                held.extend(sorts.then_some(arrival));
            }
            if !trial.has_begun() && matches!(document, Document::File(_)) {
                let reason = "the file is empty; for no inputs, give it a header alone";
                return Err(Error::file(document.name(), None, reason));
            }
            held.sort_by_key(|arrival: &Arrival<Message>| arrival.time);
            let source: Box<dyn Source> = match sorts {
                true => Box::new(held.into_iter()),
                false => Box::new(open()?),
            };
            checked.push((document.name(), source, count, trial.extent()));
        }
        if calendar.has_origin() && !reading.calendar.has_origin() {
            claim(&reading.origin_source, &calendar).map_err(Error::usage)?;
        }
        self.outside.reading.calendar = calendar;
        for (name, source, count, extent) in checked {
            self.outside.add_boxed(source);
            self.outside.describe_last(name.clone(), Some(count));
            self.outside
                .reading
                .extents
                .push((name, extent, self.left_at));
        }
        Ok(())
    }

    fn entries(&self, rows: Rows, timeline: Timeline, live: bool) -> Entries<M::Time> {
        let start = M::Time::from_f64(self.left_at)
            .after(Moment::ZERO)
            .filter(|_| !live);
        let reading: &Reading = &self.outside.reading;
        let reader = RowReader::new(self.outside.interface.clone(), timeline, live);
        Entries::new(
            rows,
            reader,
            &reading.origin_source,
            start.unwrap_or(Moment::ZERO),
            reading.sorts,
        )
    }

    /// Reads a stream to its end, and takes it as a file.
    fn read_whole(&mut self, name: &str, stream: &mut dyn Read) -> Result<(), Error> {
        if self.paced {
            return Err(Error::file(
                name,
                None,
                "a stream in real time cannot be sorted; leave out `--sort-inputs`, or give a file",
            ));
        }
        let mut bytes: Vec<u8> = Vec::new();
        let read = stream.take(MOST_HELD + 1).read_to_end(&mut bytes);
        if read.map_err(|error| unreadable(name, &error))? as u64 > MOST_HELD {
            return Err(Error::file(
                name,
                None,
                "a stream of more than 1 GiB cannot be sorted; sort it beforehand",
            ));
        }
        self.read_documents(&[Document::Held(name.into(), bytes.into())])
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
    /// If the thread cannot be started. With [`sort_inputs`](Self::sort_inputs), in real time, or
    /// if the stream has a mistake.
    pub fn read_stream(
        &mut self,
        name: &str,
        mut stream: impl Read + Send + 'static,
        report: impl FnMut(Error) + Send + 'static,
    ) -> Result<(), Error> {
        if self.outside.reading.sorts {
            return self.read_whole(name, &mut stream);
        }
        let (live, calendar) = (self.paced, self.outside.reading.calendar.clone());
        let rows = Rows::new(
            name.to_owned(),
            Box::new(stream),
            live,
            !calendar.is_plain(),
        );
        let entries = self.entries(rows, Timeline::new(calendar, false), live);
        (self.outside.reading.extents).push((name.to_owned(), entries.extent(), self.left_at));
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
