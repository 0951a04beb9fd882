//! Building populations, and counting the memory of the members that are added during a run.

use super::memory::{SMALL_BYTES, counted};
use super::{Checked, MemoryLimit, lasting};
use crate::population::Population;
use core::cell::Cell;
use core::sync::atomic::{AtomicIsize, Ordering};
use std::vec::Vec;

/// A thread reports its leases once they have changed by so many bytes.
const BATCH_BYTES: i64 = 256 << 10;

/// The kibibytes of all leases in the process, as far as the threads have reported them.
static LEASED: AtomicIsize = AtomicIsize::new(0);

/// The change in bytes that a thread has not yet reported.
struct Unreported(Cell<i64>);

impl Unreported {
    /// Reports the change, and gives the bytes of all leases.
    fn report(&self) -> u64 {
        let change: isize = (self.0.get() / 1024) as isize;
        self.0.set(self.0.get() % 1024);
        let leased: isize = LEASED
            .fetch_add(change, Ordering::Relaxed)
            .saturating_add(change);
        (leased.max(0) as u64).saturating_mul(1024)
    }
}

impl Drop for Unreported {
    fn drop(&mut self) {
        self.report();
    }
}

std::thread_local! {
    static UNREPORTED: Unreported = const { Unreported(Cell::new(0)) };
    /// The bytes of the top model that this thread built last.
    static FIXED: Cell<u64> = const { Cell::new(0) };
}

/// Counts a change. If that makes the thread report, gives the bytes of all leases.
#[inline]
fn count(change: i64) -> Option<u64> {
    let add = |unreported: &Unreported| {
        unreported.0.set(unreported.0.get() + change);
        (unreported.0.get().abs() >= BATCH_BYTES).then(|| unreported.report())
    };
    UNREPORTED.try_with(add).ok().flatten()
}

/// The memory that a member takes in a run. It counts against the limit until it is dropped.
#[derive(Debug, Default)]
pub struct Lease(i64);

impl Lease {
    /// Counts so many bytes. Fails if all leases and the top models would not fit in memory.
    #[doc(hidden)]
    #[inline]
    pub fn new(bytes: u64) -> Checked<Self> {
        let lease: Self = Self(bytes.min(1 << 48) as i64);
        count(lease.0).map_or(Ok(()), fits)?;
        Ok(lease)
    }

    /// Notes the bytes of the top model that this thread has built.
    #[doc(hidden)]
    pub fn beside(bytes: u64) {
        FIXED.set(bytes);
    }
}

/// Checks that this run's model fits in memory with its share of the `leased` bytes.
#[cold]
fn fits(leased: u64) -> Checked<()> {
    if leased.saturating_add(FIXED.get()) <= SMALL_BYTES {
        return Ok(());
    }
    let limit: MemoryLimit = MemoryLimit::here();
    match (leased / limit.runs).saturating_add(FIXED.get()) <= limit.bytes {
        true => Ok(()),
        false => Err(lasting(format_args!("{}", limit.refusal()))),
    }
}

impl Clone for Lease {
    fn clone(&self) -> Self {
        count(self.0);
        Self(self.0)
    }
}

impl Drop for Lease {
    #[inline]
    fn drop(&mut self) {
        count(-self.0);
    }
}

/// Builds a new member that takes `bytes` during a run, and more for each of its arrays. It keeps
/// that memory in the field that `lease` gives.
#[inline]
pub fn member<M>(
    bytes: u64,
    build: impl FnOnce() -> Checked<M>,
    lease: impl FnOnce(&mut M) -> &mut Lease,
) -> Checked<M> {
    let (mut member, total): (M, u64) = counted(bytes, build)?;
    *lease(&mut member) = Lease::new(total)?;
    Ok(member)
}

/// A population with these `first` members.
pub fn population<M>(first: Vec<M>, limit: Option<i64>) -> Checked<Population<M>> {
    match limit {
        None => Ok(Population::from_iter(first)),
        Some(limit) if limit < first.len() as i64 => {
            Err("a population starts with more members than its limit")
        }
        Some(limit) => {
            Ok(Population::from_iter(first).limit(usize::try_from(limit).unwrap_or(usize::MAX)))
        }
    }
}

/// An int as an index or a member's number. A negative one wraps, and so names none.
#[inline(always)]
#[must_use]
pub fn number(int: i64) -> usize {
    isize::try_from(int).unwrap_or(isize::MAX) as usize
}
