//! `devs opi`, and the `--opi` of the commands that take a model.

use super::source::report;
use clap::{ArgGroup, Args, ValueEnum, ValueHint};
use devs_core::cli::{Error, Files, note, print};
use devs_opi::{Assembly, Matrix, Name, Warning};
use devsif::Program;
use serde::Serializer as _;
use std::io;
use std::path::{Path, PathBuf};

/// How many warnings of one kind are printed.
const MOST_WARNINGS: usize = 50;

#[derive(Args)]
#[command(group = ArgGroup::new("product").args(["json", "skeleton", "prune"]))]
pub(crate) struct Opi {
    /// An OPI matrix: CSV, TSV, Excel or ODS
    #[arg(id = "matrix", value_name = "FILE", value_hint = ValueHint::FilePath)]
    file: PathBuf,
    #[command(flatten)]
    choice: Choice,
    /// Print just an object from each index to the list of its objects
    #[arg(long)]
    json: bool,
    /// Print a starting model
    #[arg(long, value_name = "LANGUAGE")]
    skeleton: Option<Language>,
    /// Print this DEVSIF model without what the indices do not need
    #[arg(long, value_name = "MODEL", value_hint = ValueHint::FilePath)]
    prune: Option<PathBuf>,
    /// The model to prune [default: the one that no other contains]
    #[arg(long, value_name = "NAME", requires = "prune")]
    top: Option<String>,
    /// Write to a new file instead of standard output
    #[arg(long, short, value_name = "PATH", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Let --output replace a file
    #[arg(long, requires = "output")]
    force: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    Rust,
    Devsif,
}

#[derive(Args)]
struct Choice {
    /// A performance index, by abbreviation or name; may be repeated [default: all]
    #[arg(long, value_name = "NAME", requires = "matrix")]
    index: Vec<String>,
    /// The workbook's sheet [default: the first with a matrix]
    #[arg(long, value_name = "NAME", requires = "matrix")]
    sheet: Option<String>,
}

#[derive(Args)]
pub(super) struct Pruner {
    /// Keep only what the indices of this OPI matrix need
    #[arg(id = "matrix", long = "opi", value_name = "MATRIX", value_hint = ValueHint::FilePath)]
    pub(super) file: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
}

impl Pruner {
    /// The program as `--opi` prunes it, or unchanged without that flag.
    pub(super) fn apply(&self, program: Program, top: Option<&str>) -> Result<Program, Error> {
        let Some(file) = &self.file else {
            return Ok(program);
        };
        let matrix = self.choice.read(file)?;
        prune(&self.choice.assemble(&matrix)?, &program, top)
    }
}

impl Choice {
    fn read(&self, file: &Path) -> Result<Matrix, Error> {
        // The workbook parser can panic on a damaged file, which comes back as an error here.
        let hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(|_| {}));
        let matrix = match &self.sheet {
            Some(sheet) => Matrix::read_sheet(file, sheet),
            None => Matrix::read(file),
        };
        std::panic::set_hook(hook);
        matrix
            .inspect(|matrix| warn(matrix.warnings()))
            .map_err(failed)
    }

    fn assemble<'a>(&self, matrix: &'a Matrix) -> Result<Assembly<'a>, Error> {
        match self.index[..] {
            [] => Ok(matrix.assemble_all()),
            _ => matrix.assemble(&self.index).map_err(failed),
        }
    }
}

impl Opi {
    pub(crate) fn execute(&self) -> Result<(), Error> {
        let model = self.prune.as_ref().map(Program::load);
        let (model, mut files) = (model.transpose().map_err(report)?, Files::default());
        files.reads("the matrix", [&self.file]);
        files.reads("the model", model.iter().flat_map(Program::files));
        files.writes("--output", &self.output);
        files.check()?;
        let matrix = self.choice.read(&self.file)?;
        let assembly = self.choice.assemble(&matrix)?;
        let text = match (self.skeleton, &model) {
            (Some(Language::Rust), _) => assembly.rust_skeleton(),
            (Some(Language::Devsif), _) => assembly.devsif_skeleton(),
            (None, Some(model)) => prune(&assembly, model, self.top.as_deref())?.to_string(),
            (None, None) if self.json => json(&assembly).map_err(failed)?,
            (None, None) => describe(&assembly),
        };
        match self.output.as_deref().filter(|&path| path != "-") {
            Some(path) => self.save(path, &text),
            None => print(text),
        }
    }

    fn save(&self, path: &Path, text: &str) -> Result<(), Error> {
        let write = if self.force {
            devs_text::write
        } else {
            devs_text::write_new
        };
        write(path, text).map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => failed(format!(
                "{} already exists; --force replaces it",
                path.display()
            )),
            _ => Error::writing(path.display(), &error),
        })
    }
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Failed(cause.to_string())
}

fn warn(warnings: &[Warning]) {
    for kind in warnings.chunk_by(|a, b| std::mem::discriminant(a) == std::mem::discriminant(b)) {
        for warning in kind.iter().take(MOST_WARNINGS) {
            note(format_args!("warning: {warning}\n"));
        }
        if let more @ 1.. = kind.len().saturating_sub(MOST_WARNINGS) {
            note(format_args!("warning: and {more} more like these\n"));
        }
    }
}

fn prune(assembly: &Assembly<'_>, program: &Program, top: Option<&str>) -> Result<Program, Error> {
    let (pruned, pruning) = assembly.prune_devsif(program, top).map_err(report)?;
    match pruning.dropped[..] {
        [] => note("note: nothing is dropped\n"),
        _ => note(format_args!(
            "note: dropped {}\n",
            pruning.dropped.join(", ")
        )),
    }
    warn(&pruning.warnings);
    Ok(pruned)
}

fn json(assembly: &Assembly<'_>) -> Result<String, Box<dyn std::error::Error>> {
    let entries = assembly.each_index().map(|(index, alone)| {
        let objects = alone.objects().iter().map(|object| object.name.short());
        (index.short(), objects.collect::<Vec<_>>())
    });
    let mut text = Vec::new();
    serde_json::Serializer::new(&mut text).collect_map(entries)?;
    Ok(String::from_utf8(text)? + "\n")
}

fn describe(assembly: &Assembly<'_>) -> String {
    let section = |title: &dyn std::fmt::Display, part: &Assembly<'_>| match part.objects() {
        [] => format!("{title}\n  needs nothing\n"),
        _ => format!("{title}\n{part}"),
    };
    let each = assembly.each_index();
    let mut sections: Vec<String> = each.map(|(index, alone)| section(index, &alone)).collect();
    if sections.len() > 1 {
        let title = format!("Assembly of {}", list(assembly.indices()));
        sections.push(section(&title, assembly));
        sections.push(groups(&assembly.groups()));
    }
    sections.join("\n")
}

fn groups(groups: &[Assembly<'_>]) -> String {
    if groups.len() == 1 {
        return "Shared objects join these indices into one group.\n".into();
    }
    let line = |group: &Assembly<'_>| {
        let objects = list(group.objects().iter().map(|object| object.name));
        format!("  {} with {{{objects}}}\n", list(group.indices()))
    };
    let lines: String = groups.iter().map(line).collect();
    format!(
        "{} groups share nothing and can run apart\n{lines}",
        groups.len()
    )
}

fn list<'a>(names: impl Iterator<Item = &'a Name>) -> String {
    names.map(Name::short).collect::<Vec<_>>().join(", ")
}
