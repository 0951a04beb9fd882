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
        None,
        &TokenStream::new(),
    );
    let tree = |name: TokenStream, member: TokenStream| quote!(pub enum #name #params #bounds { #(#variants(<#types as __p::Part>::#member),)* });
    let (times, runtime) = (
        tree(quote!(__Times), quote!(Times)),
        tree(quote!(__Runtime), quote!(Runtime)),
    );
    let fused = fused();
    // The trees are built from the same value, so they always hold the same variant.
    let on_slot = |call: TokenStream| {
        quote! {
            match (__slot.model, __slot.times, __slot.runtime) {
                #((Self::#variants(__model), __Times::#variants(__times), __Runtime::#variants(__runtime)) => {
                    let __slot = __p::Slot::new(__model, __times, __runtime, __slot.place);
                    #call
                })*
                _ => ::core::default::Default::default(),
            }
        }
    };
    let positions: Vec<usize> = (0..types.len()).collect();
    let parts = variants.iter().zip(&types).enumerate().map(|(position, (variant, ty))| {
        quote! {
            impl #params __p::Contains<#ty, #position> for #ident #arguments #bounds {
                type Place<__P: __p::Place> = __P;

                #[inline(always)]
                fn part<__P: __p::Place>(__slot: __p::Slot<'_, Self, __P>) -> __p::Slot<'_, #ty, __P> {
                    match (__slot.model, __slot.times, __slot.runtime) {
                        (Self::#variant(__model), __Times::#variant(__times), __Runtime::#variant(__runtime)) => {
                            __p::Slot::new(__model, __times, __runtime, __slot.place)
                        }
                        _ => ::core::unreachable!(),
                    }
                }
            }
        }
    });
    let settle = on_slot(quote!(__p::Part::settle(__slot, __cx)));
    let alike = quote!(__p::Alike::<#ports, #time>);
    let component = super::coupled::component_functions(
        &on_slot(quote!(#alike::fire_as(__slot, __cx, __out))),
        &on_slot(quote!(#alike::receive_as(__slot, __cx, __message))),
        &quote!(match __p::Lens::slot(__lens, __root).model {
            #(Self::#variants(_) => {
                let __variant = __p::inner::<_, #types, #positions>(__lens);
                #alike::fire_imminent_as(__root, __variant, __cx, __receives_later, __out)
            })*
        }),
    );
    let implementations = sealed(&quote! {
        #declared
        #times
        #runtime

        impl #params ::core::marker::Copy for __Times #arguments #bounds {}

        impl #params ::core::clone::Clone for __Times #arguments #bounds {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl #params __p::Part for #ident #arguments #bounds {
            type Times = __Times #arguments;
            type Runtime = __Runtime #arguments;
            __devs::__with_alloc! { type InCollection = __p::Elements<Self, __p::Heap>; }
            const WEIGHT: ::core::primitive::usize = __p::heaviest(&[#(<#types as __p::Part>::WEIGHT,)*]);
            const CODE: ::core::primitive::usize = __p::inlined_code(&[#(<#types as __p::Part>::CODE,)*]);
            const CHANGES: ::core::primitive::bool = false #(| <#types as __p::Part>::CHANGES)*;

            fn start(&mut self, __start: &mut __p::Start<'_>, __place: impl __p::Place) -> (Self::Times, Self::Runtime) {
                match self {
                    #(Self::#variants(__model) => {
                        let (__times, __runtime) = __p::Part::start(__model, __start, __place);
                        (__Times::#variants(__times), __Runtime::#variants(__runtime))
                    })*
                }
            }

            #fused
            fn next(__times: &Self::Times) -> __p::Moment {
                match __times { #(__Times::#variants(__times) => <#types as __p::Part>::next(__times),)* }
            }

            #fused
            fn is_due(__times: &Self::Times, __mark: __p::Moment) -> ::core::primitive::bool {
                match __times { #(__Times::#variants(__times) => <#types as __p::Part>::is_due(__times, __mark),)* }
            }

            fn visit_leaves(&self, __times: &Self::Times, __runtime: &Self::Runtime, __visitor: &mut __p::LeafVisitor<'_>, __place: impl __p::Place) {
                match (self, __times, __runtime) {
                    #((Self::#variants(__model), __Times::#variants(__times), __Runtime::#variants(__runtime)) => {
                        __p::Part::visit_leaves(__model, __times, __runtime, __visitor, __place);
                    })*
                    _ => {}
                }
            }

            __devs::__with_parallel! {
                #fused
                fn settle<__P: __p::Place, __W: __p::Mode>(__slot: __p::Slot<'_, Self, __P>, __cx: &mut __p::Cx<'_, __W>) {
                    #settle
                }
            }
        }

        __devs::__with_parallel! { #(#parts)* }

        impl #params __p::Component for #ident #arguments #bounds {
            #component
        }

        __devs::__with_alloc! {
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
