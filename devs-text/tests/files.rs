//! Files in every encoding read alike, and a failed write loses nothing.

use devs_text::{AtomicFile, Reader, decode, read, write};
use std::io::{self, BufRead, Read, Write};

const CLEAN: &str = "time;café €\n1;2\n\n3\n";

fn saved_forms() -> Vec<Vec<u8>> {
    let mut forms = vec![b"time;caf\xE9 \x80\r\n1;2\r\n\r\n3\r\n".to_vec()];
    for end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{FEFF}"] {
            let text = format!("{mark}{}", CLEAN.replace('\n', end));
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            forms.push(text.into_bytes());
        }
    }
    forms
}

struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn every_saved_form_reads_like_the_clean_text_whole_or_byte_by_byte() {
    for bytes in saved_forms() {
        assert_eq!(decode(&bytes).unwrap(), CLEAN, "{bytes:?}");
        let streamed = io::read_to_string(Reader::new(Trickle(&bytes))).unwrap();
        assert_eq!(streamed, CLEAN, "{bytes:?}");
    }
    assert_eq!(decode(b"").unwrap(), "");
    assert_eq!(decode(b"\xE9").unwrap(), "é");
}

#[test]
fn what_is_not_text_is_refused() {
    let message = |bytes| decode(bytes).unwrap_err().to_string();
    assert!(message(b"\x7FELF\0\0\0\0").contains("not a text file"));
    assert!(message(b"\xFF\xFE\0\0a\0\0\0").contains("UTF-32"));
    assert!(message(b"\xFF\xFEa\0b").contains("cut short"));
}

#[test]
fn limits_hold_for_files_streams_and_lines() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("five");
    write(&path, "12345").unwrap();
    assert_eq!(read(&path, 5).unwrap(), "12345");
    assert!(read(&path, 4).unwrap_err().to_string().contains("4 bytes"));
    let endless = || Reader::new(io::repeat(b'a'));
    assert!(io::read_to_string(endless().limit(1 << 20)).is_err());
    assert!(
        endless()
            .line_limit(1 << 20)
            .lines()
            .next()
            .unwrap()
            .is_err()
    );
    assert!(io::read_to_string(Reader::new(&b"ab\ncd\n"[..]).line_limit(2)).is_ok());
}

#[test]
fn an_abandoned_write_leaves_the_old_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result");
    write(&path, "good").unwrap();
    let mut file = AtomicFile::create(&path).unwrap();
    file.write_all(b"half").unwrap();
    file.flush().unwrap();
    drop(file);
    assert_eq!(read(&path, 99).unwrap(), "good");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    write(&path, "better").unwrap();
    assert_eq!(read(&path, 99).unwrap(), "better");
}

#[test]
fn the_separator_is_the_tables_whatever_surrounds_it() {
    let cases = [
        ("", b','),
        ("a,b,c\n1,2,3", b','),
        ("a\tb\n1,5\t2,5\n", b'\t'),
        ("a;b\n1,5;2,5\n3,5;4,5\n", b';'),
        ("Monday, early, cold\n\na;b\n1;2\n", b';'),
        ("Monday; early\na,b\n1,2\n", b','),
        ("\"a;\"\"b;c\",d\n\"e;\nf;g\",h\n", b','),
        ("3\" pipe;b\nc;d\n", b';'),
        ("sep=|\na|b,c\n", b'|'),
    ];
    for (text, expected) in cases {
        assert_eq!(devs_text::separator(text), expected, "{text:?}");
    }
}

#[test]
fn a_stray_zero_does_not_make_text_utf_16() {
    let error = devs_text::decode(b"time,port,value\n0,job,1\n1,j\0b,2\n2,job,3\n").unwrap_err();
    assert!(error.to_string().contains("zero bytes"), "{error}");
}

#[cfg(unix)]
mod as_a_shell_leaves_it {
    use super::*;
    use devs_text::{FileId, write_new};
    use std::fs;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

    #[test]
    fn a_dangling_link_stays_and_its_target_is_made() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name| folder.path().join(name);
        symlink("second", at("first")).unwrap();
        symlink("target", at("second")).unwrap();
        assert_eq!(FileId::of(&at("first")), FileId::of(&at("./target")));
        write(at("first"), "new").unwrap();
        assert!(at("first").is_symlink() && at("second").is_symlink());
        assert_eq!(read(at("target"), 9).unwrap(), "new");
        symlink("cycle", at("cycle")).unwrap();
        assert!(write(at("cycle"), "").is_err() && at("cycle").is_symlink());
    }

    #[test]
    fn every_hard_link_gets_the_new_content_and_only_when_it_is_complete() {
        let folder = tempfile::tempdir().unwrap();
        let [one, other] = ["one", "other"].map(|name| folder.path().join(name));
        write(&one, "middle").unwrap();
        fs::hard_link(&one, &other).unwrap();
        assert_eq!(FileId::of(&one), FileId::of(&other));
        let mut abandoned = AtomicFile::create(&one).unwrap();
        abandoned.write_all(b"half").and(abandoned.flush()).unwrap();
        drop(abandoned);
        assert!(write_new(&one, "no").is_err());
        assert_eq!(read(&other, 99).unwrap(), "middle");
        for content in ["much longer", "short", ""] {
            write(&one, content).unwrap();
            assert_eq!(read(&other, 99).unwrap(), content);
        }
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }

    #[test]
    fn the_owner_and_the_permissions_stay() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("theirs");
        write(&path, "old").unwrap();
        fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
        // Only root can give a file away.
        let _ = chown(&path, Some(65534), Some(65534));
        let marks = || path.metadata().map(|it| (it.uid(), it.gid(), it.mode()));
        let before = marks().unwrap();
        write(&path, "new").unwrap();
        assert_eq!(marks().unwrap(), before);
    }

    #[test]
    fn a_descriptor_is_written_to() {
        let mut log = tempfile::NamedTempFile::new().unwrap();
        log.write_all(b"earlier\n").unwrap();
        write(format!("/dev/fd/{}", log.as_raw_fd()), "later\n").unwrap();
        assert_eq!(read(log.path(), 99).unwrap(), "earlier\nlater\n");
    }
}
