//! What the flags that name files have in common.

use std::path::Path;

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
