//! Draws the sizes, graphs and habits of a model.

use crate::behaviour::{Behaviour, Habits, Misdeed, Rhythm};
use crate::dice::Dice;
use std::any::TypeId;

/// A model that can be drawn at random.
pub(crate) trait Drawn: 'static {
    fn draw(recipe: &mut Recipe) -> Self;
}

/// What a case builds into its model so that the run may fault.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flaw {
    Model(Misdeed),
    Index,
    SelfCoupling,
    Select,
    Limit,
}

impl Flaw {
    /// Those that any model can have.
    pub(crate) const COMMON: &[Self] = &[
        Self::Model(Misdeed::NegativeDelay),
        Self::Model(Misdeed::NanDelay),
        Self::Model(Misdeed::ZeroDelayForever),
        Self::Model(Misdeed::Fail),
        Self::Index,
        Self::SelfCoupling,
        Self::Select,
    ];
}

/// What all parts of one case's model have in common.
#[derive(Clone)]
pub(crate) struct Recipe {
    pub(crate) dice: Dice,
    pub(crate) parallel: bool,
    /// The size of the main collection.
    pub(crate) size: usize,
    pub(crate) flaw: Option<Flaw>,
    pub(crate) grain: f64,
    /// Each atomic model takes one of these.
    pub(crate) rhythms: &'static [Rhythm],
    /// The type of each model drawn so far, once.
    pub(crate) types: Vec<TypeId>,
    pub(crate) outputs: &'static [u64],
    keeps: &'static [u64],
    names_times: &'static [u64],
}

impl Recipe {
    pub(crate) fn new(
        mut dice: Dice,
        parallel: bool,
        ticks: bool,
        size: usize,
        flaw: Option<Flaw>,
    ) -> Self {
        use Rhythm::*;
        let rhythms = dice.pick::<&[_]>(&[
            &[Ties],
            &[Ties],
            &[Lockstep],
            &[Scattered],
            &[Phases],
            &[Phases],
            &[Phases, Phases, Watchdog],
            &[Lockstep, Watchdog, Watchdog, Watchdog],
            &[Scattered, Watchdog],
            &[Reactive],
            &[Ties, Reactive, Reactive, Reactive],
            &[Ties, Lockstep, Scattered, Phases, Watchdog, Reactive],
        ]);
        let outputs = dice.pick::<&[_]>(&[
            &[1],
            &[1],
            &[0, 1],
            &[0, 0, 0, 0, 0, 0, 0, 1],
            &[0, 1, 2, 3],
            &[0, 0, 0, 1, 1, 1, 1, 2, 2, 19],
        ]);
        let keeps = dice.pick::<&[_]>(&[&[0], &[0], &[2], &[4], &[0, 1, 4]]);
        let names_times = dice
            .fork()
            .pick::<&[_]>(&[&[0], &[0], &[1], &[2], &[4], &[0, 1, 4]]);
        // Multiples of a tenth round, so that sums which look equal are not always ties.
        let grain = if !ticks && dice.one_in(3) { 0.1 } else { 0.25 };
        Self {
            dice,
            parallel,
            size,
            flaw,
            grain,
            rhythms,
            types: Vec::new(),
            outputs,
            keeps,
            names_times,
        }
    }

    /// The recipe for a member or an element that may have collections itself. It is small, and
    /// flawed only at times, so that a run gets under way.
    pub(crate) fn inner(&mut self) -> Self {
        Self {
            dice: Dice::new(self.dice.word()),
            size: self.dice.pick(&[0, 1, 1, 2, 2, 3, 3, 4, 4, 17]),
            flaw: self.flaw.filter(|_| self.dice.one_in(2)),
            types: Vec::new(),
            ..*self
        }
    }

    pub(crate) fn draw<M: Drawn>(&mut self) -> M {
        if !self.types.contains(&TypeId::of::<M>()) {
            self.types.push(TypeId::of::<M>());
        }
        M::draw(self)
    }

    pub(crate) fn several<M: Drawn>(&mut self, count: usize) -> Vec<M> {
        (0..count).map(|_| self.draw()).collect()
    }

    pub(crate) fn maybe<M: Drawn>(&mut self) -> Option<M> {
        (!self.dice.one_in(3)).then(|| self.draw())
    }

    pub(crate) fn flag(&mut self) -> bool {
        self.dice.one_in(2)
    }

    /// Whether a coupling may lead back to its sender.
    pub(crate) fn loops(&mut self) -> bool {
        (self.parallel || self.flaw == Some(Flaw::SelfCoupling)) && self.flag()
    }

    /// What an index into a collection of `len` is taken modulo.
    pub(crate) fn modulus(&self, len: usize) -> usize {
        if self.flaw == Some(Flaw::Index) {
            len + 1 + len / 8
        } else {
            len
        }
    }

    /// For each of `senders`, a list of indices below `len`, in any order and with repeats. With
    /// `same`, senders and receivers are one collection.
    pub(crate) fn graph(&mut self, senders: usize, len: usize, same: bool) -> Vec<Vec<usize>> {
        let (loops, modulus) = (!same || self.loops(), self.modulus(len));
        let most = if modulus == 0 {
            0
        } else {
            self.dice.pick(&[0, 1, 2, 4])
        };
        let list = |sender| {
            let list = (0..self.dice.below(most + 1)).map(|_| self.dice.below(modulus));
            list.filter(|&receiver| loops || receiver != sender)
                .collect()
        };
        (0..senders).map(list).collect()
    }

    pub(super) fn behaviour(&mut self) -> Behaviour {
        let misdeed = match self.flaw {
            Some(Flaw::Model(misdeed)) if self.dice.one_in(2 + self.size / 3) => {
                Some((misdeed, self.dice.below(12) as u64))
            }
            _ => None,
        };
        let habits = Habits {
            grain: self.grain,
            rhythm: self.dice.pick(self.rhythms),
            // The naive simulator scans all models at each distinct time.
            stride: 1 + self.size as u64 / 1024,
            outputs: self.outputs,
            keeps: self.dice.pick(self.keeps),
            names_times: self.dice.fork().pick(self.names_times),
            misdeed,
        };
        Behaviour::new(habits, self.dice.word())
    }
}
