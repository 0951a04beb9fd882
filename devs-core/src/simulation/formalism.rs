//! The choice of formalism.

use super::composed::{ComposedEngine, StepIo};
use super::{Model, Simulation};
use crate::engine::protocol::{Batch, Unobserved};

/// What happens when several models are due at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Formalism {
    /// One fires at a time, chosen by SELECT.
    #[default]
    Classic,
    /// All emit from their old states, and then all make their transitions.
    Parallel,
}

impl Formalism {
    /// Every formalism.
    pub const ALL: &[Self] = &[Self::Classic, Self::Parallel];

    /// The formalism's name on the command line.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Classic => "classic",
            Self::Parallel => "parallel",
        }
    }
}

pub(super) type ParallelLoop<M> =
    fn(&mut <M as Model>::ComposedEngine, &mut M, Batch<'_>, StepIo<'_, M>);

impl<M: Model> Simulation<M> {
    /// Chooses the formalism. A run that has begun goes on with it; without an allocator that is a
    /// fault.
    #[must_use]
    pub fn formalism(mut self, formalism: Formalism) -> Self {
        #[cfg(feature = "alloc")]
        self.suspend();
        #[cfg(not(feature = "alloc"))]
        if !matches!(self.backend, super::Backend::Fresh)
            && self.is_parallel() != (formalism == Formalism::Parallel)
        {
            let fault =
                self.misuse("without an allocator, choose the formalism before the run begins");
            self.shared.fault.get_or_insert(fault);
        }
        self.parallel = match formalism {
            Formalism::Classic => None,
            Formalism::Parallel => {
                Some(|engine, model, batch, io| engine.parallel(model, batch, Unobserved, io))
            }
        };
        self
    }
}
