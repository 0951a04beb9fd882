//! Rust names for DEVSIF's: in the conventional case, never a keyword, and never twice.
//! Where one differs from the original, an attribute keeps the original for traces.

use crate::Program;
use crate::fresh::Fresh;
use crate::model::{Field, Kind, Model, Type, Word};
use std::collections::HashMap;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true try type typeof unsafe unsized use virtual where while yield";
/// Types that generated code names, or that its macros may.
pub const TYPES: &str = "Self Atomic Box Clone Context Copy Counter Debug Default Emit Eq Err ExitCode Histogram Inspect Level None Ok Option PartialEq Result Send Some Stream String Sync Tally Value Vec VecDeque";
/// What `#[atomic]` and `coupled!` add to a model's name, and what we do.
pub const SUFFIXES: [&str; 5] = ["", "In", "Out", "Ports", "Parameters"];
/// Locals of generated code, and words with a meaning in `coupled!`.
pub const LOCALS: [&str; 11] = [
    "cx",
    "out",
    "input",
    "value",
    "item",
    "index",
    "parameters",
    "map",
    "filter",
    "by",
    "clone",
];

pub(super) struct Names {
    pub(super) models: Vec<ModelNames>,
    pub(super) enumerations: Vec<TypeNames>,
    pub(super) records: Vec<TypeNames>,
}

pub(super) struct ModelNames {
    pub(super) ty: String,
    pub(super) variables: Vec<String>,
    pub(super) components: Vec<String>,
    /// By the original name, which an input and an output may share.
    ports: HashMap<String, String>,
}

/// The names of an enumeration and its values, or of a record and its fields.
pub(super) struct TypeNames {
    pub(super) ty: String,
    pub(super) members: Vec<String>,
}

impl Names {
    pub(super) fn new(program: &Program) -> Self {
        let mut types = Fresh::avoiding(TYPES.split(' '));
        let models = program
            .models
            .iter()
            .map(|model| ModelNames::new(model, &mut types))
            .collect();
        // An enumeration is named after the first field, variable or port that has it.
        let mut owners = vec![None; program.enumerations.len()];
        let mut records = Vec::new();
        for record in &program.records {
            let (mut fresh, mut members) = (Fresh::default(), Vec::new());
            for (name, field) in &record.fields {
                members.push(unreserved(fresh.take(&snake(name))));
                if let Type::Enumeration(id) = field.ty {
                    owners[id as usize].get_or_insert_with(|| camel(&record.name) + &camel(name));
                }
            }
            records.push(TypeNames {
                ty: types.take(&camel(&record.name)),
                members,
            });
        }
        for model in &program.models {
            let variables = model
                .variables
                .iter()
                .filter_map(|variable| match variable.kind {
                    Kind::Scalar(ty) | Kind::Queue(ty) => Some((&variable.name, ty)),
                    _ => None,
                });
            let ports = model
                .inputs
                .iter()
                .chain(&model.outputs)
                .filter_map(|port| Some((&port.name, port.ty?)));
            for (name, ty) in variables.chain(ports) {
                if let Type::Enumeration(id) = ty {
                    owners[id as usize].get_or_insert_with(|| camel(&model.name) + &camel(name));
                }
            }
        }
        let enumerations = program
            .enumerations
            .iter()
            .zip(owners)
            .map(|(values, owner)| {
                let mut fresh = Fresh::avoiding(["Self"]);
                let members = values
                    .iter()
                    .map(|value| fresh.take(&camel(value)))
                    .collect();
                TypeNames {
                    ty: types.take(&owner.unwrap_or_default()),
                    members,
                }
            });
        Self {
            models,
            enumerations: enumerations.collect(),
            records,
        }
    }

    pub(super) fn ty(&self, ty: Type) -> &str {
        match ty {
            Type::Int => "i64",
            Type::Float => "f64",
            Type::Bool => "bool",
            Type::Enumeration(id) => &self.enumerations[id as usize].ty,
            Type::Record(record) => &self.records[usize::from(record.id)].ty,
        }
    }

