/// A rectangle of cells that one collection holds row after row.
///
/// A cell's neighbours come row by row from the upper left, each once and never the cell itself.
/// An index beyond the grid has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Grid {
    width: usize,
    height: usize,
    wraps: bool,
}

impl Grid {
    /// A grid that ends at its edges.
    #[must_use]
    pub const fn new(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            wraps: false,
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
    #[inline]
    fn around<const N: usize>(
        self,
        index: usize,
        places: [(u8, u8); N],
    ) -> impl Iterator<Item = usize> {
        let [columns, rows] = self.position(index).map_or([[None; 3]; 2], |(x, y)| {
            [self.beside(x, self.width), self.beside(y, self.height)]
        });
        places.into_iter().filter_map(move |(x, y)| {
            Some(rows[usize::from(y)]? * self.width + columns[usize::from(x)]?)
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
