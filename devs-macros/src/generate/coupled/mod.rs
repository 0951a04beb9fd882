//! A coupled model: its struct, its schedule, its fused transitions and its description.
//!
//! The functions here make pieces of code that share these variables:
//!
//! | Variable | Holds |
//! | --- | --- |
//! | `__model`, `__times`, `__runtime`, `__place` | The coupled model's `Slot`, taken apart |
//! | `__cx` | The step |
//! | `__out` | The parent's closure, which takes this model's outputs |
//! | `__root`, `__lens` | In a Parallel step, the top model and the way from there to this one |
//! | `__message`, `__value` | The message that is being routed, and what its port carries |
//! | `__index0`, `__others0`, … | For each dimension, the sender's index and its siblings |
//! | `__from`, `__to` | A coupling's two ports, as values without size |
//! | `__seen`, `__given`, `__sent` | The value as a filter sees it, as `map` gets it, and as it arrives |
//! | `__pick0`, … | For each dimension, the receiver's index, or an iterator over several |
//! | `__held`, `__last` | A value for several receivers, and whether this one is the last of them |

mod changing;
mod classic;
mod describe;
mod link;
mod parallel;
mod route;
mod schedule;

use super::generics::{is_generic, with};
use super::ports::Owner;
use super::{fused, sealed};
use crate::check::{Component, Coupled, Role, Select, is_called_population};
use crate::syntax::coupled::{Field, Header};
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use std::collections::HashSet;
use syn::spanned::Spanned;
use syn::{Generics, Ident, Index, Visibility, parse_quote};

/// The most components that straight-line comparisons schedule. More get a scheduler.
const MAX_NARROW: usize = 12;
/// The most components that can have lanes in the Classic run loop: `Lanes::COUNT` in `devs-core`.
const MAX_LANES: usize = 32;
/// The most components whose code is inlined into one function.
const MAX_INLINED: usize = 48;

/// A checked model with what all parts of its expansion need.
struct Model<'a> {
    checked: &'a Coupled,
    /// The generics of its trait implementations.
    bounds: Generics,
    time: TokenStream,
    /// For each component, and last for the model itself, the couplings that start there.
    sources: Vec<Vec<link::Group<'a>>>,
}

impl std::ops::Deref for Model<'_> {
    type Target = Coupled;

    fn deref(&self) -> &Coupled {
        self.checked
    }
}

