//! Tells whether a model that was lent out still has its components where they were.

use super::Model;
use super::settings::Lens;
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
        let digest = digest(model, lens);
        Self { digest, lens }
    }

    pub(super) fn fits(&self, model: &M) -> bool {
        digest(model, self.lens) == self.digest
    }
}

impl<M> Clone for Layout<M> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

fn digest<M>(model: &M, lens: Lens<M>) -> PathHash {
    let (mut digest, mut waiting) = (PathHash::default(), Vec::from([Some((lens.read)(model))]));
    while let Some(next) = waiting.pop() {
        let Some(node) = next else {
            digest = digest.then('-');
            continue;
        };
        digest = digest.then(node.positions()).then(',');
        waiting.extend((0..node.positions()).map(|position| node.child(position)));
    }
    digest
}
