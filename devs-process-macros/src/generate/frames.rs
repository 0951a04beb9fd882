//! The enums that hold a process between transitions.
//!
//! They are `Clone`, and have serde's traits, only if all their fields do. A bound with an unused
//! lifetime says so without the compiler refusing one that is plainly false.

use super::{frame_ident, frame_type};
use crate::lower::{Kept, Machine, StateId, Variable};
use crate::syntax::{Function, Program};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;

/// The variant for a state at which a process can stand.
pub(super) fn variant(machine: &Machine, state: StateId) -> Ident {
    let earlier = machine.order.iter().take_while(|&&other| other != state);
    match earlier
        .filter(|&&other| machine.states[other].wait.is_some())
        .count()
    {
        0 => format_ident!("start"),
        waits => format_ident!("wait_{waits}"),
    }
}

/// Whether the enums have a variant that only uses the model's parameters.
pub(super) fn has_marker(program: &Program) -> bool {
    !program.item.generics.params.is_empty()
}

/// `tokens` with the model's type in place of `Self`.
fn outside_impl(tokens: TokenStream, program: &Program) -> TokenStream {
    let replace = |tree: TokenTree| match tree {
        TokenTree::Ident(ident) if ident == "Self" => program.item.self_ty.to_token_stream(),
        TokenTree::Group(group) => {
            let mut new = Group::new(group.delimiter(), outside_impl(group.stream(), program));
            new.set_span(group.span());
            new.into_token_stream()
        }
        other => other.into(),
    };
    tokens.into_iter().map(replace).collect()
}

/// An enum of these `variants`, whose fields have these `types`. `clones` are the arms of its `clone`.
fn declare(
    program: &Program,
    ident: &Ident,
    (variants, clones): (TokenStream, TokenStream),
    types: &[TokenStream],
) -> TokenStream {
    let (model, generics) = (&program.item.self_ty, &program.item.generics);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let predicates = bounds.iter().flat_map(|clause| &clause.predicates);
    let (marker, marker_clone): (Option<TokenStream>, Option<TokenStream>) = has_marker(program)
        .then(|| {
            (
                quote!(__Marker(__p::PhantomData<fn() -> #model>),),
                quote!(Self::__Marker(_) => Self::__Marker(__p::PhantomData),),
            )
        })
        .unzip();
    let each = |bound: TokenStream| quote!(#(for<'__a> #types: #bound,)*);
    let cloneable: TokenStream = each(quote!(::core::clone::Clone));
    let (serialize, deserialize): (String, String) = (
        each(quote!(__p::serde::Serialize)).to_string(),
        each(quote!(__p::serde::de::DeserializeOwned)).to_string(),
    );
    quote! {
        __process::__saveable! {
            #[serde(crate = "__p::serde", bound(serialize = #serialize, deserialize = #deserialize))] =>
            #[derive(__p::devs::inspect::Inspect)]
            pub enum #ident #generics #bounds { #variants #marker }
        }

        impl #parameters ::core::clone::Clone for #ident #arguments where #(#predicates,)* #cloneable {
            fn clone(&self) -> Self {
                match *self { #clones #marker_clone }
            }
        }
    }
}

/// Whether `ident` is the variable that holds the frame of a callee.
fn is_callee(ident: &Ident) -> bool {
    ident.to_string().starts_with("__calls_")
}

/// `show`, with these `arms` for the wait's text and the callee's frame.
fn show(program: &Program, function: &Function, arms: &TokenStream) -> TokenStream {
    let (ty, (parameters, _, bounds)) = (
        frame_type(program, function),
        program.item.generics.split_for_impl(),
    );
    quote! {
        impl #parameters #ty #bounds {
            fn show(&self) -> __p::devs::inspect::Value {
                let (at, callee) = match *self { #arms _ => ("", __p::None) };
                __p::show(at, self, callee)
            }
        }
    }
}

/// Without a `machine`, the function has a mistake and can only start.
pub(super) fn of_function(
    program: &Program,
    function: &Function,
    machine: Option<&Machine>,
) -> TokenStream {
    let Some(machine) = machine else {
        let parts = (quote!(start {},), quote!(Self::start {} => Self::start {},));
        let (declared, show) = (
            declare(program, &frame_ident(function), parts, &[]),
            show(program, function, &quote!()),
        );
        return quote!(#declared #show);
    };
    let [mut variants, mut clones, mut shows]: [TokenStream; 3] = Default::default();
    let mut types: Vec<TokenStream> = Vec::new();
    for &id in &machine.order {
        let Some(label) = &machine.states[id].wait else {
            continue;
        };
        let (mut idents, mut fields): (Vec<&Ident>, TokenStream) = Default::default();
        for Variable { ident, kept, .. } in machine.states[id]
            .needs
            .iter()
            .map(|&id| &machine.variables[id])
        {
            let ty: TokenStream = match kept {
                Kept::As(ty) => outside_impl(ty.clone(), program),
                _ => quote!(::core::primitive::i64),
            };
            let skip: Option<TokenStream> = is_callee(ident).then(|| quote!(#[devs(skip)]));
            fields.extend(quote!(#skip #ident: __p::Local<#ty>,));
            idents.push(ident);
            if types
                .iter()
                .all(|other| other.to_string() != ty.to_string())
            {
                types.push(ty);
            }
        }
        let variant: Ident = variant(machine, id);
        variants.extend(quote!(#variant { #fields },));
        shows.extend(match idents.iter().find(|ident| is_callee(ident)) {
            Some(callee) => {
                quote!(Self::#variant { ref #callee, .. } => (#label, __p::Some(#callee.show())),)
            }
            None => quote!(Self::#variant { .. } => (#label, __p::None),),
        });
        clones.extend(quote!(Self::#variant { #(ref #idents),* } => Self::#variant { #(#idents: ::core::clone::Clone::clone(#idents)),* },));
    }
    let (declared, show) = (
        declare(program, &frame_ident(function), (variants, clones), &types),
        show(program, function, &shows),
    );
    quote!(#declared #show)
}

/// The enum of all functions' frames, by the function that a process began with.
pub(super) fn of_program(program: &Program) -> TokenStream {
    let (parameters, arguments, bounds) = program.item.generics.split_for_impl();
    let idents: Vec<&Ident> = program.functions.iter().map(Function::ident).collect();
    let names = idents.iter().map(|ident| ident.unraw().to_string());
    let types: Vec<TokenStream> = program
        .functions
        .iter()
        .map(|function| frame_type(program, function))
        .collect();
    let clones: TokenStream = quote!(#(Self::#idents(ref __frame) => Self::#idents(::core::clone::Clone::clone(__frame)),)*);
    let declared: TokenStream = declare(
        program,
        &format_ident!("__Frames"),
        (quote!(#(#idents(#types),)*), clones),
        &types,
    );
    quote! {
        #declared

        impl #parameters __p::Frame for __Frames #arguments #bounds {
            #[inline]
            fn function(&self) -> &'static ::core::primitive::str {
                match *self { #(Self::#idents(_) => #names,)* _ => "" }
            }

            fn show(&self) -> __p::devs::inspect::Value {
                match *self {
                    #(Self::#idents(ref __frame) => __frame.show(),)*
                    _ => __p::devs::inspect::Value::Null,
                }
            }
        }
    }
}
