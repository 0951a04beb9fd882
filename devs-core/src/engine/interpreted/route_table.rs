//! The routes in the form that the router follows: moves that each name the next, so that a
//! message under way is just its value and the number of a move.

use super::routes::{Hop, Routes};
use crate::kernel::description::structure::{CloneFn, Structure};
use crate::kernel::model::Direction;
use alloc::{vec, vec::Vec};

/// What a [`Move`] does. Most are those of [`Hop`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Deliver,
    /// Delivers a copy, and goes on with the following move.
    Spread,
    /// The same for a message without a value.
    Signal,
    PassInput,
    PassOutput,
    Translate,
    Evaluate,
    Exit,
    /// The end of a route without hops.
    Discard,
    /// Its value is the fault of a coupling, raised once the receivers before it are served.
    Miss,
}

/// What a move gets of the value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Share {
    /// It is the last of its route, and takes whatever is left.
    Rest,
    /// It is the last that uses the value, but others follow.
    Original,
    Copy,
    /// `()`, since it does not use the value or there is none.
    Nothing,
}

#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) action: Action,
    pub(super) share: Share,
    /// The model whose port it reaches; for a coupling, its sender.
    pub(super) node: u32,
    /// The port; for a coupling, its number among the [`Routes::links`].
    pub(super) port: u32,
    /// The first move of the route that it leads to.
    pub(super) onward: u32,
    pub(super) clone: Option<CloneFn>,
}

impl Move {
    fn new(action: Action, node: usize, port: usize, onward: usize) -> Self {
        let narrow = |number| {
            u32::try_from(number).expect("a model has fewer than 2^32 ports and couplings")
        };
        Self {
            action,
            share: Share::Rest,
            node: narrow(node),
            port: narrow(port),
            onward: narrow(onward),
            clone: None,
        }
    }

    fn taking(self, share: Share, clone: Option<CloneFn>) -> Self {
        let action = match (self.action, share) {
            (Action::Deliver, Share::Copy) => Action::Spread,
            (Action::Deliver, Share::Nothing) => Action::Signal,
            (action, _) => action,
        };
        Self {
            action,
            share,
            clone,
            ..self
        }
    }
}

pub(super) struct RouteTable {
    /// The move to each port, by the number of the port's route; then [`RouteTable::miss`], one that
    /// discards, and the moves of all routes.
    pub(super) moves: Vec<Move>,
    /// The number of the move that raises a fault.
    pub(super) miss: usize,
}

impl RouteTable {
    pub(super) fn new(routes: &Routes, structure: &Structure, simulated: &[bool]) -> Self {
        let (miss, discard) = (routes.ports.count, routes.ports.count + 1);
        let mut starts = vec![discard; routes.len()];
        let mut end = discard + 1;
        for (route, start) in starts.iter_mut().enumerate() {
            if let len @ 1.. = routes.route(route).0.len() {
                (*start, end) = (end, end + len);
            }
        }
        let of = |hop| match hop {
            Hop::Deliver { node, port } => Move::new(Action::Deliver, node, port, discard),
            Hop::Pass { node, side, port } => Move::new(
                match side {
                    Direction::Input => Action::PassInput,
                    Direction::Output => Action::PassOutput,
                },
                node,
                port,
                starts[routes.ports.index(node, side, port)],
            ),
            Hop::Translate {
                link,
                sender,
                onward,
            } => Move::new(Action::Translate, sender, link, starts[onward]),
            Hop::Evaluate { link, sender } => Move::new(Action::Evaluate, sender, link, discard),
            Hop::Exit { port } => Move::new(Action::Exit, Structure::ROOT, port, discard),
        };
        let (mut moves, mut valueless) = (Vec::with_capacity(end), Vec::new());
        for node in structure.nodes() {
            for side in [Direction::Input, Direction::Output] {
                for (port, declared) in structure.interface(node).ports(side).iter().enumerate() {
                    moves.push(of(Hop::to(node, side, port, simulated)));
                    valueless.push(declared.carries.is::<()>());
                }
            }
        }
        moves
            .extend([Action::Miss, Action::Discard].map(|action| Move::new(action, 0, 0, discard)));
        for route in 0..routes.len() {
            let (hops, clone) = routes.route(route);
            let uses_value = |hop| valueless.get(route) != Some(&true) && routes.uses_value(hop);
            let keeper = hops.iter().rposition(|&hop| uses_value(hop));
            moves.extend(hops.iter().enumerate().map(|(at, &hop)| {
                let share = match at {
                    _ if at + 1 == hops.len() => Share::Rest,
                    _ if Some(at) == keeper => Share::Original,
                    _ if uses_value(hop) => Share::Copy,
                    _ => Share::Nothing,
                };
                of(hop).taking(share, clone)
            }));
        }
        Self { moves, miss }
    }
}
