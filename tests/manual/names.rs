//! The Rust names and the flags in the manual's tables exist.

use crate::{ROOT, pages};
use std::fs;
use std::path::Path;

/// Paths that start so belong to other crates.
const FOREIGN: [&str; 7] = [
    "std",
    "core",
    "rand",
    "rand_distr",
    "serde",
    "f64",
    "Duration",
];

/// Those of clap, cargo and `mpirun`.
const FOREIGN_FLAGS: [&str; 5] = [
    "help",
    "features",
    "no-default-features",
    "release",
    "bind-to",
];

fn read_sources(path: &Path, into: &mut Vec<String>) {
    match fs::read_dir(path) {
        Ok(entries) => entries.for_each(|entry| read_sources(&entry.unwrap().path(), into)),
        Err(_) if path.extension().is_some_and(|it| it == "rs") => {
            let text = fs::read_to_string(path).unwrap();
            let code = text.lines().filter(|line| !line.trim().starts_with("//"));
            into.push(code.map(|line| format!("{}\n", line.trim())).collect());
        }
        Err(_) => {}
    }
}

/// The code of the crates, the examples and the benchmarks, without comments and indentation.
struct Sources(Vec<String>);

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether `text` has `name` as a whole word after `before`.
fn has(text: &str, before: &str, name: &str) -> bool {
    let wanted = format!("{before}{name}");
    text.match_indices(&wanted).any(|(at, _)| {
        let starts = !before.is_empty() || !text[..at].ends_with(is_word);
        starts && !text[at + wanted.len()..].starts_with(is_word)
    })
}

impl Sources {
    fn read() -> Self {
        let mut files = Vec::new();
        for entry in fs::read_dir(ROOT).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_name().unwrap().to_string_lossy();
            if name.starts_with("devs") {
                read_sources(&path.join("src"), &mut files);
            } else if name == "examples" || name == "benches" {
                read_sources(&path, &mut files);
            }
        }
        Self(files)
    }

    fn mention(&self, before: &str, name: &str) -> bool {
        self.0.iter().any(|text| has(text, before, name))
    }

    /// Whether a file that declares or implements `owner` makes `member` public.
    fn have_member(&self, owner: &str, member: &str) -> bool {
        let is_declared = |kind: &str| self.mention(&format!("pub {kind} "), owner);
        if !["struct", "enum", "trait"].into_iter().any(is_declared) {
            // A module or an alias can hand on what is declared anywhere.
            let kinds = [
                "fn", "const fn", "const", "struct", "enum", "trait", "type", "mod",
            ];
            let is_public = |kind: &str| self.mention(&format!("pub {kind} "), member);
            return self.mention("", owner)
                && (kinds.into_iter().any(is_public) || is_declared("type"));
        }
        self.0.iter().any(|text| {
            let mut lines = text.lines();
            let implements = lines.any(|line| line.starts_with("impl") && has(line, "", owner));
            let declares = |kind: &str| has(text, &format!("pub {kind} "), owner);
            let after = |starts: &[&str]| starts.iter().any(|start| has(text, start, member));
            ((implements || declares("struct"))
                && after(&["pub fn ", "pub const fn ", "pub const ", "pub "]))
                || (declares("enum") && after(&["\n"]))
                || (declares("trait") && after(&["\nfn ", "\nconst ", "\ntype "]))
        })
    }

    fn have_flag(&self, flag: &str) -> bool {
        let field = flag.replace('-', "_");
        let declares = |text: &String| {
            let is_field = ["\n", ") "]
                .iter()
                .any(|start| text.contains(&format!("{start}{field}: ")));
            (text.contains("#[arg(") && is_field) || text.contains(&format!("long = \"{flag}\""))
        };
        FOREIGN_FLAGS.contains(&flag) || self.0.iter().any(declares) || self.mention("\"--", flag)
    }

    /// What is unknown in one piece of `code`, in a column whose heading may be a type's name.
    fn unknown_in(&self, code: &str, column: Option<&str>) -> Vec<String> {
        let mut unknown = Vec::new();
        if code.starts_with("--") || code.starts_with("devs ") {
            let words = code.split(|c| !is_word(c) && c != '-');
            let flags = words.filter_map(|word| word.strip_prefix("--"));
            let missing = flags.filter(|flag| !flag.is_empty() && !self.have_flag(flag));
            return missing.map(|flag| format!("--{flag}")).collect();
        }
        let first = code.split(|c| !is_word(c)).next().unwrap();
        let code = match column {
            Some(owner) if first.starts_with(char::is_lowercase) => format!("{owner}::{code}"),
            _ => code.to_owned(),
        };
        for path in code.split(|c| !is_word(c) && c != ':') {
            let names: Vec<&str> = path.split("::").filter(|it| !it.is_empty()).collect();
            let is_known = match names[..] {
                [first, ..] if FOREIGN.contains(&first) => true,
                [.., owner, member] => self.have_member(owner, member),
                [name] if name == code && is_type(name) => {
                    // A word that files may hold in any letter case is a string in lower case.
                    self.mention("", name) || self.mention("\"", &name.to_lowercase())
                }
                _ => true,
            };
            unknown.extend((!is_known).then(|| path.to_owned()));
        }
        unknown
    }

    fn unknown(&self, page: &str) -> Vec<String> {
        let (mut unknown, mut headings) = (Vec::new(), Vec::new());
        for line in page.replace("\\|", " ").lines() {
            if !line.starts_with('|') {
                headings.clear();
                continue;
            }
            if headings.is_empty() {
                let owner = |cell: &str| {
                    let name = cell.trim().strip_prefix('`')?.strip_suffix('`')?;
                    self.mention("pub struct ", name).then(|| name.to_owned())
                };
                headings = line.split('|').map(owner).collect();
            }
            for (cell, heading) in line.split('|').zip(&headings) {
                for code in cell.split('`').skip(1).step_by(2) {
                    unknown.extend(self.unknown_in(code, heading.as_deref()));
                }
            }
        }
        unknown
    }
}

fn is_type(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

#[test]
fn every_name_in_a_table_exists() {
    let sources = Sources::read();
    let unknown = pages()
        .into_iter()
        .map(|(page, text)| (page, sources.unknown(&text)));
    let unknown: Vec<_> = unknown.filter(|(_, names)| !names.is_empty()).collect();
    assert!(unknown.is_empty(), "{unknown:?}");
}

#[test]
fn a_name_that_is_private_or_missing_is_found() {
    let table = "| Flag | `Study` | Also |\n| --- | --- | --- |\n\
                 | `--seed N`, `--sede N` | `seed`, `only` | `Engine::Flat`, `Engine::Round`, `Tallly` |";
    let expected = ["--sede", "Study::only", "Engine::Round", "Tallly"];
    assert_eq!(Sources::read().unknown(table), expected);
}
