//! Imports, enumerations, records, parameters and `main`.

use super::Generator;
use super::names::{Names, TypeNames, renamed};
use crate::model::{Kind, Port, Record, Statistic, Type, Word};
use crate::writer::{Writer, commas};
use std::collections::HashSet;

const IMPORTS: [(&str, &[&str]); 5] = [
    ("devs_core::inspect", &["Inspect"]),
    (
        "devs_core::stats",
        &["Counter", "Histogram", "Level", "Tally"],
    ),
    (
        "devs_core",
        &[
            "Atomic", "Context", "Emit", "Stream", "atomic", "checked", "cli", "coupled",
        ],
    ),
    ("std::collections", &["VecDeque"]),
    ("std::process", &["ExitCode"]),
];

/// The `use` lines that `code` needs. Its writers mark each imported name with `$`, which is then
/// dropped; users' text never holds that sign outside a string, where it is escaped.
pub(super) fn with_imports(code: &str) -> String {
    let marked = code.split('$').skip(1);
    let used: HashSet<&str> = marked
        .filter_map(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).next())
        .collect();
    let mut out = Writer::default();
    for (path, names) in IMPORTS {
        let names: Vec<&str> = names
            .iter()
            .copied()
            .filter(|name| used.contains(name))
            .collect();
        match names[..] {
            [] => {}
            [name] => out.line(format_args!("use {path}::{name};")),
            _ => out.line(format_args!("use {path}::{{{}}};", names.join(", "))),
        }
    }
    format!("{}\n{}", out.finish(), code.replace('$', ""))
}

/// A string literal.
pub(super) fn literal(text: &str) -> String {
    format!("{text:?}").replace('$', "\\x24")
}

pub(super) fn enumeration(originals: &[String], TypeNames { ty, members }: &TypeNames) -> String {
    let mut out = Writer::default();
    out.open("$checked::enumeration! {");
    out.open(format_args!("pub enum {ty} {{"));
    for (value, original) in members.iter().zip(originals) {
        out.line(format_args!("{value} = {},", literal(original)));
    }
    out.close("}");
    out.close("}");
    out.finish()
}

pub(super) fn record(
    original: &Record,
    TypeNames { ty, members }: &TypeNames,
    names: &Names,
) -> String {
    let mut out = Writer::default();
    let fields = members.iter().zip(&original.fields);
    out.open("$checked::record! {");
    out.open(format_args!("pub struct {ty} {{"));
    for (member, (original, field)) in fields.clone() {
        out.line(format_args!(
            "{member}: {} = {},",
            names.ty(field.ty),
            literal(original)
        ));
    }
    out.close("}");
    out.close("}");
    out.gap();
    out.open(format_args!("impl {ty} {{"));
    out.line("#[allow(dead_code)]");
    out.open("pub const ZERO: Self = Self {");
    for (member, (_, field)) in fields {
        out.line(format_args!("{member}: {},", names.constant(field.ty, 0)));
    }
    out.close("};");
    out.close("}");
    out.finish()
}

