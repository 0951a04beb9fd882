//! The rules of a workstation.
//!
//! Every transition first settles all that is due at its instant, and only then looks at its input.
//! So it does not matter whether the engine gives the workstation its own event or an arrival first.
//! After a transition, no job that could start or be taken is left waiting.

use super::breakdowns::{Event, Machines, ServiceKey};
use super::lines::{Place, Waiting};
use super::pool::{Interruption, Work};
use super::{Message, Offer, Receipt, Roster, Workstation, WorkstationIn, WorkstationOut};
use crate::blocks::queue::record;
use crate::blocks::timing::{after, checked};
use crate::blocks::{Job, Timing};
use devs_core::prelude::*;
use devs_core::stats::{Counter, Level};

/// So many failures for each server at one instant are taken for an endless loop.
const FAILURES_AT_ONCE: usize = 100;

impl<S: Timing<J>, J: Job, T: Time> Atomic for Workstation<S, J, T> {
    fn init(&mut self, cx: &mut Context<'_, T>) {
        if let Some(flaw) = self.flaw() {
            return cx.fail(flaw);
        }
        if let Some(sender) = &mut self.sender {
            // The stream is keyed by the path. Drawing from a copy changes no later draw.
            *sender = cx.rng().clone().random();
        }
        if let Some(machines) = &mut self.servers.machines {
            machines.install(self.servers.count, cx);
        }
        if let Some(roster) = &self.roster {
            self.servers.on_duty = roster.on_duty();
        }
        self.settle(cx);
        self.finish_transition(cx);
    }

    fn output(&self, out: &mut impl Emit<WorkstationOut<J>>) {
        for message in &self.leaving {
            out.emit(match message.clone() {
                Message::Out(job) => WorkstationOut::Out(job),
                Message::Rejected(job) => WorkstationOut::Rejected(job),
                Message::Reneged(job) => WorkstationOut::Reneged(job),
                Message::Balked(job) => WorkstationOut::Balked(job),
                Message::Offer(offer) => WorkstationOut::Offer(offer),
                Message::Taken(receipt) => WorkstationOut::Taken(receipt),
            });
        }
    }

    fn delta_int(&mut self, cx: &mut Context<'_, T>) {
        self.leaving.clear();
        self.catch_up(cx);
        self.finish_transition(cx);
    }

    fn delta_ext(&mut self, input: WorkstationIn<J>, cx: &mut Context<'_, T>) {
        self.catch_up(cx);
        match input {
            WorkstationIn::Job(job) => self.arrive(job, cx),
            WorkstationIn::Offer(offer) => {
                if let Some(place) = self.place_for(&offer.job, cx) {
                    self.jobs.offered.insert(place, offer);
                }
            }
            WorkstationIn::Taken(receipt) => self.hand_over(receipt, cx),
        }
        self.settle(cx);
        self.finish_transition(cx);
    }
}

impl<S: Timing<J>, J: Job, T: Time> Workstation<S, J, T> {
    fn flaw(&self) -> Option<String> {
        let (count, most): (usize, usize) = (self.servers.count, Machines::<T>::MOST);
        if count == 0 {
            return Some("a workstation needs at least one server".into());
        }
        if self.servers.machines.is_some() && count > most {
            return Some(format!(
                "at most {most} servers can have breakdowns, but there are {count}"
            ));
        }
        if self.pushes_out && self.rejected.is_none() {
            return Some("`pushing_out` needs a `capacity`, or the queue is never full".into());
        }
        let of_roster = self.roster.as_ref().and_then(|it| it.flaw::<T>(count));
        of_roster.or_else(|| self.balking.as_ref()?.flaw())
    }

    fn next_event(&self) -> Option<T> {
        let times: [Option<T>; 4] = [
            self.servers.first().map(|service| service.time),
            self.servers
                .machines
                .as_ref()
                .and_then(Machines::next_event),
            self.roster.as_ref().and_then(Roster::next_change),
            self.jobs.first_deadline().map(|(time, _)| time),
        ];
        let earlier = |one: T, other: T| if other < one { other } else { one };
        times.into_iter().flatten().reduce(earlier)
    }

    fn catch_up(&mut self, cx: &mut Context<'_, T>) {
        if self.next_event().is_some_and(|time| time <= cx.now()) {
            self.settle(cx);
        }
    }

