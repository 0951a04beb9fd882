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
        self.around(index, &SIDES)
    }

    /// The cells that share a side or a corner with the one at `index`: up to eight.
    #[inline]
    pub fn moore(self, index: usize) -> impl Iterator<Item = usize> {
        self.around(index, &BLOCK)
    }

    /// The cells at most `range` steps along rows and columns from the one at `index`.
    #[inline]
    pub fn von_neumann_within(self, index: usize, range: usize) -> impl Iterator<Item = usize> {
        let is_near = move |&(x, y): &(isize, isize)| x.unsigned_abs() + y.unsigned_abs() <= range;
        self.offsets(index, self.block(index, range).filter(is_near))
    }

    /// The cells at most `range` columns and `range` rows from the one at `index`.
    #[inline]
    pub fn moore_within(self, index: usize, range: usize) -> impl Iterator<Item = usize> {
        self.offsets(index, self.block(index, range))
    }

    /// The cell `x` columns to the right of the one at `index` and `y` rows below, if there is one.
    #[inline]
    #[must_use]
    pub fn offset(self, index: usize, x: isize, y: isize) -> Option<usize> {
        let along = |at: usize, step: isize, len: usize| match at.checked_add_signed(step) {
            Some(moved) if moved < len => Some(moved),
            _ => (self.wraps).then(|| (at as i128 + step as i128).rem_euclid(len as i128) as usize),
        };
        let (column, row): (usize, usize) = self.position(index)?;
        self.index(along(column, x, self.width)?, along(row, y, self.height)?)
    }

    /// The [`offset`](Self::offset) cell for each `(x, y)` that has one, in their order. Unlike the
    /// other neighbourhoods, this one may repeat a cell, or hold the cell itself.
    #[inline]
    pub fn offsets(
        self,
        index: usize,
        offsets: impl IntoIterator<Item: core::borrow::Borrow<(isize, isize)>>,
    ) -> impl Iterator<Item = usize> {
        offsets.into_iter().filter_map(move |offset| {
            let (x, y): (isize, isize) = *core::borrow::Borrow::borrow(&offset);
            self.offset(index, x, y)
        })
    }

    /// The shortest [`offset`](Self::offset) from one cell to another, if both are on the grid.
    #[inline]
    #[must_use]
    pub fn offset_between(self, from: usize, to: usize) -> Option<(isize, isize)> {
        let along = |from: usize, to: usize, len: usize| {
            let (step, steps) = (
                to.wrapping_sub(from).cast_signed(),
                self.steps(from, len, len),
            );
            match step {
                _ if step < *steps.start() => step.wrapping_add_unsigned(len),
                _ if step > *steps.end() => step.wrapping_sub_unsigned(len),
                _ => step,
            }
        };
        let (from, to) = (self.position(from)?, self.position(to)?);
        Some((
            along(from.0, to.0, self.width),
            along(from.1, to.1, self.height),
        ))
    }

    /// The offsets of the other cells within `range` columns and rows, one for each cell.
    #[inline]
    fn block(self, index: usize, range: usize) -> impl Iterator<Item = (isize, isize)> {
        let rows = self
            .position(index)
            .into_iter()
            .flat_map(move |(column, row)| {
                let columns = move |y| self.steps(column, self.width, range).map(move |x| (x, y));
                self.steps(row, self.height, range).flat_map(columns)
            });
        rows.filter(|&offset| offset != (0, 0))
    }

    /// The steps of at most `range` from `at` that lead to different places on an axis of `len`.
    #[inline]
    fn steps(self, at: usize, len: usize, range: usize) -> core::ops::RangeInclusive<isize> {
        let (before, after): (usize, usize) = if self.wraps && len > 2 {
            ((len - 1) / 2, len / 2)
        } else {
            (at, len - 1 - at)
        };
        let reach = |room: usize| isize::try_from(room.min(range)).unwrap_or(isize::MAX);
        -reach(before)..=reach(after)
    }

    #[inline(always)]
    fn around(self, index: usize, shapes: &'static Shapes) -> Neighbours {
        let shape: usize = if self.is_inner(index) {
            0
        } else {
            shape_at(self.width, self.height, self.wraps, index)
        };
        let (steps, len) = &shapes[shape];
        Neighbours {
            steps: steps[..usize::from(*len).min(8)].iter(),
            index,
            width: self.width,
            cells: self.cells(),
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

/// The columns and rows from a cell to a neighbour. Across a joined side, that is the cell which
/// has the neighbour's index. Across the top or the bottom it lies beyond the grid.
type Step = (i8, i8);

/// The steps to a cell's neighbours and their number, for each place that it can have: four times
/// the case of its column, plus that of its row.
type Shapes = [([Step; 8], u8); 4 * COLUMN_CASES + 1];

/// The case of a column or row has this bit if there is no neighbour before it, and the next if
/// there is none after it.
const FIRST: usize = 1;
const LAST: usize = 2;
/// The cases of the first and the last column where the sides are joined.
const JOINED_FIRST: usize = 4;
const JOINED_LAST: usize = 5;
const COLUMN_CASES: usize = 6;
/// The shape of an index beyond the grid.
const NOWHERE: usize = 4 * COLUMN_CASES;

static SIDES: Shapes = shapes(false);
static BLOCK: Shapes = shapes(true);

const fn shapes(has_corners: bool) -> Shapes {
    const fn is_missing(case: usize, step: i8) -> bool {
        case < JOINED_FIRST && ((case & FIRST != 0 && step < 0) || (case & LAST != 0 && step > 0))
    }
    let (mut all, mut at): (Shapes, usize) = ([([(0, 0); 8], 0); NOWHERE + 1], 0);
    while at < 9 * NOWHERE {
        let (shape, x, y): (usize, i8, i8) = (at / 9, (at % 3) as i8 - 1, (at % 9 / 3) as i8 - 1);
        let is_wanted: bool = (x != 0 || y != 0) && (has_corners || x == 0 || y == 0);
        if is_wanted && !is_missing(shape / 4, x) && !is_missing(shape % 4, y) {
            let (steps, len) = &mut all[shape];
            steps[*len as usize] = match (shape / 4, x) {
                (JOINED_FIRST, -1) | (JOINED_LAST, 1) => (x, y - x),
                _ => (x, y),
            };
            *len += 1;
        }
        at += 1;
    }
    all
}

/// The position in [`Shapes`] of the cell at `index`.
#[inline(never)]
fn shape_at(width: usize, height: usize, wraps: bool, index: usize) -> usize {
    if index >= width.saturating_mul(height) {
        return NOWHERE;
    }
    let ends =
        |at: usize, len: usize| FIRST * usize::from(at == 0) + LAST * usize::from(at + 1 == len);
    // A shorter axis than three has no place to wrap to that is not already there.
    let column: usize = match (ends(index % width, width), wraps && width > 2) {
        (FIRST, true) => JOINED_FIRST,
        (LAST, true) => JOINED_LAST,
        (case, _) => case,
    };
    let is_joined: bool = wraps && height > 2;
    4 * column
        + if is_joined {
            0
        } else {
            ends(index / width, height)
        }
}

struct Neighbours {
    steps: core::slice::Iter<'static, Step>,
    index: usize,
    width: usize,
    cells: usize,
}

impl Iterator for Neighbours {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let (x, y): Step = *self.steps.next()?;
        let rows: usize = self.width.wrapping_mul(y as usize);
        let cell: usize = self.index.wrapping_add(x as usize).wrapping_add(rows);
        if cell < self.cells {
            return Some(cell);
        }
        core::hint::cold_path();
        Some(if self.index < self.width {
            cell.wrapping_add(self.cells)
        } else {
            cell.wrapping_sub(self.cells)
        })
    }
}
