//! Brings the processors in line with a network that has gained and lost components and couplings.

use super::super::engine::Plan;
use super::super::subtree::Step;
use super::growth::Site;
use super::{IN_STEP, Processor, ROOT, Tree};
use crate::engine::observe::Watch;
use crate::engine::protocol::{Cx, LeafVisitor, Membership, Start};
use crate::kernel::description::reflect::Reflect;
use crate::kernel::description::structure::{Node, Rewired, Structure};
use crate::kernel::model::transition::LeafState;
use crate::kernel::model::{Moment, PathHash};
use crate::kernel::population::pools::reset_statistics;
use alloc::vec::Vec;

/// The states of the atomic models of a network after `change`, given a `start` that resumes them.
pub(crate) fn states_after<N: Reflect, E>(
    network: &mut N,
    mut start: Start<'_>,
    change: impl FnOnce(&mut N) -> Result<Rewired, E>,
) -> Result<Vec<LeafState>, E> {
    let root: &mut dyn Node = network.node_mut().expect(IN_STEP);
    let structure: Structure = Structure::of(root);
    let mut tree: Tree = Tree::start(root, &structure, &Plan::default(), &mut start);
    let rewired: Rewired = change(network)?;
    let root: &mut dyn Node = network.node_mut().expect(IN_STEP);
    let cx: &mut Step<'_, '_> = &mut Cx::new(start.now, start.shared, Watch(None));
    tree.rewire(root, cx, (ROOT, ROOT, 0), rewired);
    let mut states: Vec<LeafState> = Vec::new();
    let visitor: &mut LeafVisitor<'_> = &mut LeafVisitor {
        due: None,
        selected: false,
        visit: &mut |_, &times, stream| {
            states.push(LeafState {
                times,
                stream: stream.clone(),
            })
        },
    };
    tree.visit_leaves(root, visitor);
    Ok(states)
}

impl Tree {
    /// Has the network `owner` make the changes that wait at its executive, if it has one.
    pub(super) fn change_network(
        &mut self,
        root: &mut dyn Node,
        cx: &mut Step<'_, '_>,
        owner: usize,
    ) {
        let Some((position, next_change)) =
            self.processors[owner].wiring().and_then(|it| it.executive)
        else {
            return;
        };
        let (executive, mut turn): (usize, usize) = (self.processors[owner].children[&position], 0);
        while let Some(answer) = next_change(self.model_mut(root, owner), self.parallel) {
            if let Some(rewired) = answer {
                self.rewire(root, cx, (owner, executive, turn), rewired);
            }
            turn += 1;
        }
    }

    /// Follows the change that was request number `turn` of this step to the `executive` of `owner`.
    fn rewire(
        &mut self,
        root: &mut dyn Node,
        cx: &mut Step<'_, '_>,
        (owner, executive, turn): (usize, usize, usize),
        Rewired {
            within,
            lost,
            gained,
        }: Rewired,
    ) {
        let descend = |at: usize, position: &usize| self.processors[at].children[position];
        let network: usize = within.iter().fold(owner, descend);
        let model: &mut dyn Node = self.model_mut(root, network);
        let (end, kept): (usize, usize) = (model.positions(), model.positions() - gained);
        for (index, (position, state)) in lost.iter().enumerate() {
            if let Some(&node) = self.processors[network].children.get(position) {
                let change: Membership = Membership::left(turn, kept + lost.len() - index - 1);
                self.record_membership(cx, (executive, node), change, &|| state.clone());
                self.prune(node);
            }
        }
        cx.shared.hide_draws();
        for (position, node) in core::mem::take(&mut self.processors[network].children) {
            let position: usize = position - lost.partition_point(|lost| lost.0 < position);
            self.processors[node].position = position;
            self.processors[network].children.insert(position, node);
        }
        self.processors[network].outline = model.outline(&mut self.known);
        for position in kept..end {
            let site: Site = Site {
                parent: Some(network),
                position,
                name: model.name(position),
                described: None,
            };
            let step = (cx.now, &mut *cx.shared, self.parallel);
            let start: &mut Start<'_> = &mut Start::within(step, PathHash::default(), None);
            let component: &mut dyn Node = model.child_mut(position).expect(IN_STEP);
            reset_statistics(component, (start.shared.scale.units)(start.now));
            let node: usize = self.grow(component, site, None, start);
            let change: Membership = Membership::joined(turn, position + 1);
            self.record_membership(cx, (executive, node), change, &|| component.state());
        }
        self.tell_executives(network, model);
        self.wire(network);
        let entry = |&node: &usize| {
            let Processor { next, rank, .. } = self.processors[node];
            (next < Moment::NEVER).then_some((next, rank, node))
        };
        let schedule = self.processors[network].children.values().filter_map(entry);
        self.processors[network].schedule = schedule.collect();
    }
}
