//! The code that takes one message to its receivers.

use super::Model;
use super::link::{self, Group, sender};
use crate::check::{ResolvedCoupling, Role, Shape};
use crate::generate::fused;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// What is borrowed while a message is routed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Borrow {
    /// The model's slot, and from it the sending component, if there is one.
    Sender,
    /// Nothing, as while a Parallel step fires: each coupling borrows the model anew.
    Nothing,
}

/// The variable that holds the sender's siblings in one dimension.
pub(super) fn others(dimension: usize) -> Ident {
    format_ident!("__others{dimension}")
}

/// Takes `slot` apart, so that closures borrow single components. The sizes that any coupling reads
/// are taken before a component is borrowed.
pub(super) fn open(model: &Model<'_>, slot: &TokenStream) -> TokenStream {
    let links = model.links.iter();
    open_for(
        model,
        slot,
        links.flat_map(|link| link.scope.sizes.iter().copied()),
    )
}

fn open_for(
    model: &Model<'_>,
    slot: &TokenStream,
    sizes: impl Iterator<Item = usize>,
) -> TokenStream {
    let sizes = link::bind_sizes(model, sizes);
    quote! {
        let __p::Slot { model: __model, times: __times, runtime: __runtime, place: __place } = #slot;
        #sizes
    }
}

