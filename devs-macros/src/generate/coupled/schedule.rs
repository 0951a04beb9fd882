//! The three trees that the engine keeps for a coupled model, and `Part`.

use super::Model;
use super::link::{bind_params, bind_sizes, loops, missing_sender};
use crate::check::Select;
use crate::generate::fused;
use crate::generate::generics::is_generic;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Index;
use syn::spanned::Spanned;

pub(super) fn schedule(model: &Model<'_>) -> TokenStream {
    let (ident, (params, arguments, bounds)) = (&model.header.ident, model.bounds.split_for_impl());
    let (count, extra, fused) = (model.components.len(), model.extra(), fused());
    let parts: Vec<TokenStream> = model
        .positions()
        .map(|position| model.part(position))
        .collect();
    let (scheduler, roll, new_roll) = if model.is_wide() {
        (
            quote!(__p::FixedScheduler<#count>),
            quote!(__p::Roll),
            quote!(__p::Roll::new(#count)),
        )
    } else {
        (
            quote!(()),
            quote!(::core::cell::Cell<::core::primitive::bool>),
            quote!(::core::cell::Cell::new(false)),
        )
    };
    let marker = quote!(::core::marker::PhantomData<fn() -> #ident #arguments>);
    let fields = model.positions().map(|position| model.field(position));
    let (start, visit_leaves, settle) = (
        start(model),
        visit_leaves(model),
        super::parallel::settle(model),
    );
    let (wide, earliest) = (model.is_wide(), earliest(model, model.positions()));
    quote! {
        pub struct __Times #params (#(#parts::Times,)* __p::Moment, #marker) #bounds;
        pub struct __Rest #params (#(#parts::Rest,)* #scheduler, #marker) #bounds;
        __devs::__with_alloc! {
            pub struct __Mail #params (#(#parts::Mail,)* #roll, #marker) #bounds;
        }

        impl #params ::core::marker::Copy for __Times #arguments #bounds {}

        impl #params ::core::clone::Clone for __Times #arguments #bounds {
            fn clone(&self) -> Self {
                Self { ..*self }
            }
        }

        impl #params __Times #arguments #bounds {
            const WEIGHT: ::core::primitive::usize = __p::total(&[#(#parts::WEIGHT,)*]);
            const STORES_NEXT: ::core::primitive::bool = #wide || Self::WEIGHT > __p::MAX_WEIGHT;

            #fused
            fn earliest(&self) -> __p::Moment {
                let __times = self;
                #earliest
            }

            #fused
            fn refresh(&mut self) {
                if Self::STORES_NEXT {
                    self.#extra = self.earliest();
                }
            }
        }

        impl #params __p::Part for #ident #arguments #bounds {
            type Times = __Times #arguments;
            type Rest = __Rest #arguments;
            const WEIGHT: ::core::primitive::usize =
                if <Self::Times>::STORES_NEXT { 1 } else { <Self::Times>::WEIGHT };

            fn start(&mut self, __start: &mut __p::Start<'_>, __place: impl __p::Place) -> (Self::Times, Self::Rest) {
                #start
            }

            #fused
            fn next(__times: &Self::Times) -> __p::Moment {
                if <Self::Times>::STORES_NEXT { __times.#extra } else { __times.earliest() }
            }

            fn visit_leaves(&self, __times: &Self::Times, __rest: &Self::Rest, __visitor: &mut __p::LeafVisitor<'_>, __place: impl __p::Place) {
                #visit_leaves
            }

            __devs::__with_alloc! {
                type Mail = __Mail #arguments;

                fn mail(&self) -> Self::Mail {
                    __Mail(#(#parts::mail(&self.#fields),)* #new_roll, ::core::marker::PhantomData)
                }

                #fused
                fn settle<__P: __p::Place, __W: __p::Probe>(__slot: __p::Slot<'_, Self, __P>, __mail: &mut Self::Mail, __cx: &mut __p::Cx<'_, __W>) {
                    #settle
                }
            }
        }
    }
}

/// The earliest next event of the components at `positions`, as a balanced tree of comparisons.
fn earliest(model: &Model<'_>, positions: std::ops::Range<usize>) -> TokenStream {
    match positions.len() {
        0 => quote!(__p::Moment::NEVER),
        1 => model.next(positions.start),
        count => {
            let middle = positions.start + count / 2;
            let (left, right) = (
                earliest(model, positions.start..middle),
                earliest(model, middle..positions.end),
            );
            quote!(#left.earlier(#right))
        }
    }
}

/// The components' positions in the order of a wide model's scheduler under Classic DEVS. Under
/// Parallel DEVS its slots are the positions themselves.
pub(super) fn order(model: &Model<'_>) -> Vec<usize> {
    match &model.select {
        Select::Order(order) => order.clone(),
        Select::Function { .. } => model.positions().collect(),
    }
}

fn start(model: &Model<'_>) -> TokenStream {
    let time = &model.time;
    // The bounds of the implementation check the other components.
    let types = model.components.iter().map(|component| &component.model);
    let generic = types.filter(|ty| is_generic(&model.header.generics, ty));
    let same_times = generic.map(|ty| {
        let child = quote_spanned!(ty.span()=> <#ty as __devs::Declared>::Time);
        quote!(__p::same_time::<#time, #child>();)
    });
    let loops = model.links.iter().filter_map(|link| {
        let (loops, text) = (loops(model, link)?, &link.text);
        Some(quote!({ let __model = &*self; __start.self_coupling(#loops, __place, #text); }))
    });
    let senders = model.links.iter().filter_map(|link| {
        let (miss, text) = (missing_sender(model, link)?, &link.text);
        Some(quote!({ let __model = &*self; __start.refuse(#miss, __place, #text); }))
    });
    let started: Vec<_> = model
        .positions()
        .map(|position| format_ident!("__started{position}"))
        .collect();
    let starts = model.positions().map(|position| {
        let (part, field, place) = (
            model.part(position),
            model.field(position),
            model.place(position),
        );
        quote!(#part::start(&mut self.#field, __start, #place))
    });
    let scheduler = if model.is_wide() {
        let (count, order) = (model.components.len(), order(model));
        let next = model.positions().map(|position| model.next(position));
        quote!({
            let (__next, __order) = ([#(#next,)*], [#(#order,)*]);
            __p::Scheduler::new(#count, |__slot| __next[if __start.parallel { __slot } else { __order[__slot] }].0)
        })
    } else {
        quote!(())
    };
    quote! {
        #(#same_times)*
        #(#loops)*
        #(#senders)*
        #(let #started = #starts;)*
        let mut __times: Self::Times = __Times(#(#started.0,)* __p::Moment::NEVER, ::core::marker::PhantomData);
        __times.refresh();
        let __scheduler = #scheduler;
        (__times, __Rest(#(#started.1,)* __scheduler, ::core::marker::PhantomData))
    }
}

/// The position of the component that SELECT chooses at `__now`, or nothing if a function chose
/// one that is not tied.
pub(super) fn chosen(model: &Model<'_>) -> TokenStream {
    match &model.select {
        Select::Function {
            function,
            scope,
            variants,
        } => {
            let (name, next) = (
                model.select_enum(),
                model.positions().map(|position| model.next(position)),
            );
            let (params, sizes) = (
                bind_params(model, scope),
                bind_sizes(model, scope.sizes.iter().copied()),
            );
            quote!({
                #params #sizes
                __p::select_tied([#(#name::#variants,)*], [#(#next,)*], __now, |__tied| __p::break_tie(__tied, #function))
            })
        }
        Select::Order(order) if model.is_wide() => {
            let extra = model.extra();
            quote!(__p::Some((&[#(#order,)*])[__p::Scheduler::first(&__rest.#extra).1]))
        }
        Select::Order(order) => {
            let next = order.iter().map(|&position| model.next(position));
            quote!(#(if #next == __now { __p::Some(#order) } else)* { __p::None })
        }
    }
}

fn visit_leaves(model: &Model<'_>) -> TokenStream {
    let chosen = chosen(model);
    let visits = model.positions().map(|position| {
        let (part, field, index) = (
            model.part(position),
            model.field(position),
            Index::from(position),
        );
        let (next, place) = (model.next(position), model.place(position));
        quote! {
            if __visitor.enters(__chosen, #position, #next) {
                #part::visit_leaves(&self.#field, &__times.#index, &__rest.#index, __visitor, #place);
            }
        }
    });
    quote! {
        let __model = self;
        let __chosen: ::core::option::Option<::core::primitive::usize> = __visitor.selects().and_then(|__now| #chosen);
        #(#visits)*
    }
}
