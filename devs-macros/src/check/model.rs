//! A coupled model whose names are resolved.

use super::bounds::is_named;
use super::scope::Fields;
use super::{Scope, Shape};
use crate::errors::{Errors, suggestion};
use crate::syntax::coupled::{self as syntax, Field, Header};
use crate::syntax::coupling::Coupling;
use crate::syntax::interface::Interface;
use crate::tokens::camel_case;
use proc_macro2::TokenStream;
use std::collections::{HashMap, HashSet};
use syn::{Generics, Ident, Type};

pub(crate) struct Coupled {
    pub(crate) header: Header,
    pub(crate) interface: Interface,
    pub(crate) params: Vec<Field>,
    pub(crate) components: Vec<Component>,
    pub(crate) links: Vec<ResolvedCoupling>,
    pub(crate) select: Select,
}

pub(crate) struct Component {
    pub(crate) field: Field,
    pub(crate) shape: Shape,
    /// The type of each of its models.
    pub(crate) model: Type,
}

impl Component {
    /// Whether its models' type is one of the type parameters in `generics`.
    pub(crate) fn is_parameter(&self, generics: &Generics) -> bool {
        generics
            .type_params()
            .any(|param| is_named(&self.model, &param.ident))
    }
}

/// A coupling between two components, by position, or between one and the model itself.
pub(crate) struct ResolvedCoupling {
    pub(crate) from: Option<usize>,
    pub(crate) to: Option<usize>,
    pub(crate) syntax: Coupling,
    pub(crate) scope: Scope,
    /// The coupling as faults name it.
    pub(crate) text: String,
    /// Whether it plainly leads from a component to itself.
    pub(crate) is_loop: bool,
}

pub(crate) enum Select {
    /// All positions, by priority.
    Order(Vec<usize>),
    Function {
        function: TokenStream,
        scope: Scope,
        /// The name of each component in the enum that the function takes.
        variants: Vec<Ident>,
    },
}

/// Finds components by name.
pub(super) struct Names<'a> {
    pub(super) fields: Fields<'a>,
    pub(super) generics: &'a Generics,
    positions: HashMap<&'a Ident, usize>,
    /// Whether a syntax error may have hidden some, so that an unknown name is no news.
    incomplete: bool,
}

impl Names<'_> {
    pub(super) fn position(&self, name: &Ident, errors: &mut Errors) -> Option<usize> {
        let found = self.positions.get(name).copied();
        if found.is_none() && !self.incomplete {
            let known = self
                .fields
                .components
                .iter()
                .map(|known| known.field.ident.to_string());
            errors.on(
                name,
                format!(
                    "unknown component `{name}`: {}",
                    suggestion(&name.to_string(), known)
                ),
            );
        }
        found
    }
}

pub(crate) fn coupled(mut model: syntax::Coupled, errors: &mut Errors) -> Coupled {
    super::interface(&mut model.interface, errors);
    let (mut idents, mut names) = (HashSet::new(), HashSet::new());
    let mut is_new = |field: &Field| {
        let is_new = idents.insert(field.ident.clone()) && names.insert(field.name.clone());
        if !is_new {
            errors.on(
                &field.ident,
                format!("`{}` is declared twice: rename or remove one", field.name),
            );
        }
        is_new
    };
    model.components.retain(&mut is_new);
    model.params.retain(&mut is_new);
    let mut components = Vec::new();
    for field in model.components {
        match Shape::of(&field.ty, errors) {
            Some((shape, model)) => components.push(Component {
                field,
                shape,
                model,
            }),
            // The struct keeps the field, for the code that builds it.
            None => {
                model.params.push(field);
                model.incomplete = true;
            }
        }
    }
    let idents = components.iter().map(|component| &component.field.ident);
    let names = Names {
        fields: Fields {
            params: &model.params,
            components: &components,
        },
        generics: &model.header.generics,
        positions: idents.zip(0..).collect(),
        incomplete: model.incomplete,
    };
    let links = super::couplings::links(model.couplings, &names, &model.interface, errors);
    let select = select(model.select, &names, errors);
    Coupled {
        header: model.header,
        interface: model.interface,
        params: model.params,
        components,
        links,
        select,
    }
}

fn select(select: syntax::Select, names: &Names<'_>, errors: &mut Errors) -> Select {
    let components = names.fields.components;
    let (mut order, mut listed) = (Vec::new(), HashSet::new());
    match select {
        syntax::Select::Function(function) => {
            let (mut scope, mut seen) = (Scope::default(), HashSet::new());
            let variants = components.iter().map(|Component { field, .. }| {
                let variant =
                    camel_case(&field.ident).filter(|variant| seen.insert(variant.clone()));
                if variant.is_none() {
                    errors.on(
                        &field.ident,
                        "a SELECT function needs this name to be distinct in CamelCase",
                    );
                }
                variant
            });
            if let Some(variants) = variants.collect::<Option<Vec<Ident>>>()
                && let Some(function) = scope.resolve(function, &names.fields, errors)
            {
                return Select::Function {
                    function,
                    scope,
                    variants,
                };
            }
        }
        syntax::Select::List(list) => {
            for name in list {
                match names.position(&name, errors) {
                    Some(position) if listed.insert(position) => order.push(position),
                    Some(_) => {
                        errors.on(&name, format!("`{name}` is in `select` twice: remove one"))
                    }
                    None => {}
                }
            }
        }
    }
    order.extend((0..components.len()).filter(|position| !listed.contains(position)));
    Select::Order(order)
}
