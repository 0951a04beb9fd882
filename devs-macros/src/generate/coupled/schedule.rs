//! The two trees that the engine keeps for a coupled model, and `Part`.

use super::Model;
use super::link::{bind_params, bind_sizes, loops, missing_sender};
use crate::check::Select;
use crate::generate::fused;
use crate::generate::generics::is_generic;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeSet;
use syn::Index;
use syn::spanned::Spanned;

pub(super) fn schedule(model: &Model<'_>) -> TokenStream {
    let (ident, (params, arguments, bounds)) = (&model.header.ident, model.bounds.split_for_impl());
    let (count, extra, fused) = (model.components.len(), model.extra(), fused());
    let parts: Vec<TokenStream> = model
        .positions()
        .map(|position| model.part(position))
        .collect();
    let queue = if model.is_wide() {
        let words = if count > 64 { count.div_ceil(64) } else { 0 };
        quote!(__p::WideQueue<#count, #words>)
    } else {
        quote!(::core::primitive::bool)
    };
    let names = (model.components.iter()).map(|component| &component.field.name);
    let positions = model.positions();
    let marker = quote!(::core::marker::PhantomData<fn() -> #ident #arguments>);
    let are_due = (model.positions().filter(|_| !model.is_wide()))
        .map(|position| model.is_due(position, &quote!(__mark)));
    let outputs = || model.links.iter().filter(|link| link.to.is_none());
    let has_output = outputs().next().is_some();
    let senders: BTreeSet<usize> = outputs()
        .filter_map(|link| link.from.filter(|_| !model.is_wide()))
        .collect();
    let senders = senders
        .into_iter()
        .map(|position| model.may_send(position, &quote!(__mark)));
    let (start, visit_leaves, settle) = (
        start(model),
        visit_leaves(model),
        super::apart_if_large(&quote!(__P), &super::parallel::settle(model)),
    );
    let (wide, earliest) = (model.is_wide(), earliest(model, model.positions()));
    let changes: TokenStream = super::changing::changes(model);
    let lanes = model.may_have_lanes().then(|| lanes(model));
    quote! {
        impl #params __p::Sites for __Times #arguments #bounds {
            const ALL: &'static [__p::Site] = &[#(__p::Site { name: #names, position: #positions },)*];
            const WEIGHTS: &'static [::core::primitive::usize] = &[#(#parts::WEIGHT,)*];
            const STORES_NEXT: ::core::primitive::bool = #wide || <Self as __p::Sites>::WEIGHT > __p::MAX_WEIGHT;
        }

        pub struct __Times #params (#(#parts::Times,)* __p::Moment, #marker) #bounds;
        pub struct __Runtime #params (#(#parts::Runtime,)* #queue, #marker) #bounds;

        impl #params ::core::marker::Copy for __Times #arguments #bounds {}

        impl #params ::core::clone::Clone for __Times #arguments #bounds {
            fn clone(&self) -> Self {
                Self { ..*self }
            }
        }

        impl #params __Times #arguments #bounds {
            const WEIGHT: ::core::primitive::usize = <Self as __p::Sites>::WEIGHT;
            const STORES_NEXT: ::core::primitive::bool = <Self as __p::Sites>::STORES_NEXT;

            #fused
            fn earliest(&self) -> __p::Moment {
                let __times = self;
                #earliest
            }

            #fused
            fn any_due(&self, __mark: __p::Moment) -> ::core::primitive::bool {
                let __times = self;
                false #(|| #are_due)*
            }
        }

        impl #params __p::Part for #ident #arguments #bounds {
            type Times = __Times #arguments;
            type Runtime = __Runtime #arguments;
            __devs::__with_alloc! { type InCollection = __p::Elements<Self, __p::Heap>; }
            const WEIGHT: ::core::primitive::usize =
                if <Self::Times>::STORES_NEXT { 1 } else { <Self::Times>::WEIGHT };
            const CODE: ::core::primitive::usize = __p::inlined_code(&[#(#parts::CODE,)*]);
            const CHANGES: ::core::primitive::bool = #changes;

            #lanes

            // Neither is worth inlining, which would move a deep model's trees once for each level.
            #[inline(never)]
            fn start(&mut self, __start: &mut __p::Start<'_>, __place: impl __p::Place) -> (Self::Times, Self::Runtime) {
                #start
            }

            #fused
            fn next(__times: &Self::Times) -> __p::Moment {
                if <Self::Times>::STORES_NEXT { __times.#extra } else { __times.earliest() }
            }

            #fused
            fn is_due(__times: &Self::Times, __mark: __p::Moment) -> ::core::primitive::bool {
                if <Self::Times>::STORES_NEXT { __times.#extra == __mark } else { __times.any_due(__mark) }
            }

            #fused
            fn may_send(__times: &Self::Times, __mark: __p::Moment) -> ::core::primitive::bool {
                if <Self::Times>::STORES_NEXT { #has_output && __times.#extra == __mark } else { false #(|| #senders)* }
            }

            #[inline(never)]
            fn visit_leaves(&self, __times: &Self::Times, __runtime: &Self::Runtime, __visitor: &mut __p::LeafVisitor<'_>, __place: impl __p::Place) {
                #visit_leaves
            }

            __devs::__with_parallel! {
                #fused
                fn settle<__P: __p::Place, __W: __p::Mode>(__slot: __p::Slot<'_, Self, __P>, __cx: &mut __p::Cx<'_, __W>) {
                    #settle
                }
            }
        }
    }
}

/// The items of `Part` by which a model's components have lanes in the Classic run loop.
fn lanes(model: &Model<'_>) -> TokenStream {
    let (extra, fused) = (model.extra(), fused());
    let gathers = model.positions().map(|position| {
        let (part, index) = (model.part(position), Index::from(position));
        quote! {
            #part::gather(&__times.#index, __lanes, __with_leaves);
            let __lanes = &mut __lanes[#part::WEIGHT..];
        }
    });
    let parameters = quote!(__times: &Self::Times, __lanes: &mut [__p::Moment], __with_leaves: ::core::primitive::bool);
    let reset = model.is_wide().then(|| {
        let next = order(model)
            .into_iter()
            .map(|position| model.next(position));
        quote!(__runtime.#extra.reset([#(#next,)*]);)
    });
    quote! {
        const TOP_LANES: ::core::primitive::usize = <Self::Times>::WEIGHT;

        #fused
        fn gather(#parameters) {
            if <Self::Times>::STORES_NEXT { __lanes[0] = __times.#extra } else { <Self as __p::Part>::gather_top(__times, __lanes, __with_leaves) }
        }

        #fused
        fn gather_top(#parameters) {
            #(#gathers)*
        }

        #fused
        fn store_next(__times: &mut Self::Times, __runtime: &mut Self::Runtime) {
            #reset
            if <Self::Times>::STORES_NEXT { __times.#extra = __times.earliest() }
        }
    }
}

/// Brings the stored next event up to date, if the model stores one.
pub(super) fn refresh(model: &Model<'_>) -> TokenStream {
    let extra = model.extra();
    if model.is_wide() {
        return quote!(__times.#extra = __runtime.#extra.next(__cx););
    }
    quote! {
        if <<Self as __p::Part>::Times>::STORES_NEXT {
            let __following = __cx.parallel.following();
            __times.#extra = if __W::PARALLEL && __times.any_due(__following) { __following } else { __times.earliest() };
            if __W::PARALLEL && __cx.parallel.unsettled {
                __runtime.#extra = true;
            }
        }
    }
}

/// Tells a wide model's queue that a component has fired or received.
pub(super) fn reschedule(model: &Model<'_>, position: usize) -> Option<TokenStream> {
    tell_queue(model, position, &quote!(changed))
}

/// The same at the end of a step.
pub(super) fn settled(model: &Model<'_>, position: usize) -> Option<TokenStream> {
    tell_queue(model, position, &quote!(settled))
}

fn tell_queue(model: &Model<'_>, position: usize, method: &TokenStream) -> Option<TokenStream> {
    model.is_wide().then(|| {
        let (extra, index) = (model.extra(), Index::from(position));
        let ty = &model.components[position].field.ty;
        let rank = order(model).iter().position(|&ranked| ranked == position);
        quote!(__runtime.#extra.#method::<#ty, __W>((#rank, #position), &__times.#index, __cx);)
    })
}

/// [`reschedule`] where the step may be one with lanes, which passes the queue by.
pub(super) fn reschedule_without_lanes(model: &Model<'_>, position: usize) -> Option<TokenStream> {
    let reschedule = reschedule(model, position)?;
    Some(quote!(if !__p::Place::has_all_lanes(__place) { #reschedule }))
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
fn order(model: &Model<'_>) -> Vec<usize> {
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
        let name = &model.components[position].field.name;
        quote!(#part::start(&mut self.#field, __start.component(__path, #name), #place))
    });
    let queue = if model.is_wide() {
        let order = order(model);
        let next = model.positions().map(|position| model.next(position));
        quote!({
            let (__next, __order) = ([#(#next,)*], [#(#order,)*]);
            __p::WideQueue::new(__start, |__slot| __next[if __start.parallel { __slot } else { __order[__slot] }])
        })
    } else {
        quote!(false)
    };
    let (extra, listen) = (model.extra(), super::changing::listen(model));
    quote! {
        #listen
        #(#same_times)*
        #(#loops)*
        #(#senders)*
        let __path = __start.path();
        #(let #started = #starts;)*
        let mut __times: Self::Times = __Times(#(#started.0,)* __p::Moment::NEVER, ::core::marker::PhantomData);
        if <Self::Times>::STORES_NEXT {
            __times.#extra = __times.earliest();
        }
        let __queue = #queue;
        (__times, __Runtime(#(#started.1,)* __queue, ::core::marker::PhantomData))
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
        let place = model.place(position);
        quote! {
            if __visitor.enters(__chosen, #position) {
                #part::visit_leaves(&self.#field, &__times.#index, &__runtime.#index, __visitor, #place);
            }
        }
    });
    quote! {
        let __model = self;
        let __chosen: ::core::option::Option<::core::primitive::usize> = match __visitor.selects() {
            __p::Some(__now) => #chosen,
            __p::None => __p::None,
        };
        #(#visits)*
    }
}
