//! Syntax tree to checked models.
//!
//! Checking goes on after a mistake, so that one run reports them all. What has a mistake becomes
//! `None` or a placeholder, which raises no further errors; a program with errors is never run.

mod atomic;
mod calls;
mod coupled;
mod couplings;
mod exact;
mod expressions;
mod hierarchy;
mod interface;
mod loops;
mod populations;
mod queues;
mod records;
mod scope;
mod types;

use crate::diagnostic::Diagnostics;
use crate::model::{Body, Model, Record};
use crate::syntax::ast::{self, Name};
use interface::Interface;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use types::Types;

/// The positions of declared names.
#[derive(Clone, Default)]
struct Names<'a>(HashMap<&'a str, usize>);

impl<'a> Names<'a> {
    /// Declares `name`, unless it is taken.
    fn declare(
        &mut self,
        name: &'a Name,
        position: usize,
        what: &str,
        report: &mut Diagnostics,
    ) -> bool {
        let Entry::Vacant(entry) = self.0.entry(&name.text) else {
            report.error(
                name.span,
                format!("there is already {what} named `{}`", name.text),
            );
            return false;
        };
        entry.insert(position);
        true
    }

    fn get(&self, name: &str) -> Option<usize> {
        self.0.get(name).copied()
    }

    fn all(&self) -> impl Iterator<Item = &'a str> {
        self.0.keys().copied()
    }

    /// Looks `name` up, and reports it as a `what` that `owner` lacks.
    fn find(
        &self,
        name: &Name,
        owner: &str,
        what: &str,
        report: &mut Diagnostics,
    ) -> Option<usize> {
        let found = self.get(&name.text);
        if found.is_none() {
            report
                .error(
                    name.span,
                    format!("`{owner}` has no {what} `{}`", name.text),
                )
                .suggest(&name.text, self.all());
        }
        found
    }
}

/// What the body of a model may refer to.
struct Declared<'a> {
    models: Names<'a>,
    /// One for each model.
    interfaces: Vec<Interface<'a>>,
    incomplete: bool,
}

/// What a [`Program`](crate::Program) holds.
pub(crate) struct Checked {
    pub(crate) models: Vec<Model>,
    pub(crate) enumerations: Vec<Vec<String>>,
    pub(crate) records: Vec<Record>,
    pub(crate) ticks_per_unit: Option<u64>,
}

pub(crate) fn check(program: &ast::Program, report: &mut Diagnostics) -> Checked {
    let mut types = Types {
        ticks_per_unit: exact::ticks_per_unit(&program.exact_times, report),
        incomplete: program.incomplete,
        ..Types::default()
    };
    scope::Scope::new(&Interface::default(), &mut types, report).declare_records(&program.records);
    let declared = declare(program, &mut types, report);
    let mut models = Vec::new();
    for (model, interface) in program.models.iter().zip(&declared.interfaces) {
        let mut scope = scope::Scope::new(interface, &mut types, report);
        let body = match &model.body {
            _ if model.broken || interface.broken => Body::Atomic(Default::default()),
            ast::Body::Atomic(atomic) => Body::Atomic(scope.atomic(atomic)),
            ast::Body::Coupled(coupled) => Body::Coupled(scope.coupled(coupled, &declared)),
        };
        models.push(Model {
            name: model.name.text.clone(),
            span: model.name.span,
            variables: scope.variables,
            defaults: interface.defaults.clone(),
            inputs: interface.inputs.list.clone(),
            outputs: interface.outputs.list.clone(),
            body,
        });
    }
    hierarchy::check_nesting(&models, report);
    if report.errors() == 0 {
        hierarchy::warn_of_loose_ends(&models, report);
    }
    Checked {
        models,
        enumerations: types.enumerations.lists,
        records: types.records.list,
        ticks_per_unit: types.ticks_per_unit,
    }
}

fn declare<'a>(
    program: &'a ast::Program,
    types: &mut Types<'a>,
    report: &mut Diagnostics,
) -> Declared<'a> {
    let (mut models, mut written) = (Names::default(), Names::default());
    for (position, model) in program.models.iter().enumerate() {
        models.declare(&model.name, position, "a model", report);
    }
    for (position, ast::Interface { name, .. }) in program.interfaces.iter().enumerate() {
        written.declare(name, position, "an interface", report);
        if models.get(&name.text).is_none() && !program.incomplete {
            report
                .warning(
                    name.span,
                    format!("the interface `{}` has no model", name.text),
                )
                .suggest(&name.text, models.all());
        }
    }
    let mut interfaces = Vec::new();
    for (position, model) in program.models.iter().enumerate() {
        let name = model.name.text.as_str();
        let is_first = models.get(name) == Some(position);
        interfaces.push(
            match written.get(name).map(|found| &program.interfaces[found]) {
                Some(interface) if is_first && !interface.broken => {
                    Interface::check(interface, types, report)
                }
                found => Interface {
                    name,
                    broken: found.is_some() || program.incomplete,
                    ..Interface::default()
                },
            },
        );
    }
    Declared {
        models,
        interfaces,
        incomplete: program.incomplete,
    }
}
