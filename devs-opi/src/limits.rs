//! What a matrix may not exceed. The manual lists the same figures.

/// Bytes of a file.
pub(crate) const FILE_BYTES: u64 = 64 << 20;
/// Bytes of a workbook once it is unpacked, and of the text in a sheet's cells.
pub(crate) const UNPACKED_BYTES: u64 = 256 << 20;
/// Cells that hold something.
pub(crate) const CELLS: usize = 10_000_000;
/// Cells, filled or not, that the sheets of an `.xls` file span together. One full sheet fits.
#[cfg(feature = "workbooks")]
pub(crate) const XLS_CELLS: usize = 20_000_000;
/// Rows and columns, as in Excel.
pub(crate) const ROWS: usize = 1 << 20;
pub(crate) const COLUMNS: usize = 1 << 14;
/// Bytes in a name.
pub(crate) const NAME_BYTES: usize = 1_000;
/// Components of a DEVSIF model, with an array counted once.
pub(crate) const COMPONENTS: usize = 2_000_000;
