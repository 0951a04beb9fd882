//! Tells whether a model that was lent out still has its components where they were.

use super::Model;
use super::settings::Lens;
use crate::kernel::description::structure::Node;
use crate::kernel::model::PathHash;
use alloc::vec::Vec;

/// A digest of the model tree's branching.
pub(super) struct Layout<M> {
    digest: PathHash,
    lens: Lens<M>,
}

impl<M: Model> Layout<M> {
    pub(super) fn of(model: &M) -> Self {
        let lens = Lens::new();
        let digest = digest((lens.read)(model));
        Self { digest, lens }
    }

    pub(super) fn fits(&self, model: &M) -> bool {
        digest((self.lens.read)(model)) == self.digest
    }
}

impl<M> Clone for Layout<M> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

fn digest(root: &dyn Node) -> PathHash {
    let (mut digest, mut waiting) = (PathHash::default(), Vec::from([Some(root)]));
    while let Some(next) = waiting.pop() {
        let Some(node) = next else {
            digest = digest.then('-');
            continue;
        };
        digest = digest.then(node.positions()).then(',');
        if let Some(members) = node.members() {
            let numbers = (0..node.positions()).map(|slot| members.number(slot));
            digest = numbers.fold(digest, |digest, number| digest.then(number).then(';'));
        }
        waiting.extend((0..node.positions()).map(|position| node.child(position)));
    }
    digest
}
