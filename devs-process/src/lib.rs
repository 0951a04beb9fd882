#![doc = include_str!("../README.md")]

#[doc(hidden)]
#[path = "lowering/mod.rs"]
pub mod __private;
mod host;
mod interrupt;
mod message;
mod process;
mod processes;
mod program;
mod report;
mod resources;
mod scheduler;
pub mod waits;

/// Makes the `async fn`s of an `impl` block the processes of an atomic model.
///
/// The struct carries `#[atomic]` and has the field `processes: Processes<Self>`. The macro
/// implements `Atomic` and [`Program`] for it, and leaves the block's other items as they are.
///
/// | Write | For |
/// | --- | --- |
/// | `async fn name(&mut self, cx: &mut Process<Self>, …)` | A process, or a function that waits. `cx` may be left out. |
/// | `#[start]` on such a function | A process that begins at time 0, in declaration order |
/// | `cx.spawn(Self::name(…))` | A further process |
/// | `self.name(cx, …).await` | A call within the same process |
/// | `#[processes(cause = Type)]` | What [`Process::interrupt`] tells its victim; `()` by default |
///
/// A local variable that is used after a wait is kept in the model's state, so it states its type
/// and cannot borrow. All others are dropped at the wait.
pub use devs_process_macros::processes;
pub use interrupt::{Cause, Interrupt};
pub use process::Process;
pub use processes::Processes;
pub use program::{Call, Program};
pub use report::{WaitReport, Waiter};
pub use resources::{Container, Resource, Shifts, Signal, Store, Waiting};
pub use scheduler::ProcessId;

/// What a model with processes needs, with the prelude of `devs-core`.
pub mod prelude {
    pub use crate::waits::{
        First, Wait as _, all, all_of, first, first_of, hold, hold_until, join, receive,
        receive_if, until,
    };
    pub use crate::{
        Cause, Container, Interrupt, Process, ProcessId, Processes, Resource, Shifts, Signal,
        Store, processes,
    };
    pub use devs_core::prelude::*;
}
