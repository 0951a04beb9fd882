//! Room for the messages of a Parallel step where there is no allocator.

use arrayvec::ArrayVec;

/// The capacity of a model that names none.
pub const DEFAULT_CAPACITY: usize = 8;

/// Room for `N` inputs and `N` outputs of one atomic model.
pub struct Capacity<const N: usize>;

/// A [`Capacity`] of any size.
pub trait Room {
    /// How many messages a queue holds.
    const MESSAGES: usize;
    /// A queue of that size.
    type Queue<T: Send>: Bounded<T>;
}

impl<const N: usize> Room for Capacity<N> {
    const MESSAGES: usize = N;
    type Queue<T: Send> = ArrayVec<T, N>;
}

/// A first-in, first-out queue of a fixed size.
pub trait Bounded<T>: Default + Send {
    /// How many items it holds.
    fn count(&self) -> usize;

    /// Adds `item` if there is room, and says whether there was.
    fn try_push(&mut self, item: T) -> bool;

    /// Takes out the oldest item.
    fn take_first(&mut self) -> Option<T>;

    /// Takes out all items, the oldest first.
    fn take_all(&mut self) -> impl ExactSizeIterator<Item = T>;
}

impl<T: Send, const N: usize> Bounded<T> for ArrayVec<T, N> {
    fn count(&self) -> usize {
        self.len()
    }

    fn try_push(&mut self, item: T) -> bool {
        Self::try_push(self, item).is_ok()
    }

    fn take_first(&mut self) -> Option<T> {
        self.pop_at(0)
    }

    fn take_all(&mut self) -> impl ExactSizeIterator<Item = T> {
        self.drain(..)
    }
}
