//! What the flags that name files have in common.

use super::Error;
use std::format;
use std::path::{Path, PathBuf};
use std::prelude::rust_2024::*;

/// Whether `path` stands for standard input or output.
pub(super) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether `path` can be opened only once.
pub(super) fn is_stream(path: &Path) -> bool {
    is_standard(path)
        || path
            .metadata()
            .is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// The same for all spellings of one file.
pub(super) fn place(path: &Path) -> Option<PathBuf> {
    path.canonicalize()
        .or_else(|_| std::path::absolute(path))
        .ok()
}

/// Refuses a file among `written` that is also read, or written twice.
pub(super) fn refuse_overwriting(
    read: &[PathBuf],
    written: &[&Option<PathBuf>],
) -> Result<(), Error> {
    let mut taken: Vec<_> = read.iter().filter_map(|path| place(path)).collect();
    for path in written
        .iter()
        .copied()
        .flatten()
        .filter(|path| !is_stream(path))
    {
        if place(path).is_some_and(|place| taken.contains(&place)) {
            return Err(Error::Failed(format!(
                "`{}` is named twice, and would be overwritten",
                path.display()
            )));
        }
        taken.extend(place(path));
    }
    Ok(())
}
