//! The ring, on a branch-free tournament tree.
//!
//! A ring that outgrows the cache keeps its times in groups of a cache line, with the tree over the
//! groups alone, and prefetches what will fire soon, as the library's scheduler does.
// The loop is the limit that the library is held against, so it pays for no bounds check.
#![allow(unsafe_code)]

use super::Lcg;
use super::tree::{GROUP_ABOVE, Group, LANES, prefetch, schedule, schedule_group};

#[derive(Clone, Copy)]
struct Cell {
    lcg: Lcg,
    received: u64,
}

/// A ring whose cells wait `delay(u)`. With `REDRAW`, a message makes its receiver draw a new time.
pub struct Ring<D, const REDRAW: bool> {
    cells: Vec<Cell>,
    /// The tree's leaves are these groups or, where there are none, the cells.
    groups: Vec<Group>,
    /// Node 1 is the root and leaf `i` is node `times.len() / 2 + i`. Times are kept as their bits.
    times: Vec<i64>,
    /// The cell that won each inner node and, with groups, each leaf.
    winners: Vec<u32>,
    delay: D,
}

impl<D: Fn(f64) -> f64, const REDRAW: bool> Ring<D, REDRAW> {
    /// A ring of `size` cells, at least two.
    pub fn new(size: usize, delay: D) -> Self {
        // With equal delays the cells fire in the order of their memory, so the cache needs no help.
        let grouped = size > GROUP_ABOVE && delay(0.25) != delay(0.75);
        Self::laid_out(size, delay, grouped)
    }

    fn laid_out(size: usize, delay: D, grouped: bool) -> Self {
        assert!((2..1 << 31).contains(&size));
        let mut due = Vec::with_capacity(size);
        let cell = |index: usize| {
            let mut lcg = Lcg(index as u64 + 1);
            lcg.draw();
            due.push(delay(lcg.draw()).to_bits() as i64);
            Cell { lcg, received: 0 }
        };
        let cells = (0..size).map(cell).collect();
        let due = |cell: usize| due.get(cell).copied().unwrap_or(i64::MAX);
        let lanes = if grouped { LANES } else { 1 };
        let width = size.div_ceil(lanes).next_power_of_two().max(2);
        let groups: Vec<Group> = (0..if grouped { width } else { 0 })
            .map(|group| Group(std::array::from_fn(|lane| due(group * LANES + lane))))
            .collect();
        let (mut times, mut winners) = (vec![0; 2 * width], vec![0; 2 * width]);
        for leaf in 0..width {
            let (time, lane) = groups.get(leaf).map_or((due(leaf), 0), Group::first);
            (times[width + leaf], winners[width + leaf]) = (time, (leaf * lanes) as u32 + lane);
        }
        for node in (1..width).rev() {
            let child = 2 * node + usize::from(times[2 * node + 1] < times[2 * node]);
            (times[node], winners[node]) = (times[child], winners[child]);
        }
        if !grouped {
            winners.truncate(width);
        }
        Self {
            cells,
            groups,
            times,
            winners,
            delay,
        }
    }

    /// Fires every cell that is due at or before `end`.
    pub fn run_until(&mut self, end: f64) {
        if self.groups.is_empty() {
            self.run_plain(end);
        } else {
            self.run_grouped(end);
        }
    }

