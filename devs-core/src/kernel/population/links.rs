//! A table of who hears whom, which messages change and couplings route over.

use crate::kernel::coupling::NoReceiver;
use crate::kernel::description::inspect::{Name, Value, autoref::record};
use crate::kernel::description::structure::Node;
use crate::kernel::model::{Atomic, Context, Declared, FaultKind, Sealed, Text, Time};
use alloc::{collections::BTreeSet, sync::Arc, vec::Vec};
use core::any::Any;
use core::fmt;
use core::marker::PhantomData;
use ports::{LinksIn as Request, LinksPorts};

mod ports {
    /// Declares the ports.
    #[devs_macros::atomic(inputs(
        link: (usize, usize),
        unlink: (usize, usize),
        relink: (usize, usize),
        unlink_source: usize,
        unlink_target: usize
    ))]
    #[allow(dead_code, unreachable_pub)]
    pub struct Links;
}

/// Links from the elements of one collection or population to those of another, or of the same.
///
/// `links { serving: phones -> masts }` in [`coupled!`](crate::coupled) declares a field of this
/// type. A coupling routes over it with `masts[in self.serving.targets(phone)]`, and the other way
/// with `phones[in self.serving.sources(mast)]`. Messages to these inputs change it:
///
/// | Port | Carries | Meaning |
/// | --- | --- | --- |
/// | `link`, `unlink` | `(source, target)` | Adds or takes away one link. |
/// | `relink` | `(source, target)` | Makes this the only link from the source. |
/// | `unlink_source`, `unlink_target` | `usize` | Takes away all links from a source, or to a target. |
///
/// Changes apply at the end of the step, and each link costs O(log n). A member that leaves takes its
/// links with it, and a new link to one that has left is ignored.
pub struct Links<T = f64> {
    #[doc(hidden)]
    pub table: Table,
    time: PhantomData<T>,
}

/// One end of a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Where it comes from.
    Source,
    /// Where it leads.
    Target,
}

impl Side {
    fn other(self) -> Self {
        match self {
            Self::Source => Self::Target,
            Self::Target => Self::Source,
        }
    }
}

/// Each link twice: indexed by [`Side`], as that end followed by the other.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Pairs([BTreeSet<(usize, usize)>; 2]);

impl Pairs {
    /// The other ends of the links that have `end` on this `side`, in ascending order.
    #[inline]
    pub(crate) fn across(&self, side: Side, end: usize) -> impl Iterator<Item = usize> + use<'_> {
        let pairs = self.0[side as usize].range((end, 0)..);
        pairs.map_while(move |&(own, other)| (own == end).then_some(other))
    }

    fn insert(&mut self, (source, target): (usize, usize)) {
        self.0[0].insert((source, target));
        self.0[1].insert((target, source));
    }

    fn remove(&mut self, side: Side, (end, other): (usize, usize)) {
        self.0[side as usize].remove(&(end, other));
        self.0[side.other() as usize].remove(&(other, end));
    }

    fn clear(&mut self, side: Side, end: usize) {
        loop {
            let Some(other) = self.across(side, end).next() else {
                return;
            };
            self.remove(side, (end, other));
        }
    }
}

/// The links and the changes that wait for the end of the step.
#[derive(Clone, Default)]
pub struct Table {
    /// The interpreter routes over a second handle, which it lets go of for each change.
    pub(crate) pairs: Arc<Pairs>,
    requests: Vec<Request>,
}

impl Table {
    /// Takes away the links of a member that has left.
    pub fn forget(&mut self, side: Side, number: usize) {
        Arc::make_mut(&mut self.pairs).clear(side, number);
    }

