use super::{Inbox, Interface, Interfaces, Message, Payload, Wiring};
use crate::kernel::description::inspect::{Name, Value};
use crate::kernel::description::statistic::Statistic;
use crate::kernel::model::transition::{Faulted, LeafState, TransitionKind};
use crate::kernel::model::{Declared, Moment, PathHash, Shared};
use crate::kernel::population::described::AnyMembers;
use alloc::{sync::Arc, vec::Vec};
use core::any::Any;

/// What a node of the model tree is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An atomic model.
    Atomic,
    /// A coupled model.
    Coupled,
    /// An array or `Vec` of models. It has no ports: couplings lead to its elements.
    Collection,
    /// The members of a population. Its interface is theirs, and couplings lead to them.
    Population,
}

/// What a node says about itself.
pub struct Outline {
    /// What it is.
    pub kind: Kind,
    /// The name of its type, without module or generics. A collection's is empty.
    pub type_name: Name,
    /// Its ports.
    pub interface: Arc<Interface>,
    /// A coupled model's couplings and SELECT.
    pub wiring: Option<Arc<Wiring>>,
}

impl Outline {
    /// The outline of a model: a coupled one if it has `wiring`.
    pub fn of(model: &impl Declared, known: &mut Interfaces, wiring: Option<Arc<Wiring>>) -> Self {
        Self {
            kind: wiring.as_ref().map_or(Kind::Atomic, |_| Kind::Coupled),
            type_name: model.type_name(),
            interface: model.interface(known),
            wiring,
        }
    }

    /// Whether it can gain or lose members, components or links.
    pub(crate) fn changes(&self) -> bool {
        self.kind == Kind::Population || self.wiring.as_deref().is_some_and(Wiring::changes)
    }

    pub(crate) fn collection(known: &mut Interfaces) -> Self {
        Self {
            kind: Kind::Collection,
            type_name: "".into(),
            interface: known.none(),
            wiring: None,
        }
    }
}

/// What an interpreted engine lends an atomic model for a transition.
// Side by side, `shared` and `now` would be copied by one wide load, which stalls on the store of `now`.
#[repr(C)]
pub struct Transition<'a> {
    pub(crate) shared: &'a mut Shared,
    pub(crate) state: &'a mut LeafState,
    pub(crate) now: Moment,
}

/// Hears of each transition, and can ask for the state after it.
pub(crate) type OnTransition<'a> = &'a mut dyn FnMut(TransitionKind, &dyn Fn() -> Value);

/// A node of the model tree with its type erased.
///
/// Coupled models and collections define the functions about children, atomic models the others.
pub trait Node: Any + Send {
    /// Describes the node.
    fn outline(&self, known: &mut Interfaces) -> Outline;

    /// The number of its components or elements, absent ones included.
    fn positions(&self) -> usize {
        0
    }

    /// The name of a component. Elements have none.
    fn name(&self, _position: usize) -> Option<Name> {
        None
    }

    /// A component or element.
    fn child(&self, _position: usize) -> Option<&dyn Node> {
        None
    }

    /// A component or element.
    fn child_mut(&mut self, _position: usize) -> Option<&mut dyn Node> {
        None
    }

    /// Appends all components or elements that are present.
    fn children_mut<'a>(&'a mut self, _into: &mut Vec<&'a mut dyn Node>) {}

    /// Makes a component absent, if it is one that may be, and says whether it did.
    fn remove(&mut self, _position: usize) -> bool {
        false
    }

    /// The fields of an atomic model.
    fn state(&self) -> Value {
        Value::Null
    }

    /// Visits the fields that are statistics.
    fn statistics(&self, _visit: &mut dyn FnMut(&str, &dyn Statistic)) {}

    /// Has its own statistics forget what they collected before `now`.
    fn reset_statistics(&mut self, _now: f64) {}

    /// Tells an atomic model's statistics that a report watches from `now` on.
    #[cfg(feature = "report")]
    fn begin_animations(&mut self, _now: f64) {}

    /// Itself, if it is the members of a population.
    fn members(&self) -> Option<&dyn AnyMembers> {
        None
    }

    /// Itself, if it is the members of a population.
    fn members_mut(&mut self) -> Option<&mut dyn AnyMembers> {
        None
    }

    /// Why an atomic model seems to wait for ever.
    fn why_stalled(&self) -> Option<&'static str> {
        None
    }

    /// Runs `init` and the first `ta`.
    fn init(&mut self, _path: PathHash, _cx: Transition<'_>) -> Result<(), Faulted> {
        Ok(())
    }

    /// Appends the outputs.
    fn output(&self, _into: &mut Vec<Message>, _shared: &mut Shared) -> Result<(), Faulted> {
        Ok(())
    }

    /// A Classic internal transition.
    fn internal(&mut self, _cx: Transition<'_>) -> Result<(), Faulted> {
        Ok(())
    }

    /// A Classic external transition, which takes `value` from its place.
    fn external(
        &mut self,
        _port: usize,
        _value: &mut Payload,
        _cx: Transition<'_>,
    ) -> Result<(), Faulted> {
        Ok(())
    }

    /// The transitions of a Parallel step, which empty `bag`.
    fn parallel(
        &mut self,
        _bag: &mut Inbox,
        _cx: Transition<'_>,
        _made: Option<OnTransition<'_>>,
    ) -> Result<(), Faulted> {
        Ok(())
    }
}
