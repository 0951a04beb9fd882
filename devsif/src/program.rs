//! A checked program, and the choice of its top model.

use crate::diagnostic::Diagnostics;
use crate::model::{End, Index, Kind, Model, Population, Port, Record, Span, Type, Word};
use crate::source::SourceFile;
use crate::structure::{self, Instance};
use crate::{check, load, print};
use devs_text::{number, truth, whole};
use std::path::Path;

/// The models of a file and of those that it includes, free of errors.
///
/// It displays as DEVSIF. Programs are equal when their models are, however they were laid out.
#[derive(Clone, Debug)]
pub struct Program {
    /// In the order written: the main file's, then those of its includes.
    #[doc(hidden)]
    pub models: Vec<Model>,
    /// The names of each enumeration's values.
    #[doc(hidden)]
    pub enumerations: Vec<Vec<String>>,
    /// In the order written.
    #[doc(hidden)]
    pub records: Vec<Record>,
    /// The ticks in one unit of time, if the program declares exact time.
    #[doc(hidden)]
    pub ticks_per_unit: Option<u64>,
    warnings: Diagnostics,
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        self.models == other.models
            && self.enumerations == other.enumerations
            && self.records == other.records
            && self.ticks_per_unit == other.ticks_per_unit
    }
}

impl Program {
    /// Reads and checks a file, in UTF-8, UTF-16 or Windows-1252.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        let file = load::read(path.as_ref()).map_err(|message| {
            let mut report = Diagnostics::default();
            report.error(None, message);
            report
        })?;
        Self::check(file, true)
    }

    /// Checks text, which may not include files.
    pub fn parse(text: &str) -> Result<Self, Diagnostics> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Self::check(
            SourceFile {
                path: "text".into(),
                text,
            },
            false,
        )
    }

    fn check(file: SourceFile, may_include: bool) -> Result<Self, Diagnostics> {
        let (tree, mut report) = load::load(file, may_include);
        let checked = check::check(&tree, &mut report);
        match report.errors() {
            0 => Ok(Self {
                models: checked.models,
                enumerations: checked.enumerations,
                records: checked.records,
                ticks_per_unit: checked.ticks_per_unit,
                warnings: report,
            }),
            _ => Err(report),
        }
    }

    /// What is allowed but looks like a mistake, such as a port without a coupling.
    #[must_use]
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// The files that were read, the main one first.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.warnings.files.iter().map(|file| file.path.as_path())
    }

    /// An empty report on the same files.
    pub(crate) fn report(&self) -> Diagnostics {
        let mut report = Diagnostics::default();
        report.files = self.warnings.files.clone();
        report
    }

    /// A report of one error in this program.
    #[doc(hidden)]
    pub fn error(&self, span: impl Into<Option<Span>>, message: impl Into<String>) -> Diagnostics {
        let mut report = self.report();
        report.error(span, message);
        report
    }

    /// The position of the model called `name`, or else of the one that no other contains.
    /// The main file's models come before those of its includes.
    #[doc(hidden)]
    pub fn top(&self, name: Option<&str>) -> Result<usize, Diagnostics> {
        let mut report = self.report();
        if let Some(name) = name {
            let names = self.models.iter().map(|model| model.name.as_str());
            return names.clone().position(|each| each == name).ok_or_else(|| {
                report
                    .error(None, format!("there is no model `{name}`"))
                    .suggest(name, names);
                report
            });
        }
        let mut contained = vec![false; self.models.len()];
        for component in self.models.iter().flat_map(Model::components) {
            contained[component.model] = true;
        }
        let mut tops: Vec<usize> = (0..contained.len())
            .filter(|&model| !contained[model])
            .collect();
        let in_main_file = |model: &usize| self.models[*model].span.file == 0;
        if tops.iter().any(in_main_file) {
            tops.retain(in_main_file);
        }
        match tops[..] {
            [top] => return Ok(top),
            [] => report
                .error(
                    Span::default(),
                    "there is no top model: the file declares no model",
                )
                .help("declare an `atomic model` or a `coupled model`"),
            [_, second, ..] => {
                let names: Vec<&str> = tops
                    .iter()
                    .take(10)
                    .map(|&model| self.models[model].name.as_str())
                    .collect();
                let more = if tops.len() > names.len() {
                    " and more"
                } else {
                    ""
                };
                let message = format!(
                    "several models could be the top one: `{}`{more}",
                    names.join("`, `")
                );
                report
                    .error(self.models[second].span, message)
                    .help("choose with `--top NAME`");
            }
        }
        Err(report)
    }

    /// Builds the structure of the model at `top`, with a value for each of its parameters.
    #[doc(hidden)]
    pub fn instantiate(&self, top: usize, arguments: Vec<Word>) -> Result<Instance, Diagnostics> {
        self.instantiate_within(top, arguments, (u64::MAX, ""))
    }

    /// As [`instantiate`](Self::instantiate). A model that would take more than `memory.0` bytes in
    /// a run is refused with the message `memory.1`.
    #[doc(hidden)]
    pub fn instantiate_within(
        &self,
        top: usize,
        arguments: Vec<Word>,
        memory: (u64, &str),
    ) -> Result<Instance, Diagnostics> {
        structure::instantiate(self, top, arguments, memory)
            .map_err(|(span, message)| self.error(span, message))
    }

    /// The values of a model's parameters: their defaults, apart from those that are set by name.
    #[doc(hidden)]
    pub fn arguments(
        &self,
        top: usize,
        settings: &[(&str, &str)],
    ) -> Result<Vec<Word>, Diagnostics> {
        let (model, mut report) = (&self.models[top], self.report());
        let names = model
            .parameters()
            .iter()
            .map(|parameter| parameter.name.as_str());
        let mut arguments = model.defaults.clone();
        for &(name, text) in settings {
            let Some(slot) = names.clone().position(|each| each == name) else {
                report
                    .error(None, format!("`{}` has no parameter `{name}`", model.name))
                    .suggest(name, names.clone());
                continue;
            };
            let Kind::Scalar(ty) = model.variables[slot].kind else {
                continue;
            };
            match self.read_value(ty, text) {
                Some(word) => arguments[slot] = word,
                None => drop(report.error(
                    None,
                    format!(
                        "the parameter `{name}` takes `{}`, not `{text}`",
                        print::type_text(ty, &self.enumerations, &self.records)
                    ),
                )),
            }
        }
        if report.errors() == 0 {
            Ok(arguments)
        } else {
            Err(report)
        }
    }

    /// The port at one end of a coupling of `parent`.
    #[doc(hidden)]
    #[must_use]
    pub fn port<'a>(&'a self, parent: &'a Model, end: &End, is_source: bool) -> &'a Port {
        let component = end
            .component
            .map(|component| &parent.components()[component]);
        if component.is_some_and(|it| it.population.is_some()) && end.index == Index::None {
            return Population::port(end.port, is_source);
        }
        let owner = component.map_or(parent, |component| &self.models[component.model]);
        let is_output = is_source == end.component.is_some();
        &(if is_output {
            &owner.outputs
        } else {
            &owner.inputs
        })[end.port]
    }

    /// The value of type `ty` that `text` spells.
    fn read_value(&self, ty: Type, text: &str) -> Option<Word> {
        match ty {
            Type::Int => i64::try_from(whole(text)?).ok().map(|int| int as Word),
            Type::Float => number(text).map(f64::to_bits),
            Type::Bool => truth(text).map(Word::from),
            Type::Enumeration(id) => self.enumerations[id as usize]
                .iter()
                .position(|value| value == text)
                .map(|value| value as Word),
            Type::Record(_) => None,
        }
    }
}
