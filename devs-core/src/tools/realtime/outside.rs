//! A runner's sources of inputs, and the books that it keeps of them.
//!
//! Inputs travel with their types erased, so that none of this is compiled again for each model.

use super::arrival::{Arrival, Stamper};
use super::intake::{BURST, Outlook};
use super::{Clock, Deadlines, Error, Runner};
use crate::kernel::description::structure::{Interface, Message};
use crate::kernel::model::{Fault, Moment, PortSet, Time};
use crate::simulation::{Model, Simulation, Warning};
use core::marker::PhantomData;
use std::{boxed::Box, string::String, sync::Arc, vec::Vec};

/// Gives an input to the simulation.
type Entrance<'a, T> = &'a mut dyn FnMut(T, Message) -> Result<(), Fault>;

pub(super) fn entrance<M: Model>(
    simulation: &mut Simulation<M>,
) -> impl FnMut(M::Time, Message) -> Result<(), Fault> {
    |time, input| simulation.input(time, input.typed())
}

/// What a source has to give.
pub(super) enum Next {
    Ready(Arrival<Message>),
    /// Nothing yet. The source wakes the clock when that changes.
    Waiting,
    Ended,
}

/// Gives inputs in the order of their times.
pub(super) trait Source: Send {
    fn next(&mut self) -> Result<Next, Error>;

    /// Refuses further inputs, and gives up those that were accepted.
    fn close(&mut self) -> Vec<Arrival<Message>> {
        Vec::new()
    }
}

/// A source, and the first input that it gave.
struct Feed {
    source: Box<dyn Source>,
    head: Next,
    /// What messages call it.
    name: String,
    /// How many inputs it has yet to deliver, if that is known.
    left: Option<u64>,
}

impl Feed {
    fn peek(&mut self) -> Result<&Next, Error> {
        if matches!(self.head, Next::Waiting) {
            self.head = self.source.next()?;
        }
        Ok(&self.head)
    }

    fn take_if(
        &mut self,
        wanted: impl FnOnce(&Arrival<Message>) -> bool,
    ) -> Option<Arrival<Message>> {
        match core::mem::replace(&mut self.head, Next::Waiting) {
            Next::Ready(arrival) if wanted(&arrival) => {
                self.left = self.left.map(|left| left.saturating_sub(1));
                return Some(arrival);
            }
            other => self.head = other,
        }
        None
    }

    fn unused<T: Time>(&self) -> Option<Warning> {
        let first = match &self.head {
            Next::Ready(arrival) => arrival.time.map(|time| T::from_moment(time).as_f64()),
            _ if self.left.is_some_and(|left| left > 0) => None,
            _ => return None,
        };
        Some(Warning::unused_inputs(&self.name, self.left, first))
    }
}

pub(super) struct Outside<T> {
    time: PhantomData<T>,
    pub(super) interface: Arc<Interface>,
    feeds: Vec<Feed>,
    pub(super) has_handles: bool,
    pub(super) deadlines: Deadlines,
    delayed: u64,
    #[cfg(feature = "inputs")]
    pub(super) recording: Option<super::files::Recording>,
    #[cfg(feature = "inputs")]
    pub(super) reading: super::files::Reading,
}

impl<T: Time> Outside<T> {
    pub(super) fn new(interface: Arc<Interface>) -> Self {
        Self {
            deadlines: Deadlines::new(interface.clone()),
            interface,
            time: PhantomData,
            feeds: Vec::new(),
            has_handles: false,
            delayed: 0,
            #[cfg(feature = "inputs")]
            recording: None,
            #[cfg(feature = "inputs")]
            reading: Default::default(),
        }
    }

    pub(super) fn add(&mut self, source: impl Source + 'static) {
        self.add_boxed(Box::new(source));
    }

    pub(super) fn add_boxed(&mut self, source: Box<dyn Source>) {
        self.feeds.push(Feed {
            source,
            head: Next::Waiting,
            name: String::new(),
            left: None,
        });
    }

    /// Names the source that was added last, and says how many inputs it holds if that is known.
    #[cfg(feature = "inputs")]
    pub(super) fn describe_last(&mut self, name: String, inputs: Option<u64>) {
        if let Some(feed) = self.feeds.last_mut() {
            (feed.name, feed.left) = (name, inputs);
        }
    }

