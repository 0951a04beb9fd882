//! The tests: which models are drawn, at which sizes, and how often.

use crate::behaviour::Misdeed;
use crate::behaviour::Rhythm::{Lockstep, Phases, Reactive, Watchdog};
use crate::check::{Batch, Ending, Family, family, is_narrowed};
use crate::models::atomics::*;
use crate::models::collections::{Lattice, Ring, Web};
use crate::models::estate::{Estate, Hive, Household};
use crate::models::narrow::{Line, Medley, Pair};
use crate::models::nested::{Campus, Duo, Either, Market};
use crate::models::payloads::{Clerk, Office};
use crate::models::populations::{Border, Colony};
use crate::models::wide::{Fifty, Thirteen, Twenty};
use crate::models::{Flaw, Quarters};
use crate::naive::Rule;

/// Lists families as `time: model => the type that partial composition takes`. Each one is compiled
/// for every engine, so not every model comes in both time types.
macro_rules! families {
    (changing $($time:ty: $model:ty => $composed:ty,)*) => {
        vec![$(families!(@ $time, $model, $composed, $model)),*]
    };
    (@ $time:ty, $model:ty, $composed:ty, $whole:ty) => {{
        type T = $time;
        family::<T, $model, $composed, $whole>(concat!(stringify!($model), " in ", stringify!($time)))
    }};
    ($($time:ty: $model:ty => $composed:ty,)*) => {
        vec![$(families!(@ $time, $model, $composed, $composed)),*]
    };
}

fn narrow() -> Vec<Family> {
    families![
        f64: Curious<T> => Curious<T>,
        f64: Line<T> => Relay<T>,
        Quarters: Line<T> => Line<T>,
        f64: Medley<T> => Bagger<T>,
        Quarters: Pair<T, Medley<T>, Duo<T>> => Medley<T>,
    ]
}

fn wide() -> Vec<Family> {
    families![
        f64: Thirteen<T> => Plain<T>,
        Quarters: Twenty<T> => Confluent<T>,
        f64: Fifty<T> => Plain<T>,
    ]
}

fn rings() -> Vec<Family> {
    families![
        f64: Ring<T, Plain<T>> => Plain<T>,
        Quarters: Ring<T, Seldom<T>> => Seldom<T>,
    ]
}

fn graphs() -> Vec<Family> {
    families![
        f64: Web<T, Curious<T>> => Curious<T>,
        Quarters: Web<T, Either<T>> => Duo<T>,
        f64: Web<T, Relay<T>> => Relay<T>,
        f64: Lattice<T, Bagger<T>> => Bagger<T>,
        Quarters: Lattice<T, Plain<T>> => Plain<T>,
    ]
}

fn nested() -> Vec<Family> {
    families![
        f64: Market<T> => Duo<T>,
        Quarters: Campus<T> => Medley<T>,
        f64: Office<T> => Clerk<T>,
    ]
}

fn populations() -> Vec<Family> {
    families![changing
        Quarters: Hive<T> => Curious<T>,
        f64: Border<T, Seldom<T>> => Seldom<T>,
        Quarters: Colony<T, Pair<T, Medley<T>, Medley<T>>, Either<T>> => Duo<T>,
    ]
}

fn nested_populations() -> Vec<Family> {
    families![changing
        f64: Border<T, Household<T>> => Border<T, Seldom<T>>,
        Quarters: Estate<T> => Hive<T>,
    ]
}

const SMALL: Batch = Batch {
    cases: 60,
    sizes: &[0, 1, 2, 3, 4, 5, 8, 9, 16, 17],
    work: (200, 20),
    flaws: &[],
    quiet: None,
};
const MEDIUM: Batch = Batch {
    cases: 16,
    sizes: &[32, 33, 63, 64, 65, 128, 129, 257],
    work: (0, 20),
    ..SMALL
};
const PHASES: Batch = Batch {
    quiet: Some(&[Phases]),
    ..MEDIUM
};

#[test]
fn narrow_models_agree() {
    Batch {
        cases: 150,
        sizes: &[0],
        ..SMALL
    }
    .check(&narrow());
}

#[test]
fn wide_models_agree() {
    Batch {
        cases: 40,
        sizes: &[0],
        work: (800, 0),
        ..SMALL
    }
    .check(&wide());
}

#[test]
fn small_collections_agree() {
    SMALL.check(&[rings(), graphs()].concat());
}

#[test]
fn small_nested_collections_agree() {
    SMALL.check(&nested());
}

