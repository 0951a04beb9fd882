//! The remainder by a constant that generated programs use, against Rust's own.

use devs_core::checked::rem_by;

fn agrees<const B: u32>() {
    let last_multiple = u32::MAX / B * B;
    let edges = [0, B, last_multiple, u32::MAX]
        .into_iter()
        .flat_map(|edge| [edge.saturating_sub(1), edge, edge.saturating_add(1)]);
    for a in edges.chain((0..=u32::MAX).step_by(1_000_003)) {
        assert_eq!(rem_by::<B>(a.into()), i64::from(a % B), "{a} % {B}");
    }
}

#[test]
fn a_remainder_by_a_constant_is_exact_for_all_32_bits() {
    agrees::<1>();
    agrees::<3>();
    agrees::<7>();
    agrees::<64>();
    agrees::<90>();
    agrees::<997>();
    agrees::<65_537>();
    agrees::<{ 1 << 31 }>();
    agrees::<{ (1 << 31) + 1 }>();
    agrees::<{ u32::MAX }>();
}
