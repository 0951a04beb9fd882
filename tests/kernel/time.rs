//! Absolute times, in floats and in ticks.

use crate::support::*;
use devs_core::prelude::*;
use devs_core::{FaultKind, WarningKind};

fn keeper(period: f64) -> Timer {
    Timer {
        keeps_schedule: true,
        ..timer(period)
    }
}

#[test]
fn a_timer_that_keeps_its_schedule_does_not_drift() {
    for (formalism, diary) in [
        (
            Formalism::Classic,
            ["1 at 4 after 4", "2 at 10 after 6", "fires at 10 after 0"],
        ),
        (
            Formalism::Parallel,
            ["1 at 4 after 4", "fires at 10 after 6", "2 at 10 after 0"],
        ),
    ] {
        on_every_engine(
            formalism,
            || keeper(10.0),
            |mut sim| {
                feed(&mut sim, &[(4.0, 1), (10.0, 2)]);
                sim.run_until(10.0).unwrap();
                assert_eq!(sim.model().diary, diary);
                assert_eq!(sim.next_time(), Ok(20.0));
            },
        );
    }
}

#[test]
fn a_kept_schedule_is_exact_where_subtraction_would_round() {
    assert_ne!(0.2 + (0.9 - 0.2), 0.9);
    everywhere(
        || keeper(0.9),
        |mut sim| {
            feed(&mut sim, &[(0.2, 5)]);
            assert_eq!(outputs(&mut sim, 1.0), [(0.9, 5)]);
        },
    );
}

#[test]
fn an_input_otherwise_takes_a_new_time_advance() {
    everywhere(
        || timer(10.0),
        |mut sim| {
            feed(&mut sim, &[(4.0, 1), (4.0, 2)]);
            sim.run_until(20.0).unwrap();
            assert_eq!(
                sim.model().diary,
                ["1 at 4 after 4", "2 at 4 after 0", "fires at 14 after 10"]
            );
        },
    );
}

#[test]
fn times_that_differ_in_the_last_bit_are_not_simultaneous() {
    let build = || chain(script(&[(0.1, 1), (0.2, 2)]), keeper(0.3));
    everywhere(build, |mut sim| {
        assert_eq!(outputs(&mut sim, 0.3), [(0.3, 1)]);
        assert_eq!(sim.next_time(), Ok(0.1 + 0.2));
    });
}

#[test]
fn minus_zero_is_zero() {
    everywhere(
        || script(&[(-0.0, 1), (0.0, 2)]),
        |mut sim| {
            feed(&mut sim, &[(-0.0, 3)]);
            let heard = outputs(&mut sim, -0.0);
            assert_eq!(heard, [(0.0, 1), (0.0, 2)]);
            let times = [heard[0].0, sim.model().got[0].0, sim.now()];
            assert_eq!(times.map(f64::to_bits), [0; 3]);
        },
    );
}

#[test]
fn a_passive_model_never_fires() {
    everywhere(
        || timer(NEVER),
        |mut sim| {
            assert_eq!(sim.run_until(NEVER), Ok(Stop::Idle));
            assert_eq!(
                (sim.now(), sim.steps(), sim.next_time()),
                (0.0, 0, Ok(NEVER))
            );
            assert!(sim.model().diary.is_empty());
        },
    );
}

type Tenths = Ticks<10>;

#[atomic(outputs(beat), time = Tenths)]
struct Metronome(Tenths);

impl Atomic for Metronome {
    fn ta(&self) -> Tenths {
        self.0
    }

    fn output(&self, out: &mut impl Emit<MetronomeOut>) {
        out.emit(MetronomeOut::Beat);
    }
}

coupled! {
    struct Duet {
        outputs { beat }
        time { Tenths }
        components { fast: Metronome, slow: Metronome }
        couplings { fast.beat -> self.beat; slow.beat -> self.beat; }
    }
}

fn duet(fast: Tenths, slow: Tenths) -> Duet {
    Duet {
        fast: Metronome(fast),
        slow: Metronome(slow),
    }
}

#[test]
fn periods_coincide_in_exact_time() {
    everywhere(
        || duet(Ticks::from_f64(0.1), Ticks::from_f64(0.3)),
        |mut sim| {
            let (mut last, mut coincidences) = (Ticks(0), 0);
            let count =
                |time, _| coincidences += u32::from(std::mem::replace(&mut last, time) == time);
            sim.run()
                .until(Ticks::from_f64(3000.0))
                .on_output(count)
                .execute()
                .unwrap();
            assert_eq!(coincidences, 10_000);
        },
    );
}

#[test]
fn ticks_that_overflow_or_go_below_zero_are_a_fault() {
    for (period, at) in [
        (Ticks(5_000_000_000_000_000_000), 5e17),
        (Ticks(1) - Ticks(2), 0.0),
        (Ticks(1 << 40) * (1 << 40), 0.0),
    ] {
        everywhere(
            || duet(Ticks::NEVER, period),
            |mut sim| {
                let fault = sim.run_until(Ticks::NEVER).unwrap_err();
                assert_eq!(
                    (fault.path(), fault.time(), fault.kind()),
                    ("slow", at, &FaultKind::TickOverflow)
                );
            },
        );
    }
}

#[test]
fn a_delay_that_was_harmless_is_noticed_once_the_clock_has_outgrown_it() {
    // From 2^43 on, the clock's steps are 2^-9, or 0.00195. So 0.0047 becomes 0.0039.
    let start = (1u64 << 40) as f64;
    for (leap, is_lost) in [
        (0.5 * start, false),
        (14.0 * start, true),
        (99.0 * start, true),
    ] {
        let plan = [0.0047, start, 0.0047, leap, 0.0047].map(|delay| (delay, 0));
        everywhere(
            || script(&plan),
            |mut sim| {
                sim.run_until(NEVER).unwrap();
                let kinds: Vec<_> = sim.warnings().iter().map(|it| it.kind()).collect();
                assert_eq!(kinds, [WarningKind::LostDelays][..is_lost.into()], "{leap}");
            },
        );
    }
}
