//! Which member of a population is in which slot.

use super::List;
use crate::kernel::coupling::NoReceiver;

/// The number of each slot's member, or of the one that has left it.
///
/// Invariant: the numbers ascend, and are below `given`. So a scheduler that prefers the lower slot
/// prefers the lower number.
#[derive(Clone)]
pub(crate) struct Numbers<const N: usize> {
    pub(crate) of_slots: List<usize, N>,
    /// How many numbers have been given.
    pub(crate) given: usize,
    /// The slot of the member that fired last, which is the likeliest to be asked for.
    pub(crate) recent: usize,
}

impl<const N: usize> Numbers<N> {
    pub(super) fn new() -> Self {
        Self {
            of_slots: List::<usize, N>::new(),
            given: 0,
            recent: 0,
        }
    }

    /// The slot that has `number`, if any still does. The error is for one not yet given.
    #[inline(always)]
    pub(crate) fn slot(&self, number: usize) -> Result<Option<usize>, NoReceiver> {
        if self.of_slots.get(self.recent) == Some(&number) {
            return Ok(Some(self.recent));
        }
        self.search(number)
    }

    #[inline(never)]
    fn search(&self, number: usize) -> Result<Option<usize>, NoReceiver> {
        let given: usize = self.given;
        if number >= given {
            return Err(NoReceiver::Number { number, given });
        }
        // The latest members lie in a row at the end.
        let guess: usize = self.of_slots.len().wrapping_sub(given - number);
        if self.of_slots.get(guess) == Some(&number) {
            return Ok(Some(guess));
        }
        Ok(self.of_slots.binary_search(&number).ok())
    }
}
