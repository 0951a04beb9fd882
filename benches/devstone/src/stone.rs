//! The atomic model. Like those of the other simulators, it has no option for work in a transition.

use devs_core::prelude::*;
use devs_models::devstone::Counts;

/// Is passive until an input, and then fires once with zero delay.
#[atomic(inputs(input), outputs(output))]
#[derive(Clone, Default)]
pub struct Stone {
    active: bool,
    internal: u64,
    external: u64,
}

impl Atomic for Stone {
    fn ta(&self) -> f64 {
        if self.active { 0.0 } else { NEVER }
    }

    fn output(&self, out: &mut impl Emit<StoneOut>) {
        out.emit(StoneOut::Output);
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.active = false;
        self.internal += 1;
    }

    fn delta_bag(&mut self, _: impl Bag<StoneIn>, _: &mut Context) {
        self.active = true;
        self.external += 1;
    }
}

/// What these models have counted.
pub(crate) fn counts<'a>(stones: impl IntoIterator<Item = &'a Stone>) -> Counts {
    let one = |stone: &Stone| Counts {
        atomics: 1,
        internal: stone.internal,
        external: stone.external,
    };
    stones.into_iter().map(one).sum()
}
