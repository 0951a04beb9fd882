//! A store that the optimiser must make.
//!
//! Every transition writes `last`, and few models read it. Held in registers beside the `next`
//! times, it cost a network of six models a sixth of its instructions in spills.
#![allow(unsafe_code)]

use super::Moment;

/// `*place = moment`, but always to memory.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn store(place: &mut Moment, moment: Moment) {
    // SAFETY: a mutable reference is valid for writes and aligned.
    unsafe { core::ptr::write_volatile(&raw mut place.0, moment.0) }
}

#[test]
fn it_does_what_an_assignment_does() {
    let mut moments = [Moment(1), Moment(2)];
    store(&mut moments[0], Moment::NEVER);
    assert_eq!(moments, [Moment::NEVER, Moment(2)]);
}
