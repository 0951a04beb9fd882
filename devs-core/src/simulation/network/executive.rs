//! The component through which a model changes the network that it is in.

use super::{Change, Mistakes, Network};
use crate::kernel::description::structure::{Node, Rewired};
use crate::kernel::model::{Atomic, Context, Emit, Time};
use alloc::{collections::VecDeque, vec::Vec};
use core::any::Any;

/// The number of the port `refused`.
const REFUSED: usize = 1;

/// Collects the changes of a step. The engine has them made at its end, and the answers follow in a
/// further step of the same instant.
#[devs_macros::atomic(inputs(change: Change<T>), outputs(changed, refused: Mistakes), time = T)]
pub(in crate::simulation) struct Executive<T: Time> {
    /// The number of the network's components.
    pub(super) size: usize,
    #[devs(skip)]
    waiting: VecDeque<Change<T>>,
    #[devs(skip)]
    answers: Vec<Option<Mistakes>>,
    /// How many refusals nobody has heard of, and the first.
    #[devs(skip)]
    pub(in crate::simulation) unheard: Option<(u64, Mistakes)>,
}

impl<T: Time> Executive<T> {
    pub(super) fn new() -> Self {
        Self {
            size: 0,
            waiting: VecDeque::new(),
            answers: Vec::new(),
            unheard: None,
        }
    }
}

impl<T: Time> Atomic for Executive<T> {
    fn ta(&self) -> T {
        match self.waiting.is_empty() && self.answers.is_empty() {
            true => T::NEVER,
            false => T::ZERO,
        }
    }

    fn output(&self, out: &mut impl Emit<ExecutiveOut>) {
        for answer in &self.answers {
            out.emit(
                answer
                    .clone()
                    .map_or(ExecutiveOut::Changed, ExecutiveOut::Refused),
            );
        }
    }

    fn delta_int(&mut self, _: &mut Context<'_, T>) {
        self.answers.clear();
    }

    fn delta_ext(&mut self, ExecutiveIn::Change(change): ExecutiveIn<T>, _: &mut Context<'_, T>) {
        self.waiting.push_back(change);
    }
}

impl<T: Time> Network<T> {
    pub(super) fn executive(&mut self) -> Option<&mut Executive<T>> {
        let position: usize = self.wiring.executive?.0;
        (self.child_mut(position)? as &mut dyn Any).downcast_mut()
    }
}

/// Makes or refuses the first change that waits at the executive of `network`, if any does.
pub(super) fn next_change<T: Time>(
    network: &mut dyn Node,
    parallel: bool,
) -> Option<Option<Rewired>> {
    let network: &mut Network<T> = (network as &mut dyn Any).downcast_mut()?;
    let change: Change<T> = network.executive()?.waiting.pop_front()?;
    let result: Result<Rewired, Mistakes> = change.apply(network, parallel);
    let position: Option<usize> = network.wiring.executive.map(|it| it.0);
    let mut sources = network
        .wiring
        .couplings
        .iter()
        .map(|coupling| coupling.from);
    let is_heard: bool = sources.any(|from| (from.component, from.port) == (position, REFUSED));
    let executive: &mut Executive<T> = network.executive()?;
    if let (Err(mistakes), false) = (&result, is_heard) {
        executive
            .unheard
            .get_or_insert_with(|| (0, mistakes.clone()))
            .0 += 1;
    }
    executive.answers.push(result.as_ref().err().cloned());
    Some(result.ok())
}