#[test]
fn medium_collections_agree() {
    MEDIUM.check(&[rings(), graphs()].concat());
}

#[test]
fn medium_nested_collections_agree() {
    MEDIUM.check(&nested());
}

#[test]
fn large_collections_agree() {
    Batch {
        cases: 2,
        sizes: &[4097, 4096, 4095],
        work: (0, 5),
        ..SMALL
    }
    .check(&[rings()[1], graphs()[1]]);
}

/// The times are scattered from the second beat to the fourth, and shared before and after.
fn assert_shared_again(endings: &[Ending], parallel: bool) {
    let mut endings = endings.iter().filter(|ending| ending.parallel == parallel);
    assert!(
        endings.any(|ending| ending.beats >= 4.0) || is_narrowed(),
        "no case ran long enough"
    );
}

#[test]
fn times_that_are_shared_and_scattered_in_turn_agree() {
    for batch in [
        Batch {
            work: (0, 50),
            ..PHASES
        },
        Batch {
            cases: 2,
            sizes: &[4097, 4096],
            work: (0, 16),
            ..PHASES
        },
    ] {
        let endings = batch.check(&rings()[..1]);
        assert_shared_again(&endings, false);
        assert_shared_again(&endings, true);
    }
}

#[test]
fn the_largest_collections_agree() {
    let quiet = Some(&[Phases, Watchdog, Reactive, Reactive][..]);
    let batch = Batch {
        cases: 2,
        sizes: &[32769, 32768],
        work: (0, 5),
        quiet,
        ..SMALL
    };
    assert_shared_again(&batch.check(&rings()[..1]), true);
}

#[test]
fn distant_timers_that_are_reset_again_and_again_agree() {
    // The few models in lockstep keep sending, while the others never reach their timers.
    let quiet = Some(&[Lockstep, Watchdog, Watchdog][..]);
    Batch {
        cases: 8,
        sizes: &[9, 33, 65, 257],
        work: (6000, 20),
        quiet,
        ..SMALL
    }
    .check(&rings());
}

#[test]
fn faults_have_the_same_kind_path_and_time() {
    let families = [narrow(), wide(), rings(), graphs(), nested()].concat();
    let endings = Batch {
        cases: 36,
        sizes: &[2, 5, 0, 9, 17, 65],
        work: (400, 4),
        flaws: Flaw::COMMON,
        ..SMALL
    }
    .check(&families);
    let rules = [
        Rule::InvalidTimeAdvance,
        Rule::InvalidEventTime,
        Rule::TickOverflow,
        Rule::IndexOutOfRange { index: 2, len: 2 },
        Rule::SelfCoupling,
        Rule::InvalidSelect,
        Rule::ZeroDelayLoop,
        Rule::Failed,
    ];
    for rule in rules {
        assert!(
            endings.iter().any(|ending| ending.broken == Some(rule)) || is_narrowed(),
            "no case broke the rule {rule:?}"
        );
    }
}

const CHANGING: Batch = Batch {
    cases: 32,
    sizes: &[0, 1, 2, 3, 5, 9, 17, 33],
    work: (600, 30),
    ..SMALL
};

#[test]
fn small_populations_agree() {
    CHANGING.check(&populations());
}

#[test]
fn nested_populations_agree() {
    CHANGING.check(&nested_populations());
}

#[test]
fn populations_that_gain_and_lose_hundreds_in_a_step_agree() {
    Batch {
        cases: 6,
        sizes: &[70, 130, 300],
        work: (0, 40),
        ..SMALL
    }
    .check(&populations());
}

#[test]
fn faults_of_changing_models_have_the_same_kind_path_and_time() {
    use Flaw::{Index, Limit, Model, SelfCoupling};
    let endings = Batch {
        flaws: &[
            Model(Misdeed::NegativeDelay),
            Model(Misdeed::ZeroDelayForever),
            Model(Misdeed::Fail),
            Index,
            Index,
            SelfCoupling,
            Limit,
        ],
        ..CHANGING
    }
    .check(&[populations(), nested_populations()].concat());
    let broke = |is_rule: fn(Rule) -> bool| {
        (endings.iter()).any(|ending| ending.broken.is_some_and(is_rule)) || is_narrowed()
    };
    assert!(broke(|rule| matches!(rule, Rule::NoSuchMember { .. })));
    assert!(broke(|rule| matches!(rule, Rule::PopulationFull(_))));
    assert!(broke(|rule| rule == Rule::ZeroDelayLoop));
}
