//! Works out which models a coupling joins.

use crate::kernel::coupling::NoReceiver;
use crate::kernel::description::structure::{Coupling, Kind, Payload, Pick, Structure};
use alloc::vec::Vec;
use core::any::Any;

/// The components of one coupled model, as its couplings see them.
#[derive(Clone, Copy)]
pub(super) struct Targets<'a> {
    pub(super) structure: &'a Structure,
    pub(super) parallel: bool,
    pub(super) owner: usize,
}

/// Buffers that [`Targets`] reuses.
#[derive(Default)]
pub(super) struct Scratch {
    /// The sender's indices, outermost first.
    pub(super) sender: Vec<usize>,
    /// The receivers, in delivery order.
    pub(super) found: Vec<usize>,
    /// Their values, if the coupling makes one for each.
    pub(super) values: Vec<Payload>,
    receiver: Vec<usize>,
    collections: Vec<usize>,
    indices: Vec<usize>,
}

impl Targets<'_> {
    /// The models that may send along `coupling` from the component at `position`.
    pub(super) fn senders(&self, position: usize, coupling: &Coupling) -> Vec<usize> {
        let structure = self.structure;
        let mut component = structure.child(self.owner, position);
        if let Some(index) = coupling.sender {
            component = component.and_then(|collection| structure.child(collection, index));
        }
        let (mut stack, mut senders) = (Vec::from_iter(component), Vec::new());
        while let Some(node) = stack.pop() {
            match structure.kind(node) {
                Kind::Collection => stack.extend(structure.children(node)),
                _ => senders.push(node),
            }
        }
        senders
    }

    /// Puts the indices of `sender` into `scratch`.
    #[inline]
    pub(super) fn locate(&self, sender: usize, scratch: &mut Scratch) {
        self.indices(sender, &mut scratch.sender);
    }

    /// Puts the indices of `node` in its component into `indices`, outermost first.
    #[inline]
    fn indices(&self, mut node: usize, indices: &mut Vec<usize>) {
        let structure = self.structure;
        indices.clear();
        while node != self.owner && structure.name(node).is_none() {
            indices.push(structure.position(node));
            node = structure.parent(node).unwrap_or(self.owner);
        }
        indices.reverse();
    }

    /// Puts the receivers of `value` into `scratch`, which already locates the sender. After a
    /// miss it holds those that come before it.
    pub(super) fn find(
        &self,
        coupling: &Coupling,
        sender: usize,
        value: &dyn Any,
        scratch: &mut Scratch,
    ) -> Result<(), NoReceiver> {
        let structure = self.structure;
        scratch.found.clear();
        let Some(position) = coupling.to.component else {
            scratch.found.push(self.owner);
            return Ok(());
        };
        scratch.found.extend(structure.child(self.owner, position));
        let mut result = Ok(());
        for (dimension, pick) in coupling.picks.iter().enumerate() {
            let is_innermost: bool = dimension + 1 == coupling.picks.len();
            let per_receiver = coupling.per_receiver.as_ref().filter(|_| is_innermost);
            core::mem::swap(&mut scratch.found, &mut scratch.collections);
            scratch.found.clear();
            'collections: for &collection in &scratch.collections {
                let len = structure.positions(collection);
                scratch.indices.clear();
                match pick {
                    Pick::All => scratch.indices.extend(0..len),
                    Pick::Fixed(pick) => pick(&scratch.sender, &mut scratch.indices),
                    Pick::Computed(pick) => pick(&scratch.sender, value, &mut scratch.indices),
                }
                for &index in &scratch.indices {
                    if let Some(make) = per_receiver {
                        self.indices(collection, &mut scratch.receiver);
                        scratch.receiver.push(index);
                        match make(&scratch.sender, &scratch.receiver, value) {
                            Some(made) => scratch.values.push(made),
                            None => continue,
                        }
                    }
                    let Some(element) = structure.child(collection, index) else {
                        result = Err(NoReceiver::Range { index, len });
                        break 'collections;
                    };
                    scratch.found.push(element);
                }
            }
        }
        let own = scratch.found.iter().position(|&node| node == sender);
        if let Some(own) = own.filter(|_| !self.parallel) {
            scratch.found.truncate(own);
            result = Err(NoReceiver::Sender);
        }
        result
    }
}
