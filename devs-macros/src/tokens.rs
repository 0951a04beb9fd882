//! Small operations on token streams.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;

/// Whether `tokens` hold `ident`, at any depth.
pub(crate) fn mentions(tokens: impl ToTokens, ident: &Ident) -> bool {
    tokens
        .into_token_stream()
        .into_iter()
        .any(|tree| match tree {
            TokenTree::Ident(found) => found == *ident,
            TokenTree::Group(group) => mentions(group.stream(), ident),
            _ => false,
        })
}

/// `job_done` as `JobDone`. Nothing if that is no identifier.
pub(crate) fn camel_case(name: &Ident) -> Option<Ident> {
    let capitalise = |word: &str| -> String {
        let mut letters = word.chars();
        let first = letters.next().into_iter().flat_map(char::to_uppercase);
        first.chain(letters).collect()
    };
    let text: String = name
        .unraw()
        .to_string()
        .split('_')
        .map(capitalise)
        .collect();
    // Parsing is slow in a macro, which is not optimised. `Self` is the only keyword with a capital.
    if text.is_ascii() {
        let is_name: bool = text.starts_with(char::is_alphabetic) && text != "Self";
        return is_name.then(|| Ident::new(&text, name.span()));
    }
    let mut ident: Ident = syn::parse_str(&text).ok()?;
    ident.set_span(name.span());
    Some(ident)
}

/// What the user wrote between the brackets at `span`, on one line. Where a macro wrote it, there
/// is no such text, and `tokens` stand in.
pub(crate) fn bracketed(span: Span, tokens: &TokenStream) -> String {
    let source = span.source_text().filter(|source| !source.contains('$'));
    let inside = source
        .as_deref()
        .and_then(|source| source.strip_prefix('[')?.strip_suffix(']'));
    let one_line = |inside: &str| inside.split_whitespace().collect::<Vec<_>>().join(" ");
    inside.map_or_else(|| text(tokens), one_line)
}

/// `tokens` as a person would write them, whichever way the compiler spaces them.
fn text(tokens: &TokenStream) -> String {
    const TIGHT: [(&str, &str); 7] = [
        (" .", "."),
        (". ", "."),
        (" ,", ","),
        ("( ", "("),
        (" )", ")"),
        (" :: ", "::"),
        ("\n", " "),
    ];
    let tighten = |text: String, (loose, tight): &(&str, &str)| text.replace(loose, tight);
    TIGHT.iter().fold(tokens.to_string(), tighten)
}

/// Whether `ty` is written as a primitive type, whose traits need no lookup.
pub(crate) fn is_plain(ty: &syn::Type) -> bool {
    const NAMES: [&str; 14] = [
        "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "isize", "u8", "u16", "u32",
        "u64", "usize",
    ];
    matches!(ty, syn::Type::Path(path) if path.qself.is_none() && NAMES.iter().any(|name| path.path.is_ident(name)))
}
