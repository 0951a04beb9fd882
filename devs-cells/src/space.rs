//! A space as a component: its ports, its statistics, and what can be read of it.

use crate::engine::bits::Flags;
use crate::engine::{Engine, Inputs};
use crate::film::Recorder;
use crate::totals::Total;
use crate::{Address, Film, Geometry, Rule};
use devs_core::inspect::{Inspect, Value};
use devs_core::prelude::*;
use devs_core::stats::{Animation, Level, Statistic};
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

/// Cells with a rule, as one component. [`Space::grid`] and [`Space::graph`] begin to build one.
///
/// | Port | Carries |
/// | --- | --- |
/// | `put`, an input | The address of a cell or the name of an inlet, and a value for [`Cell::inputs`](crate::Cell::inputs) |
/// | `published`, an output | Each state that a cell of an outlet publishes |
///
/// Its cells step together as under Parallel DEVS, whichever formalism the run has. Each of the
/// rule's measures is the statistic `cells.NAME`.
#[atomic(inputs(put: (Address, R::Input)), outputs(published: Publication<R::State>), time = R::Time)]
#[derive(Clone)]
pub struct Space<R: Rule> {
    pub(crate) cells: Cells<R>,
    pub(crate) publications: u64,
}

/// A state that a cell of an outlet has published.
#[derive(Clone, Debug, PartialEq, Inspect)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Publication<S: Inspect> {
    /// The outlet's name. A cell in several outlets publishes once for each.
    pub outlet: String,
    /// The cell's number.
    pub index: usize,
    /// Its coordinates, if it lies on a grid.
    pub position: Vec<i32>,
    /// The state.
    pub state: S,
}

impl<S: Inspect + Clone> Publication<S> {
    pub(crate) fn new(outlet: &str, geometry: &Geometry, index: usize, state: &S) -> Self {
        Self {
            outlet: outlet.into(),
            index,
            position: geometry.coordinates(index).collect(),
            state: state.clone(),
        }
    }
}

/// The engine with all that watches it.
#[derive(Clone)]
pub(crate) struct Cells<R: Rule> {
    pub(crate) engine: Engine<R>,
    pub(crate) totals: Vec<Total>,
    /// The time of the last step, in units.
    pub(crate) time: f64,
    /// The cells of all outlets, if there is one.
    watched: Option<Arc<Flags>>,
    recorder: Option<Box<Recorder<R::State>>>,
    #[cfg(feature = "files")]
    pub(crate) log: crate::log::Log,
}

impl<R: Rule> Space<R> {
    pub(crate) fn new(engine: Engine<R>) -> Self {
        let outlets = &engine.topology.layout.outlets;
        let watched = (!outlets.is_empty()).then(|| {
            let mut watched = Flags::new(engine.states.len());
            outlets
                .values()
                .flatten()
                .for_each(|&cell| watched.set(cell as usize));
            Arc::new(watched)
        });
        let cells = Cells {
            totals: totals(&engine),
            engine,
            time: 0.0,
            watched,
            recorder: None,
            #[cfg(feature = "files")]
            log: crate::log::Log::default(),
        };
        Self {
            cells,
            publications: 0,
        }
    }

    /// Its grid or its names.
    #[must_use]
    pub fn geometry(&self) -> &Geometry {
        &self.cells.engine.topology.layout.geometry
    }

    /// The present state of every cell, by number.
    #[must_use]
    pub fn states(&self) -> &[R::State] {
        &self.cells.engine.states
    }

    /// The state that every cell last published, by number.
    #[must_use]
    pub fn published(&self) -> &[R::State] {
        &self.cells.engine.published
    }

    /// The present state of the cell at `address`, if there is one.
    #[must_use]
    pub fn state(&self, address: impl Into<Address>) -> Option<&R::State> {
        Some(&self.states()[self.geometry().index(address)?])
    }

    /// The present sum of one of [`Rule::MEASURES`], if the rule has one of that name.
    #[must_use]
    pub fn total(&self, measure: &str) -> Option<f64> {
        let place: usize = R::MEASURES.iter().position(|(name, _)| *name == measure)?;
        Some(self.cells.totals[place].0.value())
    }

    /// How many states the cells have published.
    #[must_use]
    pub fn publications(&self) -> u64 {
        self.publications
    }

    /// The rule of each kind of cell, the default first, to change between steps. That wakes no cell.
    pub fn rules_mut(&mut self) -> &mut [R] {
        &mut self.cells.engine.rules
    }

    /// Starts to keep frames for [`Space::film`], unless it does already.
    pub fn record(&mut self) {
        self.cells.begin_animation(self.cells.time);
    }

    /// The frames since [`Space::record`], up to the present. Without that call it is a snapshot.
    #[must_use]
    pub fn film(&self) -> Film {
        self.cells
            .animation(usize::MAX)
            .map_or_else(|| self.snapshot(), Film)
    }

