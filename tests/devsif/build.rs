//! Generates a program for each test model, and a table of their `main`s.

use devsif::Program;
use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

#[path = "../../devsif/tests/language/random.rs"]
mod random;

/// How many random programs there are, unless `DEVSIF_RANDOM_PROGRAMS` asks for more.
const RANDOM_PROGRAMS: u64 = 4;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut files = Vec::new();
    for folder in ["conformance", "models"] {
        println!("cargo::rerun-if-changed={folder}");
        for entry in fs::read_dir(folder)? {
            files.push(entry?.path());
        }
    }
    files.retain(|file| {
        file.extension()
            .is_some_and(|extension| extension == "devsif")
    });
    files.sort();
    files.push("../../devsif/tests/language/everything.devsif".into());
    files.push("../../models/network.devsif".into());
    files.push("../../models/clinic.devsif".into());
    files.push("../../models/calls.devsif".into());
    println!("cargo::rerun-if-env-changed=DEVSIF_RANDOM_PROGRAMS");
    let count =
        env::var("DEVSIF_RANDOM_PROGRAMS").map_or(Ok(RANDOM_PROGRAMS), |count| count.parse())?;
    let mut random_files = Vec::new();
    for seed in 0..count {
        let file = out.join(format!("random_{seed}.devsif"));
        fs::write(&file, random::program(seed))?;
        random_files.push(file.display().to_string());
        files.push(file);
    }
    println!("cargo::rustc-env=RANDOM_FILES={}", random_files.join("|"));

    let (mut modules, mut table) = (String::new(), String::new());
    for file in files {
        let program = Program::load(&file)?;
        for read in program.files().filter(|read| !read.starts_with(&out)) {
            println!("cargo::rerun-if-changed={}", read.display());
        }
        let name = file.file_stem().unwrap_or_default().display();
        let source = out.join(format!("{name}.rs"));
        fs::write(
            &source,
            program.generate(None)? + "pub const MAIN: crate::Main = main;\n",
        )?;
        writeln!(modules, "#[path = {source:?}] pub mod {name};")?;
        write!(table, "(\"{name}\", {name}::MAIN),")?;
    }
    let table = format!("const PROGRAMS: &[(&str, Main)] = &[{table}];");
    Ok(fs::write(out.join("programs.rs"), modules + &table)?)
}
