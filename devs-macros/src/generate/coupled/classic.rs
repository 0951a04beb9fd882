//! The fused `delta_int` and `delta_ext` of Classic DEVS.

use super::Model;
use super::link::sender;
use super::route::{Phase, others, route, sizes};
use super::schedule::{chosen, order};
use crate::check::{Select, Shape};
use crate::generate::fused;
use proc_macro2::TokenStream;
use quote::quote;

/// Takes the slot apart, so that closures borrow single components.
pub(super) fn open(model: &Model<'_>) -> TokenStream {
    let sizes = sizes(model);
    quote! {
        let __p::Slot { model: __model, times: __times, rest: __rest, place: __place } = __slot;
        #sizes
    }
}

/// Brings the stored next event up to date.
fn close(model: &Model<'_>) -> TokenStream {
    let extra = model.extra();
    if model.is_wide() {
        quote!(__times.#extra = __p::Moment(__p::Scheduler::first(&__rest.#extra).0);)
    } else {
        quote!(__times.refresh();)
    }
}

/// Tells a wide model's scheduler the next event of a component.
pub(super) fn reschedule(model: &Model<'_>, position: usize) -> Option<TokenStream> {
    model.is_wide().then(|| {
        let (extra, next) = (model.extra(), model.next(position));
        let slot = order(model).iter().position(|&ranked| ranked == position);
        quote!(__p::reschedule(&mut __rest.#extra, #slot, #next);)
    })
}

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
        _ => {
            let chosen = chosen(model);
            let dispatch = model.dispatch(&quote!(__chosen), |position| {
                fire_component(model, position)
            });
            let choice = quote!({
                let __now = __cx.now;
                let __chosen = #chosen;
                let __p::Some(__chosen) = __chosen else {
                    __cx.invalid_select(__place);
                    return true;
                };
                #dispatch
            });
            (false, choice)
        }
    };
    let (open, close) = (open(model), close(model));
    quote! {
        #open
        if (!#is_chain || <<Self as __p::Part>::Times>::STORES_NEXT)
            && !<__P as __p::Place>::IS_ELEMENT
            && <Self as __p::Part>::next(__times) != __cx.now
        {
            return false;
        }
        let __fired = #choice;
        #close
        __fired
    }
}

/// An expression that fires a component if it is due, and says whether it was.
fn fire_component(model: &Model<'_>, position: usize) -> TokenStream {
    let (fused, component, slot) = (fused(), model.component(position), model.slot(position));
    let route = route(model, Some(position), Phase::Receive);
    let fire = quote!(#component::fire(__sender, __cx, #fused |__cx, __message| #route));
    let fire = match model.components[position].shape {
        Shape::One => fire,
        Shape::Optional => {
            quote!(if let __p::Some(__sender) = __sender.present() { #fire } else { false })
        }
        Shape::Collection(depth) => {
            let first = (0..depth).rev().fold(fire, |inner, dimension| {
                let (index, others) = (sender(dimension), others(dimension));
                quote!(__sender.first(#fused |#index, __sender, #others| { #inner; }))
            });
            quote!(*__sender.times == __cx.now && { #first; true })
        }
    };
    let reschedule = reschedule(model, position);
    quote!({
        let __sender = #slot;
        let __fired = #fire;
        #reschedule
        __fired
    })
}

pub(super) fn receive(model: &Model<'_>) -> TokenStream {
    let (open, route, close) = (
        open(model),
        route(model, None, Phase::Receive),
        close(model),
    );
    quote! {
        #open
        __p::Probe::message(__cx.probe, __place, __p::Direction::Input, &__message);
        #route
        #close
    }
}
