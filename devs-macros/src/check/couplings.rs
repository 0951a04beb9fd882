use super::model::Names;
use super::{ResolvedCoupling, Scope, Shape, Via, changing};
use crate::errors::{Errors, suggestion};
use crate::syntax::coupling::{Coupling, End, Index, IndexKind};
use crate::syntax::interface::{Interface, Port};
use quote::quote;
use std::collections::HashSet;

/// The couplings that are sound, resolved. The others are reported.
pub(super) fn links(
    couplings: Vec<Coupling>,
    names: &Names<'_>,
    interface: &Interface,
    errors: &mut Errors,
) -> Vec<ResolvedCoupling> {
    let mut seen = HashSet::new();
    let link = |mut syntax: Coupling| {
        let from = end(&syntax.from, true, names, interface, errors);
        let to = end(&syntax.to, false, names, interface, errors);
        let (from, to) = (from?, to?);
        let (first, last) = (&syntax.from.owner, &syntax.to.port);
        if from.is_none() && to.is_none() {
            let message = "an input cannot lead straight to the model's own output: \
                           put a component between them, or couple the two ends in the parent";
            errors.on(quote!(#first #last), message);
            return None;
        }
        errors.keep(distinct_names(&syntax))?;
        let written = || format!("{} -> {}", syntax.from.text(), syntax.to.text());
        let text = syntax.source.clone().unwrap_or_else(written);
        let clauses = [&syntax.condition, &syntax.filter, &syntax.map]
            .map(|clause| clause.as_ref().map(ToString::to_string));
        if syntax.source.is_none() && !seen.insert((text.clone(), clauses)) {
            errors.on(
                quote!(#first #last),
                format!("the coupling `{text}` is declared twice: remove one"),
            );
            return None;
        }
        let same = |(source, target): (&Index, &Index)| {
            source.written == target.written && !target.is_many()
        };
        let indices = &syntax.from.indices;
        let differs_by_sender =
            syntax.condition.is_some() && indices.iter().any(|index| index.binding().is_some());
        let is_loop =
            from == to && !differs_by_sender && indices.iter().zip(&syntax.to.indices).all(same);
        let via: Option<Via> = match (to, &mut syntax.to.indices[..]) {
            (Some(to), [index]) => errors.keep(changing::via(index, to, names))?,
            _ => None,
        };
        let mut scope = Scope::default();
        for expression in syntax.expressions() {
            *expression = scope.resolve(expression.clone(), &names.fields, errors)?;
        }
        Some(ResolvedCoupling {
            from,
            to,
            syntax,
            scope,
            via,
            text,
            is_loop,
        })
    };
    couplings.into_iter().filter_map(link).collect()
}

/// Refuses a name for a receiver's index that would hide another index.
fn distinct_names(coupling: &Coupling) -> syn::Result<()> {
    let mut taken: Vec<_> = coupling
        .from
        .indices
        .iter()
        .filter_map(Index::binding)
        .collect();
    for name in coupling.to.indices.iter().flat_map(|index| &index.receiver) {
        if taken.contains(name) {
            let message =
                format!("`{name}` already names an index of this coupling: choose another name");
            return Err(syn::Error::new(name.span(), message));
        }
        taken.push(name.clone());
    }
    Ok(())
}

/// The position of the end's component, or `Some(None)` for the model itself.
#[expect(clippy::option_option)]
fn end(
    end: &End,
    is_source: bool,
    names: &Names<'_>,
    interface: &Interface,
    errors: &mut Errors,
) -> Option<Option<usize>> {
    let position = if end.is_own() {
        own_port(end, is_source, interface, errors)?;
        None
    } else {
        let mut position: usize = names.position(&end.owner, errors)?;
        if names.fields.components[position].shape == Shape::Population && end.indices.is_empty() {
            position -= 1;
        }
        let role = names.fields.components[position].role;
        errors.keep(changing::own_port(end, role, is_source))?;
        let ty = &names.fields.components[position].model;
        if let Some(parameter) = super::bounds::without_ports(ty, names.generics) {
            let message = format!(
                "the ports of `{parameter}` are unknown: name them in its bound, as in \
                 `{parameter}: Component<Ports = ServerPorts, Time = f64>` for those of a `Server`"
            );
            errors.on(&end.port, message);
            return None;
        }
        Some(position)
    };
    let depth = position.map_or(0, |position| {
        names.fields.components[position].shape.depth()
    });
    match index_problem(end, is_source, depth) {
        Some(error) => errors.keep(Err(error)),
        None => Some(position),
    }
}

fn own_port(end: &End, is_source: bool, interface: &Interface, errors: &mut Errors) -> Option<()> {
    let port = &end.port;
    let has = |ports: &[Port]| ports.iter().any(|known| known.ident == *port);
    let (side, right, wrong) = if is_source {
        ("input", &interface.inputs, &interface.outputs)
    } else {
        ("output", &interface.outputs, &interface.inputs)
    };
    // Where the ports are another model's, or this one faces the other way, the compiler objects.
    if interface.shared.is_some() || has(right) || has(wrong) {
        return Some(());
    }
    if !interface.incomplete {
        let advice = suggestion(
            &port.to_string(),
            right.iter().map(|known| known.ident.to_string()),
        );
        errors.on(port, format!("this model has no {side} `{port}`: {advice}"));
    }
    None
}

fn index_problem(end: &End, is_source: bool, depth: usize) -> Option<syn::Error> {
    let End {
        owner,
        indices,
        port,
    } = end;
    if let Some(surplus) = indices.get(depth) {
        let message = match depth {
            0 => format!("`{owner}` is not written as an array or a `Vec`: remove the index"),
            1 => format!("`{owner}` takes one index: remove this one"),
            _ => format!("`{owner}` takes {depth} indices: remove this one"),
        };
        return Some(syn::Error::new(surplus.span, message));
    }
    if indices.len() < depth {
        let (all, one) = ("[..]".repeat(depth), "[index]".repeat(depth));
        let message = format!(
            "`{owner}` is a collection: write `{owner}{all}.{port}` or `{owner}{one}.{port}`"
        );
        return Some(syn::Error::new(owner.span(), message));
    }
    indices.iter().find_map(|index| {
        let is_set = matches!(index.kind, IndexKind::Chosen { many: true, .. });
        let message = if is_source && (is_set || index.is_by_message() || index.receiver.is_some())
        {
            "a source is `[..]`, `[i]` or one element: narrow it with `if` or `filter`"
        } else if is_set && depth > 1 {
            "`in` needs a collection with one index: keep a grid in one `Vec`, row after row"
        } else {
            return None;
        };
        Some(syn::Error::new(index.span, message))
    })
}
