//! Lets a composed subtree make many steps for one (*): until it emits or another model is due.
//!
//! Nobody may be watching, since an observer hears of each step when it ends.

use super::engine::{Processors, StepEnvironment};
use crate::engine::protocol::Batch;
use crate::kernel::description::structure::{Message, Node};
use crate::kernel::model::Moment;

impl Processors {
    /// Has `run` make the steps that belong to the subtree at `node` alone, and moves the step that
    /// is under way to the last of them. `stars` is the count of (*) before this step.
    ///
    /// The rest of the present instant is its own even if others are due: while it stays due and
    /// emits nothing, each SELECT above it has the same components to choose from.
    #[inline(always)]
    pub(super) fn run_on(
        &mut self,
        env: &mut StepEnvironment<'_, '_>,
        (node, stars): (usize, u64),
        run: impl FnOnce(&mut Self, &mut dyn Node, Batch<'_>, &mut dyn FnMut(Moment, Message)),
    ) {
        // Where subtrees take turns, asking when the others are due costs more than it saves.
        let others: Moment = match core::mem::replace(&mut self.last_subtree, node) == node {
            true => self.coordinators.withdraw(node),
            false => env.cx.now,
        };
        let before: u64 = env.clock.steps;
        let batch: Batch<'_> = Batch {
            clock: env.clock,
            shared: env.cx.shared,
            bound: others.max(env.cx.now.inclusive()).earlier(env.bound),
            until_step: env.until_step,
        };
        run(self, env.models.get_mut(node), batch, env.out);
        // The last step ends as any other does, and is counted then.
        env.clock.steps -= 1;
        env.cx.now = env.clock.now;
        // For each of the others, (done) would have gone up the way that (*) came down.
        let saved: u64 = (env.clock.steps - before) * (self.router.counts.star - stars);
        self.router.counts.star += saved;
        self.router.counts.done += saved;
    }
}
