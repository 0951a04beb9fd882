//! What a network is to gain and lose, and how that is checked and done.

use super::builder::Parts;
use super::check::{Checker, Ends};
use super::{Builder, Link, MAX_DEPTH, Member, Mistake, Mistakes, Network};
use crate::kernel::description::inspect::{Name, Value};
use crate::kernel::description::reflect::Reflect;
use crate::kernel::description::structure::{Coupling, Node, Rewired};
use crate::kernel::model::Time;
use alloc::{format, string::String, vec::Vec};
use core::any::Any;
use core::fmt;

/// Components and couplings for a [`Network`] to gain and to lose, all together or not at all.
///
/// [`Simulation::change`](crate::Simulation::change) makes it between two runs. During a run, a model
/// sends it to an [`executive`](Builder::executive). Either way it has the checks of
/// [`Builder::build`], and takes time in proportion to the size of the network.
///
/// What is lost goes first, so a new component may take a lost one's name. It then also draws the same
/// random numbers.
pub struct Change<T = f64> {
    path: String,
    lost: Vec<String>,
    uncoupled: Vec<(String, String)>,
    gained: Builder<T>,
}

impl<T: Time> Change<T> {
    /// A change of the network that it is given to.
    #[must_use]
    pub fn new() -> Self {
        Self::within("")
    }

    /// A change of the network at `path` below that one, such as `plant.lines[2]`.
    #[must_use]
    pub fn within(path: &str) -> Self {
        Self {
            path: path.into(),
            lost: Vec::new(),
            uncoupled: Vec::new(),
            gained: Builder::new(""),
        }
    }

    /// Adds a component after the others. It is initialised at the time of the change.
    pub fn component(&mut self, name: impl Into<Name>, model: impl Member<T>) -> &mut Self {
        self.gained.component(name, model);
        self
    }

    /// Adds a collection, as [`Builder::collection`] does.
    pub fn collection(
        &mut self,
        name: impl Into<Name>,
        models: impl IntoIterator<Item: Member<T>>,
    ) -> &mut Self {
        self.gained.collection(name, models);
        self
    }

    /// Takes away a component, with its pending events, its statistics and its couplings.
    pub fn remove(&mut self, name: &str) -> &mut Self {
        self.lost.push(name.into());
        self
    }

    /// Adds a coupling after the others, as [`Builder::couple`] does.
    pub fn couple(&mut self, from: &str, to: &str) -> &mut Link {
        self.gained.couple(from, to)
    }

    /// Takes away every coupling between these two ends.
    pub fn uncouple(&mut self, from: &str, to: &str) -> &mut Self {
        self.uncoupled.push((from.into(), to.into()));
        self
    }

    /// Makes it in `network` or below, unless it has mistakes.
    pub(in crate::simulation) fn apply(
        self,
        network: &mut Network<T>,
        parallel: bool,
    ) -> Result<Rewired, Mistakes> {
        let path: String = self.path.clone();
        let located = |mistakes: Vec<Mistake>| {
            Mistakes(mistakes.into_iter().map(|it| it.below(&path)).collect())
        };
        let Some((within, network)) = find(network, &path) else {
            let message: String = "there is no network here that could change".into();
            return Err(located([Mistake::here(message)].into()));
        };
        self.make(network, within, parallel).map_err(located)
    }

