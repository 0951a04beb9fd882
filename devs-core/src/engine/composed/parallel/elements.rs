//! Fires the imminent elements of a collection one after another.

use super::Lens;
use crate::engine::composed::collection::{CollectionRuntime, ONE_EACH, Storage};
use crate::engine::composed::{Collection, Component, Elements, Part, Slot};
use crate::engine::protocol::{Cx, Element, Mode, Place};
use crate::kernel::model::Out;

/// The lens of the element at an index of the collection that `L` finds.
#[derive(Clone, Copy)]
pub struct ElementLens<L>(L, usize);

impl<L, C: Part, S: Storage> Lens for ElementLens<L>
where
    L: Lens<Target: Collection<Element = C, Runtime = Elements<C, S>>>,
{
    type Root = L::Root;
    type Target = C;
    type Place = Element<L::Place>;

    #[inline(always)]
    fn slot(self, root: &mut L::Root) -> Slot<'_, C, Self::Place> {
        let (slot, index) = (self.0.slot(root).open(), self.1);
        let Elements {
            times, runtimes, ..
        } = slot.runtime;
        Slot::new(
            slot.models.get_mut(index).expect(ONE_EACH),
            times.get_mut(index).expect(ONE_EACH),
            runtimes.get_mut(index).expect(ONE_EACH),
            slot.place.element(index),
        )
    }
}

/// [`Component::fire_imminent`] for a collection of components that is due. `out` gets the sender's
/// index.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fire_imminent_in<L, K: Collection<Element: Component>, W: Mode>(
    root: &mut L::Root,
    lens: L,
    cx: &mut Cx<'_, W>,
    receives_later: bool,
    out: impl FnMut(usize, &mut L::Root, &mut Cx<'_, W>, Out<K::Element>),
) where
    L: Lens<Target = K>,
{
    K::Runtime::fire_imminent(root, lens, cx, receives_later, out);
}

/// Gives `fire` each imminent element of a collection that is due, in ascending order: its index,
/// its lens, and whether it can still receive after it has fired.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fire_imminent_within<L, C: Part, S: Storage, W: Mode>(
    root: &mut L::Root,
    lens: L,
    cx: &mut Cx<'_, W>,
    receives_later: bool,
    mut fire: impl FnMut(usize, &mut L::Root, ElementLens<L>, &mut Cx<'_, W>, bool),
) where
    L: Lens<Target: Collection<Element = C, Runtime = Elements<C, S>>>,
{
    let mut index = lens.slot(root).runtime.queue.first_imminent(cx);
    loop {
        let senders_follow = lens.slot(root).runtime.queue.has_senders(cx);
        fire(
            index,
            root,
            ElementLens(lens, index),
            cx,
            receives_later || senders_follow,
        );
        let slot = lens.slot(root);
        let Elements { times, queue, .. } = slot.runtime;
        queue.took_part::<C, W, true>(index, &times[index], cx);
        let Some(following) = queue.next_imminent(cx) else {
            *slot.times = queue.next(cx);
            return;
        };
        index = following;
    }
}
