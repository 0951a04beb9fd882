//! Couplings as data. Each function in them takes the sender's indices, outermost first.

use super::{CloneFn, Payload, peek, unpack};
use crate::kernel::coupling::{Copier, End, NoReceiver};
use crate::kernel::description::inspect::Name;
use crate::kernel::model::Direction;
use crate::kernel::population::links::Side;
use alloc::{sync::Arc, vec::Vec};
use core::any::Any;

type Condition = Arc<dyn Fn(&[usize]) -> bool + Send + Sync>;
type Filter = Arc<dyn Fn(&[usize], &dyn Any) -> bool + Send + Sync>;
type FixedPick = Arc<dyn Fn(&[usize], &mut Vec<usize>) + Send + Sync>;
type ComputedPick = Arc<dyn Fn(&[usize], &dyn Any, &mut Vec<usize>) + Send + Sync>;
type Map = Arc<dyn Fn(&[usize], Payload) -> Payload + Send + Sync>;
type Replace = Arc<dyn Fn(&[usize]) -> Payload + Send + Sync>;
type PerReceiver = Arc<dyn Fn(&[usize], &[usize], &dyn Any) -> Option<Payload> + Send + Sync>;

/// One end of a coupling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Endpoint {
    /// The component's position, or nothing for the coupled model itself.
    pub component: Option<usize>,
    /// The port's number.
    pub port: usize,
}

/// Which elements of one dimension of a collection receive.
#[derive(Clone)]
pub enum Pick {
    /// All.
    All,
    /// Those that depend on the sender alone.
    Fixed(FixedPick),
    /// Those that depend on the message.
    Computed(ComputedPick),
}

/// What a coupling does to the value.
#[derive(Clone)]
pub enum Translation {
    /// Nothing.
    None,
    /// Turns it into another.
    Map(Map),
    /// Sends another, without looking at it.
    Replace(Replace),
}

/// A coupling.
#[derive(Clone)]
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
        self.condition = Some(Arc::new(condition));
    }

    /// Restricts it to the messages that pass `filter`.
    pub fn filter<S: End>(
        &mut self,
        _: S,
        filter: impl Fn(&[usize], &S::Value) -> bool + Send + Sync + 'static,
    ) {
        self.filter = Some(Arc::new(move |sender, value| filter(sender, peek(value))));
    }

    /// Sends to all elements of the next dimension.
    pub fn pick_all(&mut self) {
        self.picks.push(Pick::All);
    }

    /// Sends to the elements of the next dimension that `pick` lists.
    pub fn pick(&mut self, pick: impl Fn(&[usize], &mut Vec<usize>) + Send + Sync + 'static) {
        self.picks.push(Pick::Fixed(Arc::new(pick)));
    }

    /// Sends to the elements of the next dimension that `pick` lists for the message.
    pub fn pick_by<S: End>(
        &mut self,
        _: S,
        pick: impl Fn(&[usize], &S::Value, &mut Vec<usize>) + Send + Sync + 'static,
    ) {
        let erased: ComputedPick = Arc::new(move |sender, value, into| {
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
        let erased: Map = Arc::new(move |sender, value| Payload::new(map(sender, unpack(value))));
        self.translation = Translation::Map(erased);
    }

    /// Sends what `make` gives in place of each value.
    pub fn replace<V: Any + Send>(&mut self, make: impl Fn(&[usize]) -> V + Send + Sync + 'static) {
        self.translation = Translation::Replace(Arc::new(move |sender| Payload::new(make(sender))));
    }

    /// Sends each receiver what `make` gives for its indices, and passes over those that get nothing.
    pub fn for_each_receiver<S: End, V: Any + Send>(
        &mut self,
        _: S,
        make: impl Fn(&[usize], &[usize], &S::Value) -> Option<V> + Send + Sync + 'static,
    ) {
        self.per_receiver = Some(Arc::new(move |sender, receiver, value| {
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
