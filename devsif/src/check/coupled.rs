//! The components and SELECT of a coupled model.

use super::couplings::Members;
use super::interface::Interface;
use super::scope::{Place, Scope};
use super::{Declared, Names};
use crate::model::{Component, Coupled, Expr, Kind, Population, Type};
use crate::syntax::ast::{self, Name};

impl<'a> Scope<'a, '_> {
    pub(super) fn coupled(
        &mut self,
        written: &'a ast::Coupled,
        declared: &Declared<'a>,
    ) -> Coupled {
        let mut members = Members::default();
        let mut coupled = Coupled::default();
        for component in &written.components {
            if !members.names.declare(
                &component.name,
                members.list.len(),
                "a component",
                self.report,
            ) {
                continue;
            }
            let checked = self.component(component, declared);
            let interface = checked
                .as_ref()
                .map(|checked| &declared.interfaces[checked.model]);
            members
                .list
                .push((component, interface.filter(|interface| !interface.broken)));
            let arguments = checked.iter().flat_map(|checked| &checked.arguments);
            let numbered = arguments.filter(|(_, value)| value.uses_index());
            members
                .numbered
                .push(numbered.map(|(slot, _)| *slot).collect());
            coupled.components.extend(checked);
        }
        for coupling in &written.couplings {
            coupled.couplings.extend(self.coupling(coupling, &members));
        }
        let mut listed = Names::default();
        for name in &written.select {
            listed.declare(name, 0, "an entry in `select`", self.report);
            coupled.select.extend(members.names.find(
                name,
                self.interface.name,
                "component",
                self.report,
            ));
        }
        coupled
    }

    fn component(
        &mut self,
        written: &ast::Component,
        declared: &Declared<'a>,
    ) -> Option<Component> {
        self.place = Place::Structure { has_index: false };
        let size = written
            .size
            .as_ref()
            .map(|size| self.expect_or_zero(size, Type::Int));
        let population = written.population.as_ref().map(|population| Population {
            limit: (population.limit.as_ref()).map(|limit| self.expect_or_zero(limit, Type::Int)),
        });
        let name = &written.model.text;
        let model = declared.models.get(name);
        if model.is_none() && !declared.incomplete {
            self.report
                .error(written.model.span, format!("there is no model `{name}`"))
                .hint(name, declared.models.all());
        }
        self.place = Place::Structure {
            has_index: size.is_some(),
        };
        let arguments = self.given_parameters(&written.arguments, &declared.interfaces[model?]);
        Some(Component {
            name: written.name.text.clone(),
            span: written.name.span,
            model: model?,
            size,
            population,
            arguments,
        })
    }

    pub(super) fn given_parameters(
        &mut self,
        written: &[(Name, ast::Expr)],
        interface: &Interface<'_>,
    ) -> Vec<(usize, Expr)> {
        let (mut given, mut arguments) = (Names::default(), Vec::new());
        for (name, value) in written.iter().filter(|_| !interface.broken) {
            if let Some(slot) =
                interface
                    .parameter_names
                    .find(name, interface.name, "parameter", self.report)
                && given.declare(name, slot, "an argument", self.report)
                && let Kind::Scalar(ty) = interface.parameters[slot].kind
            {
                arguments.push((slot, self.expect_or_zero(value, ty)));
            }
        }
        arguments
    }
}
