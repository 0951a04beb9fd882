//! The messages that one atomic model holds for a part of a Parallel step.

use crate::kernel::model::transition::{Faulted, MayDefine};
use crate::kernel::model::{Atomic, Shared};

/// The inputs that wait for the end of the step, and the outputs after the first that wait to be
/// routed. Both are empty between steps.
pub(in crate::engine::composed) struct Mailbox<A: Atomic> {
    /// Every message waits here until the model has shown that it takes no bags.
    pub(super) may_define: MayDefine,
    queues: Queues<A>,
}

impl<A: Atomic> Default for Mailbox<A> {
    fn default() -> Self {
        Self {
            may_define: MayDefine::BOTH,
            queues: Queues::<A>::default(),
        }
    }
}

/// Boxed when first needed, so that under Classic DEVS they take one word.
#[cfg(feature = "alloc")]
type Queues<A> = Option<
    alloc::boxed::Box<(
        alloc::vec::Vec<<A as crate::kernel::model::Declared>::Input>,
        alloc::collections::VecDeque<<A as crate::kernel::model::Declared>::Output>,
    )>,
>;

#[cfg(feature = "alloc")]
impl<A: Atomic> Mailbox<A> {
    #[inline(never)]
    pub(super) fn post(&mut self, input: A::Input, _: &mut Shared) -> Result<(), Faulted> {
        self.queues.get_or_insert_default().0.push(input);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn has_inputs(&self) -> bool {
        (self.queues.as_ref()).is_some_and(|queues| !queues.0.is_empty())
    }

    #[inline(always)]
    pub(super) fn inputs(&mut self) -> impl ExactSizeIterator<Item = A::Input> {
        self.queues.get_or_insert_default().0.drain(..)
    }

    // Inlined, it makes an output function too large to move into the run loop.
    #[inline(never)]
    pub(super) fn hold(&mut self, output: A::Output, _: &mut Shared) -> Result<(), Faulted> {
        self.queues.get_or_insert_default().1.push_back(output);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn next_output(&mut self) -> Option<A::Output> {
        self.queues.as_mut()?.1.pop_front()
    }
}

#[cfg(not(feature = "alloc"))]
use fixed::Queues;

#[cfg(not(feature = "alloc"))]
mod fixed {
    use super::{Atomic, Faulted, Mailbox, Shared};
    use crate::kernel::model::{Bounded, Declared, FaultKind, Room};

    type Queue<A, T> = <<A as Declared>::Capacity as Room>::Queue<T>;
    pub(super) type Queues<A> = (
        Queue<A, <A as Declared>::Input>,
        Queue<A, <A as Declared>::Output>,
    );

    impl<A: Atomic> Mailbox<A> {
        pub(in super::super) fn post(
            &mut self,
            input: A::Input,
            shared: &mut Shared,
        ) -> Result<(), Faulted> {
            Self::fits(self.queues.0.try_push(input), shared)
        }

        pub(in super::super) fn has_inputs(&self) -> bool {
            self.queues.0.count() > 0
        }

        pub(in super::super) fn inputs(&mut self) -> impl ExactSizeIterator<Item = A::Input> {
            self.queues.0.take_all()
        }

        /// The first output needs no room here, but counts towards the capacity.
        pub(in super::super) fn hold(
            &mut self,
            output: A::Output,
            shared: &mut Shared,
        ) -> Result<(), Faulted> {
            let outputs = &mut self.queues.1;
            Self::fits(
                outputs.count() + 1 < A::Capacity::MESSAGES && outputs.try_push(output),
                shared,
            )
        }

        pub(in super::super) fn next_output(&mut self) -> Option<A::Output> {
            self.queues.1.take_first()
        }

        fn fits(fits: bool, shared: &mut Shared) -> Result<(), Faulted> {
            if !fits {
                let capacity = A::Capacity::MESSAGES;
                shared.report(FaultKind::CapacityExceeded { capacity });
            }
            fits.then_some(()).ok_or(Faulted)
        }
    }
}