    /// The other ends of the links that have the first of `ends` on this `side`.
    #[inline]
    pub fn across<I: Iterator<Item = usize>>(
        &self,
        side: Side,
        mut ends: I,
    ) -> impl Iterator<Item = usize> + use<'_, I> {
        self.pairs.across(side, ends.next().unwrap_or(usize::MAX))
    }

    /// Whether any change waits.
    #[inline(always)]
    #[must_use]
    pub fn has_requests(&self) -> bool {
        !self.requests.is_empty()
    }

    /// Makes the changes that wait. `is_present` says whether an end still exists, and fails for one
    /// that never did.
    pub(crate) fn apply(
        &mut self,
        is_present: &dyn Fn(Side, usize) -> Result<bool, NoReceiver>,
    ) -> Result<(), FaultKind> {
        let check = |side: Side, end: usize| {
            let link: &str = ["link's source", "link's target"][side as usize];
            is_present(side, end).map_err(|miss| miss.fault(Text::of(link)))
        };
        let both = |(source, target): (usize, usize)| {
            Ok(check(Side::Source, source)? & check(Side::Target, target)?)
        };
        let pairs: &mut Pairs = Arc::make_mut(&mut self.pairs);
        for request in self.requests.drain(..) {
            match request {
                Request::Link(link) if both(link)? => pairs.insert(link),
                Request::Unlink(link) if both(link)? => pairs.remove(Side::Source, link),
                Request::Relink(link) if both(link)? => {
                    pairs.clear(Side::Source, link.0);
                    pairs.insert(link);
                }
                Request::UnlinkSource(end) if check(Side::Source, end)? => {
                    pairs.clear(Side::Source, end);
                }
                Request::UnlinkTarget(end) if check(Side::Target, end)? => {
                    pairs.clear(Side::Target, end);
                }
                _ => {}
            }
        }
        Ok(())
    }
}

impl<T> Links<T> {
    /// A table without links. Collect `(source, target)` pairs for one that has some at the start.
    #[must_use]
    pub fn new() -> Self {
        Self {
            table: Table::default(),
            time: PhantomData,
        }
    }

    /// The number of links.
    #[must_use]
    pub fn len(&self) -> usize {
        self.table.pairs.0[0].len()
    }

    /// Whether it has no links.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Where the links from `source` lead, in ascending order.
    #[inline]
    pub fn targets(&self, source: usize) -> impl Iterator<Item = usize> {
        self.table.pairs.across(Side::Source, source)
    }

    /// Where the links to `target` come from, in ascending order.
    #[inline]
    pub fn sources(&self, target: usize) -> impl Iterator<Item = usize> {
        self.table.pairs.across(Side::Target, target)
    }

    /// Each link's source and target, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize)> {
        self.table.pairs.0[0].iter().copied()
    }
}

/// The table of `node`, which is a `Links<T>`.
pub fn table_of<T: Time>(node: &mut dyn Node) -> &mut Table {
    let links: Option<&mut Links<T>> = (node as &mut dyn Any).downcast_mut();
    &mut links.expect("the wiring names a table's position").table
}

impl<T> Default for Links<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> FromIterator<(usize, usize)> for Links<T> {
    fn from_iter<I: IntoIterator<Item = (usize, usize)>>(links: I) -> Self {
        let (mut this, mut pairs): (Self, Pairs) = (Self::new(), Pairs::default());
        links.into_iter().for_each(|link| pairs.insert(link));
        this.table.pairs = Arc::new(pairs);
        this
    }
}

impl<T> Clone for Links<T> {
    fn clone(&self) -> Self {
        Self {
            table: self.table.clone(),
            time: PhantomData,
        }
    }
}

impl<T> PartialEq for Links<T> {
    fn eq(&self, other: &Self) -> bool {
        self.table.pairs == other.table.pairs
    }
}

impl<T> fmt::Debug for Links<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

#[cfg(feature = "serde")]
impl<T> serde::Serialize for Links<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.table.pairs.0[0].serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de, T> serde::Deserialize<'de> for Links<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<(usize, usize)>::deserialize(deserializer).map(Self::from_iter)
    }
}

#[diagnostic::do_not_recommend]
impl<T> Sealed for Links<T> {}

#[diagnostic::do_not_recommend]
impl<T: Time> Declared for Links<T> {
    type Time = T;
    type Input = Request;
    type Output = crate::kernel::model::NoPort;
    type Ports = LinksPorts;

    fn type_name(&self) -> Name {
        Name::Borrowed("Links")
    }

    fn state(&self) -> Value {
        let [links, waiting] =
            [self.len(), self.table.requests.len()].map(|it| Value::Int(it as i128));
        record([("links", links), ("waiting", waiting)])
    }
}

#[diagnostic::do_not_recommend]
impl<T: Time> Atomic for Links<T> {
    #[inline]
    fn delta_ext(&mut self, request: Request, cx: &mut Context<'_, T>) {
        self.table.requests.push(request);
        cx.keep_schedule();
    }
}
