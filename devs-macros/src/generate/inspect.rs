//! Fields as a `Value`, for `#[atomic]` and `#[derive(Inspect)]`.

use super::sealed;
use crate::errors::Errors;
use crate::syntax::atomic::{Field, fields};
use crate::syntax::options::Options;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Data, DeriveInput, Variant};

/// A record of `fields`. `borrow` gives a reference to each.
pub(super) fn record(fields: &[Field], borrow: impl Fn(&Field) -> TokenStream) -> TokenStream {
    let entries = fields.iter().map(|field| {
        let (Field { cfgs, name, .. }, value) = (field, borrow(field));
        if field.is_plain {
            quote!(#(#cfgs)* (#name, __devs::inspect::Inspect::inspect(#value)))
        } else {
            quote!(#(#cfgs)* (#name, __devs::__show!(#value)))
        }
    });
    quote!(__p::autoref::record([#(#entries,)*]))
}

pub(crate) fn inspect(mut item: DeriveInput, errors: &mut Errors) -> TokenStream {
    let body = match &mut item.data {
        Data::Struct(data) => record(
            &fields(&mut data.fields, errors),
            |Field { member, .. }| quote!(&self.#member),
        ),
        Data::Enum(data) => {
            let arms: Vec<TokenStream> = data
                .variants
                .iter_mut()
                .map(|variant| arm(variant, errors))
                .collect();
            quote!(match *self { #(#arms)* })
        }
        Data::Union(data) => {
            errors.on(data.union_token, "a union cannot be inspected");
            quote!(__p::Value::Null)
        }
    };
    let (ident, (params, arguments, bounds)) = (&item.ident, item.generics.split_for_impl());
    sealed(&quote! {
        __devs::__with_alloc! {
            impl #params __devs::inspect::Inspect for #ident #arguments #bounds {
                fn inspect(&self) -> __p::Value {
                    #body
                }
            }
        }
    })
}

/// A variant without fields shows as its name, and one with fields as a record of one entry.
fn arm(variant: &mut Variant, errors: &mut Errors) -> TokenStream {
    let ident = &variant.ident;
    let name = Options::take(&mut variant.attrs, false, errors).name_or(ident);
    let fields = fields(&mut variant.fields, errors);
    if fields.is_empty() {
        return quote!(Self::#ident { .. } => __p::Value::Text(__p::Name::Borrowed(#name)),);
    }
    let variable = |field: &Field| match &field.member {
        // Only an identifier on its own loses its `r#`.
        syn::Member::Named(name) => format_ident!("__field_{}", name),
        position => format_ident!("__field_{}", position),
    };
    let (members, variables) = (
        fields.iter().map(|field| &field.member),
        fields.iter().map(variable),
    );
    let inner = record(&fields, |field| {
        let variable = variable(field);
        quote!(#variable)
    });
    quote!(Self::#ident { #(#members: ref #variables,)* .. } => __p::autoref::record([(#name, #inner)]),)
}
