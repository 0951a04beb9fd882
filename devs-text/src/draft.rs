//! The temporary file that holds new content until it is complete.

use std::fs::File;
use std::io;
use std::path::Path;
use tempfile::{Builder, TempPath};

/// Opens a draft in `folder`. Where the system allows, it has no name, so that not even a killed
/// process leaves it behind.
pub(crate) fn open(folder: &Path) -> io::Result<(File, Option<TempPath>)> {
    #[cfg(target_os = "linux")]
    if Path::new("/proc/self/fd").is_dir() {
        use rustix::fs::{Mode, OFlags};
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        if let Ok(file) = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)) {
            return Ok((file.into(), None));
        }
    }
    let named = Builder::new().make_in(folder, |name| File::create_new(name))?;
    let (file, name) = named.into_parts();
    Ok((file, Some(name)))
}

/// Gives a draft that has no name a temporary one in `folder`.
#[cfg(target_os = "linux")]
pub(crate) fn name(draft: &File, folder: &Path) -> io::Result<TempPath> {
    use rustix::fs::{AtFlags, CWD, linkat};
    use std::os::fd::AsRawFd;
    let open = format!("/proc/self/fd/{}", draft.as_raw_fd());
    let link = |name: &Path| Ok(linkat(CWD, &open, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
    Ok(Builder::new().make_in(folder, link)?.into_temp_path())
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn name(_: &File, _: &Path) -> io::Result<TempPath> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Gives `draft` the owner and permissions of `old`, and says whether it can now take that file's
/// place with nothing lost but the content.
pub(crate) fn inherit(draft: &File, old: &File) -> io::Result<bool> {
    let found = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
        let made = draft.metadata()?;
        let is_alike = found.nlink() == 1
            && !has_attributes(old)
            && ((made.uid(), made.gid()) == (found.uid(), found.gid())
                || fchown(draft, Some(found.uid()), Some(found.gid())).is_ok());
        if !is_alike {
            // The old file may be private. Some file systems have no permissions to set.
            let _ = draft.set_permissions(PermissionsExt::from_mode(0o600));
            return Ok(false);
        }
    }
    Ok(draft.set_permissions(found.permissions()).is_ok())
}

/// Whether `file` has an access list or other extended attributes, apart from the security labels
/// that every new file gets.
#[cfg(target_os = "linux")]
fn has_attributes(file: &File) -> bool {
    let mut names = vec![0_u8; 1 << 16];
    let length = rustix::fs::flistxattr(file, &mut names[..]).unwrap_or(0);
    let mut names = names[..length].split(|&byte| byte == 0);
    names.any(|name| !name.is_empty() && !name.starts_with(b"security."))
}

#[cfg(all(unix, not(target_os = "linux")))]
fn has_attributes(_: &File) -> bool {
    false
}
