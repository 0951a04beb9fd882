//! The tests: which models are drawn, at which sizes, and how often.

use crate::check::{Batch, Family, family, is_narrowed};
use crate::models::Quarters;
use crate::models::atomics::*;
use crate::models::collections::{Lattice, Ring, Web};
use crate::models::narrow::{Line, Medley, Pair};
use crate::models::nested::{Campus, Duo, Either, Market};
use crate::models::payloads::{Clerk, Office};
use crate::models::wide::{Fifty, Thirteen, Twenty};
use crate::naive::Rule;

/// Lists families as `time: model => the type that partial composition takes`. Each one is compiled
/// for every engine, so not every model comes in both time types.
macro_rules! families {
    ($($time:ty: $model:ty => $composed:ty,)*) => {
        vec![$({
            type T = $time;
            family::<T, $model, $composed>(concat!(stringify!($model), " in ", stringify!($time)))
        }),*]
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
        f64: Lattice<T, Bagger<T>> => Bagger<T>,
        Quarters: Lattice<T, Plain<T>> => Plain<T>,
    ]
}

fn nested() -> Vec<Family> {
    families![
        f64: Market<T> => Duo<T>,
        f64: Campus<T> => Medley<T>,
        f64: Office<T> => Clerk<T>,
    ]
}

const SMALL: Batch = Batch {
    cases: 60,
    sizes: &[0, 1, 2, 3, 4, 5, 8, 9, 16, 17],
    work: (200, 20),
    flawed: false,
};
const MEDIUM: Batch = Batch {
    cases: 16,
    sizes: &[32, 33, 63, 64, 65, 128, 129, 257],
    work: (0, 25),
    flawed: false,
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
        flawed: false,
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
fn collections_of_thousands_agree() {
    Batch {
        cases: 2,
        sizes: &[4097, 4096, 4095],
        work: (0, 12),
        flawed: false,
    }
    .check(&rings());
}

#[test]
fn collections_of_tens_of_thousands_agree() {
    Batch {
        cases: 2,
        sizes: &[32769, 32768],
        work: (0, 4),
        flawed: false,
    }
    .check(&rings()[..1]);
}

#[test]
fn faults_have_the_same_kind_path_and_time() {
    let families = [narrow(), wide(), rings(), graphs(), nested()].concat();
    let broken = Batch {
        cases: 48,
        sizes: &[2, 5, 0, 9, 17, 65],
        work: (400, 4),
        flawed: true,
    }
    .check(&families);
    let rules = [
        Rule::InvalidTimeAdvance,
        Rule::TickOverflow,
        Rule::IndexOutOfRange { index: 2, len: 2 },
        Rule::SelfCoupling,
        Rule::InvalidSelect,
        Rule::ZeroDelayLoop,
        Rule::Failed,
    ];
    for rule in rules {
        assert!(
            broken.contains(&rule) || is_narrowed(),
            "no case broke the rule {rule:?}"
        );
    }
}
