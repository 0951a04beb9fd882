//! The inputs that wait for their time.

use crate::kernel::model::Moment;

#[cfg(feature = "alloc")]
#[derive(Clone)]
pub(crate) struct Pending<I> {
    /// By time, and then by the number of inputs given before.
    waiting: alloc::collections::BTreeMap<(Moment, u64), I>,
    given: u64,
}

#[cfg(feature = "alloc")]
impl<I> Default for Pending<I> {
    fn default() -> Self {
        Self {
            waiting: alloc::collections::BTreeMap::new(),
            given: 0,
        }
    }
}

#[cfg(feature = "alloc")]
impl<I> Pending<I> {
    pub(crate) fn push(&mut self, moment: Moment, input: I) -> Result<(), &'static str> {
        self.waiting.insert((moment, self.given), input);
        self.given += 1;
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.waiting.len()
    }

    pub(crate) fn is_full(&self) -> bool {
        false
    }

    pub(crate) fn next(&self) -> Moment {
        let first = self.waiting.first_key_value();
        first.map_or(Moment::NEVER, |(&(moment, _), _)| moment)
    }

    pub(crate) fn pop(&mut self) -> Option<I> {
        self.waiting.pop_first().map(|(_, input)| input)
    }

    #[cfg(feature = "save")]
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Moment, &I)> {
        self.waiting
            .iter()
            .map(|(&(moment, _), input)| (moment, input))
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
