//! The methods that stand for one `async fn`.
//!
//! Its state machine is a loop over a `match`, with an arm for each state. The enum that it matches on
//! is generic in each state's variables, so only those that cross a wait need a written type.

use super::frames::{has_marker, variant};
use super::{frame_ident, frame_type, resume_ident, start_ident};
use crate::lower::{BLOCK, EDGE, Edge, Kept, Machine, StateId, Variable};
use crate::syntax::{Function, Program};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

/// Without a `machine`, the function has a mistake, and its methods do nothing.
pub(super) fn methods(
    program: &Program,
    function: &Function,
    machine: Option<&Machine>,
) -> TokenStream {
    let (name, vis, this, output) = (
        function.ident(),
        &function.item.vis,
        function.receiver,
        function.output(),
    );
    let (start, resume, frame, frame_type) = (
        start_ident(name),
        resume_ident(name),
        frame_ident(function),
        frame_type(program, function),
    );
    let (docs, others): (Vec<_>, Vec<_>) = function
        .item
        .attrs
        .iter()
        .partition(|attr| attr.path().is_ident("doc"));
    let idents: Vec<&Ident> = function
        .parameters
        .iter()
        .map(|parameter| &parameter.ident)
        .collect();
    let types: Vec<&syn::Type> = function
        .parameters
        .iter()
        .map(|parameter| &parameter.ty)
        .collect();
    let kept: &[&Ident] = if machine.is_some() { &idents } else { &[] };
    let cx: Ident = function.cx_ident();
    let cx_type: TokenStream = match &function.cx {
        Some((_, ty)) if function.is_valid => ty.to_token_stream(),
        _ => quote!(&mut __process::Process<'_, Self>),
    };
    let body: TokenStream = machine.map_or(quote!(__p::Step::Fails), |machine| {
        Writer {
            machine,
            frame: &frame,
        }
        .body(has_marker(program))
    });
    quote! {
        #(#docs)*
        #[inline]
        #vis fn #name(#(#idents: #types),*) -> __process::Call<Self> {
            __p::call(__Frames::#name(Self::#start(#(#idents),*)))
        }

        #[inline]
        fn #start(#(#idents: #types),*) -> #frame_type {
            #frame::start { #(#kept),* }
        }

        #(#others)*
        #[inline]
        #[allow(elided_lifetimes_in_paths, unused_attributes)]
        fn #resume(&mut #this, #cx: #cx_type, __frame: #frame_type) -> __p::Step<#frame_type, #output> {
            #body
        }
    }
}

struct Writer<'a> {
    machine: &'a Machine,
    frame: &'a Ident,
}

fn arm_ident(state: StateId) -> Ident {
    format_ident!("__State{state}")
}

impl Writer<'_> {
    fn needs(&self, state: StateId) -> impl Iterator<Item = &Variable> {
        (self.machine.states[state].needs.iter()).map(|&id| &self.machine.variables[id])
    }

    fn body(&self, has_marker: bool) -> TokenStream {
        let (
            Machine {
                order,
                inferred,
                items,
                ..
            },
            frame,
        ) = (self.machine, self.frame);
        let states: Vec<Ident> = order.iter().copied().map(arm_ident).collect();
        let entries = (order.iter())
            .filter(|&&state| self.machine.states[state].wait.is_some())
            .map(|&state| self.entry(state));
        let arms = order.iter().map(|&state| self.arm(state));
        let marker: Option<TokenStream> =
            has_marker.then(|| quote!(#frame::__Marker(_) => return __p::Step::Fails,));
        // A `break` or `continue` that a macro of the user's writes is not seen here. Within a labelled
        // block it is a compile error, where it would otherwise act on this loop.
        quote! {
            #items
            enum __At<#(#states),*> { #(#states(#states),)* }
            #(let #inferred = __p::Inferred(__p::PhantomData);)*
            let mut __at = match __frame { #(#entries)* #marker };
            '__run: loop {
                '__state: { match __at { #(#arms)* } }
            }
        }
    }

    /// The arm that takes a kept frame to its state.
    fn entry(&self, state: StateId) -> TokenStream {
        let idents = self.needs(state).map(|variable| &variable.ident);
        let values = self
            .needs(state)
            .map(|Variable { ident, kept, .. }| match kept {
                Kept::Integer(inferred) => quote!(__p::restore(#ident, #inferred)),
                _ => quote!(#ident),
            });
        let (frame, variant, arm) = (self.frame, variant(self.machine, state), arm_ident(state));
        quote!(#frame::#variant { #(#idents),* } => __At::#arm((#(#values,)*)),)
    }

    fn arm(&self, id: StateId) -> TokenStream {
        let binding = |Variable { ident, is_mut, .. }: &Variable| {
            if *is_mut {
                quote!(mut #ident)
            } else {
                quote!(#ident)
            }
        };
        let (state, arm, bindings) = (
            &self.machine.states[id],
            arm_ident(id),
            self.needs(id).map(binding),
        );
        let fresh = state.assigns.difference(&state.needs).map(|&id| {
            let (variable, binding) = (
                &self.machine.variables[id],
                binding(&self.machine.variables[id]),
            );
            match &variable.kept {
                Kept::As(ty) => quote!(let #binding: #ty;),
                _ => quote!(let #binding;),
            }
        });
        let code: TokenStream = self.fill(self.machine.blocks[state.block].clone());
        quote!(__At::#arm((#(#bindings,)*)) => { #(#fresh)* #code })
    }

    fn edge(&self, &Edge { to, stops, .. }: &Edge) -> TokenStream {
        if !stops {
            let (arm, idents) = (
                arm_ident(to),
                self.needs(to).map(|variable| &variable.ident),
            );
            return quote!({ __at = __At::#arm((#(#idents,)*)); continue '__run; });
        }
        let fields = self
            .needs(to)
            .map(|Variable { ident, kept, .. }| match kept {
                Kept::Integer(_) => quote!(#ident: __p::Integer::to_kept(#ident)),
                _ => quote!(#ident),
            });
        let (frame, variant) = (self.frame, variant(self.machine, to));
        quote!({ return __p::Step::Waits(#frame::#variant { #(#fields),* }); })
    }

    /// `tokens` with the code of their placeholders.
    fn fill(&self, tokens: TokenStream) -> TokenStream {
        let position = |ident: &Ident, prefix: &str| {
            ident
                .to_string()
                .strip_prefix(prefix)?
                .parse::<usize>()
                .ok()
        };
        let fill = |tree: TokenTree| match tree {
            TokenTree::Ident(ident) if let Some(block) = position(&ident, BLOCK) => {
                self.fill(self.machine.blocks[block].clone())
            }
            TokenTree::Ident(ident) if let Some(edge) = position(&ident, EDGE) => {
                self.edge(&self.machine.edges[edge])
            }
            TokenTree::Group(group) => {
                let mut filled = Group::new(group.delimiter(), self.fill(group.stream()));
                filled.set_span(group.span());
                filled.into_token_stream()
            }
            other => other.into(),
        };
        tokens.into_iter().map(fill).collect()
    }
}
