//! Whether a job that would have to wait goes away instead.

use crate::blocks::opaque::Opaque;
use devs_core::Stream;
use devs_core::prelude::*;

type Function<J> = dyn Fn(&J, usize, &mut Stream) -> bool + Send + Sync;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound = ""))]
pub(super) enum Balking<J> {
    /// The chance for each number of waiting jobs. The last holds for all greater numbers.
    Chances(Vec<f64>),
    #[cfg_attr(
        feature = "serde",
        serde(serialize_with = "refuse", skip_deserializing)
    )]
    Function(Opaque<Function<J>>),
}

#[cfg(feature = "serde")]
fn refuse<V, S: serde::Serializer>(_: &V, _: S) -> Result<S::Ok, S::Error> {
    Err(serde::ser::Error::custom(
        "`balking_by` holds a function; give `balking` a list of chances instead",
    ))
}

impl<J> Balking<J> {
    /// Why it makes no sense, if that is so.
    pub(super) fn flaw(&self) -> Option<String> {
        let Self::Chances(chances) = self else {
            return None;
        };
        if chances.is_empty() {
            return Some("balking needs at least one chance".into());
        }
        let index: usize = chances.iter().position(|it| !(0.0..=1.0).contains(it))?;
        Some(format!(
            "the chance of balking at index {index} is {}, but must be from 0 to 1",
            chances[index]
        ))
    }

    pub(super) fn balks(&self, job: &J, waiting: usize, rng: &mut Stream) -> bool {
        match self {
            Self::Chances(chances) => {
                let chance: f64 = *chances.get(waiting).or(chances.last()).unwrap_or(&0.0);
                chance >= 1.0 || (chance > 0.0 && rng.random::<f64>() < chance)
            }
            Self::Function(Opaque(balks)) => balks(job, waiting, rng),
        }
    }
}
