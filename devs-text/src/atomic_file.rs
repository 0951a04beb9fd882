//! Writing a file so that a failure leaves the old one as it was.

use crate::destination::{Destination, standard};
use crate::draft;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use tempfile::{PathPersistError, TempPath};

/// Replaces the file at `path` with `content`, all at once or not at all.
pub fn write(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(content.as_ref())?;
    file.commit()
}

/// Like [`write()`], but fails with [`io::ErrorKind::AlreadyExists`] where it would replace a file.
pub fn write_new(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> io::Result<()> {
    let path = path.as_ref();
    if path.is_file() && !crate::is_descriptor(path) {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    let mut file = AtomicFile::create(path)?;
    file.write_all(content.as_ref())?;
    file.finish(|temporary, target| temporary.persist_noclobber(target))
}

/// A buffered file that takes its place on [`commit`](Self::commit). Dropped before that, it
/// leaves nothing behind.
///
/// All but the content stays as a shell's `>` leaves it: symbolic links, even dangling ones, hard
/// links, the owner and the permissions. A device, a pipe or a descriptor is written directly.
pub struct AtomicFile {
    file: BufWriter<File>,
    /// Nothing if `file` is written directly.
    plan: Option<Plan>,
}

/// How a complete draft takes its place.
enum Plan {
    Rename {
        draft: Option<TempPath>,
        target: PathBuf,
    },
    /// A new file would lack something that the old one has, so the content is copied into that.
    Copy { _draft: Option<TempPath>, old: File },
}

impl AtomicFile {
    /// Starts a file that will replace `path`, or the file that `path` links to.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let target = match Destination::of(path)? {
            Destination::Path(target) => target,
            Destination::Descriptor(number) => {
                let reopen = || File::options().append(true).open(path);
                return Ok(Self::buffered(
                    standard(number).unwrap_or_else(reopen)?,
                    None,
                ));
            }
        };
        let folder = target.parent().unwrap_or(&target);
        let old = match fs::metadata(path) {
            Ok(old) if !old.is_file() => return Ok(Self::buffered(File::create(path)?, None)),
            Ok(old) if old.permissions().readonly() => {
                let kind = io::ErrorKind::PermissionDenied;
                return Err(io::Error::new(kind, "the file is read-only"));
            }
            Ok(_) => File::options().write(true).open(path)?,
            Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            Err(_) => {
                let (file, draft) = draft::open(folder)?;
                return Ok(Self::buffered(file, Some(Plan::Rename { draft, target })));
            }
        };
        let (file, plan) = match draft::open(folder) {
            Ok((file, draft)) if draft::inherit(&file, &old)? => {
                (file, Plan::Rename { draft, target })
            }
            Ok((file, _draft)) => (file, Plan::Copy { _draft, old }),
            // The file may be written, though its folder may not.
            Err(_) => (tempfile::tempfile()?, Plan::Copy { _draft: None, old }),
        };
        Ok(Self::buffered(file, Some(plan)))
    }

    fn buffered(file: File, plan: Option<Plan>) -> Self {
        let file = BufWriter::with_capacity(64 * 1024, file);
        Self { file, plan }
    }

    /// Writes everything to the disk and puts the file in its place.
    pub fn commit(self) -> io::Result<()> {
        self.finish(|temporary, target| temporary.persist(target))
    }

    fn finish(self, place: fn(TempPath, &Path) -> Result<(), PathPersistError>) -> io::Result<()> {
        let file = self.file.into_inner().map_err(|error| error.into_error())?;
        match self.plan {
            None => Ok(()),
            Some(Plan::Copy { old, .. }) => overwrite(&old, &file),
            Some(Plan::Rename { draft, target }) => {
                file.sync_all()?;
                let name = || draft::name(&file, target.parent().unwrap_or(&target));
                match place(draft.map_or_else(name, Ok)?, &target) {
                    // A file that is mounted by itself, as into a container, cannot be renamed over.
                    Err(failure) if failure.error.kind() == io::ErrorKind::ResourceBusy => {
                        overwrite(&File::options().write(true).open(target)?, &file)
                    }
                    placed => Ok(placed?),
                }
            }
        }
    }
}

/// Copies `draft` into `old`. What lies past the old end goes first, so that a full disk shows
/// while the old content is still whole.
fn overwrite(mut old: &File, mut draft: &File) -> io::Result<()> {
    let (before, after) = (old.metadata()?.len(), draft.metadata()?.len());
    let mut copy = |from: u64, to: u64| {
        old.seek(SeekFrom::Start(from))?;
        draft.seek(SeekFrom::Start(from))?;
        io::copy(&mut draft.take(to.saturating_sub(from)), &mut old)?;
        old.sync_all()
    };
    if let Err(error) = copy(before, after) {
        old.set_len(before)?;
        return Err(error);
    }
    copy(0, before.min(after))?;
    old.set_len(after)
}

impl Write for AtomicFile {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