impl Model<'_> {
    fn positions(&self) -> std::ops::Range<usize> {
        0..self.components.len()
    }

    fn is_wide(&self) -> bool {
        self.components.len() > MAX_NARROW
    }

    fn may_have_lanes(&self) -> bool {
        self.components.len() <= MAX_LANES
    }

    /// The field that follows the components' in each tree: the stored next event in `Times`; in
    /// `Runtime`, a wide model's queue, or whether a narrow one waits for the end of a Parallel step.
    fn extra(&self) -> Index {
        self.components.len().into()
    }

    fn field(&self, position: usize) -> &TokenStream {
        &self.components[position].access
    }

    fn part(&self, position: usize) -> TokenStream {
        let ty = &self.components[position].field.ty;
        quote!(<#ty as __p::Part>)
    }

    fn component(&self, position: usize) -> TokenStream {
        let ty = &self.components[position].model;
        quote!(<#ty as __p::Component>)
    }

    fn next(&self, position: usize) -> TokenStream {
        let (part, index) = (self.part(position), Index::from(position));
        quote!(#part::next(&__times.#index))
    }

    fn place(&self, position: usize) -> TokenStream {
        quote!(__p::Place::component::<<Self as __p::Part>::Times, #position>(__place))
    }

    fn slot(&self, position: usize) -> TokenStream {
        let (field, index, place) = (
            self.field(position),
            Index::from(position),
            self.place(position),
        );
        quote!(__p::Slot { model: &mut __model.#field, times: &mut __times.#index, runtime: &mut __runtime.#index, place: #place })
    }

    /// Whether the component at `position` has a model whose next event is `mark`.
    fn is_due(&self, position: usize, mark: &TokenStream) -> TokenStream {
        let (part, index) = (self.part(position), Index::from(position));
        quote!(#part::is_due(&__times.#index, #mark))
    }

    /// The same for a model that is coupled to an output of that component.
    fn may_send(&self, position: usize, mark: &TokenStream) -> TokenStream {
        let (part, index) = (self.part(position), Index::from(position));
        quote!(#part::may_send(&__times.#index, #mark))
    }

    /// A `match` that runs `arm` for the component at the position `chosen`.
    fn dispatch(&self, chosen: &TokenStream, arm: impl Fn(usize) -> TokenStream) -> TokenStream {
        let arms = self.positions().map(|position| {
            let code = arm(position);
            if self.components.len() > MAX_INLINED {
                quote!(#position => __p::outlined(|| { #code }),)
            } else {
                quote!(#position => { #code })
            }
        });
        quote!(match #chosen { #(#arms)* _ => ::core::unreachable!(), })
    }

    fn select_enum(&self) -> Ident {
        format_ident!("{}Component", self.header.ident)
    }
}

pub(crate) fn coupled(checked: &Coupled) -> TokenStream {
    let Header {
        attrs,
        vis,
        ident,
        generics,
    } = &checked.header;
    let owner = Owner {
        vis,
        ident,
        generics,
        interface: &checked.interface,
    };
    // With these bounds, a component that is no model is one error here, and not one for each use.
    let mut seen = HashSet::new();
    let concrete = (checked
        .components
        .iter()
        .filter(|component| component.role == Role::Plain))
    .map(|component| &component.model)
    .filter(|&ty| !is_generic(generics, ty) && seen.insert(quote!(#ty).to_string()));
    let time = owner.time();
    let are_models = concrete.map(|ty| {
        let bound = match is_called_population(ty) {
            true => quote_spanned!(ty.span()=> __p::OwnPopulation<#time, {
                use __p::Otherwise as _;
                __p::Called::<#ty>::IS_LIBRARYS
            }>),
            false => quote_spanned!(ty.span()=> __p::ComponentIn<#time>),
        };
        parse_quote!(#ty: #bound)
    });
    let parameters = (checked.components.iter())
        .filter(|component| component.is_parameter(generics))
        .map(|Component { model, .. }| parse_quote!(#model: __p::Component));
    let are_models = are_models.chain(parameters);
    let model = Model {
        checked,
        bounds: with(&owner.bounds(), are_models),
        time: owner.time(),
        sources: link::groups(checked),
    };
    let fields = checked.fields.iter().chain(&checked.params).map(field);
    let declared = owner.declare(&owner.bounds(), &TokenStream::new());
    let (schedule, description) = (schedule::schedule(&model), describe::description(&model));
    let functions = component_functions(
        &classic::fire(&model),
        &classic::receive(&model),
        &parallel::fire_imminent(&model),
    );
    let parts = parallel::parts(&model);
    let (params, arguments, bounds) = model.bounds.split_for_impl();
    let implementations = sealed(&quote! {
        #schedule

        impl #params __p::Component for #ident #arguments #bounds {
            #functions

            #[cfg(not(debug_assertions))]
            #[inline(never)]
            fn run_unobserved(&mut self, __schedule: &mut __p::Schedule<Self>, __batch: __p::Batch<'_>, __out: &mut dyn ::core::ops::FnMut(__p::Moment, __p::Out<Self>)) {
                __schedule.classic_loop(self, __batch, __p::Unobserved, __out);
            }
        }

        __devs::__with_parallel! { #parts }
        __devs::__with_alloc! { #description }
    });
    let (select_enum, where_clause) = (select_enum(&model), &generics.where_clause);
    quote! {
        #(#attrs)*
        #[allow(private_interfaces)]
        #vis struct #ident #generics #where_clause { #(#fields,)* }
        #select_enum
        #declared
        #implementations
    }
}

/// A field is public unless it says otherwise, since results are read from it.
fn field(field: &Field) -> TokenStream {
    let Field {
        attrs,
        vis,
        ident,
        ty,
        ..
    } = field;
    let vis = if matches!(vis, Visibility::Inherited) {
        quote!(pub)
    } else {
        quote!(#vis)
    };
    quote!(#[allow(missing_docs)] #(#attrs)* #vis #ident: #ty)
}

fn select_enum(model: &Model<'_>) -> TokenStream {
    let Select::Function { variants, .. } = &model.select else {
        return TokenStream::new();
    };
    let (vis, name) = (&model.header.vis, model.select_enum());
    let doc = format!(
        "The components of [`{}`], as its SELECT function sees them.",
        model.header.ident
    );
    quote! {
        #[doc = #doc]
        #[allow(missing_docs, clippy::all)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #vis enum #name { #(#variants,)* }
    }
}

/// The body of a function of a model at `place`, which a large model compiles apart from its parent.
pub(super) fn apart_if_large(place: &TokenStream, body: &TokenStream) -> TokenStream {
    let fused = fused();
    quote!(__p::apart_if_large::<Self, #place, _>(#fused || { #body }))
}

/// The functions of `Component` around their bodies.
pub(super) fn component_functions(
    fire: &TokenStream,
    receive: &TokenStream,
    fire_imminent: &TokenStream,
) -> TokenStream {
    let fused = fused();
    let fire = apart_if_large(&quote!(__P), fire);
    let fire_imminent = apart_if_large(&quote!(__L::Place), fire_imminent);
    let generics = quote!(<__P: __p::Place, __W: __p::Mode>);
    let slot = quote!(__slot: __p::Slot<'_, Self, __P>);
    let (cx, bool) = (
        quote!(&mut __p::Cx<'_, __W>),
        quote!(::core::primitive::bool),
    );
    quote! {
        #fused
        fn fire #generics(#slot, __cx: #cx, mut __out: impl ::core::ops::FnMut(#cx, __p::Out<Self>)) -> #bool { #fire }

        #fused
        fn receive_in_line #generics(#slot, __cx: #cx, __message: __p::In<Self>) { #receive }

        __devs::__with_parallel! {
            #fused
            fn fire_imminent<__L: __p::Lens<Target = Self>, __W: __p::Mode>(
                __root: &mut __L::Root,
                __lens: __L,
                __cx: #cx,
                __receives_later: #bool,
                mut __out: impl ::core::ops::FnMut(&mut __L::Root, #cx, __p::Out<Self>),
            ) { #fire_imminent }
        }
    }
}
