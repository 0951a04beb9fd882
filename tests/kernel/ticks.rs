//! Arithmetic on ticks, against wide integers.

use crate::support::*;
use devs_core::observe::{Filter, Record};
use devs_core::prelude::*;
use devs_core::{FaultKind, Time};

/// The last tick that can come, about 9.2e18.
const LAST: u64 = (0x7ff << 52) - 1;
const EDGES: [u64; 9] = [0, 1, 2, 3, 1 << 32, 0x7fe << 52, 1 << 52, LAST - 1, LAST];
const NEVER: Ticks = Ticks::NEVER;

fn is_invalid(ticks: Ticks) -> bool {
    ticks.as_f64().is_nan()
}

#[test]
fn arithmetic_is_exact_or_gives_an_invalid_time() {
    for (a, b) in EDGES.into_iter().flat_map(|a| EDGES.map(|b| (a, b))) {
        let (mut sum, mut difference) = (Ticks(a), Ticks(a));
        sum += Ticks(b);
        difference -= Ticks(b);
        let (wide_a, wide_b) = (i128::from(a), i128::from(b));
        for (got, exact) in [
            (sum, wide_a + wide_b),
            (difference, wide_a - wide_b),
            (Ticks(a) * b, wide_a * wide_b),
        ] {
            let valid = (0..=i128::from(LAST)).contains(&exact);
            let got = (!is_invalid(got)).then_some(i128::from(got.0));
            assert_eq!(got, valid.then_some(exact), "{a} and {b}");
        }
    }
}

#[test]
fn never_acts_as_infinity_and_an_invalid_time_as_nan() {
    let times = [Ticks(0), Ticks(2), NEVER, Ticks(0) - Ticks(1)];
    let floats = [0.0, 2.0, f64::INFINITY, f64::NAN];
    let check = |got: Ticks, float: f64| {
        let expected = if float < 0.0 { f64::NAN } else { float };
        assert_eq!(got.to_string(), expected.to_string());
    };
    for (a, x) in times.into_iter().zip(floats) {
        check(Ticks::from_f64(x), x);
        for factor in [0, 3] {
            check(a * factor, x * factor as f64);
        }
        for (b, y) in times.into_iter().zip(floats) {
            check(a + b, x + y);
            check(a - b, x - y);
        }
    }
}

#[test]
fn units_round_to_the_nearest_tick_and_ticks_show_as_units() {
    for (units, ticks) in [(-0.0, 0), (0.124, 0), (0.125, 1), (2.6, 10), (2.7, 11)] {
        assert_eq!(Ticks::<4>::from_f64(units), Ticks(ticks));
    }
    assert_eq!(f64::from_f64(2.6), 2.6);
    let odd = (1 << 52) + 1;
    assert_eq!(Ticks::<1>::from_f64(odd as f64), Ticks(odd));
    for units in [-0.1, 9.3e18, 1e300, f64::NEG_INFINITY] {
        assert!(is_invalid(Ticks::from_f64(units)), "{units}");
    }
    assert_eq!(Ticks::<4>(10).to_string(), "2.5");
    assert_eq!(Ticks::<1>(LAST).to_string(), "9218868437227405311");
}

/// Takes these time advances, the last first, and notes the time and the elapsed time.
#[atomic(time = Ticks)]
struct Countdown(Vec<Ticks>, #[devs(skip)] Vec<(u64, u64)>);

impl Atomic for Countdown {
    fn ta(&self) -> Ticks {
        self.0.last().copied().unwrap_or(NEVER)
    }

    fn delta_int(&mut self, cx: &mut Context<Ticks>) {
        self.0.pop();
        self.1.push((cx.now().0, cx.elapsed().0));
    }
}

#[test]
fn the_last_tick_comes_and_the_one_after_it_is_a_fault() {
    let build = |further| Countdown([further, 0, LAST - 5, 5].map(Ticks).into(), Vec::new());
    for further in [0, 1] {
        everywhere(
            || build(further),
            |mut sim| {
                assert_eq!(sim.next_time(), Ok(Ticks(5)));
                assert!(sim.run_until(Ticks(LAST + 1)).is_err());
                match sim.run_until(Ticks(LAST)) {
                    Ok(_) => assert_eq!((further, sim.next_time()), (0, Ok(NEVER))),
                    Err(fault) => {
                        assert_eq!((further, fault.kind()), (1, &FaultKind::TickOverflow))
                    }
                }
                assert_eq!(sim.model().1[..3], [(5, 5), (LAST, LAST - 5), (LAST, 0)]);
            },
        );
    }
}

#[test]
fn a_filter_takes_every_tick_that_rounds_to_its_first_time() {
    // Floats lie 256 apart below 2^61, so the second step shows as 2^61 and the first does not.
    let (start, far) = ((1 << 61) - 200, (1_u64 << 61) as f64);
    everywhere(
        || Countdown([199, 100, start].map(Ticks).into(), Vec::new()),
        |mut sim| {
            let (filter, mut steps) = (Filter::all().between(far, far), Vec::new());
            let mut note = |record: &Record| steps.push(record.step);
            sim.run().observe(&filter, &mut note).execute().unwrap();
            assert_eq!(steps, [2, 3]);
        },
    );
}

#[test]
fn no_overflow_comes_out_as_never_or_as_a_time() {
    let (beyond, invalid): (Ticks, Ticks) = (Ticks(1 << 63), Ticks(0) - Ticks(1));
    assert!(is_invalid(Ticks(u64::MAX / 3) * 3));
    assert!(is_invalid(beyond + beyond));
    assert!(is_invalid(Ticks(1) + invalid));
    assert!(is_invalid(invalid + Ticks(1)));
}

#[test]
fn events_at_the_first_two_ticks_are_kept() {
    everywhere(
        || Countdown([1, 0].map(Ticks).into(), Vec::new()),
        |mut sim| {
            sim.run_until(NEVER).unwrap();
            assert_eq!(sim.model().1, [(0, 0), (1, 1)]);
        },
    );
}
