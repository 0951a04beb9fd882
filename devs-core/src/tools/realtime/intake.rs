//! Finds the next inputs among all sources, and hands them to the simulation.

use super::arrival::{Arrival, Slot, Stamper};
use super::execute::{Job, Poll};
use super::{Clock, Error, Runner};
use crate::kernel::model::{Moment, Time};
use crate::simulation::Model;
use core::time::Duration;
#[cfg(feature = "std")]
use {super::outside::entrance, crate::kernel::model::PortSet};

/// The most live inputs that one source gives to one instant, so that a flood cannot hold it up.
pub(super) const BURST: usize = 1 << 16;

/// What is known of the inputs to come.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub(super) first: Slot,
    /// The running time at which the oldest live input that waits was sent.
    pub(super) oldest: Option<Duration>,
    /// Whether a line of a live stream waits for its time.
    pub(super) scripted: bool,
    /// Whether a source that has nothing now may have something later.
    pub(super) open: bool,
}

impl Outlook {
    pub(super) fn note<T: Time>(&mut self, stamper: Stamper, arrival: &Arrival<impl Sized>) {
        self.first = self.first.min(stamper.stamp::<T>(arrival));
        let sent = arrival.sent.filter(|_| arrival.time.is_none());
        self.oldest = self.oldest.into_iter().chain(sent).min();
        self.scripted |= arrival.sent.is_some() && arrival.time.is_some();
    }
}

impl<M: Model, C: Clock> Runner<M, C> {
    pub(super) fn look(
        &mut self,
        job: &mut Job<'_, '_, M>,
        stamper: Stamper,
    ) -> Result<Outlook, Error> {
        let mut outlook = Outlook {
            first: Slot::NEVER,
            oldest: None,
            scripted: false,
            open: job.poll.is_some(),
        };
        self.poll(&mut job.poll);
        if let Some(arrival) = &self.polled {
            outlook.note::<M::Time>(stamper, arrival);
        }
        #[cfg(feature = "std")]
        self.outside.look(stamper, &mut outlook)?;
        Ok(outlook)
    }

    fn poll(&mut self, poll: &mut Poll<'_, M>) {
        if self.polled.is_none()
            && let Some(input) = poll.as_mut().and_then(|poll| poll())
        {
            self.polled = Some(Arrival::live(input, self.running()));
        }
    }

    /// Gives the simulation the inputs for `moment`.
    pub(super) fn deliver(
        &mut self,
        job: &mut Job<'_, '_, M>,
        stamper: Stamper,
        moment: Moment,
    ) -> Result<(), Error> {
        let simulation = job.run.simulation();
        #[cfg(feature = "std")]
        self.outside
            .deliver(&mut entrance(simulation), stamper, moment)?;
        for taken in 0..BURST {
            // A first input that finds no room is an error; a later one waits for the next instant.
            let has_room = taken == 0 || !simulation.inputs.is_full();
            let is_due = |arrival: &mut Arrival<M::Input>| {
                has_room && stamper.stamp::<M::Time>(arrival).moment == moment
            };
            let Some(arrival) = self.polled.take_if(is_due) else {
                break;
            };
            #[cfg(feature = "std")]
            self.outside.admit(
                &mut entrance(simulation),
                stamper,
                moment,
                arrival.map(PortSet::into_message),
            )?;
            #[cfg(not(feature = "std"))]
            simulation.input(M::Time::from_moment(moment), arrival.input)?;
            self.poll(&mut job.poll);
        }
        Ok(())
    }
}
