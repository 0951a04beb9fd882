//! The engines that interpret a model's description.
//!
//! Both have one simulator for each atomic model and differ in their coordinators: the
//! hierarchical engine has one for each coupled model, as in Zeigler's abstract simulator, and the
//! flat engine has one in all. Neither shares routing code with the composed path, and neither
//! recurses, so the depth of a hierarchy costs no stack. A model whose structure changes has an
//! interpreter of its own, in `changing`.

mod access;
mod changing;
mod child_schedule;
mod choice;
mod classic;
mod coordinators;
mod engine;
mod flat;
mod hierarchy;
mod list;
mod parallel;
mod ranking;
mod regrouped;
mod route_table;
mod router;
mod routes;
mod run_on;
mod simulators;
mod subtree;
#[cfg(feature = "std")]
mod tape;
mod targets;
#[cfg(feature = "threads")]
mod threads;

pub(crate) use changing::states_after;
pub(crate) use choice::AnyInterpreter;
pub use coordinators::MessageCounts;
pub(crate) use engine::Plan;
pub(crate) use regrouped::Grouping;
pub use regrouped::Scheduling;
pub(crate) use subtree::{Composer, Outlet, Step, Subtree};
#[cfg(feature = "std")]
pub(crate) use {
    engine::Interpreter,
    regrouped::max_height,
    tape::{Tape, TapeTotals},
};
