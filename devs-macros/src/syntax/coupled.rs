//! The items of `coupled!` and their sections.

use super::coupling::Coupling;
use super::interface::{Interface, name};
use super::options::Options;
use crate::errors::{Errors, suggestion};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Fields, Generics, Ident, ItemEnum, Token, Type, Visibility};

pub(crate) enum Item {
    Coupled(Box<Coupled>),
    Mixed(Box<Mixed>),
}

pub(crate) struct Header {
    pub(crate) attrs: Vec<Attribute>,
    pub(crate) vis: Visibility,
    pub(crate) ident: Ident,
    pub(crate) generics: Generics,
}

pub(crate) struct Coupled {
    pub(crate) header: Header,
    pub(crate) interface: Interface,
    pub(crate) params: Vec<Field>,
    pub(crate) components: Vec<Field>,
    pub(crate) tables: Vec<Table>,
    /// Whether a syntax error may have hidden components or parameters.
    pub(crate) incomplete: bool,
    pub(crate) couplings: Vec<Coupling>,
    pub(crate) select: Select,
}

/// `name: sources -> targets` in the section `links`.
pub(crate) struct Table {
    /// Its type is filled in once the model's time is known.
    pub(crate) field: Field,
    pub(crate) ends: [Ident; 2],
}

/// A component or a parameter.
#[derive(Clone)]
pub(crate) struct Field {
    pub(crate) attrs: Vec<Attribute>,
    pub(crate) vis: Visibility,
    pub(crate) ident: Ident,
    /// The name in paths.
    pub(crate) name: String,
    pub(crate) ty: Type,
}

pub(crate) enum Select {
    List(Vec<Ident>),
    Function(TokenStream),
}

/// An enum of models that have the same ports.
pub(crate) struct Mixed {
    pub(crate) item: ItemEnum,
    /// Empty if any is malformed.
    pub(crate) variants: Vec<(Ident, Type)>,
}

pub(crate) fn parse(tokens: TokenStream, errors: &mut Errors) -> Vec<Item> {
    let mut items = Vec::new();
    let parser = |input: ParseStream<'_>| {
        while !input.is_empty() {
            items.push(item(input, errors)?);
        }
        Ok(())
    };
    let result = parser.parse2(tokens);
    errors.keep(result);
    items
}

