//! Keeps frames of a run whose length is not known, in bounded memory.
//!
//! Time is cut into slices, at first of no length. A frame holds what has changed since the one
//! before, and is taken just before the first step of a later slice. When there are too many frames
//! or values, [`thinning`](super::thinning) lengthens the slices or leaves out cells.

use super::fields::each_field;
use super::palette::paint;
use crate::Geometry;
use crate::structure::Layout;
use devs_core::inspect::{Inspect, Value};
use devs_core::stats::{AnimatedField, Animation};

const MOST_FRAMES: usize = 500;
const MOST_VALUES: usize = 6_000_000;
/// The most cells in a frame of a film, and in a snapshot.
const MOST_PLACES: usize = 1 << 20;
const MOST_STILL_PLACES: usize = 1 << 24;
const MOST_FIELDS: usize = 16;
const MOST_LABELS: usize = 64;
/// A graph with more cells is shown without its links.
const MOST_LINKED: usize = 100;

#[derive(Clone)]
pub(crate) struct Recorder<S> {
    pub(super) reel: Reel,
    /// The state of each place in the last frame.
    shown: Vec<Option<S>>,
    /// Whether a step was made since.
    is_behind: bool,
}

/// The frames so far.
#[derive(Clone)]
pub(super) struct Reel {
    pub(super) animation: Animation,
    /// The cell of each place, in ascending order.
    pub(super) cells: Vec<u32>,
    /// For each field, the value of each place in the last frame.
    pub(super) present: Vec<Vec<f64>>,
    /// The length of a slice of time: zero, or a power of two.
    pub(super) slice: f64,
    has_more_fields: bool,
}

impl<S: Clone + PartialEq + Inspect> Recorder<S> {
    pub(crate) fn new(geometry: &Geometry, states: &[S], now: f64) -> Self {
        let mut recorder = Self::empty(geometry, MOST_PLACES);
        recorder.capture(states, now);
        recorder
    }

    pub(crate) fn snapshot<V>(layout: &Layout<V>, states: &[S], now: f64) -> Animation {
        let mut recorder = Self::empty(&layout.geometry, MOST_STILL_PLACES);
        recorder.capture(states, now);
        recorder.reel.finish(layout)
    }

    fn empty(geometry: &Geometry, most_places: usize) -> Self {
        let mut animation = Animation::default();
        animation.shape = if geometry.is_grid() {
            geometry.shape.clone()
        } else {
            vec![geometry.cells()]
        };
        animation.origin = geometry.origin.iter().map(|&first| first.into()).collect();
        animation.stride = 1;
        while animation
            .shape
            .iter()
            .map(|len| len.div_ceil(animation.stride))
            .product::<usize>()
            > most_places
        {
            animation.stride += 1;
        }
        let cells: Vec<u32> = super::thinning::sample(&mut animation.shape, animation.stride);
        Self {
            shown: vec![None; cells.len()],
            reel: Reel {
                animation,
                cells,
                present: Vec::new(),
                slice: 0.0,
                has_more_fields: false,
            },
            is_behind: false,
        }
    }

    /// `states` are those after the step at `last`, and the next step is at `now`.
    #[inline(never)]
    pub(crate) fn before_step(&mut self, last: f64, now: f64, states: &[S]) {
        if self.is_behind && self.reel.slice_of(last) != self.reel.slice_of(now) {
            self.capture(states, last);
            self.shrink(MOST_VALUES);
        }
        self.is_behind = true;
    }

    /// The film up to `states`, which are those after the step at `last`.
    pub(crate) fn finish<V>(
        mut self,
        layout: &Layout<V>,
        states: &[S],
        last: f64,
        most_values: usize,
    ) -> Animation {
        if self.is_behind {
            self.capture(states, last);
        }
        self.shrink(most_values);
        self.reel.finish(layout)
    }

    /// Adds a frame, unless it would show the same as the last.
    fn capture(&mut self, states: &[S], time: f64) {
        let (reel, mut path) = (&mut self.reel, String::new());
        reel.animation.times.push(time);
        reel.animation
            .fields
            .iter_mut()
            .for_each(|field| field.changes.push(Vec::new()));
        for (place, shown) in self.shown.iter_mut().enumerate() {
            let state: &S = &states[reel.cells[place] as usize];
            if shown.as_ref() != Some(state) {
                reel.set(place, &shown.insert(state.clone()).inspect(), &mut path);
            }
        }
        let Animation { times, fields, .. } = &mut reel.animation;
        if times.len() > 1
            && fields
                .iter()
                .all(|field| field.changes[times.len() - 1].is_empty())
        {
            times.pop();
            fields
                .iter_mut()
                .for_each(|field| field.changes.truncate(times.len()));
        }
    }

