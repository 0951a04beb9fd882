//! A checked program as a network that the interpreted engines run.

mod host;
mod machine;
mod measure;
mod populations;
mod record;
mod values;
mod wiring;

use devs_core::Time;
use devs_core::checked::{Lease, MemoryLimit, RuntimeTicks};
use devs_core::cli::{Error, Options, Subject};
use devs_core::inspect::Value;
use devs_core::network::{Mistakes, Network};
use devs_core::study::{self, Parameters};
use devsif::model::{Kind, Type, Word};
use devsif::structure::{Footprints, Instance};
use devsif::{Diagnostics, Program};
use machine::Blueprint;
use std::sync::Arc;
use values::Types;

/// Makes runnable models from a DEVSIF program.
pub struct Interpreter {
    program: Arc<Program>,
    top: usize,
    types: Arc<Types>,
    /// For each of the program's models, if it is atomic.
    blueprints: Arc<[Option<Arc<Blueprint>>]>,
    footprints: Arc<Footprints>,
}

impl Interpreter {
    /// Prepares the model called `top`, or else the one that no other contains.
    ///
    /// # Errors
    /// If there is no such model, or several qualify.
    pub fn new(program: Program, top: Option<&str>) -> Result<Self, Diagnostics> {
        let top = program.top(top)?;
        let types = Arc::new(Types::new(&program));
        let blueprint = |model| Blueprint::of(model, &types).map(Arc::new);
        let blueprints = program.models.iter().map(blueprint).collect();
        Ok(Self {
            footprints: Arc::new(Footprints::new(&program.models, &program.records)),
            program: Arc::new(program),
            top,
            types,
            blueprints,
        })
    }

    /// The top model's name.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.program.models[self.top].name
    }

    /// The top model, for a [`Simulation`](devs_core::Simulation). `settings` gives parameters by
    /// name, as `--set` does. An atomic top model is the whole network, and has the path `""`.
    ///
    /// # Errors
    /// If a setting does not fit, the structure cannot be built with these parameters, or the
    /// program declares exact time.
    pub fn network(&self, settings: &[(&str, &str)]) -> Result<Network, Diagnostics> {
        self.network_in(settings)
    }

    /// As [`network`](Self::network), in the time type that the program has: `f64`, or
    /// [`Ticks`](devs_core::Ticks) with as many in a unit as it declares.
    ///
    /// # Errors
    /// Also if `T` is another type.
    pub fn network_in<T: Time>(
        &self,
        settings: &[(&str, &str)],
    ) -> Result<Network<T>, Diagnostics> {
        // Half a tick is the least time that does not round to zero.
        let is_zero = |ticks: f64, count: u64| T::from_f64(ticks / count as f64) == T::ZERO;
        let wanted = match self.program.ticks_per_unit {
            Some(count) if !is_zero(0.5 - 1e-14, count) || is_zero(0.5 + 1e-14, count) => {
                format!("Ticks<{count}>")
            }
            None if T::EXACT => "f64".to_owned(),
            _ => return self.build(self.program.arguments(self.top, settings)?),
        };
        Err(self
            .program
            .error(None, format!("this program's time type is `{wanted}`")))
    }

    /// The top model's structure, for a diagram. Its time type may not be the program's.
    #[doc(hidden)]
    pub fn structure(&self, settings: &[(&str, &str)]) -> Result<Network, Diagnostics> {
        self.build(self.program.arguments(self.top, settings)?)
    }

    /// Does what the flags of `devs run` say.
    #[doc(hidden)]
    pub fn run(&self, options: &Options) -> Result<(), Error> {
        match self.program.ticks_per_unit {
            None => self.run_in::<f64>(options),
            Some(count) if RuntimeTicks::choose(count) => self.run_in::<RuntimeTicks>(options),
            Some(_) => Err(Error::Failed(
                "this process has already run a program with another number of ticks per unit"
                    .to_owned(),
            )),
        }
    }

    fn run_in<T: Time>(&self, options: &Options) -> Result<(), Error> {
        options.run(&Subject {
            name: self.name(),
            defaults: &self.defaults(),
            source: Some(&*self.program),
            build: &|parameters| Ok(self.network_for::<T>(parameters)?),
        })
    }

    /// The top model's parameters, with their defaults.
    #[doc(hidden)]
    #[must_use]
    pub fn defaults(&self) -> Vec<(&str, Value)> {
        let defaults = &self.program.models[self.top].defaults;
        let show = |((name, ty), &word)| (name, self.types.show(ty, &[word]));
        self.parameters().zip(defaults).map(show).collect()
    }

    /// The top model, with a value for each of its [`defaults`](Self::defaults).
    fn network_for<T: Time>(&self, given: &Parameters) -> Result<Network<T>, Error> {
        let read = |(name, ty)| self.types.parameter(ty, name, given);
        let arguments: Result<_, study::Error> = self.parameters().map(read).collect();
        let network = self.build(arguments.map_err(|error| Error::Failed(error.to_string()))?);
        network.map_err(|mistakes| Error::Report(mistakes.to_string()))
    }

    fn parameters(&self) -> impl Iterator<Item = (&str, Type)> {
        let parameters = self.program.models[self.top].parameters().iter();
        parameters.filter_map(|parameter| match parameter.kind {
            Kind::Scalar(ty) => Some((parameter.name.as_str(), ty)),
            _ => None,
        })
    }

    fn build<T: Time>(&self, arguments: Vec<Word>) -> Result<Network<T>, Diagnostics> {
        let memory = MemoryLimit::here();
        let instance = self.program.instantiate_within(
            self.top,
            arguments,
            (memory.bytes, &memory.refusal()),
        )?;
        Lease::beside(instance.bytes);
        (self.network_of(&instance))
            .map_err(|mistakes| self.program.error(None, mistakes.to_string()))
    }

    fn network_of<T: Time>(&self, instance: &Instance) -> Result<Network<T>, Mistakes> {
        match self.machine::<T>(instance) {
            Some(machine) => Ok(Network::alone(machine)),
            None => self.builder(instance).build(),
        }
    }

    /// Another handle on the same program, for a coupling to keep.
    fn shared(&self) -> Self {
        Self {
            program: self.program.clone(),
            top: self.top,
            types: self.types.clone(),
            blueprints: self.blueprints.clone(),
            footprints: self.footprints.clone(),
        }
    }
}
