//! A coupled model whose names are resolved.

use super::bounds::is_named;
use super::scope::Fields;
use super::{Role, Scope, Shape, Via, changing};
use crate::errors::{Errors, suggestion};
use crate::syntax::coupled::{self as syntax, Field, Header};
use crate::syntax::coupling::Coupling;
use crate::syntax::interface::Interface;
use crate::tokens::camel_case;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident};
use std::collections::{HashMap, HashSet};
use syn::{Generics, Ident, Type};

pub(crate) struct Coupled {
    pub(crate) header: Header,
    pub(crate) interface: Interface,
    /// The struct's fields, but for the parameters.
    pub(crate) fields: Vec<Field>,
    pub(crate) params: Vec<Field>,
    pub(crate) components: Vec<Component>,
    pub(crate) links: Vec<ResolvedCoupling>,
    pub(crate) select: Select,
}

pub(crate) struct Component {
    pub(crate) field: Field,
    /// The way to it from the struct.
    pub(crate) access: TokenStream,
    pub(crate) role: Role,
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
    pub(crate) via: Option<Via>,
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
}

impl<'a> Names<'a> {
    fn new(fields: Fields<'a>, generics: &'a Generics) -> Self {
        let idents = fields
            .components
            .iter()
            .map(|component| &component.field.ident);
        Self {
            positions: idents.zip(0..).collect(),
            fields,
            generics,
        }
    }

    /// The position of a component; for a population, that of its members.
    pub(super) fn position(&self, name: &Ident, errors: &mut Errors) -> Option<usize> {
        let found = self.positions.get(name).copied();
        if found.is_none() && !self.fields.incomplete {
            let known = self
                .fields
                .components
                .iter()
                .filter(|known| known.role != Role::Executive)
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
    model.tables.retain(|table| is_new(&table.field));
    let (mut components, mut fields): (Vec<Component>, Vec<Field>) = (Vec::new(), Vec::new());
    for field in model.components {
        let indices: usize = changing::most_indices(&field.ident, &model.couplings, &model.tables);
        match Shape::of(&field.ty, indices, errors) {
            Some((Shape::Population, model)) => {
                components.extend(changing::population(&field, model))
            }
            Some((shape, model)) => components.push(Component {
                access: field.ident.to_token_stream(),
                field: field.clone(),
                role: Role::Plain,
                shape,
                model,
            }),
            None => model.incomplete = true,
        }
        // The struct keeps an unsound field too, for the code that builds it.
        fields.push(field);
    }
    let (params, generics) = (&model.params[..], &model.header.generics);
    for mut table in model.tables {
        table.field.ty = changing::table_type(&table, model.interface.time.as_ref());
        let names = Names::new(
            Fields {
                params,
                components: &components,
                incomplete: model.incomplete,
            },
            generics,
        );
        let component: Option<Component> = changing::table(&table, &names, errors);
        model.incomplete |= component.is_none();
        components.extend(component);
        fields.push(table.field);
    }
    let names = Names::new(
        Fields {
            params,
            components: &components,
            incomplete: model.incomplete,
        },
        generics,
    );
    let links = super::couplings::links(model.couplings, &names, &model.interface, errors);
    let select = select(model.select, &names, errors);
    Coupled {
        header: model.header,
        interface: model.interface,
        fields,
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
            let variants = components.iter().map(|Component { field, role, .. }| {
                let own = |name: Ident| match role {
                    Role::Executive => format_ident!("{name}Itself"),
                    _ => name,
                };
                let variant = camel_case(&field.ident)
                    .map(own)
                    .filter(|variant| seen.insert(variant.clone()));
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
                    Some(position) if listed.insert(position) => {
                        if components[position].shape == Shape::Population {
                            listed.insert(position - 1);
                            order.push(position - 1);
                        }
                        order.push(position);
                    }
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