impl Generator<'_> {
    pub(super) fn ty(&self, ty: Type) -> &str {
        self.names.ty(ty)
    }

    /// The model's time type, if the program declares exact time. It is named by its path,
    /// so that a model may be called `Ticks`.
    pub(super) fn ticks(&self) -> Option<String> {
        self.program
            .ticks_per_unit
            .map(|count| format!("devs_core::Ticks<{count}>"))
    }

    pub(super) fn kind(&self, kind: &Kind) -> String {
        match kind {
            Kind::Scalar(ty) => self.ty(*ty).to_owned(),
            Kind::Queue(ty) => format!("$VecDeque<{}>", self.ty(*ty)),
            Kind::Stream(_) => "$Stream".to_owned(),
            Kind::Statistic(Statistic::Counter) => "$Counter".to_owned(),
            Kind::Statistic(Statistic::Tally) => "$Tally".to_owned(),
            Kind::Statistic(Statistic::Quantiles) => "devs_core::stats::Quantiles".to_owned(),
            Kind::Statistic(Statistic::Level) => "$Level".to_owned(),
            Kind::Statistic(Statistic::Histogram { .. }) => "$Histogram".to_owned(),
        }
    }

    /// Ports as both macros declare them.
    pub(super) fn ports(&self, ports: &[Port]) -> String {
        commas(ports.iter().map(|port| {
            let name = self.own.port(&port.name);
            let ty = port.ty.map(|ty| format!(": {}", self.ty(ty)));
            format!(
                "{}{name}{}",
                renamed(name, &port.name),
                ty.unwrap_or_default()
            )
        }))
    }

    pub(super) fn has_parameters(&self) -> bool {
        !self.model.defaults.is_empty()
    }

    /// Each parameter's slot, type and default.
    fn defaults(&self) -> Vec<(usize, Type, Word)> {
        let parameters = self
            .model
            .parameters()
            .iter()
            .zip(&self.model.defaults)
            .enumerate();
        let typed = parameters.filter_map(|(slot, (parameter, &default))| match parameter.kind {
            Kind::Scalar(ty) => Some((slot, ty, default)),
            _ => None,
        });
        typed.collect()
    }

    pub(super) fn parameters(&mut self) {
        if !self.has_parameters() {
            return;
        }
        let (ty, fields) = (&self.own.ty, &self.own.variables);
        self.out.line("#[derive(Clone, Copy, Debug)]");
        self.out.open(format_args!("pub struct {ty}Parameters {{"));
        for (slot, ty, _) in self.defaults() {
            self.out
                .line(format!("pub {}: {},", fields[slot], self.ty(ty)));
        }
        self.out.close("}");
        self.out.gap();
        self.out
            .open(format_args!("impl Default for {ty}Parameters {{"));
        self.out.open("fn default() -> Self {");
        self.out.open("Self {");
        for (slot, ty, default) in self.defaults() {
            self.out.line(format!(
                "{}: {},",
                fields[slot],
                self.constant(ty, default).0
            ));
        }
        (0..3).for_each(|_| self.out.close("}"));
        self.out.gap();
    }

    /// Opens `impl Model` and its constructor.
    pub(super) fn open_build(&mut self) {
        let ty = &self.own.ty;
        let parameters = if self.has_parameters() {
            format!("parameters: {ty}Parameters")
        } else {
            String::new()
        };
        self.out.gap();
        self.out.open(format_args!("impl {ty} {{"));
        self.out.open(format_args!(
            "pub fn build({parameters}) -> Result<Self, &'static str> {{"
        ));
    }

    pub(super) fn main(mut self, bytes: u64) -> String {
        let ty = &self.own.ty;
        self.out.open("fn main() -> $ExitCode {");
        if !self.has_parameters() {
            self.out.line(format_args!(
                "$cli::main(&[], |_| Ok($checked::within_memory({bytes}, {ty}::build)?))"
            ));
            self.out.close("}");
            return self.out.finish();
        }
        self.out
            .line(format_args!("let default = {ty}Parameters::default();"));
        self.out.open("let defaults = [");
        for (parameter, field) in self.model.parameters().iter().zip(&self.own.variables) {
            self.out.line(format_args!(
                "({}, $Inspect::inspect(&default.{field})),",
                literal(&parameter.name)
            ));
        }
        self.out.close("];");
        self.out.open("$cli::main(&defaults, |given| {");
        self.out
            .open(format_args!("let parameters = {ty}Parameters {{"));
        for (slot, ty, _) in self.defaults() {
            let name = literal(&self.model.variables[slot].name);
            let read = match ty {
                Type::Int => format!("given.int({name})"),
                Type::Float => format!("given.float({name})"),
                Type::Record(_) => continue,
                Type::Bool => format!("given.bool({name})"),
                Type::Enumeration(id) => {
                    let count = self.program.enumerations[id as usize].len() as Word;
                    format!(
                        "given.choice({name}, [{}])",
                        commas((0..count).map(|value| self.constant(ty, value).0))
                    )
                }
            };
            self.out
                .line(format_args!("{}: {read}?,", self.own.variables[slot]));
        }
        self.out.close("};");
        self.out.line(format_args!(
            "Ok($checked::within_memory({bytes}, || {ty}::build(parameters))?)"
        ));
        self.out.close("})");
        self.out.close("}");
        self.out.finish()
    }
}
