//! Saving a run to a file, and going on with it later.
//!
//! Derive serde's `Serialize` and `Deserialize` on every model, `coupled!` structs included, and
//! on what the top model's inputs carry. A restored run goes on bit for bit, on any engine.
//!
//! ```
//! use devs_core::prelude::*;
//! use serde::{Deserialize, Serialize};
//!
//! #[atomic]
//! #[derive(Serialize, Deserialize)]
//! struct Walk { place: f64 }
//!
//! impl Atomic for Walk {
//!     fn ta(&self) -> f64 { 1.0 }
//!     fn delta_int(&mut self, cx: &mut Context) { self.place += cx.rng().random::<f64>() }
//! }
//!
//! # let path = std::env::temp_dir().join(format!("walk-{}.save", std::process::id()));
//! let mut first = Simulation::new(Walk { place: 0.0 });
//! first.run_until(10.5)?;
//! first.save(&path)?;
//!
//! let mut second = Simulation::<Walk>::restore(&path)?.engine(Engine::Flat);
//! first.run_until(20.0)?;
//! second.run_until(20.0)?;
//! assert_eq!(first.model().place, second.model().place);
//! # std::fs::remove_file(path)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod envelope;
mod inputs;
pub mod message;
mod snapshot;

#[doc(hidden)]
pub use inputs::{PortCodec, Saveable, SaveableInputs};

use crate::simulation::{Model, Simulation};
use serde::{Serialize, de::DeserializeOwned};
use snapshot::Snapshot;
use std::path::{Path, PathBuf};
use std::prelude::rust_2024::*;
use std::{fmt, format};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Why a run could not be saved or restored. It prints as the file's name and the cause.
pub struct Error {
    path: PathBuf,
    reason: String,
}

impl Error {
    fn at<T>(path: &Path, result: Fallible<T>) -> Result<T, Self> {
        result.map_err(|reason| Self {
            path: path.into(),
            reason: reason.to_string(),
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.reason)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl std::error::Error for Error {}

impl<M: Model<Input: SaveableInputs> + Serialize + DeserializeOwned> Simulation<M> {
    /// Writes the model, the clock, the schedule, the random streams, the pending inputs, the
    /// formalism and the zero-delay limit. An older file is replaced only by a complete one.
    ///
    /// # Errors
    /// If a fault has ended the run, the model refuses to be serialised or would not be restored as
    /// it is, or writing fails.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let written = self.encode().and_then(|body| {
            Self::try_restoring(&body).map_err(|cause| {
                format!(
                    "the run was not saved, since it could not be restored: {cause}. This can come \
                     of a newtype or a 128-bit integer inside a type with serde's `tag`, \
                     `untagged` or `flatten`"
                )
            })?;
            envelope::write::<M>(path, &body)
        });
        Error::at(path, written)
    }

    fn encode(&self) -> Fallible<String> {
        envelope::encode(&Snapshot::of(self)?)
    }

    /// Serde's attributes can write text that does not read back, or reads as another value.
    fn try_restoring(body: &str) -> Fallible<()> {
        let restored: Self = envelope::decode(body).and_then(Snapshot::resume)?;
        match envelope::are_alike(body, &restored.encode()?) {
            true => Ok(()),
            false => Err("some of its state reads back as other values".into()),
        }
    }

    /// The run that [`save`](Self::save) wrote, on the default engine.
    ///
    /// # Errors
    /// If the file is damaged, has a later format, or holds another model, or this model with other
    /// fields, components or couplings.
    pub fn restore(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Error::at(
            path,
            envelope::read::<M, _>(path).and_then(Snapshot::resume),
        )
    }
}
