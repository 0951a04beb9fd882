use crate::errors::Errors;
use syn::{GenericArgument, PathArguments, Type};

/// How many models a component is, as its type is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    One,
    Optional,
    /// Arrays or `Vec`s, so many deep.
    Collection(usize),
    /// The members of a population.
    Population,
}

impl Shape {
    /// The shape of a component of type `ty`, and the type of its models, if it has such a shape.
    ///
    /// A user's model may be called `Population` too, but then the `indices` that couplings give the
    /// component stop short of it.
    pub(super) fn of(ty: &Type, indices: usize, errors: &mut Errors) -> Option<(Self, Type)> {
        let population: Option<&Type> =
            argument(plain(ty), "Population").filter(|_| indices > 0 || is_the_librarys(ty));
        let (mut model, mut depth, mut options) = (population.unwrap_or(plain(ty)), 0, 0);
        loop {
            if let Type::Array(array) = model {
                (model, depth) = (plain(&array.elem), depth + 1);
            } else if let Some(element) = argument(model, "Vec") {
                (model, depth) = (element, depth + 1);
            } else if let Some(inner) = argument(model, "Option") {
                (model, options) = (inner, options + 1);
            } else {
                break;
            }
        }
        if population.is_some() && (depth + options > 0 || is_called_population(model)) {
            let message = "a member of a `Population` is one model: put the inner container into a coupled model of its own";
            errors.on(ty, message);
            return None;
        }
        if is_called_population(model) && (indices > depth || is_the_librarys(model)) {
            let message = "a `Population` cannot be in an array, a `Vec` or an `Option`: put it into a coupled model of its own";
            errors.on(ty, message);
            return None;
        }
        if options > 0 && depth + options > 1 {
            let message = "`Option` goes around one model: use an empty `Vec` for an absent \
                           collection, and an enum of models for elements that differ";
            errors.on(ty, message);
            return None;
        }
        let shape = match (depth, options) {
            _ if population.is_some() => Self::Population,
            (0, 0) => Self::One,
            (0, _) => Self::Optional,
            _ => Self::Collection(depth),
        };
        Some((shape, model.clone()))
    }

    /// How many indices name one of its models.
    pub(crate) fn depth(self) -> usize {
        match self {
            Self::Collection(depth) => depth,
            Self::Population => 1,
            _ => 0,
        }
    }
}

/// `ty` without parentheses, and without the invisible ones that `macro_rules!` adds.
fn plain(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => plain(&group.elem),
        Type::Paren(paren) => plain(&paren.elem),
        _ => ty,
    }
}

/// The `T` of `wrapper<T>`.
fn argument<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let Type::Path(path) = ty else { return None };
    let last = path
        .path
        .segments
        .last()
        .filter(|last| last.ident == wrapper)?;
    match &last.arguments {
        // A population may also give its size.
        PathArguments::AngleBracketed(list)
            if list.args.len() == 1 || (wrapper, list.args.len()) == ("Population", 2) =>
        {
            match &list.args[0] {
                GenericArgument::Type(inner) => Some(plain(inner)),
                _ => None,
            }
        }
        _ => None,
    }
}

/// Whether `ty` is written `Population<…>`.
pub(crate) fn is_called_population(ty: &Type) -> bool {
    argument(plain(ty), "Population").is_some()
}

/// Whether the path `ty` goes through a module `population` of `devs_core`.
fn is_the_librarys(ty: &Type) -> bool {
    matches!(plain(ty), Type::Path(path)
        if path.path.segments.iter().rev().skip(1).map(|it| &it.ident).eq(["population", "devs_core"]))
}
