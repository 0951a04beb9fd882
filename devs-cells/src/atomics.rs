//! A space as Cell-DEVS defines it: an atomic model for each cell, and a message for each neighbour.
//!
//! It shares with the engine only the rule, the random generator, and the list of one cell's
//! neighbours. So comparing the two checks the classes, the shifts, the schedule and the queues.

use crate::random::{Generator, Key};
use crate::rule::due_key;
use crate::structure::{Link, Topology};
use crate::view::{Neighbours, View};
use crate::{Address, Delay, Neighbour, Publication, Rule, Space, SpacePorts};
use devs_core::neighbours::Graph;
use devs_core::prelude::*;
use std::cell::OnceCell;
use std::sync::Arc;

coupled! {
    /// The cells of a [`Space`] with an atomic model each, which traces and reports then show one
    /// by one. It has the ports of the space, and needs Parallel DEVS. It keeps no totals.
    #[derive(Clone)]
    pub struct Atomics<R: Rule> {
        ports { SpacePorts<R> }
        time { R::Time }
        params { pub(crate) wiring: Wiring<R::Vicinity> }
        components { pub(crate) cells: Vec<CellModel<R>> }
        couplings {
            self.put -> cells[in |(address, _)| self.wiring.receivers(address)].put;
            cells[i].published -> cells[in self.wiring.others(i)].heard map |state| (i, state);
            // Stated apart, so that a Classic run is refused at its start.
            cells[i].published -> cells[i].heard map |state| (i, state);
            cells[..].outlet -> self.published;
        }
    }
}

#[derive(Clone)]
pub(crate) struct Wiring<V> {
    topology: Arc<Topology<V>>,
    listeners: Graph,
}

impl<V> Wiring<V> {
    /// A wrong address goes to the first cell, which then fails with the cause.
    fn receivers(&self, address: &Address) -> Vec<usize> {
        self.topology
            .layout
            .receivers(address)
            .unwrap_or_else(|_| vec![0])
    }

    fn others(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.listeners
            .neighbours(cell)
            .iter()
            .copied()
            .filter(move |&listener| listener != cell)
    }
}

impl<R: Rule> Atomics<R> {
    /// Cells that start from the present states of `space`. Each draws from its own path's stream.
    #[must_use]
    pub fn of(space: &Space<R>) -> Self {
        let (engine, states) = (&space.cells.engine, space.states());
        let topology: &Arc<Topology<R::Vicinity>> = &engine.topology;
        let cell = |index: usize| {
            let (layout, kind) = (&topology.layout, topology.kind(index));
            let links: Vec<Link<R::Vicinity>> =
                topology
                    .stencils
                    .links(layout, layout.kinds[kind].neighbourhood, index);
            CellModel {
                state: states[index].clone(),
                published: states[index].clone(),
                pending: Vec::new(),
                heard: links
                    .iter()
                    .map(|link| (states[link.from(index)].clone(), false))
                    .collect(),
                links,
                index,
                rule: engine.rules[kind].clone(),
                delay: layout.delay(kind),
                topology: Arc::clone(topology),
                key: Key::default(),
                space_key: None,
                draws: 0,
            }
        };
        let cells: Vec<CellModel<R>> = (0..states.len()).map(cell).collect();
        let edges = cells.iter().flat_map(|cell| {
            cell.links
                .iter()
                .map(|link| (link.from(cell.index), cell.index))
        });
        let listeners: Graph =
            Graph::directed(cells.len(), edges).expect("links stay in the space");
        let wiring = Wiring {
            topology: Arc::clone(topology),
            listeners,
        };
        Self { wiring, cells }
    }

    /// The present state of every cell, by number.
    pub fn states(&self) -> impl ExactSizeIterator<Item = &R::State> {
        self.cells.iter().map(|cell| &cell.state)
    }
}

#[atomic(
    inputs(heard: (usize, R::State), put: (Address, R::Input)),
    outputs(published: R::State, outlet: Publication<R::State>),
    time = R::Time
)]
#[derive(Clone)]
pub(crate) struct CellModel<R: Rule> {
    pub(crate) state: R::State,
    pub(crate) published: R::State,
    /// The states to publish by their times, which ascend.
    #[devs(skip)]
    pending: Vec<(R::Time, R::State)>,
    /// For each link, the neighbour's last published state and whether it came in this step.
    #[devs(skip)]
    heard: Vec<(R::State, bool)>,
    #[devs(skip)]
    links: Vec<Link<R::Vicinity>>,
    #[devs(skip)]
    index: usize,
    #[devs(skip)]
    rule: R,
    #[devs(skip)]
    delay: Delay,
    #[devs(skip)]
    topology: Arc<Topology<R::Vicinity>>,
    #[devs(skip)]
    key: Key,
    /// In a comparison, the key of the space, which replaces the cell's own.
    #[devs(skip)]
    pub(crate) space_key: Option<Key>,
    #[devs(skip)]
    draws: u16,
}

