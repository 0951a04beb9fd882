//! What an interrupted process learns.

use crate::ProcessId;
use devs_core::inspect::Inspect;

/// Why a wait was cut short. `C` is the model's type of cause, and `T` its time.
#[derive(Clone, Debug, PartialEq, Inspect)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Interrupt<C = (), T = f64> {
    /// The reason.
    pub cause: Cause<C>,
    /// The process that caused it. There is none where a shift has ended.
    pub by: Option<ProcessId>,
    /// What was left of the wait's longest hold, or zero if it had none.
    pub remaining: T,
}

/// The reason for an [`Interrupt`].
#[derive(Clone, Debug, PartialEq, Inspect)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Cause<C = ()> {
    /// Another process gave this to [`Process::interrupt`](crate::Process::interrupt).
    Sent(C),
    /// Units of a resource were taken from the process. It no longer holds them.
    Preempted,
}
