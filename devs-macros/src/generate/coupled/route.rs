//! The code that takes one message to its receivers.

use super::Model;
use super::link::{self, Group, sender};
use crate::check::{ResolvedCoupling, Shape};
use crate::generate::fused;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// What reaching a receiver means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    /// Classic DEVS: it makes its external transition.
    Receive,
    /// Parallel DEVS: the message goes into its mail.
    Post,
}

/// The variable that holds the sender's siblings in one dimension.
pub(super) fn others(dimension: usize) -> Ident {
    format_ident!("__others{dimension}")
}

/// Binds the sizes that any coupling reads. They are taken before a component is borrowed.
pub(super) fn sizes(model: &Model<'_>) -> TokenStream {
    link::bind_sizes(
        model,
        model
            .links
            .iter()
            .flat_map(|link| link.scope.sizes.iter().copied()),
    )
}

/// Routes `__message`, which comes from the component at `source` or else from outside.
pub(super) fn route(model: &Model<'_>, source: Option<usize>, phase: Phase) -> TokenStream {
    let groups = model.sources[source.unwrap_or(model.components.len())]
        .iter()
        .map(|group| {
            let (from, copier) = (
                link::source(model, group.links[0]),
                link::source_copier(group),
            );
            let couplings = (0..group.links.len()).map(|turn| coupling(model, group, turn, phase));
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

fn coupling(model: &Model<'_>, group: &Group<'_>, turn: usize, phase: Phase) -> TokenStream {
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
    let deliver = deliver(model, link, phase);
    quote!({
        #indices #params #to #copier
        if true #(&& #tests)* {
            #(#picks)*
            #given
            let __sent = #sent;
            #deliver
        }
    })
}

/// Takes `__sent` to the coupling's target.
fn deliver(model: &Model<'_>, link: &ResolvedCoupling, phase: Phase) -> TokenStream {
    let Some(position) = link.to else {
        return quote! {
            let __output = __p::End::wrap(__to, __sent);
            __p::Probe::message(__cx.probe, __place, __p::Direction::Output, &__output);
            __out(__cx, __output);
        };
    };
    let shape = model.components[position].shape;
    let is_sender = phase == Phase::Receive && link.from == link.to;
    if is_sender && shape.depth() == 0 {
        // Where this coupling exists, a Classic run is refused at its start.
        return TokenStream::new();
    }
    let component = model.component(position);
    let (whole, function, before, after) = match phase {
        Phase::Receive if is_sender => (quote!(()), quote!(receive), None, None),
        Phase::Receive => (
            model.slot(position),
            quote!(receive),
            None,
            super::classic::reschedule(model, position),
        ),
        Phase::Post => (
            model.peek(position),
            quote!(post),
            super::parallel::mark(model, position),
            None,
        ),
    };
    let arrive = quote!(#component::#function(__target, __cx, __p::End::wrap(__to, __sent)););
    let reach = match shape {
        Shape::One => arrive,
        Shape::Optional => quote!(if let __p::Some(__target) = __target.present() { #arrive }),
        Shape::Collection(_) => {
            let text = &link.text;
            let (hold, arrive) = if link.syntax.is_broadcast() {
                let hold = quote!(let (mut __held, __last) = (__p::Some(__sent), true););
                (
                    Some(hold),
                    quote!(if let __p::Some(__sent) = __copy_to.share(&mut __held, __last) { #arrive }),
                )
            } else {
                (None, arrive)
            };
            let descent = descend(link, phase, 0, is_sender, &arrive);
            quote! {
                #hold
                let __result = #descent;
                __cx.delivered(__result, __place, #text);
            }
        }
    };
    quote! {
        #before
        let mut __target = #whole;
        #reach
        #after
    }
}

/// Indexes `__target` from `dimension` on and runs `arrive` on each element found; the result says
/// whether any was missed. `around_sender` means that all indices so far were the sender's, whose
/// collection is lent out, so that only its siblings can be reached.
fn descend(
    link: &ResolvedCoupling,
    phase: Phase,
    dimension: usize,
    around_sender: bool,
    arrive: &TokenStream,
) -> TokenStream {
    let indices = &link.syntax.to.indices;
    let Some(index) = indices.get(dimension) else {
        return quote!({ #arrive __p::Ok(()) });
    };
    let handle = if around_sender {
        others(dimension)
    } else {
        format_ident!("__target")
    };
    let (fused, inner) = (fused(), descend(link, phase, dimension + 1, false, arrive));
    if phase == Phase::Post && link::pick(index).is_none() {
        return quote!(#handle.all(#fused |mut __target, __final| {
            let __last = __last && __final;
            #inner
        }));
    }
    let mut visit = quote!(#handle.at(__at, #fused |mut __target| #inner));
    if around_sender && dimension + 1 < indices.len() {
        let (own, deeper) = (
            sender(dimension),
            descend(link, phase, dimension + 1, true, arrive),
        );
        visit = quote!(if __at == #own { #deeper } else { #visit });
    }
    let pick = format_ident!("__pick{dimension}");
    if !index.is_many() {
        return quote!({ let __at = #pick; #visit });
    }
    let all = link::pick(index).map_or(quote!(__p::every(#handle.size())), |_| quote!(#pick));
    quote!({
        let mut __result = __p::Ok(());
        for (__at, __final) in #all {
            let __last = __last && __final;
            __result = #visit;
            if __result.is_err() {
                break;
            }
        }
        __result
    })
}
