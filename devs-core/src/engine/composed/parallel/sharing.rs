//! The transitions of a collection's Parallel step, on several threads.
//!
//! Every message waits in a bag, and each thread then takes stretches of the waiting elements. An
//! element's transitions touch only its own state, times, bag and stream, and the stretches report
//! in order, so the result depends neither on the threads nor on the clock readings taken here.
//!
//! Bags cost more than direct delivery. Where the transitions turn out to be lighter than that, the
//! collection goes back to one thread, and tries again every so many steps.

use super::bulk::BulkStep;
use super::bulk_loops::Work;
use super::lists::Portion;
use crate::engine::protocol::{HEAVY_STEP, Start};
use crate::kernel::model::transition::{Leaf, LeafTimes, MayDefine};
use crate::kernel::model::{Atomic, Moment, Rounded, Shared, Stream, StreamSource, StreamTable};
use crate::kernel::scheduler::members_of;
use alloc::{boxed::Box, sync::Arc, vec::Vec};
use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The fewest elements of a collection that uses threads.
const FEWEST: usize = 1024;
/// The least seconds for an element's transitions that pay for its bag.
const WORTH_A_BAG: f64 = 40e-9;
/// After so many steps on one thread, the transitions are timed again.
const PATIENCE: u32 = 64;
/// More stretches than threads even out stretches of unequal weight.
const STRETCHES_FOR_A_THREAD: usize = 4;

pub(super) struct Sharing {
    pool: Arc<rayon::ThreadPool>,
    /// The mean seconds for an element's transitions, where that was last measured.
    cost: f64,
    untimed_steps: u32,
    /// The waiting elements, in ascending order.
    members: Vec<u32>,
}

impl Sharing {
    pub(super) fn new(len: usize, start: &mut Start<'_>) -> Option<Box<Self>> {
        if len < FEWEST {
            return None;
        }
        let pool = start.thread_pool()?;
        start.threads.atomics += len;
        // Until it is measured, any two transitions are worth sharing.
        let cost = HEAVY_STEP.as_secs_f64();
        Some(Box::new(Self {
            pool,
            cost,
            untimed_steps: 0,
            members: Vec::new(),
        }))
    }

    /// How many members each stretch of this step gets.
    fn stretch_len(&self) -> usize {
        let count = self.members.len();
        if self.cost * (count as f64) < HEAVY_STEP.as_secs_f64() {
            return count;
        }
        count.div_ceil(STRETCHES_FOR_A_THREAD * self.pool.current_num_threads())
    }

    /// Runs `work` for each number below `count`.
    fn run(&self, count: usize, work: &(dyn Fn(usize) + Sync)) {
        if count == 1 {
            return work(0);
        }
        self.pool
            .install(|| (0..count).into_par_iter().with_max_len(1).for_each(work));
    }

    /// Whether the next step is to gather its messages.
    fn gathers_next(&mut self) -> bool {
        self.untimed_steps += 1;
        self.cost >= WORTH_A_BAG || self.untimed_steps > PATIENCE
    }
}

/// Some waiting elements, with all elements from `first` to the last of them.
struct Stretch<'a, A: Atomic> {
    members: &'a [u32],
    first: usize,
    models: &'a mut [A],
    times: &'a mut [LeafTimes],
    /// Empty if no element had drawn before this step. Then `new_streams` makes them on demand.
    streams: &'a mut [Stream],
    new_streams: StreamTable,
    bags: Portion<'a, A::Input>,
    may_define: MayDefine,
    shared: Shared,
    faulted: Option<usize>,
    took: Duration,
}

/// As a method of the model, it is compiled in the unit that has the model's own functions to inline.
trait SettleStretch: Atomic {
    fn settle_stretch(stretch: &mut Stretch<'_, Self>, now: Moment);
}

impl<A: Atomic> SettleStretch for A {
    #[inline(never)]
    fn settle_stretch(stretch: &mut Stretch<'_, A>, now: Moment) {
        let began = Instant::now();
        for &index in stretch.members {
            let offset = index as usize - stretch.first;
            let (model, times) = (&mut stretch.models[offset], &mut stretch.times[offset]);
            let imminent = times.next == now;
            let new_stream = StreamSource::Element(&mut stretch.new_streams, offset);
            let stream = (stretch.streams.get_mut(offset)).map_or(new_stream, StreamSource::Own);
            let mut leaf = Leaf::new(model, times, stream, &mut stretch.shared, now);
            if leaf
                .settle(
                    imminent,
                    stretch.bags.take(offset),
                    &mut stretch.may_define,
                    |_, _| {},
                )
                .is_err()
            {
                stretch.faulted.get_or_insert(index as usize);
            }
        }
        stretch.took = began.elapsed();
    }
}

/// Makes the transitions of all waiting elements, if the step has gathered its messages, and leaves
/// them among the moved ones.
#[inline(never)]
pub(super) fn settle_waiting<A: Atomic>(
    mut models: &mut [A],
    (mut times, table): (&mut [LeafTimes], &mut StreamTable),
    step: &mut BulkStep<A>,
    work: &mut Work<'_, A>,
) {
    let Some(sharing) = step.sharing.as_deref_mut() else {
        return;
    };
    if step.gathers && !step.waiting.is_empty() {
        sharing.members.clear();
        while let Some((word, bits)) = step.waiting.pop_word() {
            (sharing.members).extend(members_of(word, bits).map(|member| member as u32));
            step.moved.insert_word(word, bits);
        }
        let unused = table.unused_part(0, 0);
        let (mut streams, mut bags, mut first) = (
            table.all(),
            step.bags.singles().portion(&sharing.members),
            0,
        );
        let (mut stretches, mut shared) = (Vec::new(), work.shared.clone());
        shared.rounded = Rounded::default();
        for members in sharing.members.chunks(sharing.stretch_len()) {
            let len = members[members.len() - 1] as usize + 1 - first;
            stretches.push(Mutex::new(Stretch {
                members,
                first,
                models: models.split_off_mut(..len).unwrap_or_default(),
                times: times.split_off_mut(..len).unwrap_or_default(),
                streams: streams.split_off_mut(..len).unwrap_or_default(),
                new_streams: unused.unused_part(first, len),
                bags: bags.split_off(len),
                may_define: step.may_define,
                shared: shared.clone(),
                faulted: None,
                took: Duration::ZERO,
            }));
            first += len;
        }
        let now = work.now;
        sharing.run(stretches.len(), &|number| {
            A::settle_stretch(
                &mut stretches[number]
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner),
                now,
            );
        });
        let (mut took, mut new_streams) = (Duration::ZERO, Vec::new());
        for stretch in stretches {
            let stretch = stretch.into_inner().unwrap_or_else(PoisonError::into_inner);
            took += stretch.took;
            step.may_define.bag &= stretch.may_define.bag;
            step.may_define.confluent &= stretch.may_define.confluent;
            work.faulted = work.faulted.or(stretch.faulted);
            work.shared.absorb(stretch.shared);
            new_streams.push(stretch.new_streams);
        }
        new_streams.into_iter().for_each(|part| table.absorb(part));
        step.bags.end_step();
        (sharing.cost, sharing.untimed_steps) =
            (took.as_secs_f64() / sharing.members.len() as f64, 0);
    }
    step.gathers = sharing.gathers_next() || step.may_define.bag;
    if !step.gathers {
        step.unscheduled.make_room(step.len);
    }
}
