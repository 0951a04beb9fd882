//! The macros of `devs-core`, which re-exports and documents them.
//!
//! This crate is internal to the DEVS crates and promises no API: any release may change it.
//!
//! Each goes through the same stages: `syntax` parses and keeps the user's tokens, `check`
//! resolves names and reports every mistake that tokens can show, and `generate` cannot fail.
//! What is wrong is reported and left out, and the rest still expands, so one typo gives one error.

mod check;
mod errors;
mod generate;
#[cfg(feature = "devsif")]
mod include;
mod inline;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;

use errors::Errors;
use proc_macro::TokenStream;
use proc_macro2::TokenStream as Tokens;

#[allow(missing_docs, reason = "documented where it is re-exported")]
#[proc_macro_attribute]
pub fn atomic(arguments: TokenStream, item: TokenStream) -> TokenStream {
    expand_atomic(arguments.into(), item.into()).into()
}

#[allow(missing_docs, reason = "documented where it is re-exported")]
#[proc_macro]
pub fn coupled(items: TokenStream) -> TokenStream {
    expand_coupled(items.into()).into()
}

#[allow(missing_docs, reason = "documented where it is re-exported")]
#[proc_macro_derive(Inspect, attributes(devs))]
pub fn derive_inspect(item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let item = errors.keep(syn::parse(item));
    let expansion = item.map(|item| generate::inspect(item, &mut errors));
    errors.beside(expansion.unwrap_or_default()).into()
}

#[cfg(feature = "devsif")]
#[allow(missing_docs, reason = "documented where it is re-exported")]
#[proc_macro]
pub fn include_devsif(path: TokenStream) -> TokenStream {
    let expansion = include::expand(path.into(), &generate::library());
    expansion
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

fn expand_atomic(arguments: Tokens, item: Tokens) -> Tokens {
    let mut errors = Errors::default();
    if let Some(marked) = inline::expand(&arguments, &item, &mut errors) {
        return errors.beside(marked);
    }
    let expansion = match syntax::atomic::parse(arguments, item.clone(), &mut errors) {
        Some(mut atomic) => {
            check::interface(&mut atomic.interface, &mut errors);
            generate::atomic(&atomic)
        }
        None => item,
    };
    errors.beside(expansion)
}

fn expand_coupled(items: Tokens) -> Tokens {
    let mut errors = Errors::default();
    let expand = |item| match item {
        syntax::coupled::Item::Coupled(coupled) => {
            generate::coupled(&check::coupled(*coupled, &mut errors))
        }
        syntax::coupled::Item::Mixed(mixed) => generate::mixed(&mixed),
    };
    let mut syntax_errors = Errors::default();
    let items = syntax::coupled::parse(items, &mut syntax_errors);
    let expansion = items.into_iter().map(expand).collect();
    syntax_errors.beside(errors.beside(expansion))
}
