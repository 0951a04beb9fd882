//! Couplings as data. Each function in them takes the sender's indices, outermost first.

use super::{CloneFn, Node, Payload, peek, unpack};
use crate::kernel::coupling::{Copier, End, NoReceiver};
use crate::kernel::description::inspect::Name;
use crate::kernel::model::Direction;
use crate::kernel::population::links::{Side, Table};
use alloc::{boxed::Box, vec::Vec};
use core::any::Any;

type Condition = Box<dyn Fn(&[usize]) -> bool + Send + Sync>;
type Filter = Box<dyn Fn(&[usize], &dyn Any) -> bool + Send + Sync>;
type FixedPick = Box<dyn Fn(&[usize], &mut Vec<usize>) + Send + Sync>;
type ComputedPick = Box<dyn Fn(&[usize], &dyn Any, &mut Vec<usize>) + Send + Sync>;
type Map = Box<dyn Fn(&[usize], Payload) -> Payload + Send + Sync>;
type Replace = Box<dyn Fn(&[usize]) -> Payload + Send + Sync>;
type PerReceiver = Box<dyn Fn(&[usize], &[usize], &dyn Any) -> Option<Payload> + Send + Sync>;
type SelectFn = Box<dyn Fn(&[usize]) -> usize + Send + Sync>;

/// The couplings and the SELECT of a coupled model.
pub struct Wiring {
    /// The couplings, in declaration order.
    pub couplings: Vec<Coupling>,
    /// The SELECT.
    pub select: Select,
    /// Its tables of links.
    pub(crate) tables: Vec<LinkTable>,
}

/// A component that is a table of links.
#[derive(Clone, Copy)]
pub(crate) struct LinkTable {
    pub(crate) position: usize,
    /// The positions of the collections or members that its links join, indexed by [`Side`].
    pub(crate) ends: [usize; 2],
    pub(crate) open: fn(&mut dyn Node) -> &mut Table,
}

impl Wiring {
    /// The wiring of a model that has no tables of links.
    #[must_use]
    pub fn new(couplings: Vec<Coupling>, select: Select) -> Self {
        Self {
            couplings,
            select,
            tables: Vec::new(),
        }
    }

    /// Says that the component at `position` is a table of links between those at `ends`.
    #[must_use]
    pub fn with_table(
        mut self,
        position: usize,
        ends: [usize; 2],
        open: fn(&mut dyn Node) -> &mut Table,
    ) -> Self {
        self.tables.push(LinkTable {
            position,
            ends,
            open,
        });
        self
    }

    /// The positions of the components whose messages ask for changes, but for populations.
    pub(crate) fn requested(&self) -> impl Iterator<Item = usize> {
        self.tables.iter().map(|table| table.position)
    }

    /// Whether the couplings can change during a run.
    pub(super) fn changes(&self) -> bool {
        !self.tables.is_empty()
    }
}

/// How a coupled model breaks ties.
pub enum Select {
    /// The positions of all components, by priority.
    Order(Vec<usize>),
    /// From the positions of two or more tied components, in ascending order, to one of them.
    Function(SelectFn),
}

impl Select {
    /// A SELECT by priority.
    #[must_use]
    pub fn order(positions: &[usize]) -> Self {
        Self::Order(positions.to_vec())
    }

    /// A SELECT function.
    pub fn function(function: impl Fn(&[usize]) -> usize + Send + Sync + 'static) -> Self {
        Self::Function(Box::new(function))
    }
}

/// One end of a coupling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Endpoint {
    /// The component's position, or nothing for the coupled model itself.
    pub component: Option<usize>,
    /// The port's number.
    pub port: usize,
}

/// Which elements of one dimension of a collection receive.
pub enum Pick {
    /// All.
    All,
    /// Those that depend on the sender alone.
    Fixed(FixedPick),
    /// Those that depend on the message.
    Computed(ComputedPick),
}

/// What a coupling does to the value.
pub enum Translation {
    /// Nothing.
    None,
    /// Turns it into another.
    Map(Map),
    /// Sends another, without looking at it.
    Replace(Replace),
}

/// A coupling.
pub struct Coupling {
    /// The coupling as it was declared, without its clauses.
    pub text: Name,
    /// Its source.
    pub from: Endpoint,
    /// Its target.
    pub to: Endpoint,
    /// Why the element that its source names is missing, if it is.
    pub missing_sender: Option<NoReceiver>,
    /// Whether it plainly leads from a component to itself.
    pub is_loop: bool,
    /// The only element that sends, where that is known without asking each one.
    pub(crate) sender: Option<usize>,
    pub(crate) condition: Option<Condition>,
    pub(crate) filter: Option<Filter>,
    /// One for each dimension of the target.
    pub(crate) picks: Vec<Pick>,
    /// The position of a table, if the picks name ends of its links on this side. The receivers are
    /// then at the other ends.
    pub via: Option<(usize, Side)>,
    pub(crate) translation: Translation,
    /// In place of a translation: the value for the receiver with the given indices, if any.
    pub(crate) per_receiver: Option<PerReceiver>,
    pub(crate) clone_source: Option<CloneFn>,
    pub(crate) clone_target: Option<CloneFn>,
}

