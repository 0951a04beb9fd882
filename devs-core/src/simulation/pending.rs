//! The inputs that wait for their time.

use crate::kernel::model::Moment;
#[cfg(feature = "alloc")]
use {alloc::collections::BTreeMap, alloc::vec::Vec, core::mem::ManuallyDrop};

#[cfg(feature = "alloc")]
#[derive(Clone)]
pub(crate) struct Pending<I> {
    order: InputOrder,
    /// Indexed by the slots that `order` hands out.
    slots: Vec<Option<I>>,
}

/// The order of the inputs. It does not depend on their type, so no program compiles a B-tree for it.
#[cfg(feature = "alloc")]
#[derive(Clone)]
struct InputOrder {
    /// Each input's slot, by time and then by the number of inputs given before.
    waiting: ManuallyDrop<BTreeMap<(Moment, u64), usize>>,
    /// The first time in `waiting`.
    next: Moment,
    given: u64,
    /// The slots that were used and are empty again.
    free: Vec<usize>,
}

#[cfg(feature = "alloc")]
impl InputOrder {
    /// The slot for a new input: a free one, or else the one after the last.
    #[inline(never)]
    fn push(&mut self, moment: Moment) -> usize {
        let slot: usize = self.free.pop().unwrap_or(self.waiting.len());
        self.waiting.insert((moment, self.given), slot);
        self.next = self.next.earlier(moment);
        self.given += 1;
        slot
    }

    /// The slot of the first input, which is free from now on.
    #[inline(never)]
    fn pop(&mut self) -> Option<usize> {
        let (_, slot) = self.waiting.pop_first()?;
        let first = self.waiting.first_key_value();
        self.next = first.map_or(Moment::NEVER, |(&(moment, _), _)| moment);
        self.free.push(slot);
        Some(slot)
    }
}

#[cfg(feature = "alloc")]
impl Drop for InputOrder {
    #[inline(never)]
    fn drop(&mut self) {
        *self.waiting = BTreeMap::new();
    }
}

#[cfg(feature = "alloc")]
impl<I> Default for Pending<I> {
    fn default() -> Self {
        let order = InputOrder {
            waiting: ManuallyDrop::default(),
            next: Moment::NEVER,
            given: 0,
            free: Vec::new(),
        };
        Self {
            order,
            slots: Vec::new(),
        }
    }
}

#[cfg(feature = "alloc")]
impl<I> Pending<I> {
    pub(crate) fn push(&mut self, moment: Moment, input: I) -> Result<(), &'static str> {
        match self.slots.get_mut(self.order.push(moment)) {
            Some(slot) => *slot = Some(input),
            None => self.slots.push(Some(input)),
        }
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.order.waiting.len()
    }

    pub(crate) fn is_full(&self) -> bool {
        false
    }

    pub(crate) fn next(&self) -> Moment {
        self.order.next
    }

    pub(crate) fn pop(&mut self) -> Option<I> {
        self.slots[self.order.pop()?].take()
    }

    #[cfg(feature = "save")]
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Moment, &I)> {
        let waiting = self.order.waiting.iter();
        waiting.filter_map(|(&(moment, _), &slot)| Some((moment, self.slots[slot].as_ref()?)))
    }
}

#[cfg(not(feature = "alloc"))]
pub(crate) struct Pending<I>(arrayvec::ArrayVec<(Moment, I), 8>);

#[cfg(not(feature = "alloc"))]
impl<I> Default for Pending<I> {
    fn default() -> Self {
        Self(arrayvec::ArrayVec::new())
    }
}

#[cfg(not(feature = "alloc"))]
impl<I> Pending<I> {
    pub(crate) fn push(&mut self, moment: Moment, input: I) -> Result<(), &'static str> {
        let at = self.0.partition_point(|&(earlier, _)| earlier <= moment);
        let inserted = self.0.try_insert(at, (moment, input));
        inserted.map_err(|_| "without an allocator at most 8 inputs can wait")
    }

    pub(crate) fn is_full(&self) -> bool {
        self.0.is_full()
    }

    pub(crate) fn next(&self) -> Moment {
        self.0.first().map_or(Moment::NEVER, |&(moment, _)| moment)
    }

    pub(crate) fn pop(&mut self) -> Option<I> {
        self.0.pop_at(0).map(|(_, input)| input)
    }
}
