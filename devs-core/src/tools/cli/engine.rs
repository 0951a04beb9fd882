//! `--formalism`, `--engine`, `--seed` and `--zero-delay-limit`.

use super::{Error, Subject};
use crate::simulation::{ComposedEngine, Engine, Formalism, Model, Simulation};
use crate::tools::study::Parameters;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::prelude::rust_2024::*;

#[derive(Args)]
pub(super) struct EngineFlags {
    /// The seed of all random draws
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
    /// What happens when several models are due at once
    #[arg(long, default_value = "classic", ignore_case = true, value_parser = named(Formalism::ALL, Formalism::name))]
    pub(super) formalism: Formalism,
    /// What runs the model; all give the same results [default: composed if compiled, else flat]
    #[arg(long, ignore_case = true, value_parser = named(Engine::ALL, Engine::name))]
    engine: Option<Engine>,
    /// The most steps at one instant [default: ten million, or ten for each atomic model]
    #[arg(long, value_name = "STEPS", value_parser = clap::value_parser!(u64).range(1..))]
    pub(super) zero_delay_limit: Option<u64>,
}

/// Accepts the name of any of `all`.
pub(super) fn named<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(move |given: String| {
        let found = all
            .iter()
            .copied()
            .find(|&each| name(each).eq_ignore_ascii_case(&given));
        found.ok_or("unknown name")
    })
}

impl EngineFlags {
    pub(super) fn engine<M: Model>(&self) -> Result<Engine, Error> {
        match (self.engine, M::ComposedEngine::EXISTS) {
            (None, true) => Ok(Engine::Composed),
            (None, false) => Ok(Engine::Flat),
            (Some(Engine::Composed), false) => Err(Error::Failed(
                "the composed engine needs a compiled model: use `--engine flat`, or build what `devs generate` prints".into(),
            )),
            (Some(engine), _) => Ok(engine),
        }
    }

    /// Builds the model, and a simulation of it that has not started.
    pub(super) fn simulation<M: Model>(
        &self,
        subject: &Subject<'_, M>,
        parameters: &Parameters,
    ) -> Result<Simulation<M>, Error> {
        let engine = self.engine::<M>()?;
        let model = (subject.build)(parameters)?;
        let simulation = Simulation::new(model)
            .seed(self.seed)
            .formalism(self.formalism)
            .engine(engine);
        Ok(match self.zero_delay_limit {
            Some(steps) => simulation.zero_delay_limit(steps),
            None => simulation,
        })
    }
}