    fn run_grouped(&mut self, end: f64) {
        let (cells, groups) = (&mut self.cells[..], &mut self.groups[..]);
        let (times, winners) = (&mut self.times[..], &mut self.winners[..]);
        let width = groups.len();
        // The height of a subtree with a 32nd of the cells. Once its winner has fired, the next one
        // fires about 32 events later.
        let height = width.trailing_zeros().saturating_sub(5);
        let mut first = (times[1], winners[1]);
        while first.0 <= end.to_bits() as i64 {
            let (now, sender) = (f64::from_bits(first.0 as u64), first.1 as usize);
            let receiver = if sender + 1 == cells.len() {
                0
            } else {
                sender + 1
            };
            // SAFETY: the winner is a cell, as the lanes past the last cell hold the largest time
            // and lose ties; each cell has a lane, and each group a leaf.
            unsafe {
                let cell = cells.get_unchecked_mut(receiver);
                cell.received += 1;
                if REDRAW {
                    let time = now + (self.delay)(cell.lcg.draw());
                    groups.get_unchecked_mut(receiver / LANES).0[receiver % LANES] =
                        time.to_bits() as i64;
                    if receiver / LANES != sender / LANES {
                        schedule_group(groups, times, winners, receiver / LANES);
                    }
                }
                let time = now + (self.delay)(cells.get_unchecked_mut(sender).lcg.draw());
                groups.get_unchecked_mut(sender / LANES).0[sender % LANES] = time.to_bits() as i64;
                first = schedule_group(groups, times, winners, sender / LANES);
                let soon = *winners.get_unchecked((width + sender / LANES) >> height) as usize;
                prefetch(cells, soon);
                prefetch(cells, soon + 1);
                prefetch(groups, soon / LANES);
                for level in 0..4 {
                    prefetch(times, (width + soon / LANES) >> level);
                    prefetch(winners, (width + soon / LANES) >> level);
                }
            }
        }
    }

    fn run_plain(&mut self, end: f64) {
        let (cells, times, winners) = (
            &mut self.cells[..],
            &mut self.times[..],
            &mut self.winners[..],
        );
        let mut first = (times[1], winners[1]);
        while first.0 <= end.to_bits() as i64 {
            let now = f64::from_bits(first.0 as u64);
            let sender = first.1 as usize;
            let receiver = if sender + 1 == cells.len() {
                0
            } else {
                sender + 1
            };
            // SAFETY: the winner is a cell, as the leaves past the last cell hold the largest time
            // and lose ties; and the tree has a leaf for each cell.
            unsafe {
                let cell = cells.get_unchecked_mut(receiver);
                cell.received += 1;
                if REDRAW {
                    schedule(
                        times,
                        winners,
                        receiver,
                        now + (self.delay)(cell.lcg.draw()),
                    );
                }
                let delay = (self.delay)(cells.get_unchecked_mut(sender).lcg.draw());
                first = schedule(times, winners, sender, now + delay);
            }
        }
    }

    /// What the cells have counted.
    pub fn tally(&self) -> Tally {
        Tally::of(self.cells.iter().map(|cell| cell.received))
    }
}

/// The messages that a ring's cells have received.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    /// All of them together, which is also the number of events.
    pub messages: u64,
    /// Depends on each cell's share.
    digest: u64,
}

impl Tally {
    /// Sums up the cells' counts, given in the cells' order.
    pub fn of(received: impl IntoIterator<Item = u64>) -> Self {
        received
            .into_iter()
            .fold(Self::default(), |tally, count| Self {
                messages: tally.messages + count,
                digest: tally.digest.wrapping_mul(1_000_003).wrapping_add(count),
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tally<const REDRAW: bool>(size: usize, delay: fn(f64) -> f64, grouped: bool) -> Tally {
        let mut ring = Ring::<_, REDRAW>::laid_out(size, delay, grouped);
        ring.run_until(20.0);
        ring.tally()
    }

    #[test]
    fn groups_change_no_event() {
        for size in [2, 7, 8, 9, 17, 600] {
            for delay in [|u| 0.5 + u, |_| 1.0] {
                assert_eq!(
                    tally::<false>(size, delay, true),
                    tally::<false>(size, delay, false)
                );
                assert_eq!(
                    tally::<true>(size, delay, true),
                    tally::<true>(size, delay, false)
                );
            }
            assert_eq!(
                tally::<false>(size, |_| 1.0, true).messages,
                20 * size as u64
            );
        }
    }
}