/// Routes `__message`, which comes from the component at `source` or else from outside.
pub(super) fn route(model: &Model<'_>, source: Option<usize>, borrow: Borrow) -> TokenStream {
    let groups = model.sources[source.unwrap_or(model.components.len())]
        .iter()
        .map(|group| {
            let (from, copier) = (
                link::source(model, group.links[0]),
                link::source_copier(group),
            );
            let couplings = (0..group.links.len()).map(|turn| coupling(model, group, turn, borrow));
            quote! {
                #from
                let __message = match __p::End::take(__from, __message) {
                    __p::Ok(__value) => {
                        #copier
                        #(#couplings)*
                        break '__routed;
                    }
                    __p::Err(__other) => __other,
                };
            }
        });
    quote!('__routed: { #(#groups)* })
}

fn coupling(model: &Model<'_>, group: &Group<'_>, turn: usize, borrow: Borrow) -> TokenStream {
    let link = group.links[turn];
    let (indices, params) = (
        link::bind_indices(link),
        link::bind_params(model, &link.scope),
    );
    let (to, copier, sent) = (
        link::target(model, link),
        link::target_copier(link),
        link::sent(link),
    );
    let filter = link::filter(link).map(|filter| quote!({ let __seen = &__value; #filter }));
    let tests = link::condition(link).into_iter().chain(filter);
    let picks = link
        .syntax
        .to
        .indices
        .iter()
        .enumerate()
        .filter_map(|(dimension, index)| {
            let (variable, pick) = (format_ident!("__pick{dimension}"), link::pick(index)?);
            let seen = index
                .is_by_message()
                .then(|| quote!(let __seen = &__value;));
            let pick: TokenStream = match link.via {
                Some(via) => super::changing::across(model, via, &pick),
                None => pick,
            };
            Some(quote!(let #variable = { #seen #pick };))
        });
    let is_last_user = !group.links[turn + 1..]
        .iter()
        .any(|later| later.syntax.uses_value());
    let given = match (link.syntax.discards, is_last_user) {
        (true, _) => TokenStream::new(),
        (false, true) => quote!(let __given = __value;),
        (false, false) => quote!(let __given = __copy_from.copy(&__value);),
    };
    let sent = (!link.syntax.names_receiver()).then(|| quote!(#given let __sent = #sent;));
    let deliver = deliver(model, link, borrow);
    let escape =
        (borrow == Borrow::Sender && escapes(model, link)).then(|| quote!(__cx.escaped = true;));
    let sizes = link.scope.sizes.iter().copied();
    // Finding the model again checks the indices on the way, which a message that only leaves can spare.
    let reads_model: bool =
        link.to.is_some() || !(link.scope.params.is_empty() && link.scope.sizes.is_empty());
    let open = (borrow == Borrow::Nothing && reads_model)
        .then(|| open_for(model, &super::parallel::reopen(), sizes));
    quote!({
        #open #indices #params #to #copier
        if true #(&& #tests)* {
            #(#picks)*
            #sent
            #escape
            #deliver
        }
    })
}

/// Whether a message along `link` leaves the sight of the scheduler that chose its sender.
fn escapes(model: &Model<'_>, link: &ResolvedCoupling) -> bool {
    link.from
        .is_some_and(|sender| match model.components[sender].shape.depth() {
            0 => model.is_wide() && link.to.is_none(),
            1 => link.to != link.from,
            _ => true,
        })
}

/// Takes `__sent` to the coupling's target.
fn deliver(model: &Model<'_>, link: &ResolvedCoupling, borrow: Borrow) -> TokenStream {
    let Some(position) = link.to else {
        let (root, place) = match (borrow, super::parallel::reopen()) {
            (Borrow::Nothing, slot) => (Some(quote!(__root,)), quote!(#slot.place)),
            (Borrow::Sender, _) => (None, quote!(__place)),
        };
        return quote! {
            let __output = __p::End::wrap(__to, __sent);
            if <__W as __p::Probe>::WATCHES {
                __p::Probe::message(__cx.probe, #place, __p::Direction::Output, &__output);
            }
            __out(#root __cx, __output);
        };
    };
    let shape = model.components[position].shape;
    let is_lent = borrow == Borrow::Sender && link.from == link.to;
    if is_lent && shape.depth() == 0 {
        // Where this coupling exists, a Classic run is refused at its start.
        return TokenStream::new();
    }
    let component = model.component(position);
    let receive = quote!(#component::receive(__target, __cx, __p::End::wrap(__to, __sent)););
    let reach = match shape {
        Shape::One if model.components[position].role == Role::Plain => receive,
        Shape::One => quote!(#receive __cx.request_change();),
        Shape::Optional => quote!(if let __p::Some(__target) = __target.present() { #receive }),
        Shape::Collection(_) | Shape::Population => {
            let hold = (link.syntax.is_broadcast() && !link.syntax.names_receiver())
                .then(|| quote!(let (mut __held, __last) = (__p::Some(__sent), true);));
            let (text, descent) = (&link.text, descend(link, shape, 0, is_lent));
            quote! {
                #hold
                let __result = #descent;
                __cx.delivered(__result, __place, #text);
            }
        }
    };
    if is_lent {
        return reach;
    }
    let (slot, reschedule) = (
        model.slot(position),
        super::schedule::reschedule_without_lanes(model, position),
    );
    quote! {
        let __target = #slot;
        #reach
        #reschedule
    }
}

/// Indexes the collection `__target` from `dimension` on, and delivers to each element found; the
/// result says whether any was missed. `around_sender` means that all indices so far were the
/// sender's, whose collection is lent out, so that only its siblings can be reached.
fn descend(
    link: &ResolvedCoupling,
    shape: Shape,
    dimension: usize,
    around_sender: bool,
) -> TokenStream {
    let indices = &link.syntax.to.indices;
    let (index, is_innermost) = (&indices[dimension], dimension + 1 == indices.len());
    let receivers = if around_sender {
        let siblings = others(dimension);
        quote!(let __receivers = &mut *#siblings;)
    } else if shape == Shape::Population {
        quote!(let __receivers = &mut __target.members();)
    } else {
        quote!(let __receivers = &mut __target.receivers(__cx);)
    };
    let with_value = |deliver: TokenStream| {
        if !link.syntax.is_broadcast() {
            return deliver;
        }
        quote!(match __copy_to.share(&mut __held, __last) {
            __p::Some(__sent) => #deliver,
            __p::None => __p::Ok(()),
        })
    };
    let is_all = link::pick(index).is_none();
    let pick = format_ident!("__pick{dimension}");
    let all = match (is_all, index.is_many()) {
        (true, _) => quote!(0..__p::Receivers::size(__receivers)),
        (false, true) => quote!(#pick),
        (false, false) => quote!(::core::iter::once(#pick)),
    };
    let (is_named, own_index) = (link.syntax.names_receiver(), link::receiver(dimension));
    if is_innermost && is_named {
        let (fused, sent) = (fused(), link::sent_to_receiver(link));
        if is_all && shape == Shape::Population {
            return quote!({
                #receivers
                let __seen = &__value;
                __receivers.deliver_to_each(__cx, __to, #fused |#own_index| #sent)
            });
        }
        return quote!({
            #receivers
            let (__seen, __indices) = (&__value, &mut { #all });
            __p::Receivers::deliver_all(__receivers, __cx, __p::for_each_receiver(__to, __indices, #fused |#own_index| #sent))
        });
    }
    if is_innermost && index.is_many() {
        let deliver = with_value(if is_all {
            quote!(__p::Receivers::broadcast(
                __receivers,
                __cx,
                &__copy_to,
                __sent
            ))
        } else {
            quote!(__p::Receivers::deliver_all(__receivers, __cx, __p::copies(&__copy_to, &mut { #pick }, &mut __p::Some(__sent))))
        });
        return quote!({ #receivers #deliver });
    }
    let visit = if is_innermost {
        with_value(quote!(__p::Receivers::deliver(
            __receivers,
            __at,
            __cx,
            __p::End::wrap(__to, __sent)
        )))
    } else {
        let (fused, inner) = (fused(), descend(link, shape, dimension + 1, false));
        let visit = quote!(__receivers.at(__at, __cx, #fused |__target, __cx| #inner));
        if around_sender {
            let (own, deeper) = (sender(dimension), descend(link, shape, dimension + 1, true));
            quote!(if __at == #own { #deeper } else { #visit })
        } else {
            visit
        }
    };
    if is_named {
        return quote!({
            #receivers
            ::core::iter::Iterator::try_for_each(&mut { #all }, |__at| { let #own_index = __at; #visit })
        });
    }
    if !index.is_many() {
        return quote!({ #receivers let __at = #pick; #visit });
    }
    quote!({
        #receivers
        let mut __result = __p::Ok(());
        for (__at, __final) in __p::with_last(&__copy_to, &mut { #all }) {
            let __last = __last && __final;
            __result = #visit;
            if __result.is_err() {
                break;
            }
        }
        __result
    })
}
