//! Putting a space together.

use crate::engine::Engine;
use crate::error::refuse;
use crate::structure::{KindLayout, Layout, Topology};
use crate::{Address, Delay, Error, Geometry, Neighbourhood, Palette, Rule, Space};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The most bytes of the present and the published states together.
const MOST_BYTES: u64 = 8 << 30;

/// A space that is being put together. Its first mistake is kept for [`Builder::build`].
#[derive(Clone)]
#[must_use]
pub struct Builder<R: Rule>(Result<Draft<R>, Error>);

#[derive(Clone)]
pub(crate) struct Draft<R: Rule> {
    pub(crate) layout: Layout<R::Vicinity>,
    rules: Vec<R>,
    pub(crate) states: Vec<R::State>,
    /// The kind of each cell.
    pub(crate) kinds: Vec<u32>,
    /// Whether a cell has been named, after which the origin is fixed.
    has_named: bool,
}

/// A further kind of cell: a rule, and what else differs from the space's default.
#[derive(Clone)]
#[must_use]
pub struct Kind<R: Rule> {
    pub(crate) rule: R,
    pub(crate) delay: Option<Delay>,
    pub(crate) neighbourhood: Option<Neighbourhood<R::Vicinity>>,
}

impl<R: Rule> Kind<R> {
    /// Cells with this rule. For kinds that behave in different ways, make the rule an enum.
    pub fn new(rule: R) -> Self {
        Self {
            rule,
            delay: None,
            neighbourhood: None,
        }
    }

    /// Gives them another kind of delay.
    pub fn delay(self, delay: Delay) -> Self {
        Self {
            delay: Some(delay),
            ..self
        }
    }

    /// Gives them another neighbourhood.
    pub fn neighbourhood(self, neighbourhood: Neighbourhood<R::Vicinity>) -> Self {
        Self {
            neighbourhood: Some(neighbourhood),
            ..self
        }
    }
}

impl<R: Rule> Space<R> {
    /// Begins a grid with so many cells along each axis, all with one rule and one state. In a
    /// picture the first axis runs to the right, and the second down.
    pub fn grid(
        shape: impl Into<Vec<usize>>,
        neighbourhood: Neighbourhood<R::Vicinity>,
        rule: R,
        state: R::State,
    ) -> Builder<R> {
        Builder(Draft::new(
            Geometry::grid(shape.into()),
            neighbourhood,
            rule,
            state,
        ))
    }

    /// Begins an asymmetric model: named cells, whose neighbours [`Builder::link`] gives.
    pub fn graph(
        names: impl IntoIterator<Item: Into<String>>,
        rule: R,
        state: R::State,
    ) -> Builder<R> {
        let geometry = Geometry::graph(names.into_iter().map(Into::into).collect());
        Builder(Draft::new(geometry, Neighbourhood::none(), rule, state))
    }
}

impl<R: Rule> Draft<R> {
    pub(crate) fn new(
        mut geometry: Geometry,
        neighbourhood: Neighbourhood<R::Vicinity>,
        rule: R,
        state: R::State,
    ) -> Result<Self, Error> {
        geometry.check()?;
        let (cells, size): (usize, usize) = (geometry.cells(), size_of::<R::State>());
        if (2 * cells as u64).saturating_mul(size as u64) > MOST_BYTES {
            refuse!("{cells} cells with two states of {size} bytes each pass the limit of 8 GiB");
        }
        let layout = Layout {
            geometry,
            neighbourhoods: vec![neighbourhood],
            kinds: vec![KindLayout {
                neighbourhood: 0,
                delay: None,
            }],
            links: BTreeMap::new(),
            inlets: BTreeMap::new(),
            outlets: BTreeMap::new(),
            palettes: Vec::new(),
        };
        Ok(Self {
            layout,
            rules: vec![rule],
            states: vec![state; cells],
            kinds: vec![0; cells],
            has_named: false,
        })
    }

    fn find(&mut self, cell: impl Into<Address>) -> Result<usize, Error> {
        self.has_named = true;
        self.layout.geometry.find(&cell.into())
    }

    fn find_all(
        &mut self,
        cells: impl IntoIterator<Item: Into<Address>>,
    ) -> Result<Vec<u32>, Error> {
        cells
            .into_iter()
            .map(|cell| Ok(self.find(cell)? as u32))
            .collect()
    }

    pub(crate) fn add_kind(&mut self, kind: Kind<R>, cells: &[u32]) {
        let neighbourhood: usize = kind.neighbourhood.map_or(0, |own| {
            self.layout.neighbourhoods.push(own);
            self.layout.neighbourhoods.len() - 1
        });
        cells
            .iter()
            .for_each(|&cell| self.kinds[cell as usize] = self.rules.len() as u32);
        self.layout.kinds.push(KindLayout {
            neighbourhood,
            delay: kind.delay,
        });
        self.rules.push(kind.rule);
    }
}

impl<R: Rule> Builder<R> {
    #[cfg(feature = "files")]
    pub(crate) fn of(draft: Draft<R>) -> Self {
        Self(Ok(Draft {
            has_named: true,
            ..draft
        }))
    }

    /// Makes a change, whose mistake is one of the method `name`.
    pub(crate) fn change(
        self,
        name: &str,
        change: impl FnOnce(&mut Draft<R>) -> Result<(), Error>,
    ) -> Self {
        Self(self.0.and_then(|mut draft| {
            change(&mut draft).map_err(|error| error.at(format_args!("`{name}`")))?;
            Ok(draft)
        }))
    }

