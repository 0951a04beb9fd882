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
        self.around(index, [(1, 0), (0, 1), (2, 1), (1, 2)])
    }

    /// The cells that share a side or a corner with the one at `index`: up to eight.
    #[inline]
    pub fn moore(self, index: usize) -> impl Iterator<Item = usize> {
        self.around(
            index,
            [
                (0, 0),
                (1, 0),
                (2, 0),
                (0, 1),
                (2, 1),
                (0, 2),
                (1, 2),
                (2, 2),
            ],
        )
    }

    /// The cells at `places` in the three by three block whose middle is `index`.
    #[inline(always)]
    fn around<const N: usize>(
        self,
        index: usize,
        places: [(u8, u8); N],
    ) -> impl Iterator<Item = usize> {
        let (mut cells, mut count) = ([0; N], N);
        if self.is_inner(index) {
            for (cell, (x, y)) in cells.iter_mut().zip(places) {
                *cell = index - self.width - 1 + usize::from(y) * self.width + usize::from(x);
            }
        } else {
            count = self.around_edge(index, &places, &mut cells).min(N);
        }
        (0..count).map(move |turn| cells[turn])
    }

    /// True only of a cell that lies on no edge. It needs no division.
    #[inline(always)]
    fn is_inner(self, index: usize) -> bool {
        // The index after that of a row's first or last cell leaves a remainder of one or none.
        index.wrapping_sub(self.width) < self.middle
            && (index as u64 + 1).wrapping_mul(self.reciprocal) >= 2 * self.reciprocal
    }

    /// Puts those of the cells at `places` that exist into `cells`, and counts them.
    #[inline(never)]
    fn around_edge(&self, index: usize, places: &[(u8, u8)], cells: &mut [usize]) -> usize {
        let Some((x, y)) = self.position(index) else {
            return 0;
        };
        let (columns, rows) = (self.beside(x, self.width), self.beside(y, self.height));
        let found = places.iter().filter_map(|&(x, y)| {
            Some(rows[usize::from(y)]? * self.width + columns[usize::from(x)]?)
        });
        cells.iter_mut().zip(found).fold(0, |count, (cell, found)| {
            *cell = found;
            count + 1
        })
    }

    /// The place before `at` along an axis, `at` itself, and the place after.
    #[inline]
    fn beside(self, at: usize, len: usize) -> [Option<usize>; 3] {
        // A shorter axis has no place to wrap to that is not already there.
        let wraps = self.wraps && len > 2;
        let before = at.checked_sub(1).or(wraps.then_some(len - 1));
        let after = (at + 1 < len).then_some(at + 1).or(wraps.then_some(0));
        [before, Some(at), after]
    }
}
