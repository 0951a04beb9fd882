//! The members of a population, in slots.
//!
//! A new member takes the slot after the last, and one that leaves empties its own. When the slots
//! run out, or most are empty, the members close ranks. That takes time in proportion to the changes
//! since it last happened, and keeps memory in proportion to the members.

use super::List;
use super::numbers::Numbers;
#[cfg(feature = "alloc")]
use super::pools::Pools;
#[cfg(feature = "alloc")]
use crate::kernel::coupling::NoReceiver;
use crate::kernel::description::reflect::Reflect;
use crate::kernel::description::statistic::{Counter, Level};
use crate::kernel::model::FaultKind;
#[cfg(feature = "alloc")]
use {
    crate::kernel::description::{inspect::Name, structure::Interface},
    alloc::sync::Arc,
};

/// The fewest slots that a population has.
const FEWEST_SLOTS: usize = 8;

/// The members of a [`Population`](super::Population), and their statistics.
#[derive(Clone)]
pub struct Members<C, const N: usize> {
    pub(crate) numbers: Numbers<N>,
    /// One for each slot that has been used.
    pub(crate) models: List<Option<C>, N>,
    /// The number of slots.
    pub(crate) room: usize,
    pub(crate) len: usize,
    pub(super) limit: usize,
    pub(super) size: Level,
    pub(super) joined: Counter,
    pub(super) left: Counter,
    pub(crate) dropped: Counter,
    /// The statistics of those that have left.
    #[cfg(feature = "alloc")]
    pub(super) past: Pools,
    /// The name and the ports of the members, where their type does not tell them.
    #[cfg(feature = "alloc")]
    pub(crate) like: Option<(Name, Arc<Interface>)>,
}

/// How a model comes to be a member.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// It has not run before.
    New,
    /// It has left a population.
    Leaver,
}

impl<C, const N: usize> Members<C, N> {
    pub(super) fn new() -> Self {
        Self {
            numbers: Numbers::new(),
            models: List::<_, N>::new(),
            room: Self::room_for(0),
            len: 0,
            limit: N,
            size: Level::default(),
            joined: Counter::default(),
            left: Counter::default(),
            dropped: Counter::default(),
            #[cfg(feature = "alloc")]
            past: Pools::default(),
            #[cfg(feature = "alloc")]
            like: None,
        }
    }

    pub(super) fn starting_with(models: impl IntoIterator<Item = C>) -> Self {
        let mut this: Self = Self::new();
        for (number, model) in models.into_iter().enumerate() {
            this.put_back(number, model);
            this.numbers.given = number + 1;
        }
        this.size = Level::new(this.len as f64);
        this
    }

    /// Appends a member of a run that has no engine. One that does not fit is only counted, and
    /// [`Self::excess`] then refuses the run.
    pub(super) fn put_back(&mut self, number: usize, model: C) {
        if cfg!(feature = "alloc") || self.len < N {
            self.numbers.of_slots.push(number);
            self.models.push(Some(model));
        }
        self.len += 1;
        self.room = Self::room_for(self.len);
    }

    /// The slots to have for so many members. A scheduler's tree has a power of two of leaves.
    fn room_for(len: usize) -> usize {
        match cfg!(feature = "alloc") {
            true => (len + len / 2 + FEWEST_SLOTS).next_power_of_two(),
            false => N,
        }
    }

    /// The fault of a population that starts with too many members.
    pub(crate) fn excess(&self) -> Option<FaultKind> {
        let limit: usize = self.limit;
        (self.len > limit).then_some(FaultKind::PopulationFull { limit })
    }