fn item(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Item> {
    let ahead = input.fork();
    ahead.call(Attribute::parse_outer)?;
    ahead.parse::<Visibility>()?;
    if ahead.peek(Token![enum]) {
        return Ok(Item::Mixed(Box::new(mixed(input.parse()?, errors))));
    }
    if !ahead.peek(Token![struct]) {
        return Err(ahead.error("expected `struct Name { components { … } couplings { … } }`"));
    }
    let (attrs, vis) = (input.call(Attribute::parse_outer)?, input.parse()?);
    input.parse::<Token![struct]>()?;
    let (ident, mut generics): (Ident, Generics) = (input.parse()?, input.parse()?);
    generics.where_clause = input.parse()?;
    super::atomic::refuse_lifetimes(&generics, errors);
    let body;
    syn::braced!(body in input);
    let mut coupled = Coupled {
        header: Header {
            attrs,
            vis,
            ident,
            generics,
        },
        interface: Interface::default(),
        params: Vec::new(),
        components: Vec::new(),
        tables: Vec::new(),
        incomplete: false,
        couplings: Vec::new(),
        select: Select::List(Vec::new()),
    };
    sections(body.parse()?, &mut coupled, errors);
    Ok(Item::Coupled(Box::new(coupled)))
}

fn sections(body: TokenStream, coupled: &mut Coupled, errors: &mut Errors) {
    let own = ["params", "components", "links", "couplings", "select"];
    let keys: Vec<String> = Interface::KEYS
        .into_iter()
        .chain(own)
        .map(String::from)
        .collect();
    let mut seen = Vec::new();
    let mut trees = body
        .into_iter()
        .filter(|tree| !matches!(tree, TokenTree::Punct(p) if p.as_char() == ','));
    while let Some(first) = trees.next() {
        let (key, contents) = match (&first, trees.next()) {
            (TokenTree::Ident(key), Some(TokenTree::Group(group)))
                if group.delimiter() == Delimiter::Brace =>
            {
                (key, group.stream())
            }
            _ => {
                errors.on(
                    first,
                    "expected a section, such as `components { name: Type }`",
                );
                (coupled.incomplete, coupled.interface.incomplete) = (true, true);
                return;
            }
        };
        let Some(key) = known_key(key, &keys, "section", errors) else {
            (coupled.incomplete, coupled.interface.incomplete) = (true, true);
            continue;
        };
        if seen.contains(&key) {
            errors.on(
                &key,
                format!("the section `{key}` is there twice: merge the two"),
            );
        }
        section(&key, contents, coupled, errors);
        seen.push(key);
    }
}

/// `key` if it is one of `keys`. A near miss is reported and then taken as meant.
pub(super) fn known_key(
    key: &Ident,
    keys: &[String],
    what: &str,
    errors: &mut Errors,
) -> Option<Ident> {
    let text = key.to_string();
    if !keys.contains(&text) {
        errors.on(
            key,
            format!(
                "unknown {what} `{key}`: {}",
                suggestion(&text, keys.to_vec())
            ),
        );
    }
    let distance = |known: &&String| strsim::osa_distance(&text, known);
    let meant = keys
        .iter()
        .min_by_key(distance)
        .filter(|known| distance(known) <= 2)?;
    Some(Ident::new(meant, key.span()))
}

fn section(key: &Ident, contents: TokenStream, coupled: &mut Coupled, errors: &mut Errors) {
    match &*key.to_string() {
        kind @ ("params" | "components") => {
            let (fields, complete) = super::list(contents, errors, field);
            coupled.incomplete |= !complete;
            match kind {
                "params" => coupled.params.extend(fields),
                _ => coupled.components.extend(fields),
            }
        }
        "links" => {
            let (tables, complete) = super::list(contents, errors, table);
            coupled.incomplete |= !complete;
            coupled.tables.extend(tables);
        }
        "couplings" => {
            let statements = super::statements(contents).into_iter();
            let couplings = statements.filter_map(|tokens| {
                errors.keep(syn::parse::Parser::parse2(Coupling::parse_each, tokens))
            });
            coupled.couplings.extend(couplings.flatten());
        }
        "select" => {
            let first = contents.clone().into_iter().next();
            coupled.select = if matches!(first, Some(TokenTree::Punct(bar)) if bar.as_char() == '|')
            {
                Select::Function(contents)
            } else {
                let entry = |input: ParseStream<'_>, _: &mut Errors| {
                    name(input, "a component, or `|tied| …`")
                };
                Select::List(super::list(contents, errors, entry).0)
            };
        }
        _ => coupled.interface.set(key, contents, errors),
    }
}

fn field(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Field> {
    let mut attrs = input.call(Attribute::parse_outer)?;
    let vis = input.parse()?;
    let ident = name(input, "`name: Type`")?;
    if input.parse::<Option<Token![:]>>()?.is_none() {
        return Err(syn::Error::new(
            ident.span(),
            format!("write its type too: `{ident}: Type`"),
        ));
    }
    for cfg in attrs.extract_if(.., |attr| attr.path().is_ident("cfg")) {
        errors.on(
            cfg,
            "`#[cfg]` cannot remove a field of a coupled model: make it an `Option`",
        );
    }
    let name = Options::take(&mut attrs, false, errors).name_or(&ident);
    Ok(Field {
        attrs,
        vis,
        ident,
        name,
        ty: input.parse()?,
    })
}

fn table(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Table> {
    const EXPECTED: &str = "a table of links is `name: sources -> targets`, between two components";
    let field: Field = field(input, errors)?;
    let ty: &Type = &field.ty;
    let source: syn::Result<Ident> = syn::parse2(quote::quote!(#ty));
    let (Ok(source), Some(_)) = (source, input.parse::<Option<Token![->]>>()?) else {
        return Err(syn::Error::new_spanned(ty, EXPECTED));
    };
    let ends: [Ident; 2] = [source, name(input, "a component")?];
    Ok(Table { field, ends })
}

fn mixed(item: ItemEnum, errors: &mut Errors) -> Mixed {
    super::atomic::refuse_lifetimes(&item.generics, errors);
    if item.variants.is_empty() {
        errors.on(
            &item.ident,
            "an enum of models needs a variant, such as `Fast(FastServer)`",
        );
    }
    let variants = item.variants.iter().map(|variant| match &variant.fields {
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
            Some((variant.ident.clone(), fields.unnamed[0].ty.clone()))
        }
        _ => {
            let ident = &variant.ident;
            errors.on(
                ident,
                format!("each variant holds one model: write `{ident}(Model)`"),
            );
            None
        }
    });
    let variants: Vec<Option<(Ident, Type)>> = variants.collect();
    let variants = variants
        .into_iter()
        .collect::<Option<_>>()
        .unwrap_or_default();
    Mixed { item, variants }
}
