//! How the members of a population are drawn, and how often they come and go.

use super::{Described, Drawn, Flaw, Recipe};
use crate::dice::{Dice, digest_of, mix};
use crate::naive::Description;
use devs_core::population::{DEFAULT_LIMIT, Leaver, Links, Population};
use std::rc::Rc;

/// Draws a member from a message's value, alike for the engines and the naive simulator.
#[derive(Clone)]
pub(crate) struct Brood {
    recipe: Recipe,
    limit: usize,
}

impl Brood {
    pub(super) fn new(r: &mut Recipe) -> Self {
        let limit = match r.flaw {
            Some(Flaw::Limit) => (r.size + r.dice.pick(&[0, 1, 2, 4, 9])).saturating_sub(1),
            _ => DEFAULT_LIMIT,
        };
        Self {
            recipe: r.inner(),
            limit,
        }
    }

    pub(super) fn spawn<M: Drawn>(&self, seed: u64) -> M {
        let mut recipe = self.recipe.clone();
        recipe.dice = Dice::new(mix(recipe.dice.word(), seed));
        M::draw(&mut recipe.inner())
    }

    pub(super) fn population<M: Drawn>(&self, r: &mut Recipe, count: usize) -> Population<M> {
        let members = (0..count).map(|_| self.spawn(r.dice.word()));
        members.collect::<Population<M>>().limit(self.limit)
    }
}

/// What the members of one population ask for.
#[derive(Clone, Copy)]
pub(crate) struct Odds {
    births: u64,
    deaths: u64,
    /// Whether a member may name itself.
    pub(super) loops: bool,
    /// Whether it sometimes names a number that may not have been given.
    strays: bool,
}

impl Odds {
    pub(super) fn new(r: &mut Recipe) -> Self {
        Self {
            births: r.dice.pick(&[2, 3, 3, 8, 50]),
            deaths: r.dice.pick(&[2, 3, 4, 8, 50]),
            loops: r.loops(),
            strays: r.flaw == Some(Flaw::Index),
        }
    }

    pub(super) fn is_birth(self, value: u64) -> bool {
        (value >> 4).is_multiple_of(self.births)
    }

    pub(super) fn is_death(self, value: u64) -> bool {
        (value >> 8).is_multiple_of(self.deaths)
    }

    /// A number a little below `number`, which is not 0.
    pub(super) fn near(self, number: usize, value: u64) -> usize {
        let strays = self.strays && (value >> 12).is_multiple_of(5);
        let above = number + if strays { 9 } else { self.loops.into() };
        above.saturating_sub(1 + (value >> 16) as usize % 4)
    }

    /// The member that the one with this `number` removes: itself, or one near it.
    pub(super) fn victim(self, number: usize, value: u64) -> usize {
        match (value >> 20) % 3 {
            0 => self.near(number, value),
            _ => number,
        }
    }
}

/// What a coupling reads of a member that has left.
pub(super) fn summary<M: Described>(leaver: &Leaver<M>) -> u64 {
    let mut digests = Vec::new();
    leaver.digests(&mut digests);
    crate::dice::summary(leaver.number(), digests.first().copied())
}

/// As [`Described`], for the components that do not hold all that describes them.
pub(super) trait DescribedWith<Rest> {
    fn describe(&self, rest: Rest) -> Description;
    fn digests(&self, digests: &mut Vec<u64>);
}

impl<M: Described + Drawn> DescribedWith<&Brood> for Population<M> {
    fn describe(&self, brood: &Brood) -> Description {
        let first = self.iter().map(|(_, member)| member.describe()).collect();
        let (limit, brood) = (brood.limit, brood.clone());
        let spawn = move |seed| brood.spawn::<M>(seed).describe();
        Description::Population(first, limit, Rc::new(spawn))
    }

    fn digests(&self, digests: &mut Vec<u64>) {
        assert_eq!(self.len(), self.numbers().count(), "a population's size");
        let counts = [self.created(), self.dropped() as usize];
        digests.push(digest_of(self.numbers().chain(counts)));
        self.iter().for_each(|(_, member)| member.digests(digests));
    }
}

impl<T> DescribedWith<[&'static str; 2]> for Links<T> {
    fn describe(&self, ends: [&'static str; 2]) -> Description {
        Description::Table(ends, self.iter().map(Into::into).collect())
    }

    fn digests(&self, digests: &mut Vec<u64>) {
        digests.push(digest_of(self.iter().flat_map(<[usize; 2]>::from)));
    }
}

/// A table with the links of a graph from [`Recipe::graph`], but for those to `len` and above.
pub(super) fn table<T>(graph: Vec<Vec<usize>>, len: usize) -> Links<T> {
    let links = (0..).zip(graph);
    links
        .flat_map(|(source, targets)| targets.into_iter().map(move |target| (source, target)))
        .filter(|link| link.1 < len)
        .collect()
}