    /// The slot of the member with this number, unless it has left.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn slot(&self, number: usize) -> Result<Option<usize>, NoReceiver> {
        let slot: Option<usize> = self.numbers.slot(number)?;
        Ok(slot.filter(|&slot| self.models[slot].is_some()))
    }

    pub(super) fn get(&self, number: usize) -> Option<&C> {
        self.models[self.numbers.slot(number).ok()??].as_ref()
    }

    pub(super) fn get_mut(&mut self, number: usize) -> Option<&mut C> {
        self.models[self.numbers.slot(number).ok()??].as_mut()
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, &C)> {
        let slots = self.numbers.of_slots.iter().zip(&self.models);
        slots.filter_map(|(&number, model)| Some((number, model.as_ref()?)))
    }

    /// Whether the members must close ranks before another joins. The error is for a population that
    /// has reached its limit.
    #[inline(always)]
    pub(crate) fn lacks_room(&self) -> Result<bool, FaultKind> {
        match self.limit {
            limit if self.len >= limit => Err(FaultKind::PopulationFull { limit }),
            _ => Ok(self.models.len() >= self.room),
        }
    }

    /// Whether closing ranks would free most of the memory.
    #[inline(always)]
    pub(crate) fn is_sparse(&self) -> bool {
        cfg!(feature = "alloc") && self.room / 8 > self.len + FEWEST_SLOTS
    }

    /// Takes out the empty slots, and makes room for more. `swap` does to an engine's lists what is done
    /// to the slots; it is then to cut them off after the last member.
    #[inline(never)]
    pub(crate) fn close_ranks(
        &mut self,
        mut swap: impl FnMut(usize, usize),
    ) -> Result<(), FaultKind> {
        let (numbers, models): (&mut [usize], &mut [Option<C>]) =
            (&mut self.numbers.of_slots, &mut self.models);
        let mut kept: usize = 0;
        for first in (0..models.len()).step_by(64) {
            // Nobody can predict which slots are empty, so they are first gathered without a branch.
            let slots = models[first..].iter().take(64).rev();
            let mut bits: u64 = slots.fold(0, |bits, model| bits << 1 | u64::from(model.is_some()));
            while bits != 0 {
                let slot: usize = first + bits.trailing_zeros() as usize;
                numbers[kept] = numbers[slot];
                models.swap(kept, slot);
                swap(kept, slot);
                (kept, bits) = (kept + 1, bits & (bits - 1));
            }
        }
        self.numbers.of_slots.truncate(kept);
        self.models.truncate(kept);
        self.room = Self::room_for(self.len);
        reserve::<_, N>(&mut self.numbers.of_slots, self.room)?;
        reserve::<_, N>(&mut self.models, self.room)
    }
}

impl<C: Reflect, const N: usize> Members<C, N> {
    /// Gives `model` the next slot, and returns it with its number. There must be room.
    #[inline(always)]
    pub(crate) fn push(&mut self, model: C, _origin: Origin, now: f64) -> (usize, &mut C) {
        let (slot, number): (usize, usize) = (self.models.len(), self.numbers.given);
        #[cfg(feature = "alloc")]
        let model: C = self.past.welcome(model, _origin, now);
        (self.numbers.given, self.len) = (number + 1, self.len + 1);
        self.joined.increment();
        self.size.add(now, 1.0);
        self.numbers.of_slots.push(number);
        self.models.push(None);
        (number, self.models[slot].insert(model))
    }

    /// Takes the member out of `slot`.
    #[inline(always)]
    pub(crate) fn take(&mut self, slot: usize, now: f64) -> Option<C> {
        let model: C = self.models[slot].take()?;
        #[cfg(feature = "alloc")]
        self.past.add(&model, now);
        self.len -= 1;
        self.left.increment();
        self.size.add(now, -1.0);
        Some(model)
    }
}

/// Gives `list` the memory for `room` entries, and no more than twice that.
#[cfg(feature = "alloc")]
pub(crate) fn reserve<T, const N: usize>(
    list: &mut List<T, N>,
    room: usize,
) -> Result<(), FaultKind> {
    if list.capacity() > 2 * room {
        list.shrink_to(room);
    }
    let limit: usize = list.len();
    (list.try_reserve(room - limit)).map_err(|_| FaultKind::PopulationFull { limit })
}

/// Without an allocator every list has all its memory.
#[cfg(not(feature = "alloc"))]
pub(crate) fn reserve<T, const N: usize>(_: &mut List<T, N>, _: usize) -> Result<(), FaultKind> {
    Ok(())
}
