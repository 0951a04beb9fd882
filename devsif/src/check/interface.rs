//! Ports and parameters.

use super::Names;
use super::scope::Scope;
use super::types::Types;
use crate::diagnostic::Diagnostics;
use crate::model::{Kind, Port, Type, Variable, Word};
use crate::syntax::ast::{self, Name};

#[derive(Default)]
pub(super) struct Interface<'a> {
    pub(super) name: &'a str,
    /// It has a mistake, so nothing can be checked against it.
    pub(super) broken: bool,
    pub(super) parameter_names: Names<'a>,
    pub(super) parameters: Vec<Variable>,
    pub(super) defaults: Vec<Word>,
    pub(super) inputs: Ports<'a>,
    pub(super) outputs: Ports<'a>,
}

#[derive(Default)]
pub(super) struct Ports<'a> {
    pub(super) names: Names<'a>,
    pub(super) list: Vec<Port>,
}

impl<'a> Interface<'a> {
    pub(super) fn check(
        written: &'a ast::Interface,
        types: &mut Types<'a>,
        report: &mut Diagnostics,
    ) -> Self {
        let nothing = Self::default();
        let mut scope = Scope::new(&nothing, types, report);
        let mut interface = Self {
            name: &written.name.text,
            ..Self::default()
        };
        interface.inputs = interface.ports(&written.inputs, "an input", &mut scope);
        interface.outputs = interface.ports(&written.outputs, "an output", &mut scope);
        for (name, ty, default) in &written.parameters {
            let ty = scope.scalar(ty).and_then(|ty| match ty {
                Type::Record(_) => scope.refuse(
                    name.span,
                    "a parameter cannot be a record: give each field a parameter of its own",
                ),
                _ => Some(ty),
            });
            let Some(ty) = ty else {
                interface.broken = true;
                continue;
            };
            let default = scope.constant(default, ty).unwrap_or_default();
            let slot = interface.parameters.len();
            if scope.may_name_variable(name)
                && interface
                    .parameter_names
                    .declare(name, slot, "a parameter", scope.report)
            {
                interface.parameters.push(Variable {
                    name: name.text.clone(),
                    kind: Kind::Scalar(ty),
                    is_local: false,
                });
                interface.defaults.push(default);
            }
        }
        interface
    }

    fn ports(
        &mut self,
        written: &'a [(Name, Option<ast::Type>)],
        what: &str,
        scope: &mut Scope<'a, '_>,
    ) -> Ports<'a> {
        let mut ports = Ports::default();
        for (name, written) in written {
            let ty = written.as_ref().and_then(|ty| scope.scalar(ty));
            self.broken |= written.is_some() && ty.is_none();
            if ports
                .names
                .declare(name, ports.list.len(), what, scope.report)
            {
                ports.list.push(Port {
                    name: name.text.clone(),
                    span: name.span,
                    ty,
                });
            }
        }
        ports
    }
}
