//! A source that asks for many members to join and leave in one step.

use crate::dice::mix;

/// Its messages are even numbers, each the seed of a new member, and odd ones, each `2 * number + 1`
/// for a member to remove.
#[derive(Clone, Copy)]
pub(crate) struct Tide {
    /// The most members that one step adds.
    pub(crate) height: u64,
    /// The population has given at least the numbers below this.
    pub(crate) given: u64,
}

impl Tide {
    /// The messages of a source whose state is `digest`.
    pub(crate) fn messages(mut self, digest: u64) -> Vec<u64> {
        let (mut messages, height) = (Vec::new(), self.height);
        let plans: [&[bool]; 5] = [&[], &[true], &[false], &[true, false], &[false, true]];
        for &rises in plans[(digest >> 32) as usize % plans.len()] {
            if rises {
                let count = height - (digest >> 8) % (1 + height / 2);
                messages.extend((0..count).map(|turn| (mix(digest, turn) >> 40) & !1));
                self.given += count;
            } else {
                // All or most of the latest, in one order or another.
                let latest = self.given.saturating_sub(height + height / 2)..self.given;
                let spared = [2, 8, 8, u64::MAX][(digest >> 4) as usize % 4];
                let mut numbers: Vec<_> = latest
                    .filter(|&number| !mix(digest, number).is_multiple_of(spared))
                    .collect();
                if digest.is_multiple_of(2) {
                    numbers.sort_by_key(|&number| mix(number, digest));
                }
                messages.extend(numbers.iter().map(|number| 2 * number + 1));
            }
        }
        messages
    }

    /// Notes that those messages have been sent.
    pub(crate) fn turn(&mut self, digest: u64) {
        let messages = self.messages(digest).into_iter();
        self.given += messages.filter(|&value| is_birth(value)).count() as u64;
    }
}

pub(crate) fn is_birth(value: u64) -> bool {
    value.is_multiple_of(2)
}
