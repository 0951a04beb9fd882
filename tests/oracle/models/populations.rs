//! Coupled models whose members join, leave and move, with every kind of request.

use super::brood::{Brood, DescribedWith, Odds, summary, table};
use super::prelude::*;
use crate::naive::{pair, unpair};
use crate::tide::is_birth;
use devs_core::population::Population;

coupled! {
    /// One population, whose own outputs nobody hears.
    #[derive(Clone)]
    pub(crate) struct Colony<
        T: Clock,
        H: Component<Ports = CommonPorts, Time = T>,
        C: Component<Ports = CommonPorts, Time = T> + Drawn + Clone,
    > {
        ports { CommonPorts }
        time { T }
        params { brood: Brood, odds: Odds, modulus: usize, calls_all: bool }
        components { hub: H, cells: Population<C>, tide: Source<T> }
        couplings {
            self.put -> cells.add map |value| self.brood.spawn(value);
            self.put -> hub.put;
            self.ping -> cells[..].ping;
            tide.out -> cells.add filter |&value| is_birth(value) map |value| self.brood.spawn(value);
            tide.out -> cells.remove filter |&value| !is_birth(value) map |value| value as usize / 2;
            hub.out -> cells[|&value| value as usize % self.modulus].put if self.modulus > 0;
            hub.pong -> cells[number in ..].put if self.calls_all map |_| number as u64;
            cells[i].out -> cells.remove filter |&value| self.odds.is_death(value) map |value| self.odds.victim(i, value);
            cells[i].out -> cells[in |&value| [self.odds.near(i, value), i / 2]].put if i > 0;
            cells[..].out -> cells.add filter |&value| self.odds.is_birth(value) map |value| self.brood.spawn(value);
            cells[i].out -> self.out if i % 2 == 0;
            cells[i].pong -> hub.put map |_| i as u64;
            cells[3].pong -> self.pong;
        }
    }

    /// Two populations that hand members to each other, with tables of links, under a SELECT function.
    #[derive(Clone)]
    pub(crate) struct Border<T: Clock, C: Component<Ports = CommonPorts, Time = T> + Described + Drawn + Clone> {
        ports { CommonPorts }
        time { T }
        params { brood: Brood, odds: Odds, modulus: usize, turn: usize }
        components { tide: Source<T>, west: Population<C>, masts: Vec<Plain<T>>, east: Population<C> }
        links { serving: west -> masts, friends: east -> east }
        couplings {
            self.put -> west.add_for map |value| (value as usize % 7, self.brood.spawn(value));
            self.ping -> east[..].ping;
            tide.out -> west.add filter |&value| is_birth(value) map |value| self.brood.spawn(value);
            tide.out -> west.remove filter |&value| !is_birth(value) map |value| value as usize / 2;
            west[i].out -> serving.link filter |value| value % 4 == 0 map |value| (i, value as usize / 4 % self.modulus);
            west[i].out -> serving.unlink filter |value| value % 4 == 1 map |value| (i, value as usize / 4 % self.modulus);
            west[i].out -> west.remove filter |&value| self.odds.is_death(value) map |value| self.odds.victim(i, value);
            west[i].out -> masts[in self.serving.targets(i)].put;
            west[i].pong -> serving.unlink_source if i % 3 == 0 map |_| i;
            masts[m].out -> west[number in self.serving.sources(m)].put map |value| value + number as u64;
            masts[m].out -> west.add_for filter |&value| self.odds.is_birth(value) map |value| (m, self.brood.spawn(value));
            masts[m].pong -> serving.unlink_target if m == 1 map |_| m;
            west.added -> west[|&number| number].ping filter |number| number % 3 == 0 map |_| ();
            west.added_for -> serving.relink map |(tag, number)| (number, tag % self.masts.len());
            west.left -> east.admit filter |leaver| summary(leaver) % 4 != 0;
            west.left -> self.out map |leaver| summary(&leaver);
            east.left -> west.admit filter |leaver| summary(leaver) % 2 == 0;
            east.left -> east.admit if self.odds.loops filter |leaver| summary(leaver) % 3 == 0;
            east.added -> friends.link filter |&number| number > 0 map |number| (number - 1, number);
            east[i].out -> friends.relink if i > 0 filter |value| value % 4 == 0 map |value| (i, self.odds.near(i, value));
            east[i].out -> friends.link if i > 0 filter |value| value % 4 == 1 map |value| (self.odds.near(i, value), i);
            east[i].out -> east[in self.friends.targets(i)].put;
            east[i].out -> east.remove filter |&value| self.odds.is_death(value) map |value| self.odds.victim(i, value);
            east[i].pong -> east[in self.friends.sources(i)].ping;
            east[..].pong -> self.pong;
        }
        select { |tied| tied[self.turn % tied.len()] }
    }
}

impl<T: Clock, H: Member<T>, C: Member<T>> Drawn for Colony<T, H, C> {
    fn draw(r: &mut Recipe) -> Self {
        let (brood, first) = (Brood::new(r), r.dice.pick(&[r.size, r.size, 0]));
        Self {
            odds: Odds::new(r),
            modulus: r.modulus(first),
            calls_all: r.dice.one_in(4),
            hub: r.draw(),
            cells: brood.population(r, first),
            tide: Source::tide(r, first),
            brood,
        }
    }
}

