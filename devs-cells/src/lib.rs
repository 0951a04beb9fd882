#![doc = include_str!("../README.md")]

mod agreement;
mod atomics;
mod builder;
#[cfg(feature = "cli")]
pub mod cli;
mod engine;
mod error;
mod film;
#[cfg(feature = "files")]
mod log;
mod random;
#[cfg(feature = "files")]
mod raster;
mod rule;
#[cfg(feature = "save")]
mod saved;
#[cfg(feature = "files")]
mod scenario;
mod space;
mod structure;
mod totals;
mod view;

pub use agreement::{assert_agrees, compare};
pub use atomics::Atomics;
pub use builder::{Builder, Kind};
pub use error::Error;
pub use film::{Film, Palette};
#[cfg(feature = "files")]
pub use raster::Raster;
pub use rule::{Cell, Delay, Measures, Neighbour, Rule};
#[cfg(feature = "files")]
pub use scenario::{Scenario, ScenarioRule};
pub use space::{Publication, Space, SpaceIn, SpaceOut, SpacePorts};
pub use structure::{Address, Geometry, Neighbourhood};

/// What a model with cells needs, with the prelude of `devs-core`.
pub mod prelude {
    pub use crate::{
        Address, Cell, Delay, Kind, Measures, Neighbourhood, Palette, Publication, Rule, Space,
        SpaceIn, SpaceOut, assert_agrees,
    };
    #[cfg(feature = "files")]
    pub use crate::{Raster, Scenario};
    pub use devs_core::prelude::*;
}
