//! The cells of a space, and the ways to name one.

use crate::Error;
use crate::error::refuse;
use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

const MOST_CELLS: usize = 100_000_000;
const MOST_AXES: usize = 32;

/// Names a cell. It is made with `into()` from a number, an array of coordinates or a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(untagged))]
#[non_exhaustive]
pub enum Address {
    /// Its number. On a grid the first coordinate runs fastest.
    Index(usize),
    /// Its coordinates on a grid.
    Position(Vec<i32>),
    /// Its name in a graph. In a message, this may also name an inlet, and so all of its cells.
    Name(String),
}

impl From<usize> for Address {
    fn from(index: usize) -> Self {
        Self::Index(index)
    }
}

impl<const N: usize> From<[i32; N]> for Address {
    fn from(position: [i32; N]) -> Self {
        Self::Position(position.into())
    }
}

impl From<Vec<i32>> for Address {
    fn from(position: Vec<i32>) -> Self {
        Self::Position(position)
    }
}

impl From<&str> for Address {
    fn from(name: &str) -> Self {
        Self::Name(name.into())
    }
}

impl From<String> for Address {
    fn from(name: String) -> Self {
        Self::Name(name)
    }
}

/// As Cadmium writes it: `(3,4)`, or the name.
impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Index(index) => write!(f, "{index}"),
            Self::Name(name) => f.write_str(name),
            Self::Position(position) => {
                let coordinates: Vec<String> = position.iter().map(i32::to_string).collect();
                write!(f, "({})", coordinates.join(","))
            }
        }
    }
}

/// The cells of a space: a grid, or the named nodes of a graph.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub struct Geometry {
    /// Empty for a graph.
    pub(crate) shape: Vec<usize>,
    pub(crate) origin: Vec<i32>,
    pub(crate) is_wrapped: bool,
    /// Empty for a grid.
    pub(crate) names: Vec<String>,
    #[cfg_attr(feature = "save", serde(skip))]
    numbers: Arc<HashMap<String, usize>>,
}

impl Geometry {
    pub(crate) fn grid(shape: Vec<usize>) -> Self {
        Self {
            origin: vec![0; shape.len()],
            shape,
            ..Self::graph(Vec::new())
        }
    }

    pub(crate) fn graph(names: Vec<String>) -> Self {
        Self {
            shape: Vec::new(),
            origin: Vec::new(),
            is_wrapped: false,
            names,
            numbers: Arc::default(),
        }
    }

    /// Refuses what cannot be built, and indexes the names. All else relies on this.
    pub(crate) fn check(&mut self) -> Result<(), Error> {
        let Self { shape, origin, .. } = &*self;
        if shape.len() > MOST_AXES {
            refuse!(
                "the grid has {} axes, and the limit is {MOST_AXES}",
                shape.len()
            );
        }
        if shape.contains(&0) || self.cells() == 0 || (self.is_grid() && !self.names.is_empty()) {
            refuse!("the space has no cells");
        }
        if self.cells() > MOST_CELLS {
            refuse!("the shape {shape:?} has more cells than the limit of 100,000,000");
        }
        if origin.len() != shape.len() {
            refuse!(
                "the origin {origin:?} needs one coordinate for each of {} axes",
                shape.len()
            );
        }
        if (origin.iter().zip(shape)).any(|(first, &len)| first.checked_add(len as i32).is_none()) {
            refuse!("with the origin {origin:?}, coordinates would not fit in 32 bits");
        }
        let mut numbers: HashMap<String, usize> = HashMap::with_capacity(self.names.len());
        for (number, name) in self.names.iter().enumerate() {
            if numbers.insert(name.clone(), number).is_some() {
                refuse!("two cells have the name `{name}`");
            }
        }
        self.numbers = Arc::new(numbers);
        Ok(())
    }

    pub(crate) fn is_grid(&self) -> bool {
        !self.shape.is_empty()
    }

    /// The number of cells.
    #[must_use]
    pub fn cells(&self) -> usize {
        match self.is_grid() {
            true => (self.shape.iter()).fold(1, |cells: usize, &len| cells.saturating_mul(len)),
            false => self.names.len(),
        }
    }

    /// The number of cells along each axis. A graph has no axes.
    #[must_use]
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The number of the cell at `address`, if there is one.
    #[must_use]
    pub fn index(&self, address: impl Into<Address>) -> Option<usize> {
        self.find(&address.into()).ok()
    }

    /// The coordinates or the name of the cell with this number, if there is one.
    #[must_use]
    pub fn address(&self, index: usize) -> Option<Address> {
        (index < self.cells()).then(|| self.name(index))
    }

    /// The coordinates of the cell with this number. In a graph it has none.
    #[inline]
    pub fn coordinates(&self, index: usize) -> impl Iterator<Item = i32> {
        (self.steps(index).zip(&self.origin)).map(|(step, first)| first + step as i32)
    }

    /// The coordinates counted from the origin.
    #[inline]
    pub(crate) fn steps(&self, mut index: usize) -> impl Iterator<Item = usize> {
        self.shape.iter().map(move |len| {
            let step: usize = index % len;
            index /= len;
            step
        })
    }

    pub(crate) fn name(&self, index: usize) -> Address {
        match self.names.get(index) {
            Some(name) => Address::Name(name.clone()),
            None => Address::Position(self.coordinates(index).collect()),
        }
    }

    pub(crate) fn find(&self, address: &Address) -> Result<usize, Error> {
        let found: Option<usize> = match address {
            Address::Index(index) => Some(*index).filter(|&index| index < self.cells()),
            Address::Name(name) => self.numbers.get(name).copied(),
            Address::Position(position) => self.at(position),
        };
        found.ok_or_else(|| {
            let last: usize = self.cells() - 1;
            Error::new(match address {
                Address::Name(name) => format!("there is no cell `{name}`"),
                Address::Index(_) => format!("there is no cell {address}: the last is {last}"),
                _ if !self.is_grid() => {
                    format!("there is no cell {address}: a graph's cells have names")
                }
                _ => format!(
                    "there is no cell {address}: the grid runs from {} to {}",
                    self.name(0),
                    self.name(last)
                ),
            })
        })
    }

    fn at(&self, position: &[i32]) -> Option<usize> {
        if !self.is_grid() || position.len() != self.shape.len() {
            return None;
        }
        let axes = position.iter().zip(&self.origin).zip(&self.shape);
        axes.rev()
            .try_fold(0, |index: usize, ((&at, &first), &len)| {
                let step: usize = usize::try_from(i64::from(at) - i64::from(first)).ok()?;
                (step < len).then(|| index * len + step)
            })
    }

    /// The cell that lies `offset` from the one at `steps`, if there is one.
    pub(crate) fn moved(&self, steps: &[usize], offset: &[i32]) -> Option<usize> {
        let axes = steps.iter().zip(offset).zip(&self.shape);
        axes.rev()
            .try_fold(0, |index: usize, ((&from, &by), &len)| {
                let to: i64 = from as i64 + i64::from(by);
                let wrapped: i64 = to.rem_euclid(len as i64);
                (self.is_wrapped || to == wrapped).then(|| index * len + wrapped as usize)
            })
    }
}
