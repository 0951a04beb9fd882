//! Writes out the lowered functions, and the traits of their model. It cannot fail.

mod frames;
mod resume;

use crate::lower::Machine;
use crate::syntax::{Function, Program};
use proc_macro_crate::FoundCrate;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

/// The enum of the places where a function can stand, with the locals that it needs at each.
pub(crate) fn frame_type(program: &Program, function: &Function) -> TokenStream {
    let (ident, arguments) = (
        frame_ident(function),
        program.item.generics.split_for_impl().1,
    );
    quote!(#ident #arguments)
}

fn frame_ident(function: &Function) -> Ident {
    format_ident!(
        "__Frame_{}",
        function.ident().unraw(),
        span = proc_macro2::Span::call_site()
    )
}

/// The function that makes the first frame of the `async fn` with this `name`.
pub(crate) fn start_ident(name: &Ident) -> Ident {
    format_ident!("__start_{}", name.unraw(), span = name.span())
}

/// The method that runs the `async fn` with this `name` until its next wait.
pub(crate) fn resume_ident(name: &Ident) -> Ident {
    format_ident!(
        "__resume_{}",
        name.unraw(),
        span = proc_macro2::Span::call_site()
    )
}

/// The path of `devs-process`, under whatever name the user's manifest gives it.
fn library() -> TokenStream {
    let name: Ident = match proc_macro_crate::crate_name("devs-process") {
        Ok(FoundCrate::Name(name)) => format_ident!("{name}"),
        _ => format_ident!("devs_process"),
    };
    quote!(::#name)
}

pub(crate) fn program(program: &Program, machines: &[Option<Machine>]) -> TokenStream {
    let (item, library) = (&program.item, library());
    let (model, (parameters, _, bounds)) = (&item.self_ty, item.generics.split_for_impl());
    let lowered = || {
        program
            .functions
            .iter()
            .zip(machines.iter().map(Option::as_ref))
    };
    let frames =
        lowered().map(|(function, machine)| frames::of_function(program, function, machine));
    let methods = lowered().map(|(function, machine)| resume::methods(program, function, machine));
    let (all_frames, traits) = (frames::of_program(program), traits(program));
    let lints = item.attrs.iter().filter(|attr| {
        ["allow", "warn", "deny"]
            .iter()
            .any(|level| attr.path().is_ident(level))
    });
    quote! {
        #item

        #[allow(
            unused_mut, unused_variables, unused_assignments, unused_parens, unused_braces, unused_labels,
            unused_imports, unused_qualifications, unused_results, unused_lifetimes, single_use_lifetimes, dead_code,
            unreachable_code, unreachable_patterns, path_statements, non_camel_case_types, non_snake_case,
            private_bounds, private_interfaces, unnameable_types, unreachable_pub, missing_docs,
            missing_debug_implementations, missing_copy_implementations, variant_size_differences,
            clippy::all, clippy::pedantic, clippy::nursery,
        )]
        const _: () = {
            use #library as __process;
            use #library::__private as __p;
            #(#frames)*
            #all_frames
            #(#lints)*
            impl #parameters #model #bounds { #(#methods)* }
            #traits
        };
    }
}

fn traits(program: &Program) -> TokenStream {
    let (model, cause) = (&program.item.self_ty, &program.cause);
    let (parameters, arguments, bounds) = program.item.generics.split_for_impl();
    let this: Ident = format_ident!("self");
    let field: TokenStream = quote_spanned!(model.span()=> (*#this).processes);
    let names: Vec<&Ident> = program.functions.iter().map(Function::ident).collect();
    let texts = names.iter().map(|name| name.unraw().to_string());
    let resumes = names.iter().map(|name| resume_ident(name));
    let starts = (program.functions.iter())
        .filter(|function| function.starts && function.is_valid)
        .map(Function::ident);
    let marker: Option<TokenStream> =
        frames::has_marker(program).then(|| quote!(__Frames::__Marker(_) => __p::Err(""),));
    let context: TokenStream = quote!(&mut __p::devs::Context<'_, Self::Time>);
    quote! {
        impl #parameters __process::Program for #model #bounds {
            type Cause = #cause;
            type Frame = __Frames #arguments;

            #[inline]
            fn processes_mut(&mut self) -> &mut __process::Processes<Self> {
                &mut #field
            }

            fn spawn_first(__cx: &mut __process::Process<'_, Self>) {
                #(__cx.spawn(Self::#starts());)*
            }

            #[inline]
            fn resume(&mut self, __cx: &mut __process::Process<'_, Self>, __frame: Self::Frame) -> ::core::result::Result<Self::Frame, &'static ::core::primitive::str> {
                match __frame {
                    #(__Frames::#names(__frame) => match self.#resumes(__cx, __frame) {
                        __p::Step::Waits(__frame) => __p::Ok(__Frames::#names(__frame)),
                        _ => __p::Err(#texts),
                    },)*
                    #marker
                }
            }
        }

        impl #parameters __p::devs::Atomic for #model #bounds {
            fn init(&mut self, __cx: #context) {
                __p::init(self, __cx);
            }

            #[inline]
            fn output(&self, __out: &mut impl __p::devs::Emit<Self::Output>) {
                __p::output(&#field, __out);
            }

            #[inline]
            fn delta_int(&mut self, __cx: #context) {
                __p::transition(self, __p::None, __cx);
            }

            #[inline]
            fn delta_ext(&mut self, __input: Self::Input, __cx: #context) {
                __p::transition(self, __p::Some(__input), __cx);
            }
        }
    }
}
