//! A store that the optimiser must make.
//!
//! Every transition writes `last`, and few models read it. Held in registers beside the `next`
//! times, it cost a network of six models a sixth of its instructions in spills. The same
//! goes for a `next` that a lane stands for, and for the run loop's own seldom-read values.
#![allow(unsafe_code)]

/// `*place = value`, but always to memory.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn store<T: Copy>(place: &mut T, value: T) {
    // SAFETY: a mutable reference is valid for writes and aligned.
    unsafe { core::ptr::write_volatile(place, value) }
}

#[test]
fn it_does_what_an_assignment_does() {
    use super::Moment;
    let mut moments = [Moment(1), Moment(2)];
    store(&mut moments[0], Moment::NEVER);
    assert_eq!(moments, [Moment::NEVER, Moment(2)]);
}
