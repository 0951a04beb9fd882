//! The description that the interpreted engines, observers and diagrams work from.

use super::Model;
use super::link::{self, sender};
use crate::check::{ResolvedCoupling, Scope, Select, Shape, parameter};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;

pub(super) fn description(model: &Model<'_>) -> TokenStream {
    let (ident, (params, arguments, bounds)) = (&model.header.ident, model.bounds.split_for_impl());
    let positions: Vec<usize> = model.positions().collect();
    let fields: Vec<_> = model
        .positions()
        .map(|position| model.field(position))
        .collect();
    let names = model
        .components
        .iter()
        .map(|component| &component.field.name);
    let (count, wiring) = (positions.len(), wiring(model));
    let remove = remove(model);
    let (usize, option) = (
        quote!(::core::primitive::usize),
        quote!(::core::option::Option),
    );
    quote! {
        impl #params __p::Reflect for #ident #arguments #bounds {
            fn node(&self) -> #option<&dyn __p::Node> {
                __p::Some(self)
            }

            fn node_mut(&mut self) -> #option<&mut dyn __p::Node> {
                __p::Some(self)
            }
        }

        impl #params #ident #arguments #bounds {
            // Without a `self`, like the composed code, so that a mistake reads the same in both.
            #[inline]
            fn __wiring(__model: &Self) -> __p::Wiring {
                #wiring
            }
        }

        impl #params __p::Node for #ident #arguments #bounds {
            #[inline]
            fn outline(&self, __known: &mut __p::Interfaces) -> __p::Outline {
                __p::Outline::of(self, __known, __p::Some(__p::Arc::new(Self::__wiring(self))))
            }

            #[inline]
            fn positions(&self) -> #usize {
                #count
            }

            #[inline]
            fn name(&self, __position: #usize) -> #option<__p::Name> {
                __p::name_at(&[#(#names,)*], __position)
            }

            #[inline]
            fn child(&self, __position: #usize) -> #option<&dyn __p::Node> {
                match __position {
                    #(#positions => __p::Reflect::node(&self.#fields),)*
                    _ => __p::None,
                }
            }

            #[inline]
            fn child_mut(&mut self, __position: #usize) -> #option<&mut dyn __p::Node> {
                match __position {
                    #(#positions => __p::Reflect::node_mut(&mut self.#fields),)*
                    _ => __p::None,
                }
            }

            #[inline]
            fn children_mut<'__a>(&'__a mut self, __into: &mut __p::Vec<&'__a mut dyn __p::Node>) {
                #(__p::add_child(__into, &mut self.#fields);)*
            }

            #remove
        }
    }
}

/// Lets pruning take away the `Option` components, if there are any.
fn remove(model: &Model<'_>) -> Option<TokenStream> {
    let is_optional = |&position: &usize| model.components[position].shape == Shape::Optional;
    let positions: Vec<usize> = model.positions().filter(is_optional).collect();
    let fields = positions.iter().map(|&position| model.field(position));
    (!positions.is_empty()).then(|| {
        quote! {
            #[inline]
            fn remove(&mut self, __position: ::core::primitive::usize) -> ::core::primitive::bool {
                match __position {
                    #(#positions => self.#fields.take().is_some(),)*
                    _ => false,
                }
            }
        }
    })
}

