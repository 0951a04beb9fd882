//! The messages that one atomic model holds for a part of a Parallel step.

use crate::kernel::model::transition::{Faulted, MayDefine};
use crate::kernel::model::{Atomic, Shared};

/// The inputs that wait for the end of the step, and the outputs after the first that wait to be
/// routed. Both are empty between steps.
pub(in crate::engine::composed) struct Mailbox<Q> {
    /// Every message waits here until the model has shown that it takes no bags.
    pub(super) may_define: MayDefine,
    #[cfg(feature = "alloc")]
    has_inputs: bool,
    queues: Q,
}

impl<Q: Default> Default for Mailbox<Q> {
    fn default() -> Self {
        Self {
            may_define: MayDefine::BOTH,
            #[cfg(feature = "alloc")]
            has_inputs: false,
            queues: Q::default(),
        }
    }
}

/// Says where a model's messages wait. With an allocator, that is one type for all models.
pub trait HasQueues {
    /// The two queues.
    type Queues;
}

/// The mailbox of an `A`.
pub(super) type MailboxOf<A> = Mailbox<<A as HasQueues>::Queues>;

#[cfg(feature = "alloc")]
pub(super) use growing::{has_inputs, hold, inputs, next_output, post};

#[cfg(feature = "alloc")]
mod growing {
    use super::super::erased::Erased;
    use super::{Atomic, Faulted, HasQueues, MailboxOf, Shared};
    use alloc::{collections::VecDeque, vec::Vec};

    impl<A: Atomic> HasQueues for A {
        type Queues = Erased;
    }

    #[inline(always)]
    fn both<A: Atomic>(mailbox: &mut MailboxOf<A>) -> &mut (Vec<A::Input>, VecDeque<A::Output>) {
        mailbox.queues.get()
    }

    #[inline(never)]
    pub(in super::super) fn post<A: Atomic>(
        mailbox: &mut MailboxOf<A>,
        input: A::Input,
        _: &mut Shared,
    ) -> Result<(), Faulted> {
        mailbox.has_inputs = true;
        both::<A>(mailbox).0.push(input);
        Ok(())
    }

    #[inline(always)]
    pub(in super::super) fn has_inputs<A: Atomic>(mailbox: &MailboxOf<A>) -> bool {
        mailbox.has_inputs
    }

    #[inline(always)]
    pub(in super::super) fn inputs<A: Atomic>(
        mailbox: &mut MailboxOf<A>,
    ) -> impl ExactSizeIterator<Item = A::Input> {
        mailbox.has_inputs = false;
        both::<A>(mailbox).0.drain(..)
    }

    // Inlined, it makes an output function too large to move into the run loop.
    #[inline(never)]
    pub(in super::super) fn hold<A: Atomic>(
        mailbox: &mut MailboxOf<A>,
        output: A::Output,
        _: &mut Shared,
    ) -> Result<(), Faulted> {
        both::<A>(mailbox).1.push_back(output);
        Ok(())
    }

    #[inline(always)]
    pub(in super::super) fn next_output<A: Atomic>(
        mailbox: &mut MailboxOf<A>,
    ) -> Option<A::Output> {
        both::<A>(mailbox).1.pop_front()
    }
}

#[cfg(not(feature = "alloc"))]
pub(super) use fixed::{has_inputs, hold, inputs, next_output, post};

#[cfg(not(feature = "alloc"))]
mod fixed {
    use super::{Atomic, Faulted, HasQueues, MailboxOf, Shared};
    use crate::kernel::model::{Bounded, Declared, FaultKind, Room};

    type Queue<A, T> = <<A as Declared>::Capacity as Room>::Queue<T>;

    impl<A: Atomic> HasQueues for A {
        type Queues = (Queue<A, A::Input>, Queue<A, A::Output>);
    }

    pub(in super::super) fn post<A: Atomic>(
        mailbox: &mut MailboxOf<A>,
        input: A::Input,
        shared: &mut Shared,
    ) -> Result<(), Faulted> {
        fits::<A>(mailbox.queues.0.try_push(input), shared)
    }

    pub(in super::super) fn has_inputs<A: Atomic>(mailbox: &MailboxOf<A>) -> bool {
        mailbox.queues.0.count() > 0
    }

    pub(in super::super) fn inputs<A: Atomic>(
        mailbox: &mut MailboxOf<A>,
    ) -> impl ExactSizeIterator<Item = A::Input> {
        mailbox.queues.0.take_all()
    }

    /// The first output needs no room here, but counts towards the capacity.
    pub(in super::super) fn hold<A: Atomic>(
        mailbox: &mut MailboxOf<A>,
        output: A::Output,
        shared: &mut Shared,
    ) -> Result<(), Faulted> {
        let outputs = &mut mailbox.queues.1;
        fits::<A>(
            outputs.count() + 1 < A::Capacity::MESSAGES && outputs.try_push(output),
            shared,
        )
    }

    pub(in super::super) fn next_output<A: Atomic>(
        mailbox: &mut MailboxOf<A>,
    ) -> Option<A::Output> {
        mailbox.queues.1.take_first()
    }

    fn fits<A: Atomic>(fits: bool, shared: &mut Shared) -> Result<(), Faulted> {
        if !fits {
            let capacity = A::Capacity::MESSAGES;
            shared.report(FaultKind::CapacityExceeded { capacity });
        }
        fits.then_some(()).ok_or(Faulted)
    }
}
