//! The floors of `devs-core` use only those below them, and the two engines do not use each other.

use std::fs;
use std::path::{Path, PathBuf};

/// A folder, and the paths from the crate's root that its code may name.
const MAY_USE: &[(&str, &[&str])] = &[
    ("kernel", &["kernel"]),
    ("engine/protocol", &["kernel", "engine::protocol"]),
    ("engine/observe", &["kernel", "engine::protocol"]),
    (
        "engine/composed",
        &["kernel", "engine::protocol", "engine::composed"],
    ),
    (
        "engine/interpreted",
        &["kernel", "engine::protocol", "engine::observe"],
    ),
    ("engine", &["kernel", "engine"]),
    ("simulation", &["kernel", "engine", "simulation"]),
];

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .flat_map(|entry| files(&entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The paths that follow `crate::`, with a list in braces multiplied out.
fn paths(text: &str) -> Vec<String> {
    let name = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    let (head, rest) = text.split_at(text.find(|c| !name(c)).unwrap_or(text.len()));
    let Some(list) = rest.strip_prefix('{') else {
        return vec![head.to_owned()];
    };
    let (mut depth, mut starts) = (0, vec![0]);
    for (at, c) in list.char_indices() {
        match c {
            '{' => depth += 1,
            '}' if depth == 0 => break,
            '}' => depth -= 1,
            ',' if depth == 0 => starts.push(at + 1),
            _ => {}
        }
    }
    let tails = starts.iter().flat_map(|&at| paths(list[at..].trim_start()));
    tails
        .filter(|tail| !tail.is_empty())
        .map(|tail| format!("{head}{tail}"))
        .collect()
}

/// What `source`, which lies `depth` modules below its folder, names outside `allowed`.
fn trespasses(source: &str, depth: usize, allowed: &[&str]) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim().starts_with("//"));
    // A macro's `$crate` paths are for its users, and an exported macro has no path but the root.
    let code = (lines.collect::<Vec<_>>().join("\n"))
        .replace("$crate::", "")
        .replace("crate::port_type!", "");
    let mut found: Vec<String> = code.split("crate::").skip(1).flat_map(paths).collect();
    found.retain(|path| !allowed.iter().any(|prefix| path.starts_with(prefix)));
    let way_out = "super::".repeat(depth + 1);
    found.extend(code.contains(&way_out).then_some(way_out));
    found
}

#[test]
fn each_floor_uses_only_those_below() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../devs-core/src");
    for (folder, allowed) in MAY_USE {
        let folder = root.join(folder);
        assert!(folder.is_dir(), "{folder:?}");
        for file in files(&folder) {
            let depth = file.strip_prefix(&folder).unwrap().components().count()
                - usize::from(file.ends_with("mod.rs"));
            let found = trespasses(&fs::read_to_string(&file).unwrap(), depth, allowed);
            assert!(found.is_empty(), "{file:?} uses {found:?}");
        }
    }
}

#[test]
fn an_upward_import_is_found_however_it_is_written() {
    let found = |source| trespasses(source, 1, &["kernel"]);
    assert_eq!(
        found("use crate::tools::stats::Tally;"),
        ["tools::stats::Tally"]
    );
    assert_eq!(
        found("use crate::{\n kernel::{a, b},\n engine::Cx,\n};"),
        ["engine::Cx"]
    );
    assert_eq!(
        found("let run = crate::Simulation::new(m);"),
        ["Simulation::new"]
    );
    assert_eq!(found("use super::super::tools;"), ["super::super::"]);
    assert!(found("/// [`Tally`](crate::stats::Tally)\nuse crate::kernel::a;").is_empty());
}

#[test]
fn nothing_but_the_floors_and_the_root_lies_at_the_top() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../devs-core/src");
    let entries = fs::read_dir(root).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    let expected = "engine kernel lib.rs macros.rs private.rs simulation tools";
    assert_eq!(names, expected.split(' ').collect::<Vec<_>>());
}
