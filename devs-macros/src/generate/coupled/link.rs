//! The pieces of a coupling that the composed code and the description both spell out. They use
//! the same tokens, so the compiler reports a mistake in them once.

use super::Model;
use crate::check::{Coupled, ResolvedCoupling, Scope, Shape, parameter, size};
use crate::syntax::coupling::{Index, IndexKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// The couplings from one port, in declaration order.
pub(super) struct Group<'a> {
    pub(super) links: Vec<&'a ResolvedCoupling>,
}

impl Group<'_> {
    /// The first coupling that makes the value need a clone.
    pub(super) fn second_user(&self) -> Option<&ResolvedCoupling> {
        self.links
            .iter()
            .copied()
            .filter(|link| link.syntax.uses_value())
            .nth(1)
    }
}

/// For each component, and last for the model itself, its couplings by source port.
pub(super) fn groups(model: &Coupled) -> Vec<Vec<Group<'_>>> {
    let count = model.components.len();
    let mut sources: Vec<Vec<Group<'_>>> = (0..=count).map(|_| Vec::new()).collect();
    for link in &model.links {
        let groups = &mut sources[link.from.unwrap_or(count)];
        let same_port =
            |group: &&mut Group<'_>| group.links[0].syntax.from.port == link.syntax.from.port;
        match groups.iter_mut().find(same_port) {
            Some(group) => group.links.push(link),
            None => groups.push(Group { links: vec![link] }),
        }
    }
    sources
}

/// A span that resolves names as the macro does, and that errors show at the user's token.
pub(super) fn at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

