//! Runs the commands of the README and the manual, follows their links and checks their names. The
//! root crate's documentation tests compile their Rust blocks.

mod cells;
mod names;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<(PathBuf, String)> {
    let manual = fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    let mut paths: Vec<_> = manual.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths.sort();
    paths.push(Path::new(ROOT).join("README.md"));
    let read = |path| (fs::read_to_string(&path).unwrap(), path);
    paths
        .into_iter()
        .map(read)
        .map(|(text, path)| (path, text))
        .collect()
}

/// The folder with the debug builds of `devs` and the examples.
fn programs() -> PathBuf {
    let mut build = Command::new(env!("CARGO"));
    build
        .current_dir(ROOT)
        .args(["build", "--quiet", "--bins", "--examples"]);
    assert!(build.status().unwrap().success());
    let test = std::env::current_exe().unwrap();
    test.ancestors().nth(3).unwrap().join("debug")
}

#[cfg(unix)]
#[test]
fn every_command_succeeds() {
    let programs = programs();
    fs::create_dir_all(Path::new(ROOT).join("target")).unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut done = Vec::new();
    for (page, text) in pages() {
        for command in text.lines().filter_map(|line| line.strip_prefix("$ ")) {
            // An example's debug build stands in for its release build.
            let script = match command.strip_prefix("cargo run --release --example ") {
                Some(rest) => format!("\"$EXAMPLES\"/{}", rest.replacen(" -- ", " ", 1)),
                None => command.to_owned(),
            };
            if done.contains(&script) {
                continue;
            }
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &script])
                .current_dir(ROOT)
                .stdin(Stdio::null());
            shell
                .env("PATH", &path)
                .env("EXAMPLES", programs.join("examples"));
            let output = shell.output().unwrap();
            let errors = String::from_utf8_lossy(&output.stderr);
            assert!(
                output.status.success(),
                "{}: `{command}` failed:\n{errors}",
                page.display()
            );
            done.push(script);
        }
    }
    assert!(done.len() > 20, "only {} commands were found", done.len());
}

#[test]
fn every_page_with_rust_is_compiled() {
    let read = |path| fs::read_to_string(Path::new(ROOT).join(path)).unwrap();
    let tests = read("src/lib.rs") + &read("tests/continuous/manual.rs");
    for (page, text) in pages() {
        let name = page.file_name().unwrap().to_string_lossy();
        let is_included = tests.contains(&format!("/{name}\")"));
        assert!(
            is_included || !text.contains("```rust"),
            "src/lib.rs leaves out {name}"
        );
    }
}

#[test]
fn every_link_leads_to_a_file() {
    for (page, text) in pages() {
        let prose = text.split("```").step_by(2);
        for link in prose.flat_map(|prose| prose.split("](").skip(1)) {
            let target = link.split([')', '#']).next().unwrap();
            let exists = target.contains("://") || page.parent().unwrap().join(target).exists();
            assert!(exists, "{} links to {target}", page.display());
        }
    }
}
