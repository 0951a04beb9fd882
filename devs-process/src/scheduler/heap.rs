//! A binary heap of timers.
//!
//! Most models have few timers. For those it takes half the instructions of the standard one, whose
//! `pop` is a call.

#[derive(Clone, Copy)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Timer {
    /// The key of its time.
    pub(super) time: u64,
    pub(super) order: u64,
    /// The slot of a process, or the number of a resource whose shift ends.
    pub(super) owner: u32,
}

impl Timer {
    #[inline(always)]
    fn rank(&self) -> u128 {
        u128::from(self.time) << 64 | u128::from(self.order)
    }
}

/// The earliest is first, and of one time that with the lowest order.
#[derive(Clone, Default)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Heap(Vec<Timer>);

impl Heap {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<&Timer> {
        self.0.first()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, timer: Timer) {
        let mut hole: usize = self.0.len();
        self.0.push(timer);
        let timers: &mut [Timer] = &mut self.0;
        while let Some(parent) = hole.checked_sub(1).map(|before| before / 2)
            && let above = timers[parent]
            && timer.rank() < above.rank()
        {
            (timers[hole], timers[parent], hole) = (above, timer, parent);
        }
    }

    /// Takes out the first, if there is one.
    #[inline(always)]
    pub(super) fn pop(&mut self) {
        match (self.0.pop(), &mut self.0[..]) {
            (Some(last), [only]) => *only = last,
            (Some(last), timers @ [_, _, ..]) => sink(timers, last),
            _ => {}
        }
    }

    pub(super) fn retain(&mut self, keep: impl Fn(&Timer) -> bool) {
        let len: usize = self.len();
        self.0.retain(keep);
        if self.len() < len {
            self.0.sort_unstable_by_key(Timer::rank);
        }
    }
}

/// Puts `timer` in place of the first. The hole goes to the bottom without a look at `timer`, which
/// mostly belongs there.
#[inline(never)]
fn sink(timers: &mut [Timer], timer: Timer) {
    let mut hole: usize = 0;
    while let Some([left, right]) = timers.get(2 * hole + 1..2 * hole + 3) {
        let child: usize = 2 * hole + 1 + usize::from(right.rank() < left.rank());
        (timers[hole], hole) = (timers[child], child);
    }
    if let Some(&only) = timers.get(2 * hole + 1) {
        (timers[hole], hole) = (only, 2 * hole + 1);
    }
    while hole > 0 && timer.rank() < timers[(hole - 1) / 2].rank() {
        (timers[hole], hole) = (timers[(hole - 1) / 2], (hole - 1) / 2);
    }
    timers[hole] = timer;
}
