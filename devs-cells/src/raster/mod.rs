//! Maps from files, for the initial states and the kinds of a grid's cells.

mod csv;
#[cfg(feature = "images")]
mod png;

use crate::builder::Draft;
use crate::error::refuse;
use crate::{Builder, Error, Rule};
use std::path::PathBuf;

/// A rectangle of values from a file, row by row from the upper left.
#[derive(Clone, Debug)]
pub struct Raster<T> {
    path: PathBuf,
    width: usize,
    values: Vec<T>,
}

impl<T> Raster<T> {
    /// Its columns and its rows: the shape of a grid with a cell for each value.
    #[must_use]
    pub fn shape(&self) -> [usize; 2] {
        [self.width, self.values.len() / self.width]
    }

    /// Its values, in the order of such a grid's cells.
    #[must_use]
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The numbers of the cells whose value is `wanted`, as for a kind of cell or an outlet.
    pub fn cells(&self, wanted: impl Fn(&T) -> bool) -> impl Iterator<Item = usize> {
        (0..self.values.len()).filter(move |&cell| wanted(&self.values[cell]))
    }

    /// Refuses a grid of another shape. The rows of further axes follow each other.
    pub(crate) fn check<R: Rule>(&self, draft: &Draft<R>) -> Result<(), Error> {
        let (geometry, [columns, rows]) = (&draft.layout.geometry, self.shape());
        let Some(&width) = geometry.shape().first() else {
            refuse!(
                "{} needs a grid, and this space is a graph",
                self.path.display()
            );
        };
        let height: usize = geometry.cells() / width;
        if (columns, rows) != (width, height) && (height, columns, rows) != (1, 1, width) {
            refuse!(
                "{} has {columns} columns and {rows} rows, and the grid has {width} and {height}",
                self.path.display()
            );
        }
        Ok(())
    }
}

impl<R: Rule> Builder<R> {
    /// Lets `edit` change the initial state of every cell by its value in `raster`.
    pub fn states_from<T>(
        self,
        raster: &Raster<T>,
        mut edit: impl FnMut(&T, &mut R::State),
    ) -> Self {
        self.change("states_from", |draft| {
            raster.check(draft)?;
            (raster.values.iter().zip(&mut draft.states))
                .for_each(|(value, state)| edit(value, state));
            Ok(())
        })
    }
}