    fn make(
        self,
        network: &mut Network<T>,
        within: Vec<usize>,
        parallel: bool,
    ) -> Result<Rewired, Vec<Mistake>> {
        let (is_lost, kept, mut mistakes) = self.losses(network);
        let gained: Parts = self.gained.into_parts();
        mistakes.extend(gained.mistakes);
        if within.len() + gained.depth > MAX_DEPTH {
            mistakes.push(Mistake::too_deep());
        }
        let stay = || (0..is_lost.len()).filter(|&position| !is_lost[position]);
        let components = stay().map(|position| &network.components[position]);
        let names: Vec<Name> =
            (components.chain(&gained.components).map(|it| it.0.clone())).collect();
        let shapes = stay().map(|position| network.shapes[position].clone());
        let shapes: Vec<_> = shapes.chain(gained.shapes).collect();
        let mut checker: Checker<'_> = Checker::new(&network.interface, &names, &shapes, mistakes);
        let old: usize = kept.len();
        let couplings: Vec<(Coupling, Ends)> = checker.couplings(kept, gained.links);
        for (coupling, _) in couplings[old..]
            .iter()
            .filter(|it| it.0.is_loop && !parallel)
        {
            checker.report(format!(
                "the coupling `{}`: it leads from a component to itself, which only Parallel DEVS allows",
                coupling.text
            ));
        }
        let mut choice = network.choice.clone();
        choice.priorities.retain(|name| !self.lost.contains(name));
        let select = checker.select(&choice);
        if !checker.mistakes.is_empty() {
            return Err(checker.mistakes);
        }
        let state = |position: usize| network.child(position).map_or(Value::Null, Node::state);
        let lost = (0..is_lost.len()).filter(|&position| is_lost[position]);
        let rewired: Rewired = Rewired {
            within,
            lost: lost.map(|position| (position, state(position))).collect(),
            gained: gained.components.len(),
        };
        let mut verdicts = is_lost.iter();
        (network.components).retain(|_| verdicts.next() == Some(&false));
        network.components.extend(gained.components);
        (network.shapes, network.choice) = (shapes, choice);
        network.depth = network.depth.max(gained.depth);
        network.wire(couplings, select);
        Ok(rewired)
    }

    /// Whether each component of `network` is lost, the couplings that stay with their ends' new
    /// positions, and the mistakes in what is to be lost.
    fn losses(&self, network: &Network<T>) -> (Vec<bool>, Vec<(Coupling, Ends)>, Vec<Mistake>) {
        let names: Vec<Name> = network.components.iter().map(|it| it.0.clone()).collect();
        let mut checker = Checker::new(&network.interface, &names, &network.shapes, Vec::new());
        for name in &self.lost {
            match checker.position(name) {
                Ok(position) if network.shapes[position].is_executive() => {
                    checker.report(format!("`{name}` is the executive, and cannot be removed"));
                }
                Ok(_) => {}
                Err(problem) => checker.report(problem),
            }
        }
        let is_lost: Vec<bool> = (names.iter())
            .map(|name| self.lost.iter().any(|it| it == name))
            .collect();
        let mut kept: Vec<(Coupling, Ends)> = (network
            .wiring
            .couplings
            .iter()
            .cloned()
            .zip(network.ends.iter().copied()))
        .collect();
        for (from, to) in &self.uncoupled {
            checker.uncouple(&mut kept, from, to);
        }
        let moved: Vec<usize> = (is_lost.iter())
            .scan(0, |next, &is_lost| {
                Some(core::mem::replace(next, *next + usize::from(!is_lost)))
            })
            .collect();
        kept.retain_mut(|(Coupling { from, to, .. }, _)| {
            let mut ends = [from, to]
                .into_iter()
                .filter_map(|end| end.component.as_mut());
            ends.all(|position| !is_lost[core::mem::replace(position, moved[*position])])
        });
        (is_lost, kept, checker.mistakes)
    }
}

/// The network at `path` below `top`, with the positions that lead there.
fn find<'a, T: Time>(
    top: &'a mut Network<T>,
    path: &str,
) -> Option<(Vec<usize>, &'a mut Network<T>)> {
    let (positions, _) = top.locate(path)?;
    let descend = |at: &'a mut dyn Node, &position: &usize| {
        // The processors know a member by its number, and not by its position.
        at.members().is_none().then(|| at.child_mut(position))?
    };
    let node: &mut dyn Node = positions.iter().try_fold(top.node_mut()?, descend)?;
    Some((positions, (node as &mut dyn Any).downcast_mut()?))
}

impl<T: Time> Default for Change<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// Lists what is lost, each after a `-`, and what is gained, each after a `+`.
impl<T> fmt::Debug for Change<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lost = self.lost.iter().map(|name| format!("-{name}"));
        let uncoupled = (self.uncoupled.iter()).map(|(from, to)| format!("-{from} -> {to}"));
        let gained = self.gained.contents().map(|text| format!("+{text}"));
        let all: Vec<String> = lost.chain(uncoupled).chain(gained).collect();
        let separator: &str = if self.path.is_empty() { "" } else { ": " };
        write!(f, "{}{separator}{}", self.path, all.join(", "))
    }
}
