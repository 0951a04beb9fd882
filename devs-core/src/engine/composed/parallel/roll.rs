use crate::kernel::model::Moment;
use crate::kernel::scheduler::Scheduler;
use alloc::boxed::Box;
use core::cell::Cell;

/// The members of a collection or a wide coupled model that take part in a Parallel step.
///
/// A member that a step leaves due at the same instant stays on the roll, and the scheduler holds it
/// as passive, so a zero-delay event costs the scheduler nothing.
pub struct Roll {
    words: Box<[Word]>,
    /// The first `used` entries are the words with marks, so that a step never scans the others.
    list: Box<[Cell<usize>]>,
    used: Cell<usize>,
    /// So many of them, in ascending order, have members that stayed on the roll.
    carried: usize,
}

/// One bit for each of 64 members.
#[derive(Default)]
struct Word {
    marked: Cell<u64>,
    stayed: u64,
}

impl Roll {
    /// An empty roll for `len` members.
    #[must_use]
    pub fn new(len: usize) -> Self {
        let words = 0..len.div_ceil(64);
        Self {
            words: words.clone().map(|_| Word::default()).collect(),
            list: words.map(Cell::new).collect(),
            used: Cell::new(0),
            carried: 0,
        }
    }

    /// Notes that `member` takes part in this step.
    #[inline(always)]
    pub fn mark(&self, member: usize) {
        self.mark_word(member / 64, 1 << (member % 64));
    }

    /// The same for all of its `len` members.
    #[inline(always)]
    pub(super) fn mark_all(&self, len: usize) {
        for word in 0..len.div_ceil(64) {
            self.mark_word(word, u64::MAX >> (64 * word + 64).saturating_sub(len));
        }
    }

    #[inline(always)]
    fn mark_word(&self, word: usize, bits: u64) {
        let marked = &self.words[word].marked;
        if marked.replace(marked.get() | bits) == 0 {
            self.enlist(word);
        }
    }

    #[inline]
    fn enlist(&self, word: usize) {
        let used = self.used.replace(self.used.get() + 1);
        if let Some(entry) = self.list.get(used) {
            entry.set(word);
        }
    }

    /// Marks and visits the imminent members in ascending order. There must be some.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn imminent(&self, scheduler: &impl Scheduler, mut emit: impl FnMut(usize)) {
        let mut carried = self.list[..self.carried].iter();
        let mut scheduled = (self.carried == 0).then(|| scheduler.first().1);
        loop {
            let (word, mut bits) = if let Some(word) = carried.next() {
                (word.get(), self.words[word.get()].stayed)
            } else if let Some(member) = scheduled {
                self.mark(member);
                scheduled = scheduler.first_from(member + 1);
                (member / 64, 1 << (member % 64))
            } else {
                return;
            };
            while bits != 0 {
                emit(word * 64 + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
    }

    /// Visits the marked members in ascending order. `settle` returns a member's next event; the
    /// earliest of all members replaces `next`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn settle(
        &mut self,
        scheduler: &mut impl Scheduler,
        now: Moment,
        next: &mut Moment,
        mut settle: impl FnMut(usize) -> Moment,
    ) {
        let list = &mut self.list[..self.used.get()];
        if list.is_empty() {
            return;
        }
        if !list.is_sorted() {
            list.sort_unstable();
        }
        let mut carried = 0;
        for entry in &*list {
            let (number, word) = (entry.get(), &mut self.words[entry.get()]);
            let (mut bits, mut stay) = (word.marked.get(), 0);
            while bits != 0 {
                let member = number * 64 + bits.trailing_zeros() as usize;
                let bit = bits & bits.wrapping_neg();
                bits ^= bit;
                let mut key = settle(member);
                if key == now {
                    stay |= bit;
                    key = Moment::NEVER;
                }
                if word.stayed & bit == 0 || key != Moment::NEVER {
                    crate::engine::composed::reschedule(scheduler, member, key);
                }
            }
            word.stayed = stay;
            word.marked.set(stay);
            if stay != 0 {
                list[carried].set(number);
                carried += 1;
            }
        }
        self.carried = carried;
        self.used.set(carried);
        *next = if carried == 0 {
            Moment(scheduler.first().0)
        } else {
            now
        };
    }
}
