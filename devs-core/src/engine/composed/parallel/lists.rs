//! A list of messages for each of many receivers, all in one buffer.
//!
//! A list keeps its room from step to step, so in the steady state posting is one write and a bag
//! is a slice. With `Option`s for the free places, a graph of nodes that exchange numbers needs
//! twice the memory, and takes longer. The test compares these lists with `Vec`s.
#![allow(unsafe_code)]

use alloc::{vec, vec::Vec};
use core::mem::MaybeUninit;

/// Up to so many receivers have room from the start.
const FEW: usize = 256;

/// Invariant: each list is `[start, len, room]`. Its `room` places from `start` lie in `places`
/// and in no other list, and exactly the first `len` of them hold messages.
pub(super) struct Lists<M> {
    /// By receiver; it may be empty until a message is posted. Unlike a struct, an array of zeros
    /// is allocated without being written.
    lists: Vec<[u32; 3]>,
    places: Vec<MaybeUninit<M>>,
    receivers: usize,
    /// The places that lists have outgrown.
    abandoned: usize,
    has_grown: bool,
    /// The messages taken in this step, and the most in any step that made a list grow.
    taken: (usize, usize),
}

impl<M> Lists<M> {
    pub(super) fn new(receivers: usize) -> Self {
        let mut this = Self {
            lists: vec![[0, 0, 1]; if receivers <= FEW { receivers } else { 0 }],
            places: Vec::new(),
            receivers,
            abandoned: 0,
            has_grown: false,
            taken: (0, 0),
        };
        this.lay_out();
        this
    }

    #[inline(always)]
    pub(super) fn push(&mut self, receiver: usize, message: M) {
        let place = match self.lists.get_mut(receiver) {
            Some([start, len, room]) if *len < *room => {
                *len += 1;
                (*start + *len - 1) as usize
            }
            _ => self.grow(receiver),
        };
        debug_assert!(place < self.places.len());
        // SAFETY: the place lies in the list's room.
        unsafe { self.places.get_unchecked_mut(place) }.write(message);
    }

    /// Moves a full list to twice the room, counts one more message in it, and gives its place.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, receiver: usize) -> usize {
        if self.lists.is_empty() {
            self.lists = vec![[0; 3]; self.receivers];
        }
        let ([start, len, _], moved) =
            (self.lists[receiver].map(|n| n as usize), self.places.len());
        let room = (2 * len).max(8 / size_of::<M>().max(2)).max(1);
        assert!(
            u32::try_from(moved + room).is_ok(),
            "a collection takes fewer than 2^28 messages in a step"
        );
        self.places.resize_with(moved + room, MaybeUninit::uninit);
        let (old, new) = self.places.split_at_mut(moved);
        new[..len].swap_with_slice(&mut old[start..start + len]);
        self.lists[receiver] = [moved, len + 1, room].map(|n| n as u32);
        (self.abandoned, self.has_grown) = (self.abandoned + len, true);
        moved + len
    }

    /// Takes out the messages of `receiver`, the oldest first.
    #[inline(always)]
    pub(super) fn take(&mut self, receiver: usize) -> Taken<'_, M> {
        let (start, len) = empty(self.lists.get_mut(receiver));
        self.taken.0 += if size_of::<M>() == 0 { 0 } else { len };
        debug_assert!(start + len <= self.places.len());
        // SAFETY: the places lie in the list's room.
        Taken(unsafe { self.places.get_unchecked_mut(start..start + len) }.iter_mut())
    }

    /// Ends a step, after every list has been taken.
    #[inline(always)]
    pub(super) fn end_step(&mut self) {
        if self.has_grown {
            self.limit_room();
        }
        self.taken.0 = 0;
    }

    /// Keeps the buffer in proportion to the largest step. Each pass over the lists is paid for by
    /// the growth since the last.
    #[cold]
    fn limit_room(&mut self) {
        (self.has_grown, self.taken.1) = (false, self.taken.1.max(self.taken.0));
        if size_of::<M>() > 0 && self.places.len() > 6 * self.taken.1 + 2 * self.receivers {
            self.lists
                .iter_mut()
                .for_each(|list| list[2] = list[2].min(1));
            self.lay_out();
        } else if self.abandoned > self.receivers / 4 {
            self.lay_out();
        }
    }

    /// Puts the lists side by side, in the receivers' order. They must be empty.
    fn lay_out(&mut self) {
        assert!(self.lists.iter().all(|list| list[1] == 0));
        let mut end = 0;
        for [start, _, room] in &mut self.lists {
            (*start, end) = (end, end + *room);
        }
        self.places.resize_with(end as usize, MaybeUninit::uninit);
        self.abandoned = 0;
    }
}

