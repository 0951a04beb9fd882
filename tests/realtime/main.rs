//! Real time, inputs from outside and deadlines. All timing is on a mock clock.

mod crossing;
mod deadlines;
mod files;
mod live;
mod logs;
mod pacing;
mod replay;
mod rig;
#[allow(dead_code, reason = "the kernel's tests use the rest")]
#[path = "../kernel/support.rs"]
mod support;
