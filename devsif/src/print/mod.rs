//! Checked models back to DEVSIF.

mod atomic;
mod coupled;
mod expressions;

use crate::Program;
use crate::model::{Body, Coupling, Field, Kind, Model, Port, Record, Statistic, Type};
use crate::writer::{Writer, commas};
use std::fmt;

struct Printer<'a> {
    program: &'a Program,
    model: &'a Model,
    out: Writer,
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let texts: Vec<String> = self
            .models
            .iter()
            .map(|model| model_text(self, model))
            .collect();
        write!(f, "{}{}", preamble(self), texts.join("\n"))
    }
}

impl Program {
    /// A coupling of `model` without its condition, as faults quote it.
    #[doc(hidden)]
    #[must_use]
    pub fn coupling_text(&self, model: &Model, coupling: &Coupling) -> String {
        let (program, out) = (self, Writer::default());
        Printer {
            program,
            model,
            out,
        }
        .ends(coupling)
    }
}

/// The declarations that all models share: exact time and the records.
pub(crate) fn preamble(program: &Program) -> String {
    let mut out = Writer::default();
    if let Some(ticks) = program.ticks_per_unit {
        out.line(format_args!("exact time : {ticks} ticks per unit;"));
        out.gap();
    }
    for Record { name, fields } in &program.records {
        out.open(format_args!("record {name}"));
        for (name, field) in fields {
            let ty = type_text(field.ty, &program.enumerations, &program.records);
            out.line(format_args!("{name} : {ty};"));
        }
        out.close(format_args!("end {name};"));
        out.gap();
    }
    out.finish()
}

/// The interface and the body of one model.
pub(crate) fn model_text(program: &Program, model: &Model) -> String {
    let mut printer = Printer {
        program,
        model,
        out: Writer::default(),
    };
    printer.interface();
    match &model.body {
        Body::Atomic(atomic) => printer.atomic(atomic),
        Body::Coupled(coupled) => printer.coupled(coupled),
    }
    printer.out.close(format_args!("end {};", model.name));
    printer.out.finish()
}

pub(crate) fn type_text(ty: Type, enumerations: &[Vec<String>], records: &[Record]) -> String {
    match ty {
        Type::Int => "int".to_owned(),
        Type::Float => "float".to_owned(),
        Type::Bool => "bool".to_owned(),
        Type::Enumeration(id) => format!("{{ {} }}", enumerations[id as usize].join(", ")),
        Type::Record(record) => records[usize::from(record.id)].name.clone(),
    }
}

impl Printer<'_> {
    fn interface(&mut self) {
        let model = self.model;
        self.out.open(format_args!("interface {}", model.name));
        let parameters =
            model
                .parameters()
                .iter()
                .zip(&model.defaults)
                .map(|(parameter, &default)| match parameter.kind {
                    Kind::Scalar(ty) => format!(
                        "{} : {} := {}",
                        parameter.name,
                        self.kind(&parameter.kind),
                        self.constant(ty, default).0
                    ),
                    _ => String::new(),
                });
        let lists = [
            ("parameters", commas(parameters)),
            ("inputs", self.ports(&model.inputs)),
            ("outputs", self.ports(&model.outputs)),
        ];
        for (title, list) in lists.iter().filter(|(_, list)| !list.is_empty()) {
            self.out.line(format_args!("{title} : {{ {list} }}"));
        }
        self.out.close(format_args!("end {};", model.name));
        self.out.gap();
    }

    fn ports(&self, ports: &[Port]) -> String {
        commas(ports.iter().map(|port| match port.ty {
            Some(ty) => format!("{} : {}", port.name, self.kind(&Kind::Scalar(ty))),
            None => port.name.clone(),
        }))
    }

    fn field(&self, field: &Field) -> &str {
        &self.program.records[usize::from(field.record)].fields[usize::from(field.position)].0
    }

    /// Each field's name, after a point.
    fn path(&self, path: &[Field]) -> String {
        path.iter()
            .flat_map(|field| [".", self.field(field)])
            .collect()
    }

    fn kind(&self, kind: &Kind) -> String {
        let text = |ty| type_text(ty, &self.program.enumerations, &self.program.records);
        match kind {
            Kind::Scalar(ty) => text(*ty),
            Kind::Queue(ty) => format!("queue of {}", text(*ty)),
            Kind::Statistic(Statistic::Quantiles) => "quantiles".to_owned(),
            Kind::Stream(path) => format!("stream \"{path}\""),
            Kind::Statistic(Statistic::Counter) => "counter".to_owned(),
            Kind::Statistic(Statistic::Tally) => "tally".to_owned(),
            Kind::Statistic(Statistic::Level) => "level".to_owned(),
            Kind::Statistic(Statistic::Histogram { low, high, bins }) => {
                format!("histogram({low:?}, {high:?}, {bins})")
            }
        }
    }

    /// Writes a section that has no braces, unless it is empty.
    fn section<T>(
        &mut self,
        title: &str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() {
            self.out.open(format_args!("{title} :"));
            items.for_each(|item| write(self, item));
            self.out.dedent();
        }
    }
}