impl<M> Drop for Lists<M> {
    fn drop(&mut self) {
        if core::mem::needs_drop::<M>() {
            (0..self.lists.len()).for_each(|receiver| drop(self.take(receiver)));
        }
    }
}

/// The lists of some neighbouring receivers, for one thread to take.
#[cfg(feature = "threads")]
pub(super) struct Portion<'a, M> {
    lists: &'a mut [[u32; 3]],
    /// All places, of which it reads only those of its lists.
    places: *mut MaybeUninit<M>,
    borrow: core::marker::PhantomData<&'a mut [M]>,
}

// SAFETY: it owns the messages of its lists, and shares no place with another portion.
#[cfg(feature = "threads")]
unsafe impl<M: Send> Send for Portion<'_, M> {}

#[cfg(feature = "threads")]
impl<M> Lists<M> {
    /// All lists, of which those of `receivers` are going to be taken.
    pub(super) fn portion(&mut self, receivers: &[u32]) -> Portion<'_, M> {
        if self.has_grown {
            self.taken.0 += receivers
                .iter()
                .map(|&receiver| self.lists[receiver as usize][1] as usize)
                .sum::<usize>();
        }
        Portion {
            lists: &mut self.lists,
            places: self.places.as_mut_ptr(),
            borrow: core::marker::PhantomData,
        }
    }
}

#[cfg(feature = "threads")]
impl<M> Portion<'_, M> {
    /// Gives away the lists of its first `count` receivers.
    pub(super) fn split_off(&mut self, count: usize) -> Self {
        let lists = self.lists.split_off_mut(..count).unwrap_or_default();
        Self { lists, ..*self }
    }

    /// Takes out the messages of its receiver number `offset`.
    #[inline(always)]
    pub(super) fn take(&mut self, offset: usize) -> Taken<'_, M> {
        let (start, len) = empty(self.lists.get_mut(offset));
        // SAFETY: the places lie in the list's room, and the buffer is borrowed.
        Taken(unsafe { core::slice::from_raw_parts_mut(self.places.add(start), len) }.iter_mut())
    }
}

/// Counts a list as empty, and gives where its messages start and how many they are.
#[inline(always)]
fn empty(list: Option<&mut [u32; 3]>) -> (usize, usize) {
    list.map_or((0, 0), |[start, len, _]| {
        (*start as usize, core::mem::take(len) as usize)
    })
}

/// Messages that have left their list. Invariant: it owns one in each of its places.
pub(super) struct Taken<'a, M>(core::slice::IterMut<'a, MaybeUninit<M>>);

impl<M> Iterator for Taken<'_, M> {
    type Item = M;

    #[inline(always)]
    fn next(&mut self) -> Option<M> {
        // SAFETY: the place holds a message, and is not visited again.
        self.0
            .next()
            .map(|place| unsafe { place.assume_init_read() })
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<M> ExactSizeIterator for Taken<'_, M> {}

impl<M> Drop for Taken<'_, M> {
    #[inline(always)]
    fn drop(&mut self) {
        while core::mem::needs_drop::<M>() && self.next().is_some() {}
    }
}

#[cfg(test)]
mod tests {
    use super::Lists;
    use alloc::{rc::Rc, vec, vec::Vec};
    use rand::{RngExt, SeedableRng};

    #[test]
    fn they_hold_what_vecs_hold_and_drop_each_message_once() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for receivers in [1, 7, 300] {
            let (alive, mut fast, mut safe) = (
                Rc::new(()),
                Lists::new(receivers),
                vec![Vec::new(); receivers],
            );
            for step in 0..200 {
                // The busiest receiver is another in each step.
                for serial in 0..rng.random_range(0..100) {
                    let receiver = if serial % 4 > 0 {
                        step % receivers
                    } else {
                        rng.random_range(0..receivers)
                    };
                    fast.push(receiver, (serial, alive.clone()));
                    safe[receiver].push(serial);
                }
                for (receiver, safe) in safe.iter_mut().enumerate() {
                    let mut taken = fast.take(receiver);
                    assert_eq!(taken.len(), safe.len());
                    for serial in safe.drain(..).take(rng.random_range(0..100)) {
                        assert_eq!(taken.next().map(|message| message.0), Some(serial));
                    }
                }
                fast.end_step();
                assert_eq!(Rc::strong_count(&alive), 1);
                assert!(fast.places.len() <= 600 + 2 * receivers);
            }
            fast.push(0, (0, alive.clone()));
            drop(fast);
            assert_eq!(Rc::strong_count(&alive), 1);
        }
    }
}
