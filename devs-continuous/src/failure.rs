//! The reasons for faults that several models share. Without an allocator, a fault keeps 96 bytes.

use devs_core::Context;

pub(crate) const PILE_UP: &str =
    "events pile up towards one instant; end them with a state of rest, or add hysteresis";

pub(crate) const ALGEBRAIC_LOOP: &str =
    "an algebraic loop: signals go round at one instant; put an integrator or a delay in the loop";

pub(crate) const WEIGHTS: &str = "the weights and the offset must be finite";

/// Ends the run for a message to the input `index` of a block that has only `count`.
#[inline(always)]
pub(crate) fn no_such_input(index: usize, count: usize, cx: &mut Context) {
    cx.fail(format_args!(
        "there is no input {index}: the block has {count}, counted from 0"
    ));
}

/// Ends the run unless a parameter `holds` to its `rule`.
pub(crate) fn require(holds: bool, rule: &str, cx: &mut Context) {
    if !holds {
        cx.fail(rule);
    }
}

/// Whether `x` is finite and above zero.
pub(crate) fn is_positive(x: f64) -> bool {
    x > 0.0 && x.is_finite()
}