    /// The present states, as a film of one frame.
    #[must_use]
    pub fn snapshot(&self) -> Film {
        let Cells { engine, time, .. } = &self.cells;
        Film(Recorder::snapshot(
            &engine.topology.layout,
            &engine.states,
            *time,
        ))
    }

    #[inline]
    fn step(&mut self, is_imminent: bool, inputs: &Inputs<R>, cx: &mut Context<'_, R::Time>) {
        let (cells, now) = (&mut self.cells, cx.now());
        if let Some(recorder) = &mut cells.recorder {
            recorder.before_step(cells.time, now.as_f64(), &cells.engine.states);
        }
        cells.time = now.as_f64();
        self.publications += cells.engine.step(is_imminent, inputs, cx, |_engine| {
            #[cfg(feature = "files")]
            cells.log.step(cells.time, _engine, inputs);
        });
        for (total, sum) in cells.totals[..R::MEASURES.len()]
            .iter_mut()
            .zip(&cells.engine.sums)
        {
            total.0.set(now, sum.value());
        }
    }

    fn receive(
        &mut self,
        is_imminent: bool,
        bag: impl Bag<SpaceIn<R>>,
        cx: &mut Context<'_, R::Time>,
    ) {
        let mut inputs: BTreeMap<usize, Vec<R::Input>> = BTreeMap::new();
        for SpaceIn::Put((address, input)) in bag {
            match self.cells.engine.topology.layout.receivers(&address) {
                Ok(cells) => (cells.into_iter())
                    .for_each(|cell| inputs.entry(cell).or_default().push(input.clone())),
                Err(error) => return cx.fail(error),
            }
        }
        self.step(is_imminent, &Vec::from_iter(inputs), cx);
    }
}

fn totals<R: Rule>(engine: &Engine<R>) -> Vec<Total> {
    engine
        .sums
        .iter()
        .map(|sum| Total(Level::new(sum.value())))
        .collect()
}

impl<R: Rule> Atomic for Space<R> {
    fn init(&mut self, cx: &mut Context<'_, R::Time>) {
        let cells: &mut Cells<R> = &mut self.cells;
        (cells.totals, cells.time, self.publications) =
            (totals(&cells.engine), cx.now().as_f64(), 0);
        cells.reset(cells.time);
        cells.engine.start(cx);
        if cells.recorder.take().is_some() {
            cells.begin_animation(cells.time);
        }
    }

    fn output(&self, out: &mut impl Emit<SpaceOut<R>>) {
        let Cells {
            engine,
            watched: Some(watched),
            ..
        } = &self.cells
        else {
            return;
        };
        let layout = &engine.topology.layout;
        for cell in engine.schedule.imminent(watched) {
            for outlet in layout.outlets_of(cell) {
                out.emit(SpaceOut::Published(Publication::new(
                    outlet,
                    &layout.geometry,
                    cell,
                    engine.upcoming(cell),
                )));
            }
        }
    }

    #[inline(never)]
    fn delta_int(&mut self, cx: &mut Context<'_, R::Time>) {
        self.step(true, &[], cx);
    }

    fn delta_bag(&mut self, bag: impl Bag<SpaceIn<R>>, cx: &mut Context<'_, R::Time>) {
        self.receive(false, bag, cx);
    }

    fn delta_con(&mut self, bag: impl Bag<SpaceIn<R>>, cx: &mut Context<'_, R::Time>) {
        self.receive(true, bag, cx);
    }
}

impl<R: Rule> Statistic for Cells<R> {
    fn reset(&mut self, now: f64) {
        self.totals.iter_mut().for_each(|total| total.reset(now));
    }

    fn measures(&self, _now: f64, _report: &mut dyn FnMut(&str, Option<f64>)) {}

    fn parts(&self, visit: &mut dyn FnMut(&str, &dyn Statistic)) {
        (R::MEASURES.iter().zip(&self.totals)).for_each(|((name, _), total)| visit(name, total));
    }

    fn begin_animation(&mut self, now: f64) {
        let Engine {
            topology, states, ..
        } = &self.engine;
        self.recorder
            .get_or_insert_with(|| Box::new(Recorder::new(&topology.layout.geometry, states, now)));
    }

    fn is_animated(&self) -> bool {
        self.recorder.is_some()
    }

    fn animation(&self, most_values: usize) -> Option<Animation> {
        let Engine {
            topology, states, ..
        } = &self.engine;
        Some(
            self.recorder
                .clone()?
                .finish(&topology.layout, states, self.time, most_values),
        )
    }
}

/// A trace shows the totals, and not every cell in every step.
impl<R: Rule> Inspect for Cells<R> {
    fn inspect(&self) -> Value {
        let shown = |total: &Total| Value::Record(vec![("value".into(), total.0.value().into())]);
        let totals = R::MEASURES.iter().zip(&self.totals);
        Value::Record(
            totals
                .map(|(&(name, _), total)| (name.into(), shown(total)))
                .collect(),
        )
    }
}

impl<R: Rule> fmt::Debug for Space<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Space")
            .field("cells", &self.states().len())
            .finish_non_exhaustive()
    }
}
