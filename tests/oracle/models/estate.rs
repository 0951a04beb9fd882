//! Populations inside other things: members, elements, an option and a wide model.

use super::brood::{Brood, DescribedWith, Odds, summary, table};
use super::collections::Ring;
use super::nested::Duo;
use super::populations::{Border, Colony};
use super::prelude::*;
use crate::naive::{pair, unpair};
use devs_core::population::Population;

/// A colony of atomic models.
pub(crate) type Hive<T> = Colony<T, Plain<T>, Curious<T>>;

coupled! {
    /// A table of links without a population.
    #[derive(Clone)]
    pub(crate) struct Mesh<T: Clock> {
        ports { CommonPorts }
        time { T }
        params { odds: Odds }
        components { cells: Vec<Seldom<T>> }
        links { wires: cells -> cells }
        couplings {
            self.put -> cells[in self.wires.sources(0)].put;
            cells[i].out -> wires.relink if i > 0 map |value| (i, self.odds.near(i, value));
            cells[i].out -> cells[in self.wires.targets(i)].put;
            cells[0].out -> self.out;
        }
    }

    /// A member that may hold collections, links or populations.
    #[derive(Clone)]
    #[allow(clippy::large_enum_variant)]
    pub(crate) enum Household<T: Clock> {
        Single(ConfluentBagger<T>),
        Mesh(Mesh<T>),
        Couples(Ring<T, Duo<T>>),
        Border(Border<T, Seldom<T>>),
    }

    /// A wide model. Only some of its populations' own outputs are coupled.
    #[derive(Clone)]
    pub(crate) struct Estate<T: Clock> {
        ports { CommonPorts }
        time { T }
        params { brood: Brood, odds: Odds, modulus: usize }
        components {
            a: Plain<T>, b: Relay<T>, guests: Population<Bagger<T>>, c: Confluent<T>, hives: Vec<Hive<T>>,
            d: Plain<T>, annex: Option<Hive<T>>, e: Source<T>, staff: Population<Duo<T>>, f: Relay<T>,
            g: Plain<T>, h: Sink<T>, k: Plain<T>,
        }
        links { hosts: guests -> staff }
        couplings {
            self.put -> b.put;
            self.ping -> hives[..].ping, staff[..].ping;
            a.out -> guests.add map |value| self.brood.spawn(value);
            b.out -> guests.add_for map |value| (value as usize, self.brood.spawn(value));
            guests.added_for -> hosts.link if self.modulus > 0 map |(tag, number)| (number, tag % self.modulus);
            guests[i].out -> staff[in self.hosts.targets(i)].put;
            guests[i].out -> guests.remove filter |&value| self.odds.is_death(value) map |value| self.odds.victim(i, value);
            guests[..].pong -> c.ping;
            c.out -> hives[|&value| value as usize % self.hives.len()].put;
            hives[..].out -> d.put;
            d.out -> annex.put;
            annex.out -> f.put;
            e.out -> staff.add map |value| self.brood.spawn(value);
            staff[i].out -> guests[in self.hosts.sources(i)].put;
            staff[i].out -> staff.remove filter |&value| self.odds.is_death(value) map |value| self.odds.victim(i, value);
            staff.left -> g.put map |leaver| summary(&leaver);
            f.out -> self.out;
            g.out -> h.put, b.put;
            k.out -> a.put;
        }
        select { f, staff, annex, a }
    }
}

impl<T: Clock> Drawn for Mesh<T> {
    fn draw(r: &mut Recipe) -> Self {
        let len = r.size.max(1);
        Self {
            odds: Odds::new(r),
            cells: r.several(len),
            wires: table(r.graph(len, len, true), len),
        }
    }
}

described!([T: Clock] Mesh<T> { cells, wires(["cells", "cells"]) } |this| {
    let odds = this.odds;
    let couplings = vec![
        link("self.put", "cells.put").at(|_, _| 0).sources_in("wires"),
        link("cells.out", "wires.relink")
            .only_from(|i| i[0] > 0)
            .map(move |i, value| pair(i[0], odds.near(i[0], value))),
        link("cells.out", "cells.put").at(|i, _| i[0]).targets_in("wires"),
        link("cells.out", "self.out").only_from(|i| i[0] == 0),
    ];
    (couplings, Select::List(&[]))
});

impl<T: Clock> Drawn for Household<T> {
    fn draw(r: &mut Recipe) -> Self {
        match r.dice.below(4) {
            0 => Self::Single(r.draw()),
            1 => Self::Mesh(r.draw()),
            2 => Self::Couples(r.draw()),
            _ => Self::Border(r.draw()),
        }
    }
}

impl<T: Clock> Household<T> {
    fn held(&self) -> &dyn Described {
        match self {
            Self::Single(model) => model,
            Self::Mesh(model) => model,
            Self::Couples(model) => model,
            Self::Border(model) => model,
        }
    }
}

impl<T: Clock> Described for Household<T> {
    fn describe(&self) -> Description {
        self.held().describe()
    }
    fn digests(&self, digests: &mut Vec<u64>) {
        self.held().digests(digests);
    }
}

impl<T: Clock> Drawn for Estate<T> {
    fn draw(r: &mut Recipe) -> Self {
        let (brood, size) = (Brood::new(r), r.size);
        Self {
            odds: Odds::new(r),
            modulus: r.modulus(size / 2),
            a: r.draw(),
            b: r.draw(),
            guests: brood.population(r, size),
            c: r.draw(),
            hives: (0..=size / 2).map(|_| r.inner().draw()).collect(),
            d: r.draw(),
            annex: r.inner().maybe(),
            e: r.draw(),
            staff: brood.population(r, size / 2),
            f: r.draw(),
            g: r.draw(),
            h: r.draw(),
            k: r.draw(),
            hosts: table(r.graph(size, size / 2, false), size / 2),
            brood,
        }
    }
}

described!([T: Clock] Estate<T> {
    a, b, guests(&this.brood), c, hives, d, annex, e, staff(&this.brood), f, g, h, k, hosts(["guests", "staff"])
} |this| {
    let (&Self { odds, modulus, .. }, hives) = (this, this.hives.len());
    let victim = move |i: &[usize], value| odds.victim(i[0], value) as u64;
    let couplings = vec![
        link("self.put", "b.put"),
        link("self.ping", "hives.ping"),
        link("self.ping", "staff.ping"),
        link("a.out", "guests itself.add"),
        link("b.out", "guests itself.add_for").map(|_, value| pair(value as usize, value as usize)),
        link("guests itself.added_for", "hosts.link").only_if(modulus > 0).map(move |_, value| {
            let [tag, number] = unpair(value);
            pair(number, tag % modulus)
        }),
        link("guests.out", "staff.put").at(|i, _| i[0]).targets_in("hosts"),
        link("guests.out", "guests itself.remove").filter(move |value| odds.is_death(value)).map(victim),
        link("guests.pong", "c.ping"),
        link("c.out", "hives.put").at(move |_, value| value as usize % hives),
        link("hives.out", "d.put"),
        link("d.out", "annex.put"),
        link("annex.out", "f.put"),
        link("e.out", "staff itself.add"),
        link("staff.out", "guests.put").at(|i, _| i[0]).sources_in("hosts"),
        link("staff.out", "staff itself.remove").filter(move |value| odds.is_death(value)).map(victim),
        link("staff itself.left", "g.put").map(|_, leaver| unpair(leaver)[1] as u64),
        link("f.out", "self.out"),
        link("g.out", "h.put"),
        link("g.out", "b.put"),
        link("k.out", "a.put"),
    ];
    (couplings, Select::List(&["f", "staff itself", "staff", "annex", "a"]))
});
