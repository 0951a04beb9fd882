//! `#[atomic] impl …`, which marks the functions of the block for inlining.
//!
//! rustc compiles each module by itself, and lets others inline only its shortest functions. A
//! marked function is compiled with its callers, so the run loop can take it in wherever it is
//! written.
//!
//! The block is read as tokens and its bodies are never parsed. A mistake in one is then reported
//! by rustc alone, and an editor can complete code that is half written.

use crate::errors::Errors;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

/// Attributes that already say how to inline a function, or that forbid it.
const DECISIVE: [&str; 6] = [
    "inline",
    "cold",
    "target_feature",
    "naked",
    "no_mangle",
    "export_name",
];

/// Words that may stand before `fn` or `impl`.
const QUALIFIERS: [&str; 6] = ["pub", "default", "const", "async", "unsafe", "extern"];

/// The marked block, or nothing if `item` is no `impl`.
pub(crate) fn expand(
    arguments: &TokenStream,
    item: &TokenStream,
    errors: &mut Errors,
) -> Option<TokenStream> {
    let mut trees: Vec<TokenTree> = item.clone().into_iter().collect();
    if !is_word(trees.get(keyword_at(&trees))?, &["impl"]) {
        return None;
    }
    if !arguments.is_empty() {
        errors.on(
            arguments,
            "on an `impl`, `#[atomic]` takes no arguments: write them on the model's struct",
        );
    }
    if let Some(TokenTree::Group(body)) = trees.last_mut() {
        let mut marked: Group = Group::new(body.delimiter(), mark_items(body.stream()));
        marked.set_span(body.span());
        *body = marked;
    }
    Some(trees.into_iter().collect())
}

fn mark_items(items: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = items.into_iter().collect();
    trees.split_inclusive(ends_item).map(mark).collect()
}

fn ends_item(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Punct(punct) => punct.as_char() == ';',
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            let last: Option<TokenTree> = group.stream().into_iter().last();
            last.is_some_and(|last| ends_item(&last))
        }
        other => is_group(other, Delimiter::Brace),
    }
}

fn mark(item: &[TokenTree]) -> TokenStream {
    let (attributes, rest) = item.split_at(after_attributes(item));
    let mut marked: TokenStream = attributes.iter().cloned().collect();
    // A `macro_rules!` macro passes an `$item` on in a group without delimiters.
    if let [TokenTree::Group(passed)] = rest
        && passed.delimiter() == Delimiter::None
    {
        marked.extend(passed.stream());
        return mark_items(marked);
    }
    let keyword: Option<&TokenTree> = item.get(keyword_at(item));
    if keyword.is_some_and(|word| is_word(word, &["fn"])) && !attributes.iter().any(is_decisive) {
        // Forced in a debug build, inlining would only swell the stack frames.
        marked.extend(quote! {
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always), allow(clippy::inline_always))]
        });
    }
    marked.extend(rest.iter().cloned());
    marked
}

/// The position after the attributes, outer and inner, with which `item` begins.
fn after_attributes(item: &[TokenTree]) -> usize {
    let is_part = |tree: &&TokenTree| match tree {
        TokenTree::Punct(punct) => matches!(punct.as_char(), '#' | '!'),
        other => is_group(other, Delimiter::Bracket),
    };
    item.iter().take_while(is_part).count()
}

/// The position of the word that says what kind of item this is.
fn keyword_at(item: &[TokenTree]) -> usize {
    let start: usize = after_attributes(item);
    // The groups are the `(crate)` of a visibility, and a visibility that a macro has passed on.
    let is_qualifier = |tree: &&TokenTree| match tree {
        TokenTree::Group(group) => group.delimiter() != Delimiter::Brace,
        TokenTree::Literal(_) => true,
        other => is_word(other, &QUALIFIERS),
    };
    start + item[start..].iter().take_while(is_qualifier).count()
}

/// Looks inside `cfg_attr(…)` and `unsafe(…)` too.
fn is_decisive(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Group(group) => group.stream().into_iter().any(|tree| is_decisive(&tree)),
        other => is_word(other, &DECISIVE),
    }
}

fn is_word(tree: &TokenTree, words: &[&str]) -> bool {
    matches!(tree, TokenTree::Ident(word) if words.iter().any(|known| word == known))
}

fn is_group(tree: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == delimiter)
}
