//! What `self` means in a coupling's expressions.
//!
//! They run while components are borrowed, so `self.width` and `self.cells.len()` are rewritten to
//! variables that each engine binds in its own way.

use super::{Component, Role};
use crate::errors::{Errors, suggestion};
use crate::syntax::coupled::Field;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote_spanned};
use std::collections::BTreeSet;

/// The parameters and the collections' sizes that some expressions read, by position.
#[derive(Default)]
pub(crate) struct Scope {
    pub(crate) params: BTreeSet<usize>,
    pub(crate) sizes: BTreeSet<usize>,
}

/// The variable that refers to a parameter.
pub(crate) fn parameter(position: usize) -> Ident {
    format_ident!("__param{position}")
}

/// The variable that holds a collection's size.
pub(crate) fn size(position: usize) -> Ident {
    format_ident!("__size{position}")
}

pub(super) struct Fields<'a> {
    pub(super) params: &'a [Field],
    pub(super) components: &'a [Component],
    /// Whether a mistake may have hidden some, so that an unknown name is no news.
    pub(super) incomplete: bool,
}

impl Scope {
    /// Rewrites `tokens`. Nothing if they read what they may not.
    pub(super) fn resolve(
        &mut self,
        tokens: TokenStream,
        fields: &Fields<'_>,
        errors: &mut Errors,
    ) -> Option<TokenStream> {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        let (mut rest, mut resolved) = (&trees[..], TokenStream::new());
        while let [first, tail @ ..] = rest {
            rest = tail;
            match (first, tail) {
                (
                    TokenTree::Ident(this),
                    [TokenTree::Punct(dot), TokenTree::Ident(name), tail @ ..],
                ) if this == "self" && dot.as_char() == '.' => {
                    resolved.extend(self.field(name, tail, fields, errors)?);
                    rest = tail;
                }
                (TokenTree::Group(group), _) => {
                    let mut inner = Group::new(
                        group.delimiter(),
                        self.resolve(group.stream(), fields, errors)?,
                    );
                    inner.set_span(group.span());
                    inner.to_tokens(&mut resolved);
                }
                _ => first.to_tokens(&mut resolved),
            }
        }
        Some(resolved)
    }

    fn field(
        &mut self,
        name: &Ident,
        tail: &[TokenTree],
        fields: &Fields<'_>,
        errors: &mut Errors,
    ) -> Option<TokenStream> {
        let span = Span::call_site().located_at(name.span());
        let located = |mut variable: Ident| {
            variable.set_span(span);
            variable
        };
        if let Some(position) = fields.params.iter().position(|param| param.ident == *name) {
            self.params.insert(position);
            let variable = located(parameter(position));
            return Some(quote_spanned!(span=> (*#variable)));
        }
        let asks_size = matches!(tail, [_, TokenTree::Ident(method), ..] if method == "len" || method == "is_empty");
        let is_call = matches!(tail, [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Parenthesis)
            || matches!(tail, [TokenTree::Punct(a), TokenTree::Punct(b), ..] if a.as_char() == ':' && b.as_char() == ':');
        match fields
            .components
            .iter()
            .position(|component| component.field.ident == *name)
        {
            Some(position) if fields.components[position].role == Role::Executive => errors.on(
                name,
                "a coupling or SELECT cannot read a population, whose size changes: let a \
                 component keep count, from the ports `added` and `left`",
            ),
            Some(position) if fields.components[position].role != Role::Plain => errors.on(
                name,
                format!(
                    "a table of links can only give a coupling's receivers: write \
                     `[in self.{name}.targets(source)]` or `[in self.{name}.sources(target)]`"
                ),
            ),
            Some(position) if asks_size && fields.components[position].shape.depth() > 0 => {
                self.sizes.insert(position);
                return Some(located(size(position)).into_token_stream());
            }
            Some(_) => errors.on(
                name,
                "a coupling or SELECT cannot read a component's state, only a collection's `len()` \
                 and the fields in `params { … }`",
            ),
            None if is_call => errors.on(
                name,
                format!(
                    "a coupling or SELECT cannot call the model's methods, since its components \
                     are borrowed: write `{name}` as a free function, and pass it the parameters \
                     that it needs, as in `{name}(&self.parameter, …)`"
                ),
            ),
            None if fields.incomplete => {}
            None => {
                let known = fields.params.iter().map(|param| param.ident.to_string());
                errors.on(
                    name,
                    format!(
                        "unknown parameter `{name}`: {}",
                        suggestion(&name.to_string(), known)
                    ),
                );
            }
        }
        None
    }
}