    /// Joins the grid's opposite edges.
    pub fn wrapped(self) -> Self {
        self.change("wrapped", |draft| {
            if !draft.layout.geometry.is_grid() {
                refuse!("a graph has no edges to join");
            }
            draft.layout.geometry.is_wrapped = true;
            Ok(())
        })
    }

    /// Gives the grid's first cell these coordinates in place of zeros, before any cell is named.
    pub fn origin(self, origin: impl Into<Vec<i32>>) -> Self {
        self.change("origin", |draft| {
            if draft.has_named {
                refuse!("it must come before all that names a cell");
            }
            draft.layout.geometry.origin = origin.into();
            draft.layout.geometry.check()
        })
    }

    /// Sets the kind of delay of all cells whose [`Kind`] names none. The default is inertial.
    pub fn delay(self, delay: Delay) -> Self {
        self.change("delay", |draft| {
            draft.layout.kinds[0].delay = Some(delay);
            Ok(())
        })
    }

    /// Sets the initial state of one cell.
    pub fn state(self, cell: impl Into<Address>, state: R::State) -> Self {
        self.change("state", |draft| {
            let cell: usize = draft.find(cell)?;
            draft.states[cell] = state;
            Ok(())
        })
    }

    /// Lets `edit` change the initial state of every cell, in order. It gets the cell's coordinates,
    /// or in a graph its number.
    pub fn states(self, mut edit: impl FnMut(&[i32], &mut R::State)) -> Self {
        self.change("states", |draft| {
            let (geometry, mut position) = (&draft.layout.geometry, Vec::new());
            for (cell, state) in draft.states.iter_mut().enumerate() {
                position.clear();
                position.extend(
                    geometry
                        .coordinates(cell)
                        .chain((!geometry.is_grid()).then_some(cell as i32)),
                );
                edit(&position, state);
            }
            draft.has_named = true;
            Ok(())
        })
    }

    /// Makes `cells` of another kind, whatever they were before.
    pub fn kind(self, kind: Kind<R>, cells: impl IntoIterator<Item: Into<Address>>) -> Self {
        self.change("kind", |draft| {
            let cells: Vec<u32> = draft.find_all(cells)?;
            draft.add_kind(kind, &cells);
            Ok(())
        })
    }

    /// Has `cell` hear `neighbour`, and not the reverse. On a grid this overrides the neighbourhood.
    pub fn link(
        self,
        cell: impl Into<Address>,
        neighbour: impl Into<Address>,
        vicinity: R::Vicinity,
    ) -> Self {
        self.change("link", |draft| {
            let (cell, neighbour): (usize, usize) = (draft.find(cell)?, draft.find(neighbour)?);
            draft
                .layout
                .links
                .entry(cell)
                .or_default()
                .insert(neighbour, vicinity);
            Ok(())
        })
    }

    /// Adds `cells` to the inlet `name`. A message to that name reaches each of them.
    pub fn inlet(self, name: &str, cells: impl IntoIterator<Item: Into<Address>>) -> Self {
        self.change("inlet", |draft| {
            let cells: Vec<u32> = draft.find_all(cells)?;
            draft
                .layout
                .inlets
                .entry(name.into())
                .or_default()
                .extend(cells);
            Ok(())
        })
    }

    /// Adds `cells` to the outlet `name`. What they publish leaves the space on its port `published`.
    pub fn outlet(self, name: &str, cells: impl IntoIterator<Item: Into<Address>>) -> Self {
        self.change("outlet", |draft| {
            let cells: Vec<u32> = draft.find_all(cells)?;
            draft
                .layout
                .outlets
                .entry(name.into())
                .or_default()
                .extend(cells);
            Ok(())
        })
    }

    /// Sets the colours of a field of the state in pictures. A state without fields has one that is
    /// called `state`. The field that is given colours first is shown first.
    pub fn colours(self, field: &str, palette: Palette) -> Self {
        self.change("colours", |draft| {
            palette.check()?;
            draft.layout.palettes.retain(|(known, _)| known != field);
            draft.layout.palettes.push((field.into(), palette));
            Ok(())
        })
    }

    /// The space, ready to be a model or a component.
    ///
    /// # Errors
    /// The first mistake, such as a cell that does not exist, or a size past the limits.
    pub fn build(self) -> Result<Space<R>, Error> {
        let Draft {
            mut layout,
            rules,
            states,
            kinds,
            ..
        } = self.0?;
        for cells in layout
            .inlets
            .values_mut()
            .chain(layout.outlets.values_mut())
        {
            cells.sort_unstable();
            cells.dedup();
        }
        if let Some(name) =
            (layout.inlets.keys()).find(|name| layout.geometry.index(name.as_str()).is_some())
        {
            refuse!("an inlet and a cell both have the name `{name}`");
        }
        for (place, (name, _)) in R::MEASURES.iter().enumerate() {
            if R::MEASURES[..place]
                .iter()
                .any(|(earlier, _)| earlier == name)
            {
                refuse!("two measures have the name `{name}`");
            }
        }
        Ok(Space::new(Engine::new(
            Arc::new(Topology::new(layout, kinds)?),
            rules,
            states,
        )))
    }
}
