/// A rectangle of cells that one collection holds row after row.
///
/// A cell's neighbours come row by row from the upper left, each once and never the cell itself.
/// An index beyond the grid has none.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "stored::Grid", into = "stored::Grid"))]
pub struct Grid {
    width: usize,
    height: usize,
    wraps: bool,
    /// The cells of all rows but the first and the last; none where [`Grid::is_inner`] cannot tell.
    middle: usize,
    /// 2^64 / `width`, rounded up. Times an index, it wraps to that index's share of its row.
    reciprocal: u64,
}

/// A grid as it is shown and saved: without what follows from its size.
mod stored {
    #[derive(Debug)]
    #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
    pub(super) struct Grid {
        pub(super) width: usize,
        pub(super) height: usize,
        pub(super) wraps: bool,
    }
}

impl From<Grid> for stored::Grid {
    fn from(
        Grid {
            width,
            height,
            wraps,
            ..
        }: Grid,
    ) -> Self {
        Self {
            width,
            height,
            wraps,
        }
    }
}

impl From<stored::Grid> for Grid {
    fn from(
        stored::Grid {
            width,
            height,
            wraps,
        }: stored::Grid,
    ) -> Self {
        Self {
            wraps,
            ..Self::new(width, height)
        }
    }
}

impl core::fmt::Debug for Grid {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        stored::Grid::from(*self).fmt(f)
    }
}

impl Grid {
    /// A grid that ends at its edges.
    #[must_use]
    pub const fn new(width: usize, height: usize) -> Self {
        let has_inner = width > 2 && height > 2 && width.saturating_mul(height) < u32::MAX as usize;
        Self {
            width,
            height,
            wraps: false,
            middle: if has_inner { width * (height - 2) } else { 0 },
            reciprocal: if has_inner {
                u64::MAX / width as u64 + 1
            } else {
                0
            },
        }
    }

    /// The same grid with its opposite edges joined: a torus, or a ring if it has one row.
    #[must_use]
    pub const fn wrapping(self) -> Self {
        Self {
            wraps: true,
            ..self
        }
    }

    /// The number of columns.
    #[must_use]
    pub const fn width(self) -> usize {
        self.width
    }

    /// The number of rows.
    #[must_use]
    pub const fn height(self) -> usize {
        self.height
    }

    /// The number of cells.
    #[inline]
    #[must_use]
    pub const fn cells(self) -> usize {
        self.width.saturating_mul(self.height)
    }

    /// The index of the cell in column `x` of row `y`, if there is one.
    #[inline]
    #[must_use]
    pub fn index(self, x: usize, y: usize) -> Option<usize> {
        let index = y.checked_mul(self.width)?.checked_add(x)?;
        (x < self.width && y < self.height).then_some(index)
    }

    /// The column and the row of the cell at `index`, if there is one.
    #[inline]
    #[must_use]
    pub fn position(self, index: usize) -> Option<(usize, usize)> {
        (index < self.cells()).then(|| (index % self.width, index / self.width))
    }

    /// The cells that share a side with the one at `index`: up to four.
    #[inline]
    pub fn von_neumann(self, index: usize) -> impl Iterator<Item = usize> {
        self.around(index, SIDES)
    }

    /// The cells that share a side or a corner with the one at `index`: up to eight.
    #[inline]
    pub fn moore(self, index: usize) -> impl Iterator<Item = usize> {
        self.around(index, BLOCK)
    }

    /// Those of the cells at `places` around `index` that exist.
    #[inline(always)]
    fn around(self, index: usize, places: u32) -> Neighbours {
        let (missing, wrapped) = if self.is_inner(index) {
            (0, 0)
        } else {
            beyond_edges(self.width, self.height, self.wraps, index)
        };
        Neighbours {
            left: places & !missing,
            wrapped,
            corner: index.wrapping_sub(self.width).wrapping_sub(1),
            width: self.width,
            height: self.height,
        }
    }

    /// True only of a cell that lies on no edge. It needs no division.
    #[inline(always)]
    fn is_inner(self, index: usize) -> bool {
        // The index after that of a row's first or last cell leaves a remainder of one or none.
        index.wrapping_sub(self.width) < self.middle
            && (index as u64 + 1).wrapping_mul(self.reciprocal) >= 2 * self.reciprocal
    }
}

// The three by three block around a cell, as a set of places: bit `4 * y + x` for column `x` of
// row `y`.
const BLOCK: u32 = 0x757;
const SIDES: u32 = 0x252;
const LEFT: u32 = 0x111;
const RIGHT: u32 = 0x444;
const TOP: u32 = 0x007;
const BOTTOM: u32 = 0x700;

/// The places around `index` that have no cell, and those that lie beyond an edge.
#[inline(never)]
fn beyond_edges(width: usize, height: usize, wraps: bool, index: usize) -> (u32, u32) {
    if index >= width.saturating_mul(height) {
        return (BLOCK, 0);
    }
    let ends = |at: usize, len: usize, (before, after): (u32, u32)| {
        (if at == 0 { before } else { 0 }) | (if at + 1 == len { after } else { 0 })
    };
    let (across, down) = (
        ends(index % width, width, (LEFT, RIGHT)),
        ends(index / width, height, (TOP, BOTTOM)),
    );
    // A shorter axis has no place to wrap to that is not already there.
    let missing = |places: u32, len: usize| if wraps && len > 2 { 0 } else { places };
    (
        missing(across, width) | missing(down, height),
        across | down,
    )
}

struct Neighbours {
    /// The places that are yet to come.
    left: u32,
    /// The places beyond an edge.
    wrapped: u32,
    /// Where the block would begin in a grid without edges.
    corner: usize,
    width: usize,
    height: usize,
}

impl Iterator for Neighbours {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.left == 0 {
            return None;
        }
        let place = self.left.trailing_zeros() as usize;
        self.left &= self.left - 1;
        let (x, y) = (place % 4, place / 4);
        let below = y.wrapping_mul(self.width.wrapping_sub(4));
        let cell = self.corner.wrapping_add(place).wrapping_add(below);
        if self.wrapped == 0 {
            return Some(cell);
        }
        // A cell lies on an edge exactly where the middle of that side of its block is beyond it.
        let is_beyond = |place: usize| self.wrapped >> place & 1 == 1;
        let back = |at: usize, is_beyond: bool, span: usize| match (at, is_beyond) {
            (0, true) => span,
            (2, true) => span.wrapping_neg(),
            _ => 0,
        };
        let cell = cell.wrapping_add(back(x, is_beyond(4 + x), self.width));
        Some(cell.wrapping_add(back(
            y,
            is_beyond(4 * y + 1),
            self.width.wrapping_mul(self.height),
        )))
    }
}