fn end(
    model: &Model<'_>,
    position: Option<usize>,
    port: &Ident,
    role: &str,
    before: impl Fn(Span) -> TokenStream,
) -> TokenStream {
    let owner = position.map_or(quote!(Self), |position| {
        let ty = &model.components[position].model;
        quote!(#ty)
    });
    let span = at(port.span());
    let (role, before) = (Ident::new(role, span), before(span));
    let lookup = quote_spanned!(span=> __p::#role::end(__names.#port, #before));
    quote!({
        let __names = <<#owner as __devs::Declared>::Ports as __p::Ports>::NAMES;
        #lookup
    })
}

/// Binds `__from`.
pub(super) fn source(model: &Model<'_>, link: &ResolvedCoupling) -> TokenStream {
    let end = end(
        model,
        link.from,
        &link.syntax.from.port,
        link.from.map_or("OwnInput", |_| "ComponentOutput"),
        |span| quote_spanned!(span=> ()),
    );
    quote!(let __from = #end;)
}

/// Binds `__to`.
pub(super) fn target(model: &Model<'_>, link: &ResolvedCoupling) -> TokenStream {
    let end = end(
        model,
        link.to,
        &link.syntax.to.port,
        link.to.map_or("OwnOutput", |_| "ComponentInput"),
        |span| quote_spanned!(span=> __from),
    );
    quote!(let __to = #end;)
}

/// Binds `__copy_from`, if the group's value has several users.
pub(super) fn source_copier(group: &Group<'_>) -> Option<TokenStream> {
    let span = at(group.second_user()?.syntax.from.port.span());
    Some(quote_spanned!(span=> let __copy_from = __p::copier(__from);))
}

/// Binds `__copy_to`, if several receivers get one value.
pub(super) fn target_copier(link: &ResolvedCoupling) -> Option<TokenStream> {
    let span = at(link.syntax.to.port.span());
    (link.syntax.is_broadcast() && !link.syntax.names_receiver())
        .then(|| quote_spanned!(span=> let __copy_to = __p::copier(__to);))
}

/// The variable that holds the sender's index in one dimension.
pub(super) fn sender(dimension: usize) -> Ident {
    format_ident!("__index{dimension}")
}

/// Binds the user's names for the sender's indices.
pub(super) fn bind_indices(link: &ResolvedCoupling) -> TokenStream {
    let bind = |(dimension, index): (usize, &Index)| {
        let (name, value) = (index.binding()?, sender(dimension));
        Some(quote!(let #name: ::core::primitive::usize = #value;))
    };
    link.syntax
        .from
        .indices
        .iter()
        .enumerate()
        .filter_map(bind)
        .collect()
}

pub(super) fn bind_params(model: &Model<'_>, scope: &Scope) -> TokenStream {
    let bind = |&position: &usize| {
        let (variable, field) = (parameter(position), &model.params[position].ident);
        quote!(let #variable = &__model.#field;)
    };
    scope.params.iter().map(bind).collect()
}

pub(super) fn bind_sizes(model: &Model<'_>, positions: impl Iterator<Item = usize>) -> TokenStream {
    let bind = |position| {
        let (variable, field) = (size(position), model.field(position));
        quote!(let #variable = __p::Size(__model.#field.len());)
    };
    positions
        .collect::<std::collections::BTreeSet<_>>()
        .into_iter()
        .map(bind)
        .collect()
}

/// Whether the coupling exists for this sender, unless it does for all.
pub(super) fn condition(link: &ResolvedCoupling) -> Option<TokenStream> {
    let elements = link
        .syntax
        .from
        .indices
        .iter()
        .enumerate()
        .filter(|(_, index)| index.binding().is_none());
    let elements = elements.filter_map(|(dimension, index)| {
        let (wanted, actual) = (pick(index)?, sender(dimension));
        Some(quote!(#wanted == #actual))
    });
    let own = link
        .syntax
        .condition
        .iter()
        .filter(|condition| !link.syntax.depends_on_receiver(condition))
        .map(|condition| quote!(__p::holds(#condition)));
    let tests: Vec<TokenStream> = elements.chain(own).collect();
    (!tests.is_empty()).then(|| quote!(#(#tests)&&*))
}

/// Whether the coupling exists and leads back to its sender. Nothing where only a run can tell.
pub(super) fn loops(model: &Model<'_>, link: &ResolvedCoupling) -> Option<TokenStream> {
    link.is_loop.then(|| match &link.syntax.condition {
        Some(condition) => with_scope(model, link, &quote!(__p::holds(#condition))),
        None => quote!(true),
    })
}

/// A block that computes `expression`, which does not depend on a sender or a message.
fn with_scope(model: &Model<'_>, link: &ResolvedCoupling, expression: &TokenStream) -> TokenStream {
    let params = bind_params(model, &link.scope);
    let sizes = bind_sizes(model, link.scope.sizes.iter().copied());
    quote!({ #params #sizes #expression })
}

/// Why the one element that the source names is missing, if it is. Nothing where the source names
/// none, or an `if` may have it left out on purpose.
pub(super) fn missing_sender(model: &Model<'_>, link: &ResolvedCoupling) -> Option<TokenStream> {
    let indices = &link.syntax.from.indices;
    let is_member: bool = model.components[link.from?].shape == Shape::Population;
    if is_member
        || link.syntax.condition.is_some()
        || indices.iter().any(|index| index.binding().is_some())
    {
        return None;
    }
    let (index, field) = (pick(indices.first()?)?, model.field(link.from?));
    let miss = quote!(__p::NoReceiver::of_sender(__model.#field.len(), || #index));
    Some(with_scope(model, link, &miss))
}

/// Whether `__seen` passes the filter, if there is one for all receivers.
pub(super) fn filter(link: &ResolvedCoupling) -> Option<TokenStream> {
    let filter = link.syntax.filter.as_ref()?;
    (!link.syntax.depends_on_receiver(filter)).then(|| quote!(__p::passes(__seen, #filter)))
}

/// The variable that holds a receiver's index in one dimension.
pub(super) fn receiver(dimension: usize) -> Ident {
    format_ident!("__receiver{dimension}")
}

/// What one named receiver gets of `__seen`, or `None` if a clause passes it over.
pub(super) fn sent_to_receiver(link: &ResolvedCoupling) -> TokenStream {
    let syntax = &link.syntax;
    let names = (syntax.to.indices.iter().enumerate()).filter_map(|(dimension, index)| {
        let (name, value) = (index.receiver.as_ref()?, receiver(dimension));
        Some(quote!(let #name: ::core::primitive::usize = #value;))
    });
    let is_own = |clause: &&TokenStream| syntax.depends_on_receiver(clause);
    let (condition, filter) = (
        syntax.condition.iter().filter(is_own),
        syntax.filter.iter().filter(is_own),
    );
    let span = at(syntax.from.port.span());
    let given = (!syntax.discards)
        .then(|| quote_spanned!(span=> let __given = __p::copier(__from).copy(__seen);));
    let sent = sent(link);
    quote!({
        #(#names)*
        if true #(&& __p::holds(#condition))* #(&& __p::passes(__seen, #filter))* {
            #given
            __p::Some(#sent)
        } else {
            __p::None
        }
    })
}

/// One index, or an iterator over several. Nothing for `[..]`.
pub(super) fn pick(index: &Index) -> Option<TokenStream> {
    let IndexKind::Chosen {
        many,
        by_message,
        expression,
    } = &index.kind
    else {
        return None;
    };
    let span = at(index.span);
    let chosen = if *by_message {
        quote_spanned!(span=> __p::aim(__seen, #expression))
    } else {
        expression.clone()
    };
    Some(if *many {
        quote_spanned!(span=> __p::positions(#chosen))
    } else {
        quote_spanned!(span=> __p::Position::position(#chosen))
    })
}

/// What the target gets, made from `__given`.
pub(super) fn sent(link: &ResolvedCoupling) -> TokenStream {
    let span = at(link.syntax.to.port.span());
    match &link.syntax.map {
        Some(map) if link.syntax.discards => quote_spanned!(span=> __p::translate((), __to, #map)),
        Some(map) => quote_spanned!(span=> __p::translate(__given, __to, #map)),
        None => quote_spanned!(span=> __p::direct(__to, __given)),
    }
}
