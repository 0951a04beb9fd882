//! Where a path leads, and whether two paths lead to one file.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// As in Linux, so that a cycle of links ends.
const MOST_LINKS: usize = 40;

/// What writing to a path would write to.
pub(crate) enum Destination {
    /// An open descriptor, as `/dev/stdout` and `/dev/fd/3` name one.
    Descriptor(u32),
    /// The absolute path at the end of all links. The file need not exist.
    Path(PathBuf),
}

impl Destination {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        let mut path = std::path::absolute(path)?;
        for _ in 0..MOST_LINKS {
            let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
                return Ok(Self::Path(path));
            };
            let folder = folder.canonicalize()?;
            if (folder == Path::new("/dev/fd")
                || (folder.starts_with("/proc") && folder.ends_with("fd")))
                && let Some(number) = name.to_str().and_then(|name| name.parse().ok())
            {
                return Ok(Self::Descriptor(number));
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder.join(target),
                Err(_) => return Ok(Self::Path(folder.join(name))),
            }
        }
        Err(io::Error::other("its symbolic links form a cycle"))
    }
}

/// Whether `path` names an open descriptor, which is written to and never replaced.
#[must_use]
pub fn is_descriptor(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::Descriptor(_)))
}

/// Equal for all names of one ordinary file: other spellings, symbolic links and hard links.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FileId(Key);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Key {
    /// The device and the file's number on it.
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

impl FileId {
    /// The file at `path`, or the one that writing there would make. A device, a pipe or a folder
    /// has none.
    #[must_use]
    pub fn of(path: &Path) -> Option<Self> {
        match fs::metadata(path) {
            Ok(found) if cfg!(unix) || !found.is_file() => Self::of_existing(&found),
            _ => match Destination::of(path) {
                Ok(Destination::Path(path)) => {
                    Some(Self(Key::Path(path.canonicalize().unwrap_or(path))))
                }
                _ => None,
            },
        }
    }

    /// The ordinary file to which the shell has redirected descriptor 0, 1 or 2, if there is one.
    #[must_use]
    pub fn of_standard(descriptor: u32) -> Option<Self> {
        Self::of_existing(&standard(descriptor)?.ok()?.metadata().ok()?)
    }

    #[cfg(unix)]
    fn of_existing(found: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        found
            .is_file()
            .then(|| Self(Key::Inode(found.dev(), found.ino())))
    }

    #[cfg(not(unix))]
    fn of_existing(_: &Metadata) -> Option<Self> {
        None
    }
}

/// A duplicate of descriptor 0, 1 or 2, which shares its position in a file.
#[cfg(unix)]
pub(crate) fn standard(descriptor: u32) -> Option<io::Result<fs::File>> {
    use std::os::fd::AsFd;
    let duplicate = match descriptor {
        0 => io::stdin().as_fd().try_clone_to_owned(),
        1 => io::stdout().as_fd().try_clone_to_owned(),
        2 => io::stderr().as_fd().try_clone_to_owned(),
        _ => return None,
    };
    Some(duplicate.map(fs::File::from))
}

#[cfg(not(unix))]
pub(crate) fn standard(_: u32) -> Option<io::Result<fs::File>> {
    None
}
