//! The faults of a coupling's indices.

use crate::kernel::model::{FaultKind, Text};

/// Why a coupling into a collection found no receiver.
#[derive(Clone, Copy, Debug)]
pub enum NoReceiver {
    /// The index lies outside the collection.
    Range {
        /// The index.
        index: usize,
        /// The size of the collection.
        len: usize,
    },
    /// A population has not yet given the number.
    Number {
        /// The number.
        number: usize,
        /// How many it has given.
        given: usize,
    },
    /// Under Classic DEVS, the index is the sender's own.
    Sender,
}

impl NoReceiver {
    /// Checks the element that a coupling's source names. An empty collection counts as absent.
    pub fn of_sender(len: usize, index: impl FnOnce() -> usize) -> Option<Self> {
        let index = (len > 0).then(index)?;
        (index >= len).then_some(Self::Range { index, len })
    }

    pub(crate) fn fault(self, coupling: Text) -> FaultKind {
        match self {
            Self::Range { index, len } => FaultKind::IndexOutOfRange {
                coupling,
                index: index.cast_signed(),
                len,
            },
            Self::Number { number, given } => FaultKind::NoSuchMember {
                coupling,
                number: number.cast_signed(),
                created: given,
            },
            Self::Sender => FaultKind::SelfCoupling { coupling },
        }
    }

    /// The fault of a request to remove a member.
    #[cfg(feature = "parallel")]
    #[cold]
    pub(crate) fn removal(self) -> FaultKind {
        self.fault(Text::of("remove"))
    }
}
