//! A timing whose type need not be a parameter of its block.

use super::opaque::Opaque;
use super::{Fixed, Timing};
use devs_core::Stream;
use devs_core::rand_distr::{
    Distribution, Exp, Exp1, Gamma, LogNormal, Pareto, Pert, Triangular, Uniform, Weibull,
};
use std::any::Any;
use std::sync::Arc;

macro_rules! saveable {
    ($($name:ident: $type:ty),*) => {
        /// The distributions that a saved run can hold without knowing their type. Saved runs hold
        /// the variants' names.
        #[derive(Clone, Debug)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub(super) enum Saveable {
            $($name($type)),*
        }

        impl Saveable {
            fn of(timing: &dyn Any) -> Option<Self> {
                None$(.or_else(|| timing.downcast_ref::<$type>().copied().map(Self::$name)))*
            }

            fn sample(&self, rng: &mut Stream) -> f64 {
                match self {
                    $(Self::$name(distribution) => distribution.sample(rng)),*
                }
            }
        }

        #[cfg(feature = "serde")]
        const SAVEABLE: &[&str] = &[$(stringify!($name)),*];
    };
}

saveable!(
    Fixed: Fixed,
    Exp: Exp<f64>,
    Exp1: Exp1,
    Gamma: Gamma<f64>,
    LogNormal: LogNormal<f64>,
    Pareto: Pareto<f64>,
    Pert: Pert<f64>,
    Triangular: Triangular<f64>,
    Uniform: Uniform<f64>,
    Weibull: Weibull<f64>
);

/// Any [`Timing`]. It draws exactly what the timing itself would.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound = ""))]
pub(super) enum AnyTiming<J> {
    Saveable(Saveable),
    #[cfg_attr(
        feature = "serde",
        serde(serialize_with = "refuse", skip_deserializing)
    )]
    Other(Opaque<dyn Timing<J> + Sync>),
}

#[cfg(feature = "serde")]
fn refuse<V, S: serde::Serializer>(_: &V, _: S) -> Result<S::Ok, S::Error> {
    Err(serde::ser::Error::custom(format_args!(
        "a patience, a life or a repair time can be saved only if it is one of {}",
        SAVEABLE.join(", ")
    )))
}

impl<J: 'static> AnyTiming<J> {
    pub(super) fn new(timing: impl Timing<J> + Sync) -> Self {
        match Saveable::of(&timing) {
            Some(distribution) => Self::Saveable(distribution),
            None => Self::Other(Opaque(Arc::new(timing))),
        }
    }

    #[inline(never)]
    pub(super) fn draw(&self, job: &J, rng: &mut Stream) -> f64 {
        match self {
            Self::Saveable(distribution) => distribution.sample(rng),
            Self::Other(Opaque(timing)) => timing.draw(job, rng),
        }
    }
}
