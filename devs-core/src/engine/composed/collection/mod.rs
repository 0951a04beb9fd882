//! Arrays and `Vec`s of components.
//!
//! A collection of atomic models has a runtime of its own, [`Leaves`], which works on all of them
//! in bulk. Every other collection has [`Elements`], which treats each element as a part.

mod elements;
#[cfg(feature = "alloc")]
mod leaves;

pub use elements::Elements;
#[cfg(feature = "alloc")]
pub(super) use leaves::LeafReceivers;
#[cfg(feature = "alloc")]
pub(super) use leaves::Leaves;

#[cfg(feature = "parallel")]
use super::Lens;
use super::{Component, Part, Slot};
use crate::engine::protocol::{Cx, LeafVisitor, Mode, Place, Start};
use crate::kernel::coupling::{Copier, End, NoReceiver, copies};
use crate::kernel::model::{In, Moment, Out};
use crate::kernel::scheduler::{EventSet, MemberSet, prefetch};
use core::ops::DerefMut;

/// An array or a `Vec` of parts.
pub trait Collection: Part<Times = Moment, Runtime: CollectionRuntime<Self::Element>> {
    /// The type of its elements.
    type Element: Part;

    /// Its elements in order.
    fn elements_mut(&mut self) -> &mut [Self::Element];
}

/// A collection with what the engine keeps for it, whatever container holds the elements.
pub struct CollectionSlot<'a, C, R, P> {
    pub(super) models: &'a mut [C],
    /// What stands for the earliest next event of all elements.
    pub(super) next: &'a mut Moment,
    pub(super) runtime: &'a mut R,
    pub(super) place: P,
}

/// What the engine keeps for a collection of `C`s, and how it runs them.
pub trait CollectionRuntime<C: Part>: Sized + Send + 'static {
    /// The elements, borrowed to take messages.
    type Receivers<'a, P: Place>: Receivers<C>;

    /// [`Part::start`].
    fn start(models: &mut [C], start: &mut Start<'_>, place: impl Place) -> (Moment, Self);

    /// [`Part::visit_leaves`].
    fn visit_leaves(&self, models: &[C], visitor: &mut LeafVisitor<'_>, place: impl Place);

    /// All elements, to take messages from outside the collection.
    fn receivers<'a, P: Place, W: Mode>(
        slot: CollectionSlot<'a, C, Self, P>,
        cx: &mut Cx<'_, W>,
    ) -> Self::Receivers<'a, P>;

    /// A Classic step of the first element that is due. `out` gets its index and its siblings.
    fn fire<P: Place, W: Mode>(
        slot: CollectionSlot<'_, C, Self, P>,
        cx: &mut Cx<'_, W>,
        out: impl FnMut(usize, &mut Self::Receivers<'_, P>, &mut Cx<'_, W>, Out<C>),
    ) where
        C: Component;

    /// [`Component::fire_imminent`] for a collection that is due. `out` gets the sender's index.
    #[cfg(feature = "parallel")]
    fn fire_imminent<L: Lens<Target: Collection<Element = C, Runtime = Self>>, W: Mode>(
        root: &mut L::Root,
        lens: L,
        cx: &mut Cx<'_, W>,
        receives_later: bool,
        out: impl FnMut(usize, &mut L::Root, &mut Cx<'_, W>, Out<C>),
    ) where
        C: Component;

    /// [`Part::settle`].
    #[cfg(feature = "parallel")]
    fn settle<P: Place, W: Mode>(slot: CollectionSlot<'_, C, Self, P>, cx: &mut Cx<'_, W>);
}

/// The elements of a collection, borrowed to take messages.
pub trait Receivers<C: Part> {
    /// The number of elements, a sender among them included.
    fn size(&self) -> usize;

    /// Takes `input` to the element at `index`.
    fn deliver<W: Mode>(
        &mut self,
        index: usize,
        cx: &mut Cx<'_, W>,
        input: In<C>,
    ) -> Result<(), NoReceiver>
    where
        C: Component;

    /// Takes each of `inputs` to the element at its index, until one has no such element.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deliver_all<W: Mode>(
        &mut self,
        cx: &mut Cx<'_, W>,
        inputs: impl Iterator<Item = (usize, In<C>)>,
    ) -> Result<(), NoReceiver>
    where
        C: Component,
    {
        deliver_in_turn(self, cx, inputs)
    }

    /// Takes `value` to the port `E` of every element.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn broadcast<E: End<Set = In<C>>, W: Mode>(
        &mut self,
        cx: &mut Cx<'_, W>,
        copier: &Copier<E>,
        value: E::Value,
    ) -> Result<(), NoReceiver>
    where
        C: Component,
    {
        self.deliver_all(cx, copies(copier, &mut (0..self.size()), &mut Some(value)))
    }
}

/// Delivers one message after another.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn deliver_in_turn<C: Component, W: Mode>(
    receivers: &mut (impl Receivers<C> + ?Sized),
    cx: &mut Cx<'_, W>,
    inputs: impl Iterator<Item = (usize, In<C>)>,
) -> Result<(), NoReceiver> {
    for (index, input) in inputs {
        receivers.deliver(index, cx, input)?;
    }
    Ok(())
}

