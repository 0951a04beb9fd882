//! The run loop of a fully composed model: Algorithm 1 of Lee and Kim.

#[cfg(feature = "alloc")]
use super::Peek;
use super::{Component, Part, Slot};
use crate::engine::protocol::{Batch, Clock, Cx, LeafVisitor, Place, Probe, Root, Start};
use crate::kernel::model::{In, Moment, Out};

/// What the engine keeps for a composed model.
pub struct Schedule<M: Part> {
    times: M::Times,
    rest: M::Rest,
    #[cfg(feature = "alloc")]
    mail: Option<M::Mail>,
}

/// The largest schedule, in bytes, that the run loop copies into locals.
const MAX_LOCAL: usize = 512;

impl<M: Component> Schedule<M> {
    pub(crate) fn start(model: &mut M, start: &mut Start<'_>, place: impl Place) -> Self {
        let (times, rest) = model.start(start, place);
        Self {
            times,
            rest,
            #[cfg(feature = "alloc")]
            mail: None,
        }
    }

    pub(crate) fn next(&self) -> Moment {
        M::next(&self.times)
    }

    pub(crate) fn visit_leaves(&self, model: &M, visitor: &mut LeafVisitor<'_>, place: impl Place) {
        model.visit_leaves(&self.times, &self.rest, visitor, place);
    }

    #[inline(always)]
    pub(crate) fn slot<'a, P: Place>(&'a mut self, model: &'a mut M, place: P) -> Slot<'a, M, P> {
        Slot::new(model, &mut self.times, &mut self.rest, place)
    }

    /// Makes the internal events of `batch` under Classic DEVS.
    #[inline(always)]
    pub fn classic_loop<W: Probe>(
        &mut self,
        model: &mut M,
        batch: Batch<'_>,
        probe: W,
        out: &mut dyn FnMut(Moment, Out<M>),
    ) {
        let Self { times, rest, .. } = self;
        let mut local = core::mem::MaybeUninit::uninit();
        let small = const { size_of::<M::Times>() <= MAX_LOCAL };
        let held = if small {
            local.write(*times)
        } else {
            &mut *times
        };
        // Otherwise the optimiser holds the models' fields in registers too, and spills the schedule.
        let model = core::hint::black_box(model);
        let mut now = batch.clock.now;
        let mut cx = Cx::new(now, batch.shared, probe);
        cx.left = batch.until_step - batch.clock.steps;
        let mut left_before_now = batch.until_step - batch.clock.steps_before_now;
        while cx.left != 0 {
            let next = M::next(held);
            if next >= batch.bound {
                break;
            }
            if next == now {
                // Keeps this a branch, which is predicted, and not a move that needs two registers.
                core::hint::cold_path();
                core::hint::black_box(());
            } else {
                left_before_now = cx.left;
            }
            now = next;
            // After a time advance of zero the earliest time is known without a search.
            loop {
                (cx.now, cx.again) = (now, false);
                M::fire(
                    Slot::new(model, held, rest, Root),
                    &mut cx,
                    #[inline(always)]
                    |cx, output| out(cx.now, output),
                );
                if !cx.again || cx.left == 0 {
                    break;
                }
            }
        }
        *batch.clock = Clock {
            now,
            steps: batch.until_step - cx.left - cx.shared.unmade,
            steps_before_now: batch.until_step - left_before_now,
        };
        if small {
            *times = *held;
        }
    }

    /// Delivers an input from outside under Classic DEVS.
    pub(crate) fn receive<W: Probe>(&mut self, model: &mut M, cx: &mut Cx<'_, W>, input: In<M>) {
        M::receive(self.slot(model, Root), cx, input);
    }
}

#[cfg(feature = "alloc")]
impl<M: Component> Schedule<M> {
    pub(crate) fn open_mail(&mut self, model: &M) {
        self.mail.get_or_insert_with(|| model.mail());
    }

    pub(crate) fn peek<'a, P: Place>(&'a self, model: &'a M, place: P) -> Option<Peek<'a, M, P>> {
        let mail = self.mail.as_ref()?;
        Some(Peek::new(model, &self.times, &self.rest, mail, place))
    }

    #[inline(always)]
    pub(crate) fn settle<W: Probe>(
        &mut self,
        model: &mut M,
        place: impl Place,
        cx: &mut Cx<'_, W>,
    ) {
        if let Some(mail) = &mut self.mail {
            let slot = Slot::new(model, &mut self.times, &mut self.rest, place);
            M::settle(slot, mail, cx);
        }
    }

    /// Makes the steps of `batch` under Parallel DEVS. If there are `inputs`, the first step is at
    /// the clock's time and they join it.
    #[inline(always)]
    pub(crate) fn parallel_loop<W: Probe>(
        &mut self,
        model: &mut M,
        batch: Batch<'_>,
        probe: W,
        inputs: &mut dyn Iterator<Item = In<M>>,
        out: &mut dyn FnMut(Moment, Out<M>),
    ) {
        self.open_mail(model);
        let mut clock = *batch.clock;
        let mut cx = Cx::new(clock.now, batch.shared, probe);
        let mut next = self.next();
        for input in inputs {
            next = clock.now;
            if let Some(peek) = self.peek(model, Root) {
                M::post(peek, &mut cx, input);
            }
        }
        while next < batch.bound {
            clock.move_to(next);
            cx.now = next;
            if let Some(peek) = self.peek(model, Root).filter(|_| self.next() == next) {
                M::emit(
                    peek,
                    &mut cx,
                    #[inline(always)]
                    |cx, output| out(cx.now, output),
                );
            }
            self.settle(model, Root, &mut cx);
            clock.steps += 1;
            if cx.left == 0 || clock.steps == batch.until_step {
                break;
            }
            next = self.next();
        }
        *batch.clock = clock;
    }
}
