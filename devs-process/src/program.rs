//! What `#[processes]` implements.

use crate::{Process, Processes};
use devs_core::{Atomic, inspect::Value};

/// An atomic model whose behaviour is its processes. Only [`#[processes]`](crate::processes)
/// implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no processes",
    note = "write them as `async fn`s in `#[processes] impl {Self} {{ … }}`"
)]
pub trait Program: Atomic {
    /// What [`Process::interrupt`] tells its victim.
    type Cause: Send + 'static;

    #[doc(hidden)]
    type Frame: Frame;

    #[doc(hidden)]
    fn processes_mut(&mut self) -> &mut Processes<Self>;

    /// Spawns the processes that begin at time 0.
    #[doc(hidden)]
    fn spawn_first(cx: &mut Process<'_, Self>);

    /// Runs a process until its next wait. If it ends, gives the name of its function.
    #[doc(hidden)]
    fn resume(
        &mut self,
        cx: &mut Process<'_, Self>,
        frame: Self::Frame,
    ) -> Result<Self::Frame, &'static str>;
}

/// Where a process stands, with the locals that it will need.
pub trait Frame: Send + 'static {
    /// The function that the process began with.
    fn function(&self) -> &'static str;

    /// The wait and the locals, for a trace.
    fn show(&self) -> Value;
}

/// A process that is yet to begin. `Self::name(arguments)` makes one of an `async fn`.
#[must_use = "a process begins only once it is given to `cx.spawn`"]
pub struct Call<M: Program>(pub(crate) M::Frame);

impl<M: Program> std::fmt::Debug for Call<M> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Call").field(&self.0.function()).finish()
    }
}
