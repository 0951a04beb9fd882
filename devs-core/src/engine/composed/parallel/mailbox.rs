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

#[cfg(feature = "alloc")]
type Queues<A> = OnDemand<(
    alloc::vec::Vec<<A as crate::kernel::model::Declared>::Input>,
    alloc::collections::VecDeque<<A as crate::kernel::model::Declared>::Output>,
)>;

/// A value that is boxed when first needed. The code that drops it is reached through a pointer, so
/// a program that never needs one compiles none. Its owner calls that: a `Drop` of its own would be
/// two more functions for each atomic model.
#[cfg(feature = "alloc")]
struct OnDemand<T> {
    value: core::mem::ManuallyDrop<Option<alloc::boxed::Box<T>>>,
    drop: Option<fn(&mut Self)>,
}

#[cfg(feature = "alloc")]
impl<T: Default> OnDemand<T> {
    #[inline(always)]
    fn get(&mut self) -> &mut T {
        self.value.get_or_insert_with(|| {
            self.drop = Some(|this| *this.value = None);
            alloc::boxed::Box::default()
        })
    }
}

#[cfg(feature = "alloc")]
impl<A: Atomic> Drop for crate::engine::composed::leaf::LeafRuntime<A> {
    fn drop(&mut self) {
        if let Some(drop) = self.mailbox.queues.drop {
            drop(&mut self.mailbox.queues);
        }
    }
}

#[cfg(feature = "alloc")]
impl<A: Atomic> Mailbox<A> {
    pub(in crate::engine::composed) const EMPTY: Self = Self {
        may_define: MayDefine::BOTH,
        queues: OnDemand {
            value: core::mem::ManuallyDrop::new(None),
            drop: None,
        },
    };

    #[inline(never)]
    pub(super) fn post(&mut self, input: A::Input, _: &mut Shared) -> Result<(), Faulted> {
        self.queues.get().0.push(input);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn has_inputs(&self) -> bool {
        (self.queues.value.as_ref()).is_some_and(|queues| !queues.0.is_empty())
    }

    #[inline(always)]
    pub(super) fn inputs(&mut self) -> impl ExactSizeIterator<Item = A::Input> {
        self.queues.get().0.drain(..)
    }

    // Inlined, it makes an output function too large to move into the run loop.
    #[inline(never)]
    pub(super) fn hold(&mut self, output: A::Output, _: &mut Shared) -> Result<(), Faulted> {
        self.queues.get().1.push_back(output);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn next_output(&mut self) -> Option<A::Output> {
        self.queues.value.as_mut()?.1.pop_front()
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

    impl<A: Atomic> Default for Mailbox<A> {
        fn default() -> Self {
            Self {
                may_define: super::MayDefine::BOTH,
                queues: Queues::<A>::default(),
            }
        }
    }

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