described!([T: Clock, H: Member<T>, C: Member<T>] Colony<T, H, C> { hub, cells(&this.brood), tide } |this| {
    let &Self { odds, modulus, .. } = this;
    let couplings = vec![
        link("self.put", "cells itself.add"),
        link("self.put", "hub.put"),
        link("self.ping", "cells.ping"),
        link("tide.out", "cells itself.add").filter(is_birth),
        link("tide.out", "cells itself.remove").filter(|value| !is_birth(value)).map(|_, value| value / 2),
        link("hub.out", "cells.put").only_if(modulus > 0).at(move |_, value| value as usize % modulus),
        link("hub.pong", "cells.put").only_if(this.calls_all).plus_receiver(),
        link("cells.out", "cells itself.remove")
            .filter(move |value| odds.is_death(value))
            .map(move |i, value| odds.victim(i[0], value) as u64),
        link("cells.out", "cells.put")
            .only_from(|i| i[0] > 0)
            .at_each(move |i, value| vec![odds.near(i[0], value), i[0] / 2]),
        link("cells.out", "cells itself.add").filter(move |value| odds.is_birth(value)),
        link("cells.out", "self.out").only_from(|i| i[0] % 2 == 0),
        link("cells.pong", "hub.put").map(|i, _| i[0] as u64),
        link("cells.pong", "self.pong").only_from(|i| i[0] == 3),
    ];
    (couplings, Select::List(&[]))
});

impl<T: Clock, C: Member<T>> Drawn for Border<T, C> {
    fn draw(r: &mut Recipe) -> Self {
        let (brood, west) = (Brood::new(r), r.size);
        let (east, masts) = (r.dice.pick(&[0, west / 2]), 1 + r.dice.below(3) + west / 8);
        Self {
            odds: Odds::new(r),
            modulus: r.modulus(masts),
            turn: r.dice.below(6),
            tide: Source::tide(r, west),
            west: brood.population(r, west),
            masts: r.several(masts),
            east: brood.population(r, east),
            serving: table(r.graph(west, masts, false), masts),
            friends: table(r.graph(east, east, true), east),
            brood,
        }
    }
}

described!([T: Clock, C: Member<T>] Border<T, C> {
    tide, west(&this.brood), masts, east(&this.brood), serving(["west", "masts"]), friends(["east", "east"])
} |this| {
    let (&Self { odds, modulus, turn, .. }, masts) = (this, this.masts.len());
    let mast = move |i: &[usize], value| pair(i[0], value as usize / 4 % modulus);
    let victim = move |i: &[usize], value| odds.victim(i[0], value) as u64;
    let summary = |leaver| unpair(leaver)[1] as u64;
    let couplings = vec![
        link("self.put", "west itself.add_for").map(|_, value| pair(value as usize % 7, value as usize)),
        link("self.ping", "east.ping"),
        link("tide.out", "west itself.add").filter(is_birth),
        link("tide.out", "west itself.remove").filter(|value| !is_birth(value)).map(|_, value| value / 2),
        link("west.out", "serving.link").filter(|value| value % 4 == 0).map(mast),
        link("west.out", "serving.unlink").filter(|value| value % 4 == 1).map(mast),
        link("west.out", "west itself.remove").filter(move |value| odds.is_death(value)).map(victim),
        link("west.out", "masts.put").at(|i, _| i[0]).targets_in("serving"),
        link("west.pong", "serving.unlink_source").only_from(|i| i[0] % 3 == 0).map(|i, _| i[0] as u64),
        link("masts.out", "west.put").at(|m, _| m[0]).sources_in("serving").plus_receiver(),
        link("masts.out", "west itself.add_for")
            .filter(move |value| odds.is_birth(value))
            .map(|m, value| pair(m[0], value as usize)),
        link("masts.pong", "serving.unlink_target").only_from(|m| m[0] == 1).map(|_, _| 1),
        link("west itself.added", "west.ping")
            .filter(|number| number % 3 == 0)
            .at(|_, number| number as usize)
            .map(|_, _| 0),
        link("west itself.added_for", "serving.relink").map(move |_, value| {
            let [tag, number] = unpair(value);
            pair(number, tag % masts)
        }),
        link("west itself.left", "east itself.admit").filter(move |leaver| summary(leaver) % 4 != 0),
        link("west itself.left", "self.out").map(move |_, leaver| summary(leaver)),
        link("east itself.left", "west itself.admit").filter(move |leaver| summary(leaver) % 2 == 0),
        link("east itself.left", "east itself.admit")
            .only_if(odds.loops)
            .filter(move |leaver| summary(leaver) % 3 == 0),
        link("east itself.added", "friends.link")
            .filter(|number| number > 0)
            .map(|_, number| pair(number as usize - 1, number as usize)),
        link("east.out", "friends.relink")
            .only_from(|i| i[0] > 0)
            .filter(|value| value % 4 == 0)
            .map(move |i, value| pair(i[0], odds.near(i[0], value))),
        link("east.out", "friends.link")
            .only_from(|i| i[0] > 0)
            .filter(|value| value % 4 == 1)
            .map(move |i, value| pair(odds.near(i[0], value), i[0])),
        link("east.out", "east.put").at(|i, _| i[0]).targets_in("friends"),
        link("east.out", "east itself.remove").filter(move |value| odds.is_death(value)).map(victim),
        link("east.pong", "east.ping").at(|i, _| i[0]).sources_in("friends"),
        link("east.pong", "self.pong"),
    ];
    (couplings, Select::Function(Box::new(move |tied| tied[turn % tied.len()])))
});