impl<R: Rule> CellModel<R> {
    fn compute(
        &mut self,
        inputs: &[R::Input],
        cx: &mut Context<'_, R::Time>,
    ) -> Result<(), String> {
        self.key.follow(cx.rng());
        let key: u64 = self.space_key.as_ref().unwrap_or(&self.key).value;
        let view = View {
            state: &self.state,
            neighbours: &*self,
            inputs,
            index: self.index,
            geometry: &self.topology.layout.geometry,
            now: cx.now(),
            generator: Generator::new(key, cx.now().to_key(), self.index, self.draws),
            failure: OnceCell::new(),
        };
        let new: R::State = self.rule.next(&view);
        let View {
            generator, failure, ..
        } = view;
        if generator.has_drawn() {
            self.draws = self.draws.wrapping_add(1);
            self.key.spend(cx.rng());
        }
        if std::mem::replace(&mut self.state, new) != self.state && failure.get().is_none() {
            let delay: R::Time = self.rule.delay(&self.state);
            let time = R::Time::from_key(due_key(delay, cx.time_after(delay))?);
            self.pending.retain(|&(other, _)| match self.delay {
                Delay::Inertial => false,
                Delay::Transport => other != time,
                Delay::Hybrid => other < time,
            });
            let place: usize = self.pending.partition_point(|&(other, _)| other < time);
            self.pending.insert(place, (time, self.state.clone()));
        }
        failure.into_inner().map_or(Ok(()), Err)
    }

    fn schedule(&self, cx: &mut Context<'_, R::Time>) {
        cx.schedule_at(
            self.pending
                .first()
                .map_or(R::Time::NEVER, |&(time, _)| time),
        );
    }
}

impl<R: Rule> Neighbours<R> for &CellModel<R> {
    fn count(&self) -> usize {
        self.links.len()
    }

    fn get(&self, place: usize) -> Neighbour<'_, R::State, R::Vicinity> {
        let (link, (state, is_new)) = (&self.links[place], &self.heard[place]);
        Neighbour {
            state,
            vicinity: &link.vicinity,
            is_new: *is_new,
            index: link.from(self.index),
            offset: self.topology.stencils.offset(link),
        }
    }
}

impl<R: Rule> Atomic for CellModel<R> {
    fn init(&mut self, cx: &mut Context<'_, R::Time>) {
        (self.pending, self.key) = (vec![(cx.now(), self.state.clone())], Key::of(cx.rng()));
        self.schedule(cx);
    }

    fn output(&self, out: &mut impl Emit<CellModelOut<R>>) {
        let (layout, state) = (&self.topology.layout, &self.pending[0].1);
        out.emit(CellModelOut::Published(state.clone()));
        for outlet in layout.outlets_of(self.index) {
            out.emit(CellModelOut::Outlet(Publication::new(
                outlet,
                &layout.geometry,
                self.index,
                state,
            )));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<'_, R::Time>) {
        self.published = self.pending.remove(0).1;
        self.schedule(cx);
    }

    fn delta_bag(&mut self, bag: impl Bag<CellModelIn<R>>, cx: &mut Context<'_, R::Time>) {
        let mut inputs: Vec<R::Input> = Vec::new();
        self.heard
            .iter_mut()
            .for_each(|(_, is_new)| *is_new = false);
        for message in bag {
            match message {
                CellModelIn::Heard((sender, state)) => {
                    // A cell is told its own state, also where it is not its own neighbour.
                    if let Some(place) = self
                        .links
                        .iter()
                        .position(|link| link.from(self.index) == sender)
                    {
                        self.heard[place] = (state, true);
                    }
                }
                CellModelIn::Put((address, input)) => {
                    if self.index == 0
                        && let Err(error) = self.topology.layout.receivers(&address)
                    {
                        return cx.fail(error);
                    }
                    inputs.push(input);
                }
            }
        }
        let has_woken: bool = !inputs.is_empty() || self.heard.iter().any(|&(_, is_new)| is_new);
        if has_woken && let Err(reason) = self.compute(&inputs, cx) {
            return cx.fail(format_args!(
                "the cell {}: {reason}",
                self.topology.layout.geometry.name(self.index)
            ));
        }
        self.schedule(cx);
    }
}
