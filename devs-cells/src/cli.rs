//! A whole program for a rule: all flags of `devs run`, and those for pictures and Cadmium's log.

use crate::scenario::{Document, json_number};
use crate::{Film, Rule, Scenario, ScenarioRule, Space};
use clap::{Args, ValueHint};
use devs_core::cli::{Program, program};
use devs_core::inspect::Value;
use devs_core::study::Parameters;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Once;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Runs the scenario that the command line names.
///
/// `--set` and `--sweep` change the `config` of its entry `default`. The JSON summary has a key for
/// each of the rule's measures.
#[must_use]
pub fn main<R: ScenarioRule>() -> ExitCode {
    program(|ScenarioFlags { scenario, outputs }| {
        let mut document = Document::read(&scenario)?;
        let parameter = |(name, value): (&String, &serde_json::Value)| {
            let text = || value.as_str().map(|text| Value::from(text.to_owned()));
            Some((
                name.clone(),
                value
                    .as_f64()
                    .map(Value::from)
                    .or(value.as_bool().map(Value::from))
                    .or_else(text)?,
            ))
        };
        let parameters = document
            .config()
            .into_iter()
            .flat_map(|config| config.iter().filter_map(parameter))
            .collect();
        let (reads, warned) = (document.files(), Once::new());
        let build = move |given: &Parameters| {
            let mut document: Document = document.clone();
            for (name, value) in given.iter() {
                let value = value.as_f64().map_or_else(
                    || serde_json::to_value(value),
                    |number| Ok(json_number(number)),
                )?;
                document
                    .config()
                    .map(|config| config.insert(name.into(), value));
            }
            let scenario: Scenario<R> = Scenario::of(&document)?;
            warned.call_once(|| {
                scenario
                    .warnings()
                    .iter()
                    .for_each(|warning| note("warning", warning))
            });
            Ok(scenario.build()?)
        };
        Ok(Cells {
            outputs,
            parameters,
            reads,
            build,
        })
    })
}

/// The same for a space that `build` makes from the parameters that `defaults` declares, as in
/// [`devs_core::cli::main`].
#[must_use]
pub fn main_with<R: Rule>(
    defaults: &[(&str, Value)],
    build: impl Fn(&Parameters) -> Fallible<Space<R>> + Sync,
) -> ExitCode {
    let parameters = defaults
        .iter()
        .map(|(name, value)| ((*name).into(), value.clone()))
        .collect();
    program(|outputs| {
        Ok(Cells {
            outputs,
            parameters,
            reads: Vec::new(),
            build,
        })
    })
}

#[derive(Args)]
struct ScenarioFlags {
    /// A scenario in Cadmium's JSON; --set and --sweep change the config of its entry `default`
    #[arg(value_name = "SCENARIO.json", value_hint = ValueHint::FilePath)]
    scenario: PathBuf,
    #[command(flatten)]
    outputs: OutputFlags,
}

#[derive(Args)]
struct OutputFlags {
    /// Write every cell's states and publications in the format of Cadmium's log
    #[arg(long, value_name = "FILE.csv", value_hint = ValueHint::FilePath, help_heading = "Cells")]
    log: Option<PathBuf>,
    /// Write the run as an animated GIF
    #[arg(long, value_name = "FILE.gif", value_hint = ValueHint::FilePath, help_heading = "Cells")]
    gif: Option<PathBuf>,
    /// Write each frame as a PNG file into this folder
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath, help_heading = "Cells")]
    frames: Option<PathBuf>,
    /// The field of the state that --gif and --frames show [default: the report's first]
    #[arg(long, value_name = "NAME", help_heading = "Cells")]
    field: Option<String>,
}

struct Cells<B> {
    outputs: OutputFlags,
    parameters: Vec<(String, Value)>,
    reads: Vec<PathBuf>,
    build: B,
}

fn note(kind: &str, sentence: &str) {
    // Standard error may be closed.
    let _ = writeln!(std::io::stderr(), "{kind}: {sentence}");
}

impl OutputFlags {
    fn has_pictures(&self) -> bool {
        self.gif.is_some() || self.frames.is_some()
    }
}

impl<R: Rule, B: Fn(&Parameters) -> Fallible<Space<R>> + Sync> Program for Cells<B> {
    type Model = Space<R>;

    fn name(&self) -> &str {
        let path = std::any::type_name::<R>().split('<').next();
        path.and_then(|path| path.rsplit("::").next())
            .unwrap_or_default()
    }

    fn parameters(&self) -> Vec<(String, Value)> {
        self.parameters.clone()
    }

    fn build(&self, parameters: &Parameters) -> Fallible<Space<R>> {
        let (mut space, outputs) = ((self.build)(parameters)?, &self.outputs);
        if let Some(path) = &outputs.log {
            space.log(path)?;
        }
        if outputs.has_pictures() {
            space.record();
        }
        match &outputs.field {
            Some(_) if !outputs.has_pictures() => {
                return Err("`--field` needs `--gif` or `--frames`".into());
            }
            // A field inside an enum's variant may appear only later.
            Some(field) if !field.contains('.') => drop(space.film().field(field)?),
            _ => {}
        }
        Ok(space)
    }

    fn reads(&self) -> Vec<PathBuf> {
        self.reads.clone()
    }

    fn writes(&self) -> Vec<(&'static str, PathBuf)> {
        let OutputFlags {
            log, gif, frames, ..
        } = &self.outputs;
        // The folder must exist for its files to be checked; a failure shows in that check.
        let list = frames
            .as_ref()
            .map(|folder| (std::fs::create_dir_all(folder), folder.join("frames.csv")).1);
        let files = [
            ("--log", log.clone()),
            ("--gif", gif.clone()),
            ("--frames", list),
        ];
        files
            .into_iter()
            .filter_map(|(flag, path)| Some((flag, path?)))
            .collect()
    }

    fn finish(&self, space: &mut Space<R>) -> Fallible<Vec<(String, Value)>> {
        space.finish_log()?;
        let outputs: &OutputFlags = &self.outputs;
        if outputs.has_pictures() {
            let film: Film = space.film();
            let field: &str = outputs
                .field
                .as_deref()
                .or(film.fields().next())
                .unwrap_or_default();
            film.notes()
                .iter()
                .for_each(|sentence| note("thinned", sentence));
            outputs
                .gif
                .iter()
                .try_for_each(|path| film.write_gif(path, field))?;
            outputs
                .frames
                .iter()
                .try_for_each(|folder| film.write_frames(folder, field))?;
        }
        let total = |name: &str| {
            let total: f64 = space.total(name).unwrap_or(f64::NAN);
            json_number(total)
                .as_i64()
                .map_or(total.into(), Value::from)
        };
        Ok(R::MEASURES
            .iter()
            .map(|&(name, _)| (name.into(), total(name)))
            .collect())
    }
}
