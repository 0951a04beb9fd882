use super::generics::with;
use super::inspect::record;
use super::ports::Owner;
use crate::syntax::atomic::{Atomic, Field};
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse_quote;

pub(crate) fn atomic(atomic: &Atomic) -> TokenStream {
    let Atomic {
        item,
        interface,
        fields,
    } = atomic;
    let owner = Owner {
        vis: &item.vis,
        ident: &item.ident,
        generics: &item.generics,
        interface,
    };
    let sendable = (!item.generics.params.is_empty())
        .then(|| parse_quote!(Self: ::core::marker::Send + 'static));
    let state = record(fields, |Field { member, .. }| quote!(&self.#member));
    let visits = |finder: TokenStream, borrow: TokenStream| -> TokenStream {
        let visit = |Field {
                         cfgs, member, name, ..
                     }: &Field| {
            quote! {
                #(#cfgs)*
                if let __p::Some(__statistic) = (&&__p::autoref::subject(&self.#member)).#finder() {
                    __visit(#name, __statistic(#borrow self.#member));
                }
            }
        };
        fields
            .iter()
            .filter(|field| !field.is_plain)
            .map(visit)
            .collect()
    };
    let (read, write) = (
        visits(quote!(reader), quote!(&)),
        visits(quote!(writer), quote!(&mut)),
    );
    let statistics = (!read.is_empty()).then(|| quote! {
        #[inline]
        fn statistics(&self, __visit: &mut dyn ::core::ops::FnMut(&::core::primitive::str, &dyn __p::Statistic)) {
            use __p::autoref::{IsNoStatistic as _, IsStatistic as _};
            #read
        }

        #[inline]
        fn statistics_mut(&mut self, __visit: &mut dyn ::core::ops::FnMut(&::core::primitive::str, &mut dyn __p::Statistic)) {
            use __p::autoref::{IsNoStatisticMut as _, IsStatisticMut as _};
            #write
        }
    });
    let functions = quote! {
        #[inline]
        fn state(&self) -> __p::Value {
            #state
        }

        #statistics
    };
    let declared = owner.declare(&with(&owner.bounds(), sendable), &functions);
    quote!(#item #declared)
}