impl Coupling {
    pub(crate) fn between(text: Name, from: Endpoint, to: Endpoint) -> Self {
        Self {
            text,
            from,
            to,
            missing_sender: None,
            is_loop: false,
            sender: None,
            condition: None,
            filter: None,
            picks: Vec::new(),
            via: None,
            translation: Translation::None,
            per_receiver: None,
            clone_source: None,
            clone_target: None,
        }
    }

    /// Which of its receivers' ports it leads to: a component's inputs, or its own model's outputs.
    pub(crate) fn target_side(&self) -> Direction {
        match self.to.component {
            Some(_) => Direction::Input,
            None => Direction::Output,
        }
    }

    /// Whether it needs the message's value.
    pub(crate) fn uses_value(&self) -> bool {
        !matches!(self.translation, Translation::Replace(_)) || self.inspects_value()
    }

    /// Whether its receivers depend on the message's value.
    pub(crate) fn inspects_value(&self) -> bool {
        let computed = |pick: &Pick| matches!(pick, Pick::Computed(_));
        self.filter.is_some() || self.per_receiver.is_some() || self.picks.iter().any(computed)
    }
}

/// What `coupled!` describes a coupling with.
impl Coupling {
    /// Appends a plain coupling between ports of the components at two positions.
    #[inline]
    pub fn add<'a, S: End, T: End>(
        couplings: &'a mut Vec<Self>,
        text: &'static str,
        source: Option<usize>,
        _: S,
        target: Option<usize>,
        _: T,
    ) -> &'a mut Self {
        let from = Endpoint {
            component: source,
            port: S::INDEX,
        };
        let to = Endpoint {
            component: target,
            port: T::INDEX,
        };
        Self::add_between(couplings, text, from, to)
    }

    fn add_between<'a>(
        couplings: &'a mut Vec<Self>,
        text: &'static str,
        from: Endpoint,
        to: Endpoint,
    ) -> &'a mut Self {
        couplings.push_mut(Self::between(text.into(), from, to))
    }

    /// Restricts it to the senders that meet `condition`.
    pub fn when(&mut self, condition: impl Fn(&[usize]) -> bool + Send + Sync + 'static) {
        self.condition = Some(Box::new(condition));
    }

    /// Restricts it to the messages that pass `filter`.
    pub fn filter<S: End>(
        &mut self,
        _: S,
        filter: impl Fn(&[usize], &S::Value) -> bool + Send + Sync + 'static,
    ) {
        self.filter = Some(Box::new(move |sender, value| filter(sender, peek(value))));
    }

    /// Sends to all elements of the next dimension.
    pub fn pick_all(&mut self) {
        self.picks.push(Pick::All);
    }

    /// Sends to the elements of the next dimension that `pick` lists.
    pub fn pick(&mut self, pick: impl Fn(&[usize], &mut Vec<usize>) + Send + Sync + 'static) {
        self.picks.push(Pick::Fixed(Box::new(pick)));
    }

    /// Sends to the elements of the next dimension that `pick` lists for the message.
    pub fn pick_by<S: End>(
        &mut self,
        _: S,
        pick: impl Fn(&[usize], &S::Value, &mut Vec<usize>) + Send + Sync + 'static,
    ) {
        let erased: ComputedPick = Box::new(move |sender, value, into| {
            pick(sender, peek(value), into);
        });
        self.picks.push(Pick::Computed(erased));
    }

    /// Translates each value.
    pub fn map<S: End, V: Any + Send>(
        &mut self,
        _: S,
        map: impl Fn(&[usize], S::Value) -> V + Send + Sync + 'static,
    ) {
        let erased: Map = Box::new(move |sender, value| Payload::new(map(sender, unpack(value))));
        self.translation = Translation::Map(erased);
    }

    /// Sends what `make` gives in place of each value.
    pub fn replace<V: Any + Send>(&mut self, make: impl Fn(&[usize]) -> V + Send + Sync + 'static) {
        self.translation = Translation::Replace(Box::new(move |sender| Payload::new(make(sender))));
    }

    /// Sends each receiver what `make` gives for its indices, and passes over those that get nothing.
    pub fn for_each_receiver<S: End, V: Any + Send>(
        &mut self,
        _: S,
        make: impl Fn(&[usize], &[usize], &S::Value) -> Option<V> + Send + Sync + 'static,
    ) {
        self.per_receiver = Some(Box::new(move |sender, receiver, value| {
            make(sender, receiver, peek(value)).map(Payload::new)
        }));
    }

    /// Says how to clone the source's values, which have other receivers too.
    pub fn clone_source<E: End>(&mut self, copier: &Copier<E>) {
        self.clone_source = Some(copier.erased);
    }

    /// Says how to clone the values that it sends to several elements.
    pub fn clone_target<E: End>(&mut self, copier: &Copier<E>) {
        self.clone_target = Some(copier.erased);
    }
}
