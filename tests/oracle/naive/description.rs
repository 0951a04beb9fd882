//! A model as the naive simulator takes it.

use crate::behaviour::{Behaviour, Style};
use std::collections::BTreeSet;
use std::rc::Rc;

pub(crate) enum Description {
    /// The style, the names of the two output ports, and the state.
    Atomic(Style, [&'static str; 2], Behaviour),
    Coupled(Vec<(&'static str, Description)>, Vec<Coupling>, Select),
    Collection(Vec<Description>),
    /// The first members, the limit, and the member that a value on `add` stands for. Couplings and
    /// SELECT name the executive of `cells` as `cells itself`.
    Population(Vec<Description>, usize, Spawn),
    /// The names of the components at the two ends, and the first links.
    Table([&'static str; 2], BTreeSet<[usize; 2]>),
    Absent,
}

pub(super) type Spawn = Rc<dyn Fn(u64) -> Description>;

/// The value for a payload of two numbers. A leaver is its node and its summary.
pub(crate) fn pair(first: usize, second: usize) -> u64 {
    ((first as u64) << 32) | second as u64
}

pub(crate) fn unpair(value: u64) -> [usize; 2] {
    [(value >> 32) as usize, value as u32 as usize]
}

type Chooser = Box<dyn for<'a> Fn(&[&'a str]) -> &'a str>;

pub(crate) enum Select {
    /// These go first, and the others follow in declaration order.
    List(&'static [&'static str]),
    /// Picks one of the names of the tied components, which come in declaration order.
    Function(Chooser),
}

/// A function of the sender's indices and the message's value.
type Clause<R> = Box<dyn Fn(&[usize], u64) -> R>;

pub(crate) struct Coupling {
    /// A component's name or `self`, and a port.
    pub(super) from: (&'static str, &'static str),
    pub(super) to: (&'static str, &'static str),
    pub(super) condition: Clause<bool>,
    pub(super) filter: Box<dyn Fn(u64) -> bool>,
    pub(super) map: Clause<u64>,
    /// The receivers at each depth of a collection. Depths beyond these mean every element.
    pub(super) indices: Vec<Clause<Vec<usize>>>,
    /// A table, and the side of its links that the indices name. The receivers are on the other.
    pub(super) over: Option<(&'static str, usize)>,
    /// Whether the receiver's index is added to the value.
    pub(super) adds_receiver: bool,
}

/// A coupling between two ports, each written `component.port`.
pub(crate) fn link(from: &'static str, to: &'static str) -> Coupling {
    Coupling {
        from: from.split_once('.').unwrap(),
        to: to.split_once('.').unwrap(),
        condition: Box::new(|_, _| true),
        filter: Box::new(|_| true),
        map: Box::new(|_, value| value),
        indices: Vec::new(),
        over: None,
        adds_receiver: false,
    }
}

impl Coupling {
    pub(crate) fn only_if(self, holds: bool) -> Self {
        self.only_from(move |_| holds)
    }

    pub(crate) fn only_from(self, sender: impl Fn(&[usize]) -> bool + 'static) -> Self {
        Self {
            condition: Box::new(move |indices, _| sender(indices)),
            ..self
        }
    }

    pub(crate) fn filter(self, filter: impl Fn(u64) -> bool + 'static) -> Self {
        Self {
            filter: Box::new(filter),
            ..self
        }
    }

    pub(crate) fn targets_in(mut self, table: &'static str) -> Self {
        self.over = Some((table, 0));
        self
    }

    pub(crate) fn sources_in(mut self, table: &'static str) -> Self {
        self.over = Some((table, 1));
        self
    }

    pub(crate) fn plus_receiver(mut self) -> Self {
        self.adds_receiver = true;
        self
    }

    pub(crate) fn map(self, map: impl Fn(&[usize], u64) -> u64 + 'static) -> Self {
        Self {
            map: Box::new(map),
            ..self
        }
    }

    pub(crate) fn at(self, index: impl Fn(&[usize], u64) -> usize + 'static) -> Self {
        self.at_each(move |indices, value| vec![index(indices, value)])
    }

    pub(crate) fn at_each(mut self, list: impl Fn(&[usize], u64) -> Vec<usize> + 'static) -> Self {
        self.indices.push(Box::new(list));
        self
    }
}
