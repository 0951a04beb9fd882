//! The bags of all elements of a collection, in one buffer.
//!
//! Each message is linked to the one before it for the same receiver. A broadcast is stored once,
//! and cloned as each receiver but the last takes it. Messages without data are only counted.

use alloc::vec::Vec;
use core::num::NonZeroU32;

/// The messages that wait for one receiver.
#[derive(Clone, Copy, Default)]
struct List {
    count: u32,
    /// The index of the last of them.
    last: u32,
}

struct Broadcast<M> {
    /// Until the last receiver has taken it.
    message: Option<M>,
    copy: fn(&M) -> M,
    /// How many single messages came before it.
    after: u32,
}

/// A message, and one more than the index of the one before it. The type leaves `Option` a niche.
type Entry<M> = Option<(M, NonZeroU32)>;

pub(super) struct Bags<M> {
    /// By receiver; empty until a message is posted.
    lists: Vec<List>,
    receivers: usize,
    entries: Vec<Entry<M>>,
    /// In place of `entries` if messages have no size.
    units: Vec<M>,
    broadcasts: Vec<Broadcast<M>>,
    /// The entries of the bag that is being taken, last first.
    order: Vec<u32>,
}

impl<M> Bags<M> {
    const UNITS: bool = size_of::<M>() == 0;

    pub(super) fn new(receivers: usize) -> Self {
        Self {
            lists: Vec::new(),
            receivers,
            entries: Vec::new(),
            units: Vec::new(),
            broadcasts: Vec::new(),
            order: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn post(&mut self, receiver: usize, message: M) {
        const TOO_MANY: &str = "a collection takes fewer than 2^32 messages in a step";
        if receiver >= self.lists.len() {
            self.make_lists();
        }
        let list = &mut self.lists[receiver];
        if Self::UNITS {
            list.count = list.count.checked_add(1).expect(TOO_MANY);
            return self.units.push(message);
        }
        let index = self.entries.len();
        if index == self.entries.capacity() {
            assert!(index < u32::MAX as usize / 2, "{TOO_MANY}");
            grow(&mut self.entries, self.receivers);
        }
        let before = NonZeroU32::MIN.saturating_add(list.last);
        self.entries.push(Some((message, before)));
        (list.count, list.last) = (list.count + 1, index as u32);
    }

    #[cold]
    fn make_lists(&mut self) {
        self.lists.resize(self.receivers, List::default());
    }

    /// Posts `message` to every receiver. Says whether it is the step's first broadcast.
    #[inline(always)]
    pub(super) fn broadcast(&mut self, message: M, copy: fn(&M) -> M) -> bool {
        let after = self.entries.len() as u32;
        self.broadcasts.push(Broadcast {
            message: Some(message),
            copy,
            after,
        });
        self.broadcasts.len() == 1
    }

    /// The messages of `receiver`, in delivery order. Receivers may ask once in a step, in ascending order.
    #[inline(always)]
    pub(super) fn take(&mut self, receiver: usize) -> Bag<'_, M> {
        let list = self.lists.get_mut(receiver).map(core::mem::take);
        let List { count, mut last } = list.unwrap_or_default();
        let count = count as usize;
        if !Self::UNITS {
            if count > self.order.len() {
                self.order.resize(count, 0);
            }
            for place in &mut self.order[..count] {
                *place = last;
                last = (self.entries[last as usize].as_ref()).map_or(0, |entry| entry.1.get() - 1);
            }
        }
        Bag {
            singles: count,
            order: &self.order,
            entries: &mut self.entries,
            units: &mut self.units,
            broadcasts: &mut self.broadcasts,
            is_last: receiver + 1 == self.receivers,
        }
    }

    /// Drops the messages that were not taken. Every receiver must have been asked.
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        debug_assert!(self.lists.len() > 4096 || self.lists.iter().all(|list| list.count == 0));
        self.entries.clear();
        self.units.clear();
        self.broadcasts.clear();
    }
}

/// Makes room in a full buffer. Doubling stops at one entry for each of `elements`, which is all
/// that most models ever need.
#[cold]
pub(super) fn grow<T>(buffer: &mut Vec<T>, elements: usize) {
    let len = buffer.len();
    let room = elements.checked_sub(len).filter(|&room| room > 0);
    buffer.reserve_exact(len.max(8).min(room.unwrap_or(usize::MAX)));
}

/// The messages of one receiver.
pub(super) struct Bag<'a, M> {
    /// How many are left that were sent to it alone.
    singles: usize,
    order: &'a [u32],
    entries: &'a mut [Entry<M>],
    units: &'a mut Vec<M>,
    broadcasts: &'a mut [Broadcast<M>],
    is_last: bool,
}

impl<M> Iterator for Bag<'_, M> {
    type Item = M;

    #[inline(always)]
    fn next(&mut self) -> Option<M> {
        if let Some(first) = self.broadcasts.first()
            && (Bags::<M>::UNITS
                || self.singles == 0
                || first.after <= self.order[self.singles - 1])
        {
            let first = self.broadcasts.split_off_first_mut()?;
            if self.is_last {
                return first.message.take();
            }
            return first.message.as_ref().map(first.copy);
        }
        self.singles = self.singles.checked_sub(1)?;
        if Bags::<M>::UNITS {
            return self.units.pop();
        }
        Some(self.entries[self.order[self.singles] as usize].take()?.0)
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.singles + self.broadcasts.len();
        (len, Some(len))
    }
}

impl<M> ExactSizeIterator for Bag<'_, M> {}
