//! Neighbourhoods on a grid, as a modeller states them.

/// The cells that a cell of a grid hears from, each with its vicinity.
///
/// The shapes with a range hold the cell itself, which thus wakes itself whenever it publishes.
/// Neighbours off an unwrapped grid are dropped, and one that is reached twice counts once.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Neighbourhood<V> {
    pub(crate) parts: Vec<(Shape, V)>,
    pub(crate) has_self: bool,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "save", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Shape {
    /// The cells within `range` by the Minkowski distance of order `p`, which may be infinite.
    Ball {
        p: f64,
        range: f64,
    },
    Hexagon {
        range: usize,
    },
    Relative(Vec<Vec<i32>>),
    Absolute(Vec<Vec<i32>>),
}

impl<V> Neighbourhood<V> {
    fn of(shape: Shape, vicinity: V) -> Self {
        Self {
            parts: vec![(shape, vicinity)],
            has_self: true,
        }
    }

    /// No neighbours, as for a wall.
    pub fn none() -> Self {
        Self {
            parts: Vec::new(),
            has_self: true,
        }
    }

    /// The cells at most `range` away along every axis.
    pub fn moore(range: usize, vicinity: V) -> Self {
        Self::minkowski(f64::INFINITY, range as f64, vicinity)
    }

    /// The cells at most `range` steps along the axes away.
    pub fn von_neumann(range: usize, vicinity: V) -> Self {
        Self::minkowski(1.0, range as f64, vicinity)
    }

    /// The cells at most `range` away in a straight line.
    pub fn euclidean(range: f64, vicinity: V) -> Self {
        Self::minkowski(2.0, range, vicinity)
    }

    /// The cells within `range` by the Minkowski distance of order `p`.
    pub fn minkowski(p: f64, range: f64, vicinity: V) -> Self {
        Self::of(Shape::Ball { p, range }, vicinity)
    }

    /// The hexagons at most `range` steps away. The grid has two axes, and every second row lies
    /// half a cell to the right. If it wraps, it needs an even number of rows.
    pub fn hexagonal(range: usize, vicinity: V) -> Self {
        Self::of(Shape::Hexagon { range }, vicinity)
    }

    /// The cells at these offsets from a cell.
    pub fn relative(offsets: impl IntoIterator<Item: Into<Vec<i32>>>, vicinity: V) -> Self {
        Self::of(
            Shape::Relative(offsets.into_iter().map(Into::into).collect()),
            vicinity,
        )
    }

    /// The cells at these coordinates, wherever a cell lies. They override all others.
    pub fn absolute(positions: impl IntoIterator<Item: Into<Vec<i32>>>, vicinity: V) -> Self {
        Self::of(
            Shape::Absolute(positions.into_iter().map(Into::into).collect()),
            vicinity,
        )
    }

    /// The cells of both. One that is in both has the vicinity that `later` gives it.
    pub fn and(mut self, later: Self) -> Self {
        self.parts.extend(later.parts);
        self.has_self &= later.has_self;
        self
    }

    /// The same without the cell itself, whatever is added later.
    pub fn without_self(self) -> Self {
        Self {
            has_self: false,
            ..self
        }
    }

    pub(crate) fn is_hexagonal(&self) -> bool {
        (self.parts.iter()).any(|(shape, _)| matches!(shape, Shape::Hexagon { .. }))
    }
}