    /// Does all that can be done at this instant. Each round does the first of these that it can.
    fn settle(&mut self, cx: &mut Context<'_, T>) {
        let mut failures: usize = 0;
        while self.end_service(cx.now())
            || self.fail_or_repair(&mut failures, cx)
            || self.change_shift(cx.now())
            || self.take_offer(cx)
            || self.start_next(cx)
            || self.renege(cx.now())
        {
            if failures / FAILURES_AT_ONCE > self.servers.count {
                return cx.fail("its servers fail and are repaired without end, in no time");
            }
        }
    }

    fn finish_transition(&mut self, cx: &mut Context<'_, T>) {
        let (now, servers) = (cx.now(), &self.servers);
        let set = |level: Option<&mut Level>, value: f64| {
            if let Some(level) = level.filter(|level| level.value() != value) {
                level.set(now, value);
            }
        };
        let down: usize = servers.machines.as_ref().map_or(0, Machines::down);
        let working_share: f64 = servers.working() as f64 / servers.count as f64;
        set(Some(&mut self.length), self.jobs.len() as f64);
        set(Some(&mut self.utilisation), working_share);
        set(self.suspended.as_mut(), self.jobs.suspended.len() as f64);
        set(self.on_duty.as_mut(), servers.on_duty as f64);
        set(self.down.as_mut(), down as f64);
        set(self.blocked.as_mut(), servers.blocked() as f64);
        cx.schedule_at(match self.leaving.is_empty() {
            true => self.next_event().unwrap_or(T::NEVER),
            false => now,
        });
    }

    /// The place of an arrival, or a fault if it could never start.
    fn place_for(&mut self, job: &J, cx: &mut Context<'_, T>) -> Option<Place> {
        let (servers, most): (usize, usize) = (job.servers(), self.most);
        if servers == 0 {
            cx.fail(format_args!(
                "{job:?} takes no server, but must take one or more"
            ));
        } else if servers > most {
            cx.fail(format_args!(
                "{job:?} takes {servers} of the servers, but there are never more than {most}"
            ));
        }
        (1..=most)
            .contains(&servers)
            .then(|| self.jobs.next_place(job))
    }

    fn arrive(&mut self, job: J, cx: &mut Context<'_, T>) {
        let Some(place) = self.place_for(&job, cx) else {
            return;
        };
        let is_behind_offer: bool = (self.jobs.offered.keys().next()).is_some_and(|it| *it < place);
        let must_wait: bool = is_behind_offer || !self.would_start(place, job.servers());
        let is_full: bool = must_wait && self.jobs.len() >= self.capacity;
        let displaced: Option<Place> = (self.jobs.last_waiting())
            .filter(|last| is_full && self.pushes_out && last.time > place.time);
        if is_full && displaced.is_none() {
            self.count_arrival(true, false);
            return self.leaving.push(Message::Rejected(job));
        }
        if let Some(balking) = &self.balking
            && must_wait
            && balking.balks(&job, self.jobs.len(), cx.rng())
        {
            self.count_arrival(false, true);
            return self.leaving.push(Message::Balked(job));
        }
        // The job that is pushed out was counted as let in, so its loss is put down to this arrival.
        self.count_arrival(displaced.is_some(), false);
        if let Some(last) = displaced.and_then(|last| self.jobs.remove(last)) {
            self.leaving.push(Message::Rejected(last.job));
            record(&mut self.reneged, false);
        }
        self.admit(place, job, cx);
    }

    fn count_arrival(&mut self, is_rejected: bool, has_balked: bool) {
        record(&mut self.rejected, is_rejected);
        record(&mut self.balked, has_balked);
    }

    fn admit(&mut self, place: Place, job: J, cx: &mut Context<'_, T>) {
        let deadline: T = match &self.patience {
            Some(patience) => after(patience.draw(&job, cx.rng()), "the patience", cx),
            None => T::NEVER,
        };
        let waiting: Waiting<J, T> = Waiting {
            servers: job.servers(),
            job,
            since: cx.now(),
            deadline,
        };
        self.jobs.add(place, waiting);
    }

    /// Whether a job that came in at `place` would start at once.
    fn would_start(&self, place: Place, servers: usize) -> bool {
        self.jobs.head().is_none_or(|(head, _)| place < head)
            && self.victims_for(place, servers).is_some()
    }

    /// How many jobs the one at `place` must pre-empt to start, if it can start.
    fn victims_for(&self, place: Place, servers: usize) -> Option<usize> {
        let above: f64 = self.preemption.map_or(f64::INFINITY, |_| place.time);
        self.servers.victims_for(servers, above)
    }