    pub(super) fn look(&mut self, stamper: Stamper, outlook: &mut Outlook) -> Result<(), Error> {
        for feed in &mut self.feeds {
            match feed.peek()? {
                Next::Ready(arrival) => outlook.note::<T>(stamper, arrival),
                Next::Waiting => outlook.open = true,
                Next::Ended => {}
            }
        }
        self.feeds.retain(|feed| !matches!(feed.head, Next::Ended));
        Ok(())
    }

    /// Gives the simulation the inputs for `moment`, source by source.
    pub(super) fn deliver(
        &mut self,
        enter: Entrance<'_, T>,
        stamper: Stamper,
        moment: Moment,
    ) -> Result<(), Error> {
        let is_due = |arrival: &Arrival<_>| stamper.stamp::<T>(arrival).moment == moment;
        for index in 0..self.feeds.len() {
            let (mut live, mut from_lines) = (0, false);
            while live < BURST
                && let Some(arrival) = self.feeds[index].take_if(is_due)
            {
                live += usize::from(arrival.sent.is_some());
                from_lines = arrival.sent.is_none();
                self.admit(enter, stamper, moment, arrival)?;
                self.feeds[index].peek()?;
            }
            // A stream in virtual time may have more for this instant, and those go first.
            if from_lines && matches!(self.feeds[index].head, Next::Waiting) {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn admit(
        &mut self,
        enter: Entrance<'_, T>,
        stamper: Stamper,
        moment: Moment,
        arrival: Arrival<Message>,
    ) -> Result<(), Error> {
        let time = T::from_moment(moment);
        let arrived = match (arrival.time, arrival.sent) {
            (None, Some(sent)) => stamper.pace.units(sent),
            (given, _) => given.map_or(time, T::from_moment).as_f64(),
        };
        let request = arrival
            .deadline
            .map(|deadline| deadline.request::<T>(arrival.input.parts().0, arrived));
        let (port, value) = arrival.input.parts();
        if self
            .interface
            .inputs
            .get(port)
            .is_none_or(|port| port.carries.id != value.type_id())
        {
            return Err(Error::usage(
                "the input was made for a port of another model",
            ));
        }
        #[cfg(feature = "inputs")]
        if let Some(recording) = &mut self.recording {
            recording.write(time, &arrival.input, request.as_ref())?;
        }
        enter(time, arrival.input)?;
        self.delayed += u64::from(arrival.time.is_some_and(|given| given != moment));
        if let Some(request) = request {
            self.deadlines.expect(request);
        }
        Ok(())
    }
}

impl<M: Model, C: Clock> Runner<M, C> {
    /// How the inputs that had deadlines fared, up to the end of the last run.
    pub fn deadlines(&self) -> &Deadlines {
        &self.outside.deadlines
    }

    /// The reasons to distrust the run that lie in its inputs, such as those that it has not
    /// reached. [`Simulation::warnings`] has the others.
    pub fn warnings(&self) -> Vec<Warning> {
        let feeds = self.outside.feeds.iter();
        let unused = feeds.filter_map(Feed::unused::<M::Time>);
        #[cfg(feature = "inputs")]
        let unused = unused.chain(self.outside.reading.warnings());
        unused.collect()
    }

    /// How many lines of live streams came after the time that they gave, and were taken on arrival.
    pub fn delayed_inputs(&self) -> u64 {
        self.outside.delayed
    }

    /// Closes the queues and completes the recording. Gives back the live inputs that were accepted
    /// but came too late for the last run, each queue's in order.
    ///
    /// # Errors
    /// If the recording cannot be written.
    pub fn finish(mut self) -> Result<Vec<M::Input>, Error> {
        let mut left = Vec::new();
        for feed in &mut self.outside.feeds {
            left.extend(feed.take_if(|_| true));
            left.extend(feed.source.close());
        }
        #[cfg(feature = "inputs")]
        if let Some(recording) = &mut self.outside.recording {
            recording.commit()?;
        }
        left.retain(|arrival| arrival.time.is_none());
        let left = left.into_iter().map(|arrival| arrival.input.typed());
        Ok(self
            .polled
            .into_iter()
            .map(|arrival| arrival.input)
            .chain(left)
            .collect())
    }
}
