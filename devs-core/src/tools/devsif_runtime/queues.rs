//! Reading and changing a queue. `line` is the operation's place in the DEVSIF file.

use super::{Checked, lasting, or_fault};
use std::collections::VecDeque;

const EMPTY_QUEUE: &str = "the queue is empty";

/// The first item of a queue.
#[inline(always)]
pub fn front<T: Copy>(queue: &VecDeque<T>) -> Checked<T> {
    or_fault(queue.front().copied(), EMPTY_QUEUE)
}

/// Takes the first item off a queue.
#[inline(always)]
pub fn pop<T>(queue: &mut VecDeque<T>) -> Checked<T> {
    or_fault(queue.pop_front(), EMPTY_QUEUE)
}

/// The last item of a queue.
#[inline(always)]
pub fn back<T: Copy>(queue: &VecDeque<T>) -> Checked<T> {
    or_fault(queue.back().copied(), EMPTY_QUEUE)
}

/// `index` as a position among `places` in a queue of `length` items.
#[inline(always)]
fn position(index: i64, places: usize, length: usize, line: u32) -> Checked<usize> {
    if (index as u64) < places as u64 {
        return Ok(index as usize);
    }
    Err(lasting(format_args!(
        "the index {index} at line {line} is outside its queue, whose length is {length}"
    )))
}

/// The item at `index`.
#[inline(always)]
pub fn item<T: Copy>(index: i64, queue: &VecDeque<T>, line: u32) -> Checked<T> {
    Ok(queue[position(index, queue.len(), queue.len(), line)?])
}

/// The item at `index`, to assign to.
#[inline(always)]
pub fn item_mut<T>(index: i64, queue: &mut VecDeque<T>, line: u32) -> Checked<&mut T> {
    let position = position(index, queue.len(), queue.len(), line)?;
    Ok(&mut queue[position])
}

#[inline(always)]
fn make_room<T>(queue: &mut VecDeque<T>) -> Checked<()> {
    or_fault(
        queue.try_reserve(1).ok(),
        "there is no memory left for a longer queue",
    )
}

/// Puts an item at the back.
#[inline(always)]
pub fn push<T>(item: T, queue: &mut VecDeque<T>) -> Checked<()> {
    make_room(queue).map(|()| queue.push_back(item))
}

/// Puts an item before the one at `index`, or at the back if `index` is the length.
#[inline]
pub fn insert<T>(index: i64, item: T, queue: &mut VecDeque<T>, line: u32) -> Checked<()> {
    let position = position(index, queue.len() + 1, queue.len(), line)?;
    make_room(queue)?;
    queue.insert(position, item);
    Ok(())
}

/// Takes the item at `index` out.
#[inline]
pub fn remove<T>(index: i64, queue: &mut VecDeque<T>, line: u32) -> Checked<T> {
    let position = position(index, queue.len(), queue.len(), line)?;
    or_fault(queue.remove(position), EMPTY_QUEUE)
}
