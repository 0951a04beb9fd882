//! A model as the naive simulator takes it.

use crate::behaviour::{Behaviour, Style};

pub(crate) enum Description {
    /// The style, the names of the two output ports, and the state.
    Atomic(Style, [&'static str; 2], Behaviour),
    Coupled(Vec<(&'static str, Description)>, Vec<Coupling>, Select),
    Collection(Vec<Description>),
    Absent,
}

type Chooser = Box<dyn Fn(&[&'static str]) -> &'static str>;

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
    pub(super) filter: fn(u64) -> bool,
    pub(super) map: Clause<u64>,
    /// The receivers at each depth of a collection. Depths beyond these mean every element.
    pub(super) indices: Vec<Clause<Vec<usize>>>,
}

/// A coupling between two ports, each written `component.port`.
pub(crate) fn link(from: &'static str, to: &'static str) -> Coupling {
    Coupling {
        from: from.split_once('.').unwrap(),
        to: to.split_once('.').unwrap(),
        condition: Box::new(|_, _| true),
        filter: |_| true,
        map: Box::new(|_, value| value),
        indices: Vec::new(),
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

    pub(crate) fn filter(self, filter: fn(u64) -> bool) -> Self {
        Self { filter, ..self }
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
