//! What the composed path needs for Parallel DEVS alone.
//!
//! A step has two phases. In the first, nothing but mail changes: the imminent models emit, and
//! each message is posted to the atomic models that it reaches. In the second, each model that is
//! due or has mail makes its transitions. No transition can see another's result, so their order
//! does not matter.

mod letterbox;
mod mailboxes;
mod roll;

pub(super) use letterbox::Letterbox;
pub(super) use mailboxes::Mailboxes;
pub use roll::Roll;

use super::Part;
use crate::engine::protocol::Place;

/// A part as the first phase sees it.
pub struct Peek<'a, C: Part, P> {
    /// The user's value.
    pub model: &'a C,
    /// Its schedule.
    pub times: &'a C::Times,
    /// The rest.
    pub rest: &'a C::Rest,
    /// Its mail.
    pub mail: &'a C::Mail,
    /// Its place.
    pub place: P,
}

impl<'a, C: Part, P: Place> Peek<'a, C, P> {
    /// Puts the five together.
    #[inline(always)]
    pub fn new(
        model: &'a C,
        times: &'a C::Times,
        rest: &'a C::Rest,
        mail: &'a C::Mail,
        place: P,
    ) -> Self {
        Self {
            model,
            times,
            rest,
            mail,
            place,
        }
    }
}
