//! What a program may not exceed. The manual lists the same figures.

/// Bytes of a file together with all that it includes.
pub(crate) const SOURCE_BYTES: u64 = 64 << 20;
/// Files in a program.
pub(crate) const FILES: usize = 1_000;
/// Bytes in a name.
pub(crate) const NAME_BYTES: usize = 10_000;
/// Levels of an expression, or of blocks within blocks.
pub(crate) const NESTING: usize = 200;
/// Levels of coupled models.
pub(crate) const HIERARCHY: usize = 200;
/// Components of a top model, at all levels.
pub(crate) const INSTANCES: u64 = 2_000_000;
/// Couplings of a top model, with arrays written out.
pub(crate) const COUPLINGS: u64 = 20_000_000;
/// Variables and ports of a top model, over all its components.
pub(crate) const VARIABLES: u64 = 100_000_000;
/// A member's number, which no run lasts long enough to reach.
pub(crate) const MEMBER_NUMBERS: i64 = 1 << 53;
/// Statements, terms and variables of a composed model.
pub(crate) const COMPOSED_SIZE: usize = 2_000_000;
/// Errors in one report, and warnings likewise.
pub(crate) const DIAGNOSTICS: usize = 100;
/// Records in a program.
pub(crate) const RECORDS: usize = 10_000;
/// Values in a record, with those of the records in it.
pub(crate) const RECORD_VALUES: usize = 1_000;
/// Levels of records within records.
pub(crate) const RECORD_NESTING: usize = 32;
/// Ticks in one unit of exact time.
pub(crate) const TICKS_PER_UNIT: u64 = 1_000_000_000_000;
