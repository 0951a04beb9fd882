//! The two phases of a Parallel step: firing the imminent models, and settling those that waited.

use super::Model;
use super::link::sender;
use super::route::{Borrow, open, route};
use super::schedule::{refresh, reschedule, settled};
use crate::check::Shape;
use crate::generate::fused;
use crate::tokens::mentions;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::BTreeSet;

/// Borrows the model again. It does not stay borrowed while a component fires.
pub(super) fn reopen() -> TokenStream {
    quote!(__p::Lens::slot(__lens, __root))
}

/// Lets a lens go from the model to each of its components.
pub(super) fn parts(model: &Model<'_>) -> TokenStream {
    let (ident, (params, arguments, bounds)) = (&model.header.ident, model.bounds.split_for_impl());
    let part = |position: usize| {
        let (ty, slot) = (&model.components[position].field.ty, model.slot(position));
        quote! {
            impl #params __p::Contains<#ty, #position> for #ident #arguments #bounds {
                type Place<__P: __p::Place> = __p::Within<__P, <Self as __p::Part>::Times, #position>;

                #[inline(always)]
                fn part<__P: __p::Place>(__slot: __p::Slot<'_, Self, __P>) -> __p::Slot<'_, #ty, __p::Within<__P, <Self as __p::Part>::Times, #position>> {
                    let __p::Slot { model: __model, times: __times, runtime: __runtime, place: __place } = __slot;
                    #slot
                }
            }
        }
    };
    model.positions().map(part).collect()
}

pub(super) fn fire_imminent(model: &Model<'_>) -> TokenStream {
    let (slot, extra, refresh) = (reopen(), model.extra(), refresh(model));
    let fire = if model.is_wide() {
        let dispatch = model.dispatch(&quote!(__position), |position| {
            let (fire, reschedule) = (fire_component(model, position), reschedule(model, position));
            quote! {
                #fire
                let __p::Slot { times: __times, runtime: __runtime, .. } = #slot;
                #reschedule
            }
        });
        quote! {
            let mut __imminent = __p::Some(#slot.runtime.#extra.first_imminent(__cx));
            while let __p::Some(__position) = __imminent {
                #dispatch
                __imminent = #slot.runtime.#extra.next_imminent(__cx);
            }
        }
    } else {
        let fires = model
            .positions()
            .map(|position| fire_component(model, position));
        quote!(#(#fires)*)
    };
    quote! {
        if <<Self as __p::Part>::Times>::STORES_NEXT && !__cx.is_imminent(#slot.times.#extra) {
            return;
        }
        #fire
        let __p::Slot { times: __times, runtime: __runtime, .. } = #slot;
        #refresh
    }
}

/// Whether a message may still reach the component at `position` once it has fired: from a sibling
/// that fires later, or through the model's input, which a later sibling's output may come back to.
fn receives_later(model: &Model<'_>, position: usize) -> TokenStream {
    let mut links = model.links.iter();
    let has_input = links.any(|link| link.from.is_none() && link.to == Some(position));
    let reaching = (model.links.iter())
        .filter(|link| link.to == Some(position) || (has_input && link.to.is_none()));
    let senders: BTreeSet<usize> = reaching
        .filter_map(|link| link.from.filter(|&sender| sender > position))
        .collect();
    let from_outside = if has_input {
        quote!(__receives_later)
    } else {
        quote!(false)
    };
    if model.is_wide() && !senders.is_empty() {
        let extra = model.extra();
        return quote!(#from_outside || __runtime.#extra.has_senders(__cx));
    }
    let are_due =
        (senders.into_iter()).map(|sender| model.may_send(sender, &quote!(__cx.parallel.mark)));
    quote!(#from_outside #(|| #are_due)*)
}

/// Fires the imminent models of a component.
fn fire_component(model: &Model<'_>, position: usize) -> TokenStream {
    let (fused, component, slot) = (fused(), model.component(position), reopen());
    let (ty, inner) = (
        &model.components[position].field.ty,
        &model.components[position].model,
    );
    let route = route(model, Some(position), Borrow::Nothing);
    let arguments = quote!(__root, __sender, __cx, __later);
    let fire =
        quote!(#component::fire_imminent(#arguments, #fused |__root, __cx, __message| #route));
    let is_due = model.is_due(position, &quote!(__cx.parallel.mark));
    let fire = match model.components[position].shape {
        Shape::One => fire,
        Shape::Optional => quote!(if #is_due {
            let __sender = __p::inner::<_, #inner, 0>(__sender);
            #fire
        }),
        Shape::Population => {
            let index = sender(0);
            let fire = quote!(__p::fire_imminent_members(#arguments, #fused |#index, __root, __cx, __message| #route));
            quote!(if #is_due { #fire })
        }
        Shape::Collection(depth) => {
            let index = sender(depth - 1);
            let fire = quote!(__p::fire_imminent_in(#arguments, #fused |#index, __root, __cx, __message| #route));
            let fire = (0..depth - 1).rev().fold(fire, |inner, dimension| {
                let index = sender(dimension);
                quote!(__p::fire_imminent_within(#arguments, #fused |#index, #arguments| #inner))
            });
            quote!(if #is_due { #fire })
        }
    };
    let later = receives_later(model, position);
    // Where no message of this component leaves the model, the model can stay borrowed.
    let mut links = model.links.iter();
    let leaves: bool = links.any(|link| link.from == Some(position) && link.to.is_none());
    let borrow: Option<TokenStream> = (!leaves).then(|| {
        quote! {
            let __root = &mut #slot;
            let __lens = __p::top(__root);
        }
    });
    let reads = |name: &str| mentions(&later, &format_ident!("{name}"));
    let is_read: bool =
        model.components[position].shape != Shape::One || reads("__times") || reads("__runtime");
    let open =
        is_read.then(|| quote!(let __p::Slot { times: __times, runtime: __runtime, .. } = #slot;));
    quote!({
        #borrow
        #open
        let (__sender, __later) = (__p::inner::<_, #ty, #position>(__lens), #later);
        #fire
    })
}

pub(super) fn settle(model: &Model<'_>) -> TokenStream {
    let (open, extra, refresh) = (open(model, &quote!(__slot)), model.extra(), refresh(model));
    let settle = |position: usize| {
        let (part, slot) = (model.part(position), model.slot(position));
        quote!(#part::settle(#slot, __cx);)
    };
    let grant: TokenStream = super::changing::grant(model);
    if model.is_wide() {
        let dispatch = model.dispatch(&quote!(__position), |position| {
            let (settle, settled) = (settle(position), settled(model, position));
            quote!(#settle #settled)
        });
        return quote! {
            #open
            while let __p::Some(__position) = __runtime.#extra.next_unsettled() {
                #dispatch
            }
            #grant
            #refresh
        };
    }
    let settles = model.positions().map(settle);
    quote! {
        #open
        if if __W::PARALLEL { !<Self::Times>::STORES_NEXT || __runtime.#extra } else { <Self as __p::Part>::CHANGES } {
            #(#settles)*
            #grant
            #refresh
            __runtime.#extra = false;
        }
    }
}
