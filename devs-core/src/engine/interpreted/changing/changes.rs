//! The changes at the end of a step: in each coupled model that was asked, the innermost first, those
//! of its populations then those of its tables of links, and then a network's own.

use super::super::subtree::Step;
use super::growth::Site;
use super::{IN_STEP, Tree};
use crate::engine::protocol::{LeafVisitor, Membership, Start};
use crate::kernel::description::inspect::Value;
use crate::kernel::description::structure::{Kind, LinkTable, Node, Payload};
use crate::kernel::model::transition::LeafState;
use crate::kernel::model::{FaultKind, PathHash};
use crate::kernel::population::described::{AnyExecutive, AnyMembers};
use crate::kernel::population::executive::Request;
use crate::kernel::population::links::{Side, Table};
use crate::kernel::population::members::Origin;
use crate::kernel::population::{Carried, Leaver};
use alloc::vec::Vec;

/// The processors of a population, and which of its step's requests is being granted.
#[derive(Clone, Copy)]
struct Asked {
    owner: usize,
    executive: usize,
    members: usize,
    turn: usize,
}

impl Tree {
    pub(super) fn make_changes(&mut self, root: &mut dyn Node, cx: &mut Step<'_, '_>) {
        while let Some(population) = self.dropped.pop() {
            self.members(root, population).count_dropped(1);
        }
        let mut asked: Vec<(usize, usize)> = core::mem::take(&mut self.asked);
        asked.sort_unstable();
        asked.dedup();
        asked.sort_by_cached_key(|&(owner, node)| {
            let below_first: Vec<usize> = [self.positions(owner), [usize::MAX].into()].concat();
            (
                below_first,
                self.members_of(owner, node).is_none(),
                self.processors[node].position,
            )
        });
        for (owner, executive) in asked.drain(..) {
            if let Some(members) = self.members_of(owner, executive) {
                let asked: Asked = Asked {
                    owner,
                    executive,
                    members,
                    turn: 0,
                };
                self.restructure(root, cx, asked);
                continue;
            }
            let (wiring, position) = (
                self.processors[owner].wiring(),
                self.processors[executive].position,
            );
            let mut tables = wiring.iter().flat_map(|wiring| &wiring.tables);
            match tables.find(|table| table.position == position) {
                Some(table) => self.relink(root, cx, owner, table),
                None => self.change_network(root, cx, owner),
            }
        }
        self.asked = asked;
    }

    /// The members that follow `node` among the components of `owner`, if it is a population's executive.
    fn members_of(&self, owner: usize, node: usize) -> Option<usize> {
        let next: &usize =
            (self.processors[owner].children).get(&(self.processors[node].position + 1))?;
        (self.processors[*next].outline.kind == Kind::Population).then_some(*next)
    }

