//! The fused `delta_int` of Classic DEVS, and the fused `delta_ext` of both formalisms.

use super::Model;
use super::link::sender;
use super::route::{Borrow, open, others, route};
use super::schedule::{chosen, refresh, reschedule_without_lanes};
use crate::check::{Select, Shape};
use crate::generate::fused;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Index;

/// Offers the step to the components in SELECT's order. Nested models do the same, so the result is
/// one flat chain over the atomic models. A model that stores its next event looks at that first.
pub(super) fn fire(model: &Model<'_>) -> TokenStream {
    let (is_chain, choice) = match &model.select {
        Select::Order(order) if !model.is_wide() => {
            let offers = order
                .iter()
                .map(|&position| fire_component(model, position));
            (true, quote!(false #(|| #offers)*))
        }
        Select::Order(order) => (false, fire_wide(model, order)),
        Select::Function { .. } => {
            let chosen = chosen(model);
            let dispatch = model.dispatch(&quote!(__chosen), |position| {
                let fire = fire_component(model, position);
                let reschedule = reschedule_without_lanes(model, position);
                quote!(#fire; #reschedule)
            });
            let choice = quote!({
                let __now = __cx.now;
                let __chosen = #chosen;
                let __p::Some(__chosen) = __chosen else {
                    __cx.invalid_select(__place);
                    return true;
                };
                #dispatch
                true
            });
            (false, choice)
        }
    };
    let is_ordered: bool = matches!(model.select, Select::Order(_));
    let (open, close) = (open(model, &quote!(__slot)), refresh(model));
    quote! {
        #open
        if <__P as __p::Place>::HAS_ALL_LANES {
            if !#is_ordered && __times.earliest() != __cx.now {
                return false;
            }
        } else if (!#is_chain || <<Self as __p::Part>::Times>::STORES_NEXT)
            && !<__P as __p::Place>::IS_ELEMENT
            && <Self as __p::Part>::next(__times) != __cx.now
        {
            return false;
        }
        let __fired = #choice;
        if !<__P as __p::Place>::HAS_ALL_LANES { #close }
        __fired
    }
}

/// The steps of a wide model at one instant. Its queue chooses the components, unless it is a top
/// model with lanes. That walks down SELECT's `order`, and after a step goes on from where it stands.
fn fire_wide(model: &Model<'_>, order: &[usize]) -> TokenStream {
    let (extra, has_lanes) = (model.extra(), quote!(<__P as __p::Place>::HAS_ALL_LANES));
    let step = |rank: usize| {
        let position: usize = order[rank];
        (
            fire_component(model, position),
            fired(model, rank, position),
        )
    };
    let steps: TokenStream = if model.may_have_lanes() {
        let offers = order.iter().enumerate().map(|(rank, &position)| {
            let (is_due, stops) = (model.is_due(position, &quote!(__cx.now)), stops_after(model, order, rank));
            let (fire, fired) = step(rank);
            // Without the hint the optimiser takes each component for half as likely as the one
            // before, and inlines nothing into the last. Of the tests of the rank it makes one jump.
            quote! {
                while if #has_lanes { #is_due && { ::core::hint::cold_path(); true } } else { __rank == #rank } {
                    #fire;
                    if if #has_lanes { #stops } else { !#fired } { break '__chosen; }
                }
            }
        });
        quote!('__chosen: { #(#offers)* })
    } else {
        model.dispatch(&quote!(__rank), |rank| {
            let (fire, fired) = step(rank);
            quote!(loop { #fire; if !#fired { break; } })
        })
    };
    quote!(loop {
        let __rank = if #has_lanes { 0 } else { __runtime.#extra.select(__cx.now) };
        #steps
        if #has_lanes || !__runtime.#extra.goes_on(__cx) {
            break true;
        }
    })
}

/// Whether the top model returns to the run loop after a step of the component at `rank`. Of those
/// that SELECT prefers none was due before the step, so only its receivers can be now.
fn stops_after(model: &Model<'_>, order: &[usize], rank: usize) -> TokenStream {
    let is_receiver = |&&position: &&usize| {
        (model.links.iter()).any(|link| link.from == Some(order[rank]) && link.to == Some(position))
    };
    let preferred = order[..rank].iter().filter(is_receiver);
    let are_due = preferred.map(|&position| model.is_due(position, &quote!(__cx.now)));
    quote!(#(#are_due ||)* !__cx.begin_following())
}

/// An expression that fires a component if it is due, and says whether it was.
fn fire_component(model: &Model<'_>, position: usize) -> TokenStream {
    let (fused, component, slot) = (fused(), model.component(position), model.slot(position));
    let route = route(model, Some(position), Borrow::Sender);
    let fire = quote!(#component::fire(__sender, __cx, #fused |__cx, __message| #route));
    let fire = match model.components[position].shape {
        Shape::One => fire,
        Shape::Optional => {
            quote!(if let __p::Some(__sender) = __sender.present() { #fire } else { false })
        }
        Shape::Population => {
            let (index, siblings) = (sender(0), others(0));
            let fire = quote!(__sender.fire_member(__cx, #fused |#index, #siblings, __cx, __message| #route));
            quote!(*__sender.times == __cx.now && { #fire; true })
        }
        Shape::Collection(depth) => {
            let (index, siblings) = (sender(depth - 1), others(depth - 1));
            let fire =
                quote!(__sender.fire(__cx, #fused |#index, #siblings, __cx, __message| #route));
            let fire = (0..depth - 1).rev().fold(fire, |inner, dimension| {
                let (index, siblings) = (sender(dimension), others(dimension));
                quote!(__sender.fire_within(__cx, #fused |#index, __sender, #siblings, __cx| #inner))
            });
            quote!(*__sender.times == __cx.now && { #fire; true })
        }
    };
    quote!({
        let __sender = #slot;
        #fire
    })
}

/// An expression that tells a wide model's queue that a component has fired, and says whether it is
/// to fire again.
fn fired(model: &Model<'_>, rank: usize, position: usize) -> TokenStream {
    let (extra, index) = (model.extra(), Index::from(position));
    let ty = &model.components[position].field.ty;
    quote!(__runtime.#extra.fired::<#ty, __W>((#rank, #position), &__times.#index, __cx))
}

pub(super) fn receive(model: &Model<'_>) -> TokenStream {
    let (open, route) = (
        open(model, &quote!(__slot)),
        route(model, None, Borrow::Sender),
    );
    let (extra, refresh) = (model.extra(), refresh(model));
    quote! {
        #open
        __p::Probe::message(__cx.probe, __place, __p::Direction::Input, &__message);
        #route
        if !__cx.is_imminent(__times.#extra) { #refresh }
    }
}
