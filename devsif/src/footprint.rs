//! The memory that the parts of a model take in a run, at its peak: the summary at the end holds
//! every variable and every measure by name.
//!
//! The figures are bytes. They were measured on arrays of 8,200 components, as the growth of the
//! process's peak resident size under both interpreted engines, and then rounded up.

use crate::model::{Body, Coupling, Expr, Index, Kind, Model, Record, Statistic, Type};

const ATOMIC: u64 = 700;
const COUPLED: u64 = 1_100;
const ATOMIC_PORT: u64 = 100;
const COUPLED_PORT: u64 = 320;
/// A named value in the summary, without the letters of its name.
const SHOWN: u64 = 180;
/// A coupling as the network holds it.
const COUPLING: u64 = 650;
/// One end of a coupling.
const END: u64 = 80;
/// The route from one sender to one receiver, and a message on it.
const ROUTE: u64 = 80;

/// What any component takes besides in a model with a population, where each has a processor.
const CHANGING: u64 = 700;
/// A population without members: its own ports, and its four statistics.
const POPULATION: u64 = 8_000;

/// The bytes that each model of a program takes by itself, without components and couplings.
pub struct Footprints(Vec<Footprint>);

#[derive(Clone, Copy)]
struct Footprint {
    bytes: u64,
    /// How often the model's path is held.
    paths: u64,
}

impl Footprints {
    /// Those of a program's models.
    #[must_use]
    pub fn new(models: &[Model], records: &[Record]) -> Self {
        let mut shown = vec![None; records.len()];
        let mut value = |ty| value_bytes(ty, records, &mut shown);
        let mut components = models.iter().flat_map(Model::components);
        let changes: bool = components.any(|component| component.population.is_some());
        let footprint = |model: &Model| {
            let (own, port) = match model.body {
                Body::Atomic(_) => (ATOMIC, ATOMIC_PORT),
                Body::Coupled(_) => (COUPLED, COUPLED_PORT),
            };
            let ports = model.inputs.iter().chain(&model.outputs);
            let mut bytes = own + 16 * model.words() as u64 + u64::from(changes) * CHANGING;
            // Only a coupled model holds its own copy of its names.
            let names = |name: &str| {
                if own == COUPLED {
                    2 * name.len() as u64
                } else {
                    0
                }
            };
            bytes += names(&model.name) + ports.map(|each| port + names(&each.name)).sum::<u64>();
            let mut paths = 3;
            for (_, variable) in model.state() {
                bytes += 3 * variable.name.len() as u64
                    + match variable.kind {
                        Kind::Scalar(ty) => value(ty),
                        Kind::Queue(_) => SHOWN + 60,
                        Kind::Stream(_) => 64,
                        Kind::Statistic(statistic) => {
                            paths += 3;
                            statistic_bytes(statistic)
                        }
                    };
            }
            Footprint { bytes, paths }
        };
        let mut this: Self = Self(models.iter().map(footprint).collect());
        // A population's pooled statistics take no more than one member does.
        let alone: Vec<u64> = this.without_arrays(models);
        for (footprint, model) in this.0.iter_mut().zip(models) {
            for component in model
                .components()
                .iter()
                .filter(|it| it.population.is_some())
            {
                // The cap leaves room for the sums that follow, and is beyond any memory.
                footprint.bytes = (footprint.bytes + POPULATION)
                    .saturating_add(alone[component.model])
                    .min(u64::MAX >> 8);
                footprint.paths += 15;
            }
        }
        this
    }

    /// The bytes of one instance of `model`, whose path has `path` letters.
    pub(crate) fn of(&self, model: usize, path: usize) -> u64 {
        let Footprint { bytes, paths } = self.0[model];
        bytes + paths * path as u64
    }

    /// For each model, its bytes with those of all its components but the elements of arrays and
    /// the members of populations.
    pub(crate) fn without_arrays(&self, models: &[Model]) -> Vec<u64> {
        fn total(
            model: usize,
            models: &[Model],
            own: &Footprints,
            known: &mut [Option<u64>],
        ) -> u64 {
            let bytes = known[model].unwrap_or_else(|| {
                let single = models[model]
                    .components()
                    .iter()
                    .filter(|each| each.size.is_none() && each.population.is_none());
                single.fold(own.of(model, 20), |sum, each| {
                    sum.saturating_add(total(each.model, models, own, known))
                })
            });
            *known[model].insert(bytes)
        }
        let mut known = vec![None; models.len()];
        (0..models.len())
            .map(|model| total(model, models, self, &mut known))
            .collect()
    }
}

/// `shown` remembers the result for each record.
fn value_bytes(ty: Type, records: &[Record], shown: &mut [Option<u64>]) -> u64 {
    let Type::Record(record) = ty else {
        return SHOWN;
    };
    let id = usize::from(record.id);
    let bytes = shown[id].unwrap_or_else(|| {
        let fields = records[id].fields.iter();
        SHOWN
            + fields
                .map(|(name, field)| 2 * name.len() as u64 + value_bytes(field.ty, records, shown))
                .sum::<u64>()
    });
    *shown[id].insert(bytes)
}

fn statistic_bytes(statistic: Statistic) -> u64 {
    match statistic {
        Statistic::Counter => 900,
        Statistic::Level => 1_300,
        Statistic::Tally => 2_200,
        Statistic::Quantiles => 3_700,
        Statistic::Histogram { bins, .. } => 3_700 + 8 * bins as u64,
    }
}

/// The bytes of a coupling from so many senders, each to so many receivers.
pub(crate) fn coupling_bytes(coupling: &Coupling, senders: u64, receivers: u64) -> u64 {
    // Senders that have the same receivers share one coupling.
    let varies = coupling.condition.as_ref().is_some_and(Expr::uses_index)
        || matches!(&coupling.to.index, Index::At(index) if index.uses_index());
    let copies = if varies { senders } else { 1 };
    copies * COUPLING + (senders + receivers - 1) * END + senders * receivers * ROUTE
}