/// Checks that `index` names one of `len` elements, and not the `sender` of a Classic step.
#[inline(always)]
pub(super) fn check_receiver(index: usize, len: usize, sender: usize) -> Result<(), NoReceiver> {
    if index >= len {
        Err(NoReceiver::Range { index, len })
    } else if index == sender {
        Err(NoReceiver::Sender)
    } else {
        Ok(())
    }
}

/// A `list` with one entry for each of `len` elements. Unlike an index, this keeps no numbers in
/// registers for its panic.
#[inline(always)]
pub(super) fn one_each<T>(list: &mut [T], len: usize) -> &mut [T] {
    list.get_mut(..len).expect(ONE_EACH)
}

pub(super) const ONE_EACH: &str = "the engine keeps an entry for each element";

/// Starts to fetch the entry at `index` and the line after its first: the rest of it, or a neighbour.
#[inline(always)]
pub(super) fn fetch<T>(start: *const T, index: usize) {
    let entry = start.wrapping_add(index);
    prefetch(entry);
    prefetch(entry.wrapping_byte_add(64));
}

impl<'a, K: Collection, P: Place> Slot<'a, K, P> {
    #[inline(always)]
    pub(super) fn open(self) -> CollectionSlot<'a, K::Element, K::Runtime, P> {
        CollectionSlot {
            models: self.model.elements_mut(),
            next: self.times,
            runtime: self.runtime,
            place: self.place,
        }
    }

    /// [`CollectionRuntime::receivers`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn receivers<W: Mode>(self, cx: &mut Cx<'_, W>) -> ReceiversOf<'a, K, P> {
        K::Runtime::receivers(self.open(), cx)
    }

    /// [`CollectionRuntime::fire`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fire<W: Mode>(
        self,
        cx: &mut Cx<'_, W>,
        out: impl FnMut(usize, &mut ReceiversOf<'_, K, P>, &mut Cx<'_, W>, Out<K::Element>),
    ) where
        K::Element: Component,
    {
        K::Runtime::fire(self.open(), cx, out);
    }
}

type ReceiversOf<'a, K, P> =
    <<K as Part>::Runtime as CollectionRuntime<<K as Collection>::Element>>::Receivers<'a, P>;

/// Where the lists of [`Elements`] lie.
pub trait Storage: 'static {
    /// A list with one entry for each element.
    type List<T: Send + 'static>: DerefMut<Target = [T]> + Extend<T> + Default + Send;
    /// The elements' scheduler.
    type Events: EventSet;
    /// A set of elements.
    type Set: MemberSet;
}

/// On the heap. So it is for an array too, where there is an allocator: the schedule is several
/// times the size of a small model, and a long array's would overflow the stack.
#[cfg(feature = "alloc")]
pub struct Heap;

#[cfg(feature = "alloc")]
impl Storage for Heap {
    type List<T: Send + 'static> = alloc::vec::Vec<T>;
    type Events = crate::kernel::scheduler::AdaptiveScheduler;
    type Set = crate::kernel::scheduler::SparseSet;
}

/// Inside the value itself, for `N` elements.
#[cfg(not(feature = "alloc"))]
pub struct Inline<const N: usize>;

#[cfg(not(feature = "alloc"))]
impl<const N: usize> Storage for Inline<N> {
    type List<T: Send + 'static> = arrayvec::ArrayVec<T, N>;
    type Events = crate::kernel::scheduler::FixedScheduler<N>;
    // Stable Rust cannot divide `N` by 64 in a type.
    type Set = crate::kernel::scheduler::ActiveSet<[u64; N]>;
}

macro_rules! collection {
    ([$($generics:tt)*] $collection:ty, $runtime:ty) => {
        impl<C: Part, $($generics)*> Collection for $collection {
            type Element = C;

            #[inline(always)]
            fn elements_mut(&mut self) -> &mut [C] {
                self
            }
        }

        impl<C: Part, $($generics)*> Part for $collection {
            type Times = Moment;
            type Runtime = $runtime;
            #[cfg(feature = "alloc")]
            type InCollection = Elements<Self, Heap>;
            const WEIGHT: usize = 1;
            const CODE: usize = 6 + super::inlined_code(&[C::CODE]);
            const CHANGES: bool = C::CHANGES;

            fn start(&mut self, start: &mut Start<'_>, place: impl Place) -> (Moment, $runtime) {
                CollectionRuntime::start(self, start, place)
            }

            #[inline(always)]
            fn next(times: &Moment) -> Moment {
                *times
            }

            #[inline(always)]
            fn is_due(times: &Moment, mark: Moment) -> bool {
                *times == mark
            }

            fn visit_leaves(&self, _: &Moment, runtime: &$runtime, visitor: &mut LeafVisitor<'_>, place: impl Place) {
                runtime.visit_leaves(self, visitor, place);
            }

            #[cfg(feature = "parallel")]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn settle<P: Place, W: Mode>(slot: Slot<'_, Self, P>, cx: &mut Cx<'_, W>) {
                if const { W::PARALLEL || C::CHANGES } {
                    CollectionRuntime::settle(slot.open(), cx);
                }
            }
        }
    };
}

#[cfg(feature = "alloc")]
collection!([const N: usize] [C; N], C::InCollection);
#[cfg(feature = "alloc")]
collection!([] alloc::vec::Vec<C>, C::InCollection);
#[cfg(not(feature = "alloc"))]
collection!([const N: usize] [C; N], Elements<C, Inline<N>>);
