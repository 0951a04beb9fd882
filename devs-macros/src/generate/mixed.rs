//! An enum of models. It adds no level: each function goes to the variant that is there.

use super::generics::{sendable, with};
use super::ports::declared;
use super::{fused, sealed};
use crate::syntax::coupled::Mixed;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type, parse_quote};

pub(crate) fn mixed(mixed: &Mixed) -> TokenStream {
    let item = &mixed.item;
    let (variants, types): (Vec<&Ident>, Vec<&Type>) =
        mixed.variants.iter().map(|(name, ty)| (name, ty)).unzip();
    let Some(first) = types.first() else {
        return quote!(#item);
    };
    let (time, ports) = (
        quote!(<#first as __devs::Declared>::Time),
        quote!(<#first as __devs::Declared>::Ports),
    );
    let alike = types[1..].iter().map(|ty| {
        let bound = quote_spanned!(ty.span()=> __p::Alike<#ports, #time>);
        parse_quote!(#ty: #bound)
    });
    let generics = with(&sendable::<Type>(&item.generics, []), alike);
    let (ident, (params, arguments, bounds)) = (&item.ident, generics.split_for_impl());
    let declared = declared(
        ident,
        &sendable::<Type>(&item.generics, []),
        &time,
        &ports,
        &TokenStream::new(),
    );
    let tree = |name: TokenStream, member: TokenStream| quote!(pub enum #name #params #bounds { #(#variants(<#types as __p::Part>::#member),)* });
    let (times, rest, mail) = (
        tree(quote!(__Times), quote!(Times)),
        tree(quote!(__Rest), quote!(Rest)),
        tree(quote!(__Mail), quote!(Mail)),
    );
    let fused = fused();
    // The trees are built from the same value, so they always hold the same variant.
    let on_slot = |call: TokenStream| {
        quote! {
            match (__slot.model, __slot.times, __slot.rest) {
                #((Self::#variants(__model), __Times::#variants(__times), __Rest::#variants(__rest)) => {
                    let __slot = __p::Slot::new(__model, __times, __rest, __slot.place);
                    #call
                })*
                _ => ::core::default::Default::default(),
            }
        }
    };
    let on_peek = |call: TokenStream| {
        quote! {
            match (__peek.model, __peek.times, __peek.rest, __peek.mail) {
                #((Self::#variants(__model), __Times::#variants(__times), __Rest::#variants(__rest), __Mail::#variants(__mail)) => {
                    let __peek = __p::Peek::new(__model, __times, __rest, __mail, __peek.place);
                    #call
                })*
                _ => {}
            }
        }
    };
    let alike = quote!(__p::Alike::<#ports, #time>);
    let component = super::coupled::component_functions(
        &on_slot(quote!(#alike::fire_as(__slot, __cx, __out))),
        &on_slot(quote!(#alike::receive_as(__slot, __cx, __message))),
        &on_peek(quote!(#alike::emit_as(__peek, __cx, __out))),
        &on_peek(quote!(#alike::post_as(__peek, __cx, __message))),
    );
    let implementations = sealed(&quote! {
        #declared
        #times
        #rest

        impl #params ::core::marker::Copy for __Times #arguments #bounds {}

        impl #params ::core::clone::Clone for __Times #arguments #bounds {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl #params __p::Part for #ident #arguments #bounds {
            type Times = __Times #arguments;
            type Rest = __Rest #arguments;
            const WEIGHT: ::core::primitive::usize = __p::heaviest(&[#(<#types as __p::Part>::WEIGHT,)*]);

            fn start(&mut self, __start: &mut __p::Start<'_>, __place: impl __p::Place) -> (Self::Times, Self::Rest) {
                match self {
                    #(Self::#variants(__model) => {
                        let (__times, __rest) = __p::Part::start(__model, __start, __place);
                        (__Times::#variants(__times), __Rest::#variants(__rest))
                    })*
                }
            }

            #fused
            fn next(__times: &Self::Times) -> __p::Moment {
                match __times { #(__Times::#variants(__times) => <#types as __p::Part>::next(__times),)* }
            }

            fn visit_leaves(&self, __times: &Self::Times, __rest: &Self::Rest, __visitor: &mut __p::LeafVisitor<'_>, __place: impl __p::Place) {
                match (self, __times, __rest) {
                    #((Self::#variants(__model), __Times::#variants(__times), __Rest::#variants(__rest)) => {
                        __p::Part::visit_leaves(__model, __times, __rest, __visitor, __place);
                    })*
                    _ => {}
                }
            }

            __devs::__with_alloc! {
                type Mail = __Mail #arguments;

                fn mail(&self) -> Self::Mail {
                    match self { #(Self::#variants(__model) => __Mail::#variants(__p::Part::mail(__model)),)* }
                }

                #fused
                fn settle<__P: __p::Place, __W: __p::Probe>(__slot: __p::Slot<'_, Self, __P>, __mail: &mut Self::Mail, __cx: &mut __p::Cx<'_, __W>) {
                    match (__slot.model, __slot.times, __slot.rest, __mail) {
                        #((Self::#variants(__model), __Times::#variants(__times), __Rest::#variants(__rest), __Mail::#variants(__mail)) => {
                            __p::Part::settle(__p::Slot::new(__model, __times, __rest, __slot.place), __mail, __cx);
                        })*
                        _ => {}
                    }
                }
            }
        }

        impl #params __p::Component for #ident #arguments #bounds {
            #component
        }

        __devs::__with_alloc! {
            #mail

            impl #params __p::Reflect for #ident #arguments #bounds {
                fn node(&self) -> ::core::option::Option<&dyn __p::Node> {
                    match self { #(Self::#variants(__model) => __p::Reflect::node(__model),)* }
                }

                fn node_mut(&mut self) -> ::core::option::Option<&mut dyn __p::Node> {
                    match self { #(Self::#variants(__model) => __p::Reflect::node_mut(__model),)* }
                }
            }
        }
    });
    quote!(#item #implementations)
}