    /// A value as Rust writes it. The only constant record is the one that a variable starts as.
    pub(super) fn constant(&self, ty: Type, word: Word) -> String {
        match (ty, f64::from_bits(word)) {
            (Type::Int, _) => (word as i64).to_string(),
            (Type::Record(_), _) => format!("{}::ZERO", self.ty(ty)),
            (Type::Bool, _) => (word != 0).to_string(),
            (Type::Enumeration(id), _) => format!(
                "{}::{}",
                self.ty(ty),
                self.enumerations[id as usize].members[word as usize]
            ),
            (_, f64::INFINITY) => "f64::INFINITY".to_owned(),
            (_, f64::NEG_INFINITY) => "f64::NEG_INFINITY".to_owned(),
            (_, float) if float.is_nan() => "f64::NAN".to_owned(),
            (_, float) => format!("{float:?}"),
        }
    }

    pub(super) fn field(&self, field: &Field) -> &str {
        &self.records[usize::from(field.record)].members[usize::from(field.position)]
    }

    /// Each field's name, after a point.
    pub(super) fn path(&self, path: &[Field]) -> String {
        path.iter()
            .flat_map(|field| [".", self.field(field)])
            .collect()
    }
}

impl ModelNames {
    fn new(model: &Model, types: &mut Fresh) -> Self {
        let (mut fields, mut parameters, mut locals) = (
            Fresh::avoiding(["parameters"]),
            Fresh::default(),
            Fresh::avoiding(LOCALS),
        );
        let variables = model.variables.iter().enumerate().map(|(slot, variable)| {
            let scope = if variable.is_local {
                &mut locals
            } else if slot < model.defaults.len() {
                &mut parameters
            } else {
                &mut fields
            };
            unreserved(scope.take(&snake(&variable.name)))
        });
        let variables = variables.collect();
        let components = model
            .components()
            .iter()
            .map(|component| unreserved(locals.take(&snake(&component.name))))
            .collect();
        // Ports become variants too, so they must differ without their underscores.
        let (mut variants, mut ports) = (Fresh::avoiding(["Self"]), HashMap::new());
        for port in model.inputs.iter().chain(&model.outputs) {
            ports.entry(port.name.clone()).or_insert_with(|| {
                let name = snake(&port.name);
                let variant = camel(&name);
                unreserved(name + &variants.take(&variant)[variant.len()..])
            });
        }
        Self {
            ty: types.take_with(&camel(&model.name), &SUFFIXES),
            variables,
            components,
            ports,
        }
    }

    pub(super) fn port(&self, original: &str) -> &str {
        &self.ports[original]
    }

    /// The variant that `#[atomic]` makes for a port.
    pub(super) fn variant(&self, original: &str) -> String {
        camel(self.port(original))
    }
}

/// No other name ends in an underscore, so this one stays unique.
pub fn unreserved(name: String) -> String {
    if KEYWORDS.split(' ').any(|keyword| keyword == name) {
        name + "_"
    } else {
        name
    }
}

/// The ASCII parts of a name, of which the first starts with a letter.
fn words(name: &str) -> Vec<&str> {
    let mut words: Vec<&str> = name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    if !words
        .first()
        .is_some_and(|first| first.starts_with(|c: char| c.is_ascii_alphabetic()))
    {
        words.insert(0, "x");
    }
    words
}

/// `name` in ASCII, as `snake_case`.
pub fn snake(name: &str) -> String {
    let mut snake = String::new();
    let mut after_small = false;
    for c in words(name).join("_").chars() {
        if after_small && c.is_ascii_uppercase() {
            snake.push('_');
        }
        after_small = c.is_ascii_lowercase();
        snake.push(c.to_ascii_lowercase());
    }
    snake
}

/// `name` in ASCII, as `CamelCase`.
pub fn camel(name: &str) -> String {
    words(name)
        .iter()
        .map(|word| word[..1].to_ascii_uppercase() + &word[1..])
        .collect()
}

/// The attribute that shows `rust` as `original`, followed by a space, if they differ.
pub fn renamed(rust: &str, original: &str) -> String {
    if rust == original {
        String::new()
    } else {
        format!("#[devs(name = {original:?})] ")
    }
}