    fn shrink(&mut self, most_values: usize) {
        /// Down to so many frames, it leaves out times before it leaves out cells.
        const FEW_FRAMES: usize = 60;
        loop {
            let (frames, reel) = (self.reel.animation.times.len(), &mut self.reel);
            let values: usize = reel
                .animation
                .fields
                .iter()
                .flat_map(|field| &field.changes)
                .map(Vec::len)
                .sum();
            if frames <= MOST_FRAMES
                && (values <= most_values || (frames <= FEW_FRAMES && reel.cells.len() == 1))
            {
                return;
            }
            if frames > FEW_FRAMES {
                reel.merge_frames();
            } else {
                self.shown = reel
                    .halve_places()
                    .iter()
                    .map(|&place| self.shown[place as usize].take())
                    .collect();
            }
        }
    }
}

impl Reel {
    pub(super) fn slice_of(&self, time: f64) -> f64 {
        if self.slice > 0.0 {
            (time / self.slice).ceil()
        } else {
            time
        }
    }

    /// Notes the state of a place in the last frame.
    fn set(&mut self, place: usize, state: &Value, path: &mut String) {
        let mut values: [f64; MOST_FIELDS] = [f64::NAN; MOST_FIELDS];
        each_field(state, path, &mut |name, value| {
            let known: Option<usize> = self
                .animation
                .fields
                .iter()
                .position(|field| field.name == name);
            if let Some(field) = known.or_else(|| self.add_field(name, value)) {
                values[field] = number(&mut self.animation.fields[field].labels, value);
            }
        });
        for ((field, present), value) in self
            .animation
            .fields
            .iter_mut()
            .zip(&mut self.present)
            .zip(values)
        {
            if std::mem::replace(&mut present[place], value).to_bits() != value.to_bits() {
                field.changes[self.animation.times.len() - 1].push((place as u32, value));
            }
        }
    }

    fn add_field(&mut self, name: &str, first: &Value) -> Option<usize> {
        if self.present.len() == MOST_FIELDS {
            self.has_more_fields = true;
            return None;
        }
        let mut field = AnimatedField::default();
        field.name = name.into();
        field.changes = vec![Vec::new(); self.animation.times.len()];
        field.labels = match first {
            Value::Bool(_) => vec!["false".into(), "true".into()],
            Value::Text(text) => vec![text.to_string()],
            _ => Vec::new(),
        };
        self.animation.fields.push(field);
        self.present.push(vec![f64::NAN; self.cells.len()]);
        Some(self.present.len() - 1)
    }

    fn finish<V>(self, layout: &Layout<V>) -> Animation {
        let (mut animation, geometry) = (self.animation, &layout.geometry);
        let is_whole: bool = animation.stride == 1;
        animation.is_hexagonal =
            is_whole && layout.neighbourhoods.iter().any(|it| it.is_hexagonal());
        animation.names = self
            .cells
            .iter()
            .filter_map(|&cell| geometry.names.get(cell as usize).cloned())
            .collect();
        if is_whole && !geometry.is_grid() && geometry.cells() <= MOST_LINKED {
            let links = layout
                .links
                .iter()
                .flat_map(|(&cell, links)| links.keys().map(move |&neighbour| (cell, neighbour)));
            animation.links = links.collect();
        }
        let palette = |field: &AnimatedField| {
            layout
                .palettes
                .iter()
                .position(|(name, _)| *name == field.name)
        };
        let is_constant = |field: &AnimatedField| field.changes[1..].iter().all(Vec::is_empty);
        animation
            .fields
            .sort_by_cached_key(|field| (palette(field).unwrap_or(usize::MAX), is_constant(field)));
        for field in &mut animation.fields {
            paint(field, palette(field).map(|place| &layout.palettes[place].1));
        }
        let (stride, slice) = (animation.stride, self.slice);
        let along: &str = if geometry.shape.len() > 1 {
            " along each axis"
        } else {
            ""
        };
        let notes = [
            (!is_whole).then(|| {
                format!(
                    "One cell in {stride}{along} is shown, {} of {}.",
                    self.cells.len(),
                    geometry.cells()
                )
            }),
            (slice > 0.0).then(|| {
                format!("A frame shows the last state in each span of time of length {slice}.")
            }),
            self.has_more_fields
                .then(|| format!("Only the first {MOST_FIELDS} fields are shown.")),
        ];
        animation.notes = notes.into_iter().flatten().collect();
        animation
    }
}

/// `value` itself in a field of numbers, and in one with `labels` the place of its label.
fn number(labels: &mut Vec<String>, value: &Value) -> f64 {
    let label: &str = match value {
        _ if labels.is_empty() => {
            return value
                .as_f64()
                .filter(|number| !number.is_nan())
                .unwrap_or(f64::NAN);
        }
        Value::Bool(true) => "true",
        Value::Bool(false) => "false",
        Value::Text(text) => text,
        _ => return f64::NAN,
    };
    labels
        .iter()
        .position(|known| known == label)
        .unwrap_or_else(|| {
            if labels.len() <= MOST_LABELS {
                labels.push(
                    if labels.len() < MOST_LABELS {
                        label
                    } else {
                        "(others)"
                    }
                    .into(),
                );
            }
            labels.len() - 1
        }) as f64
}