/// Makes the `Wiring`. Its functions outlive the borrow of the model, so they share clones of the
/// parameters.
fn wiring(model: &Model<'_>) -> TokenStream {
    let select_scope = match &model.select {
        Select::Function { scope, .. } => Some(scope),
        Select::Order(_) => None,
    };
    let scopes = || {
        model
            .links
            .iter()
            .map(|link| &link.scope)
            .chain(select_scope)
    };
    let used: BTreeSet<usize> = scopes()
        .flat_map(|scope| scope.params.iter().copied())
        .collect();
    let params = used.into_iter().map(|position| {
        let (variable, field) = (parameter(position), &model.params[position].ident);
        let span = link::at(field.span());
        quote::quote_spanned!(span=> let #variable = __p::share_parameter(&__model.#field);)
    });
    let sizes = link::bind_sizes(
        model,
        scopes().flat_map(|scope| scope.sizes.iter().copied()),
    );
    let tables: TokenStream = super::changing::describe_tables(model);
    let couplings = model.links.iter().map(|link| coupling(model, link));
    let select = match &model.select {
        Select::Order(order) => quote!(__p::Select::order(&[#(#order,)*])),
        Select::Function {
            function,
            scope,
            variants,
        } => {
            let (name, captures) = (model.select_enum(), captures(scope));
            quote!(__p::Select::function({
                #captures
                move |__positions| {
                    let __names = [#(#name::#variants,)*];
                    let __tied: __p::Vec<#name> = __positions.iter().map(|&__at| __names[__at]).collect();
                    let __tied = &__tied[..];
                    __p::break_tie(__tied, #function) as ::core::primitive::usize
                }
            }))
        }
    };
    quote! {
        #(#params)*
        #sizes
        let mut __couplings = __p::Vec::new();
        #(#couplings)*
        __p::Wiring::new(__couplings, #select) #tables
    }
}

fn captures(scope: &Scope) -> TokenStream {
    let params = scope.params.iter().map(|&position| parameter(position));
    quote!(#(let #params = __p::Arc::clone(&#params);)*)
}

fn coupling(model: &Model<'_>, link: &ResolvedCoupling) -> TokenStream {
    let ResolvedCoupling { text, syntax, .. } = link;
    let function = |arguments: TokenStream, body: TokenStream| {
        let (captures, indices) = (captures(&link.scope), link::bind_indices(link));
        let dimensions = 0..syntax.from.indices.len();
        let senders = dimensions.clone().map(sender);
        quote!({
            #captures
            move |__sender #arguments| {
                #(let #senders = __sender[#dimensions];)*
                #indices
                #body
            }
        })
    };
    let mut clauses = Vec::new();
    let mut add = |method: TokenStream, source: bool, arguments: TokenStream, body: TokenStream| {
        let (source, function) = (source.then(|| quote!(__from,)), function(arguments, body));
        clauses.push(quote!(__coupling.#method(#source #function);));
    };
    if let Some(condition) = link::condition(link) {
        add(quote!(when), false, quote!(), condition);
    }
    if let Some(filter) = link::filter(link) {
        add(quote!(filter), true, quote!(, __seen), filter);
    }
    if syntax.names_receiver() {
        let dimensions = 0..syntax.to.indices.len();
        let (receivers, sent) = (
            dimensions.clone().map(link::receiver),
            link::sent_to_receiver(link),
        );
        let body = quote!(#(let #receivers = __receiver[#dimensions];)* #sent);
        add(
            quote!(for_each_receiver),
            true,
            quote!(, __receiver, __seen),
            body,
        );
    } else if syntax.discards {
        add(quote!(replace), false, quote!(), link::sent(link));
    } else if syntax.map.is_some() {
        add(quote!(map), true, quote!(, __given), link::sent(link));
    }
    let picks = syntax.to.indices.iter().map(|index| {
        let Some(pick) = link::pick(index) else {
            return quote!(__coupling.pick_all(););
        };
        let list = if index.is_many() {
            quote!(__into.extend(#pick))
        } else {
            quote!(__into.push(#pick))
        };
        if index.is_by_message() {
            let function = function(quote!(, __seen, __into), list);
            quote!(__coupling.pick_by(__from, #function);)
        } else {
            let function = function(quote!(, __into), list);
            quote!(__coupling.pick(#function);)
        }
    });
    let groups = &model.sources[link.from.unwrap_or(model.components.len())];
    let group = groups
        .iter()
        .find(|group| group.links[0].syntax.from.port == syntax.from.port);
    let from = link::source(model, group.map_or(link, |group| group.links[0]));
    let clone_source = group
        .and_then(link::source_copier)
        .map(|copier| quote!(#copier __coupling.clone_source(&__copy_from);));
    let clone_target = link::target_copier(link)
        .map(|copier| quote!(#copier __coupling.clone_target(&__copy_to);));
    let (to, looping) = (
        link::target(model, link),
        link::loops(model, link).map(|loops| quote!(__coupling.is_loop = #loops;)),
    );
    let missing =
        link::missing_sender(model, link).map(|miss| quote!(__coupling.missing_sender = #miss;));
    let via: Option<TokenStream> = link.via.map(super::changing::describe_via);
    let [source, target] = [link.from, link.to].map(|position| {
        position.map_or(quote!(__p::None), |position| quote!(__p::Some(#position)))
    });
    quote!({
        #from #to
        let __coupling = __p::Coupling::add(&mut __couplings, #text, #source, __from, #target, __to);
        #(#clauses)* #(#picks)* #clone_source #clone_target #looping #missing #via
    })
}
