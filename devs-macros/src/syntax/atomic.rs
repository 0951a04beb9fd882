//! `#[atomic(…)] struct …`

use super::interface::Interface;
use super::options::Options;
use crate::errors::Errors;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Attribute, Data, DeriveInput, Fields, Generics, Ident, Member, Token, Type};

pub(crate) struct Atomic {
    /// The user's item, without `#[devs]` attributes.
    pub(crate) item: DeriveInput,
    pub(crate) interface: Interface,
    pub(crate) fields: Vec<Field>,
}

/// A field that traces show.
pub(crate) struct Field {
    pub(crate) cfgs: Vec<Attribute>,
    pub(crate) member: Member,
    pub(crate) name: String,
    /// Whether its type is a primitive one.
    pub(crate) is_plain: bool,
}

pub(crate) fn parse(
    arguments: TokenStream,
    item: TokenStream,
    errors: &mut Errors,
) -> Option<Atomic> {
    const UNSUITABLE: &str = "`#[atomic]` goes on the struct that holds the model's state";
    let Ok(mut item) = syn::parse2::<DeriveInput>(item.clone()) else {
        let keyword = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word != "pub");
        let message: String = format!("{UNSUITABLE}, or on a whole `impl` block");
        errors.on(item.into_iter().find(keyword), message);
        return None;
    };
    let fields = match &mut item.data {
        Data::Struct(data) => fields(&mut data.fields, errors),
        Data::Enum(data) => {
            errors.on(
                data.enum_token,
                format!("{UNSUITABLE}: keep this enum in one of its fields"),
            );
            Vec::new()
        }
        Data::Union(data) => {
            errors.on(data.union_token, UNSUITABLE);
            Vec::new()
        }
    };
    refuse_lifetimes(&item.generics, errors);
    let mut interface = Interface::default();
    let (sections, _) = super::list(arguments, errors, |input, _| argument(input));
    for (key, contents) in sections {
        let keys = Interface::KEYS.into_iter().chain(["capacity"]);
        let keys: Vec<String> = keys.map(String::from).collect();
        match super::coupled::known_key(&key, &keys, "argument", errors) {
            Some(key) if key == "capacity" => {
                interface.capacity = errors.keep(syn::parse2(contents))
            }
            Some(key) => interface.set(&key, contents, errors),
            None => {}
        }
    }
    Some(Atomic {
        item,
        interface,
        fields,
    })
}

pub(super) fn refuse_lifetimes(generics: &Generics, errors: &mut Errors) {
    if let Some(lifetime) = generics.lifetimes().next() {
        errors.on(
            lifetime,
            "a model cannot borrow: own the data, or share it in an `Arc`",
        );
    }
}

/// `key(…)`, `key = Type` or `capacity = number`.
fn argument(input: ParseStream<'_>) -> syn::Result<(Ident, TokenStream)> {
    let key: Ident = input.parse()?;
    if input.parse::<Option<Token![=]>>()?.is_some() {
        if key == "capacity" || input.peek(syn::LitInt) {
            return Ok((key, input.parse::<syn::Expr>()?.into_token_stream()));
        }
        return Ok((key, input.parse::<Type>()?.into_token_stream()));
    }
    match input.parse::<Option<TokenTree>>()? {
        Some(TokenTree::Group(group)) if group.delimiter() != Delimiter::None => {
            Ok((key, group.stream()))
        }
        _ => {
            let message = "write `inputs(…)`, `outputs(…)`, `time = Type` or `ports = Type`";
            Err(syn::Error::new(key.span(), message))
        }
    }
}

/// The fields that traces show. Removes their `#[devs]` attributes.
pub(crate) fn fields(fields: &mut Fields, errors: &mut Errors) -> Vec<Field> {
    let members: Vec<Member> = fields.members().collect();
    let shown = fields
        .iter_mut()
        .zip(members)
        .filter_map(|(field, member)| {
            let options = Options::take(&mut field.attrs, true, errors);
            let cfgs = field
                .attrs
                .iter()
                .filter(|attr| attr.path().is_ident("cfg"));
            (!options.skip).then(|| Field {
                cfgs: cfgs.cloned().collect(),
                name: match &member {
                    Member::Named(ident) => options.name_or(ident),
                    Member::Unnamed(index) => options.name_or_else(|| index.index.to_string()),
                },
                member,
                is_plain: crate::tokens::is_plain(&field.ty),
            })
        });
    shown.collect()
}