    fn take_offer(&mut self, cx: &mut Context<'_, T>) -> bool {
        let has_room = |(place, offer): (&Place, &Offer<J>)| {
            self.jobs.len() < self.capacity || self.would_start(*place, offer.job.servers())
        };
        if self.jobs.offered.first_key_value().is_some_and(has_room)
            && let Some((place, offer)) = self.jobs.offered.pop_first()
        {
            self.leaving.push(Message::Taken(offer.receipt));
            self.count_arrival(false, false);
            self.admit(place, offer.job, cx);
            return true;
        }
        false
    }

    fn start_next(&mut self, cx: &mut Context<'_, T>) -> bool {
        let Some((place, servers)) = self.jobs.head() else {
            return false;
        };
        let Some(victims) = self.victims_for(place, servers) else {
            return false;
        };
        if let Some(interruption) = self.preemption {
            (0..victims).for_each(|_| self.preempt(interruption, cx.now()));
        }
        let work: Option<Work<J, T>> = match self.jobs.remove(place) {
            Some(waiting) => Some(self.end_wait(place, waiting, cx)),
            None => self.jobs.suspended.remove(&place),
        };
        if let Some(work) = work {
            self.servers.start(work, cx.now());
        }
        true
    }

    fn end_wait(
        &mut self,
        place: Place,
        waiting: Waiting<J, T>,
        cx: &mut Context<'_, T>,
    ) -> Work<J, T> {
        let wait: f64 = (cx.now() - waiting.since).as_f64();
        self.wait.record(wait);
        if let Some(quantiles) = &mut self.wait_quantiles {
            quantiles.record(wait);
        }
        record(&mut self.reneged, false);
        let span: f64 = self.service.draw(&waiting.job, cx.rng());
        let whole: T = checked(span, "the service time", cx);
        Work {
            job: waiting.job,
            place,
            servers: waiting.servers,
            whole,
            left: whole,
        }
    }

    fn renege(&mut self, now: T) -> bool {
        let due = self.jobs.first_deadline().filter(|(time, _)| *time <= now);
        let Some(waiting) = due.and_then(|(_, place)| self.jobs.remove(place)) else {
            return false;
        };
        record(&mut self.reneged, true);
        self.leaving.push(Message::Reneged(waiting.job));
        true
    }

    fn end_service(&mut self, now: T) -> bool {
        let Some(service) = self.servers.first().filter(|service| service.time <= now) else {
            return false;
        };
        if let Some(sender) = self.sender {
            let number: u64 = service.turn;
            let offer = self.servers.block(service, now).map(|job| Offer {
                job: job.clone(),
                receipt: Receipt { sender, number },
            });
            self.leaving.extend(offer.map(Message::Offer));
        } else if let Some(work) = self.servers.remove(service, now) {
            self.depart(work.job);
        }
        true
    }

    fn hand_over(&mut self, receipt: Receipt, cx: &mut Context<'_, T>) {
        if self.sender == Some(receipt.sender) {
            match self.servers.unblock(receipt.number) {
                Some(job) => self.depart(job),
                None => cx.fail("a job was taken twice; each offer must go one way only"),
            }
        }
    }

    fn depart(&mut self, job: J) {
        self.served.increment();
        self.leaving.push(Message::Out(job));
    }

    fn fail_or_repair(&mut self, failures: &mut usize, cx: &mut Context<'_, T>) -> bool {
        let Some(machines) = &mut self.servers.machines else {
            return false;
        };
        let (event, interruption) = (machines.advance(cx), machines.interruption());
        if let Some(Event::Failed(service)) = event {
            *failures += 1;
            self.failures.iter_mut().for_each(Counter::increment);
            if let Some(service) = service {
                self.interrupt(service, interruption, cx.now());
            }
        }
        event.is_some()
    }

    fn change_shift(&mut self, now: T) -> bool {
        let Some(roster) = &mut self.roster else {
            return false;
        };
        if !roster.advance(now) {
            return false;
        }
        self.servers.on_duty = roster.on_duty();
        if let Some(interruption) = roster.interruption {
            while self.servers.working() > self.servers.on_duty {
                self.preempt(interruption, now);
            }
        }
        true
    }

    fn preempt(&mut self, interruption: Interruption, now: T) {
        if let Some(victim) = self.servers.next_victim() {
            self.interrupt(victim, interruption, now);
        }
    }

    fn interrupt(&mut self, service: ServiceKey<T>, interruption: Interruption, now: T) {
        if let Some(mut work) = self.servers.remove(service, now) {
            if interruption == Interruption::Restart {
                work.left = work.whole;
            }
            self.interruptions.iter_mut().for_each(Counter::increment);
            self.jobs.suspended.insert(work.place, work);
        }
    }
}