    fn members<'a>(&self, root: &'a mut dyn Node, node: usize) -> &'a mut dyn AnyMembers {
        self.model_mut(root, node).members_mut().expect(IN_STEP)
    }

    fn executive<'a>(&self, root: &'a mut dyn Node, asked: Asked) -> &'a mut dyn AnyExecutive {
        let open = self.members(root, asked.members).executive();
        open(self.model_mut(root, asked.executive))
    }

    fn restructure(&mut self, root: &mut dyn Node, cx: &mut Step<'_, '_>, asked: Asked) {
        for (turn, request) in self
            .executive(root, asked)
            .requests()
            .into_iter()
            .enumerate()
        {
            let asked: Asked = Asked { turn, ..asked };
            let result: Result<(), FaultKind> = match request {
                Request::Add(model) | Request::TryAdd(Ok(model)) => {
                    self.join(root, cx, asked, (model, None, None))
                }
                Request::AddFor((tag, model)) => {
                    self.join(root, cx, asked, (model, Some(tag), None))
                }
                Request::Admit(it) => {
                    self.join(root, cx, asked, (it.model, None, Some(it.carried)))
                }
                Request::Remove(number) => self.leave(root, cx, asked, (None, number)),
                Request::RemoveFor((tag, number)) => {
                    self.leave(root, cx, asked, (Some(tag), number))
                }
                // The executive has made it a fault.
                Request::TryAdd(Err(_)) => Ok(()),
            };
            if let Err(kind) = result {
                cx.shared.raise(&self.path(asked.executive), cx.now, kind);
            }
        }
    }

    fn join(
        &mut self,
        root: &mut dyn Node,
        cx: &mut Step<'_, '_>,
        asked: Asked,
        (model, tag, mut carried): (Payload, Option<usize>, Option<Carried>),
    ) -> Result<(), FaultKind> {
        let origin: Origin = carried.as_ref().map_or(Origin::New, |_| Origin::Leaver);
        let members: &mut dyn AnyMembers = self.members(root, asked.members);
        let number: usize = members.join(model, origin, (cx.shared.scale.units)(cx.now))?;
        let resume: Option<&[LeafState]> = carried.as_mut().map(|it| it.arriving_at(cx.now));
        let step = (cx.now, &mut *cx.shared, self.parallel);
        let mut start: Start<'_> = Start::within(step, PathHash::default(), resume);
        let site: Site = Site {
            parent: Some(asked.members),
            position: number,
            name: None,
            described: None,
        };
        let model: &mut dyn Node = members.member_mut(number).expect(IN_STEP);
        let node: usize = self.grow(model, site, None, &mut start);
        start.check_admitted(&self.path(node));
        let size: usize = self.processors[asked.members].children.len();
        let change: Membership = Membership::joined(asked.turn, size);
        self.record_membership(cx, (asked.executive, node), change, &|| model.state());
        self.executive(root, asked).joined(number, tag);
        Ok(())
    }

    fn leave(
        &mut self,
        root: &mut dyn Node,
        cx: &mut Step<'_, '_>,
        asked: Asked,
        (tag, number): (Option<usize>, usize),
    ) -> Result<(), FaultKind> {
        let found = self.element(asked.members, number);
        let Some(node) = found.map_err(|miss| miss.removal())? else {
            self.members(root, asked.members).count_dropped(1);
            return Ok(());
        };
        let mut carried: Carried = Carried::default();
        let visitor: &mut LeafVisitor<'_> = &mut LeafVisitor {
            due: None,
            selected: false,
            visit: &mut |_, &times, stream| carried.push(times, stream),
        };
        self.visit_below(root, node, visitor);
        let size: usize = self.processors[asked.members].children.len() - 1;
        let change: Membership = Membership::left(asked.turn, size);
        self.record_membership(cx, (asked.executive, node), change, &|| {
            self.model(root, node).state()
        });
        self.prune(node);
        cx.shared.hide_draws();
        let now: f64 = (cx.shared.scale.units)(cx.now);
        let model: Payload = self
            .members(root, asked.members)
            .leave(number, now)
            .expect(IN_STEP);
        self.executive(root, asked).left(Leaver {
            number,
            tag,
            model,
            carried,
        });
        let (wiring, position) = (
            self.processors[asked.owner].wiring(),
            self.processors[asked.members].position,
        );
        for table in wiring.iter().flat_map(|wiring| &wiring.tables) {
            for side in [Side::Source, Side::Target] {
                if table.ends[side as usize] == position {
                    self.with_table(root, asked.owner, table, |_, links| {
                        links.forget(side, number)
                    });
                }
            }
        }
        Ok(())
    }

    /// Tells the observer that `node`, with this `state`, has joined or left at the request of `executive`.
    pub(super) fn record_membership(
        &self,
        cx: &Step<'_, '_>,
        (executive, node): (usize, usize),
        change: Membership,
        state: &dyn Fn() -> Value,
    ) {
        cx.probe.with(|recorder| {
            let known = [executive, node].map(|node| self.known_to(recorder, node));
            recorder.membership(known, change, state);
        });
    }

    fn relink(
        &mut self,
        root: &mut dyn Node,
        cx: &mut Step<'_, '_>,
        owner: usize,
        table: &LinkTable,
    ) {
        let result: Result<(), FaultKind> = self.with_table(root, owner, table, |this, links| {
            links.apply(&|side, number| {
                let end: usize = this.processors[owner].children[&table.ends[side as usize]];
                Ok(this.element(end, number)?.is_some())
            })
        });
        if let Err(kind) = result {
            let node: usize = self.processors[owner].children[&table.position];
            cx.shared.raise(&self.path(node), cx.now, kind);
        }
    }

    /// Lends `change` a table of `owner`. With no second handle on its links, they are not copied.
    fn with_table<R>(
        &mut self,
        root: &mut dyn Node,
        owner: usize,
        table: &LinkTable,
        change: impl FnOnce(&Self, &mut Table) -> R,
    ) -> R {
        let node: usize = self.processors[owner].children[&table.position];
        self.processors[node].links = None;
        let links: &mut Table = (table.open)(self.model_mut(root, node));
        let result: R = change(self, links);
        self.processors[node].links = Some(links.pairs.clone());
        result
    }
}
