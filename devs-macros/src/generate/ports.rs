//! The enums of a model's inputs and outputs, the struct of their names, and `Declared`.

use super::generics::{if_all, is_generic, sendable, used_by, with};
use super::saveable::saveable_inputs;
use super::{library, sealed};
use crate::syntax::interface::{Interface, Port};
use crate::tokens::{camel_case, is_plain};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Generics, Ident, Type, Visibility, parse_quote_spanned};

/// A model as its ports see it.
pub(super) struct Owner<'a> {
    pub(super) vis: &'a Visibility,
    pub(super) ident: &'a Ident,
    pub(super) generics: &'a Generics,
    pub(super) interface: &'a Interface,
}

/// A type that the macro may have to define.
struct Generated {
    ty: TokenStream,
    /// Its definition, and those that it needs.
    items: TokenStream,
    /// Their implementations, for use inside [`sealed`].
    implementations: TokenStream,
}

impl Generated {
    fn existing(ty: TokenStream) -> Self {
        Self {
            ty,
            items: TokenStream::new(),
            implementations: TokenStream::new(),
        }
    }
}

pub(super) fn values(ports: &[Port]) -> impl Iterator<Item = &Type> + Clone {
    ports.iter().filter_map(|port| port.value.as_ref())
}

impl Owner<'_> {
    /// The generics of the model's trait implementations.
    pub(super) fn bounds(&self) -> Generics {
        let Interface {
            inputs,
            outputs,
            shared,
            ..
        } = self.interface;
        // With this bound, ports that are none are one error, and not one for each use.
        let concrete = shared.iter().filter(|ty| !is_generic(self.generics, ty));
        let are_ports = concrete.map(|ty| parse_quote_spanned!(ty.span()=> #ty: __p::Ports));
        with(
            &sendable(self.generics, values(inputs).chain(values(outputs))),
            are_ports,
        )
    }

    pub(super) fn time(&self) -> TokenStream {
        (self.interface.time.as_ref())
            .map_or(quote!(::core::primitive::f64), ToTokens::to_token_stream)
    }

    /// The port types, and `Declared` with `functions` in it.
    pub(super) fn declare(&self, bounds: &Generics, functions: &TokenStream) -> TokenStream {
        let Generated {
            ty: ports,
            items,
            implementations,
        } = match &self.interface.shared {
            Some(shared) => Generated::existing(shared.to_token_stream()),
            None => self.names(),
        };
        let declared: TokenStream = declared(
            self.ident,
            bounds,
            &self.time(),
            &ports,
            self.interface.capacity.as_ref(),
            functions,
        );
        let implementations: TokenStream = sealed(&quote!(#implementations #declared));
        quote!(#items #implementations)
    }

    /// The struct of names, with both enums.
    fn names(&self) -> Generated {
        let Interface {
            inputs, outputs, ..
        } = self.interface;
        let (library, vis) = (library(), self.vis);
        let Generated {
            ty: input,
            items: input_enum,
            implementations: of_input,
        } = self.side(&library, inputs, "In", "input");
        let Generated {
            ty: output,
            items: output_enum,
            implementations: of_output,
        } = self.side(&library, outputs, "Out", "output");
        let mut idents: Vec<&Ident> = inputs.iter().map(|port| &port.ident).collect();
        let only_output = |ident: &&Ident| !inputs.iter().any(|port| port.ident == **ident);
        idents.extend(outputs.iter().map(|port| &port.ident).filter(only_output));
        let at = |ports: &[Port], set: &TokenStream, ident: &Ident| match ports
            .iter()
            .position(|port| port.ident == *ident)
        {
            Some(index) => quote!(#library::__private::At<#set, #index>),
            None => quote!(#library::__private::Absent),
        };
        let ins = idents.iter().map(|ident| at(inputs, &input, ident));
        let outs = idents.iter().map(|ident| at(outputs, &output, ident));
        let name = format_ident!("{}Ports", self.ident);
        let all = values(inputs).chain(values(outputs));
        let generics = used_by(self.generics, &quote!(#input #output));
        let (bounds, where_clause) = (sendable(&generics, all), &generics.where_clause);
        let (params, arguments, bounds) = bounds.split_for_impl();
        let doc = format!(
            "The ports of [`{}`], which other models can take as their own.",
            self.ident.unraw()
        );
        let implementations = quote! {
            #of_input
            #of_output

            #[diagnostic::do_not_recommend]
            impl #params __p::Ports for #name #arguments #bounds {
                type Input = #input;
                type Output = #output;
                const NAMES: Self = Self { #(#idents: __p::Named::Port,)* };
            }
        };
        let items = quote! {
            #input_enum
            #output_enum
            #[doc = #doc]
            #[allow(dead_code, non_snake_case, missing_debug_implementations, missing_copy_implementations)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
            #vis struct #name #generics #where_clause {
                #(#[doc = "A port, as `coupled!` looks it up."] pub #idents: #library::__private::Named<#ins, #outs>,)*
            }
        };
        Generated {
            ty: quote!(#name #arguments),
            items,
            implementations,
        }
    }

    /// One side's enum.
    fn side(&self, library: &TokenStream, ports: &[Port], suffix: &str, word: &str) -> Generated {
        if ports.is_empty() {
            return Generated::existing(quote!(#library::NoPort));
        }
        let (vis, name) = (self.vis, format_ident!("{}{suffix}", self.ident));
        let types = values(ports);
        let generics = used_by(self.generics, &quote!(#(#types)*));
        let variants = ports.iter().map(|port| {
            let (attrs, variant, value) = (&port.attrs, camel_case(&port.ident), port.value.iter());
            let undocumented = !attrs.iter().any(|attr| attr.path().is_ident("doc"));
            let doc = undocumented
                .then(|| format!("The {word} port `{}`.", port.name))
                .into_iter();
            quote!(#(#[doc = #doc])* #(#attrs)* #variant #((#value))*)
        });
        let doc = format!("A message on an {word} port of [`{}`].", self.ident.unraw());
        let set = Set {
            name: &name,
            generics: &generics,
            ports,
        };
        let (port_set, common) = (set.port_set(), set.common_traits());
        let saveable = saveable_inputs(&name, &generics, ports);
        let implementations = quote!(#port_set #common #saveable);
        let (_, arguments, where_clause) = generics.split_for_impl();
        let items = quote! {
            #[doc = #doc]
            #[allow(dead_code, missing_copy_implementations, clippy::all, clippy::pedantic, clippy::nursery)]
            #vis enum #name #generics #where_clause { #(#variants,)* }
        };
        Generated {
            ty: quote!(#name #arguments),
            items,
            implementations,
        }
    }
}

/// `Declared`, for use inside [`sealed`].
pub(super) fn declared(
    ident: &Ident,
    bounds: &Generics,
    time: &TokenStream,
    ports: &TokenStream,
    capacity: Option<&syn::Expr>,
    functions: &TokenStream,
) -> TokenStream {
    let capacity = capacity.map_or(quote!(__p::DEFAULT_CAPACITY), ToTokens::to_token_stream);
    let (params, arguments, bounds) = bounds.split_for_impl();
    let type_name = ident.unraw().to_string();
    quote! {
        #[diagnostic::do_not_recommend]
        impl #params __p::Sealed for #ident #arguments #bounds {}

        #[diagnostic::do_not_recommend]
        impl #params __devs::Declared for #ident #arguments #bounds {
            type Time = #time;
            type Input = <#ports as __p::Ports>::Input;
            type Output = <#ports as __p::Ports>::Output;
            type Ports = #ports;
            __devs::__with_capacity! { type Capacity = __p::Capacity<{ #capacity }>; }

            __devs::__with_alloc! {
                #[inline]
                fn type_name(&self) -> __p::Name {
                    __p::Name::Borrowed(#type_name)
                }

                #functions
            }
        }
    }
}

/// One side's enum.
struct Set<'a> {
    name: &'a Ident,
    generics: &'a Generics,
    ports: &'a [Port],
}

impl Set<'_> {
    /// For each port, its variant with `value` inside if it carries one.
    fn variants(&self, value: &TokenStream) -> Vec<TokenStream> {
        let variant = |port: &Port| {
            let (variant, value) = (camel_case(&port.ident), port.value.iter().map(|_| value));
            quote!(Self::#variant #((#value))*)
        };
        self.ports.iter().map(variant).collect()
    }

    fn has_several(&self) -> bool {
        self.ports.len() > 1
    }

    /// For each port, `some` if it carries a value and `none` if not.
    fn either<'t>(&self, some: &'t TokenStream, none: &'t TokenStream) -> Vec<&'t TokenStream> {
        self.ports
            .iter()
            .map(|port| port.value.as_ref().map_or(none, |_| some))
            .collect()
    }

    fn port_set(&self) -> TokenStream {
        let (name, bounds) = (self.name, sendable(self.generics, values(self.ports)));
        let (params, arguments, bounds) = bounds.split_for_impl();
        let (value, unit, unit_ref) = (quote!(__value), quote!(()), quote!(&()));
        let (variants, owned, borrowed) = (
            self.variants(&value),
            self.either(&value, &unit),
            self.either(&value, &unit_ref),
        );
        let types: Vec<TokenStream> = (self.ports.iter())
            .map(|port| {
                port.value
                    .as_ref()
                    .map_or(unit.clone(), ToTokens::to_token_stream)
            })
            .collect();
        let indices: Vec<Literal> = (0..self.ports.len())
            .map(Literal::usize_unsuffixed)
            .collect();
        let other: Option<TokenStream> = self
            .has_several()
            .then(|| quote!(__other => __p::Err(__other),));
        let declarations = self.ports.iter().zip(&types).map(|(port, ty)| {
            let name: &str = &port.name;
            if port.skip {
                quote!(__p::add_port(__ports, #name, __devs::port_type!(#ty).skipped());)
            } else if port.value.as_ref().is_none_or(is_plain) {
                quote!(__p::autoref::plain_port::<#ty>(__ports, #name);)
            } else {
                quote!(__p::add_port(__ports, #name, __devs::port_type!(#ty));)
            }
        });
        let head = quote!(#name #arguments #bounds);
        quote! {
            impl #params __p::PortSet for #head {
                #[inline]
                fn parts(&self) -> __p::Parts<'_> {
                    match self { #(#variants => (#indices, #borrowed),)* }
                }

                __devs::__with_alloc! {
                    #[inline]
                    fn add_ports(__ports: &mut __p::Vec<__p::Port>) {
                        #(#declarations)*
                    }

                    #[inline]
                    fn into_message(self) -> __p::Message {
                        match self { #(#variants => __p::Message::new(#indices, #owned),)* }
                    }

                    #[inline]
                    fn take_from(__port: ::core::primitive::usize, __payload: &mut __p::Payload) -> ::core::option::Option<Self> {
                        match __port {
                            #(#indices => __p::take_as::<Self, #indices>(__payload),)*
                            _ => __p::None,
                        }
                    }
                }
            }

            #(impl #params __p::Variant<#indices> for #head {
                type Value = #types;

                #[inline(always)]
                fn wrap(__value: #types) -> Self {
                    #variants
                }

                #[inline(always)]
                fn take(self) -> ::core::result::Result<#types, Self> {
                    match self {
                        #variants => __p::Ok(#owned),
                        #other
                    }
                }
            })*
        }
    }

    /// `Clone`, `Debug` and `PartialEq`, each if all values have it.
    fn common_traits(&self) -> TokenStream {
        let head = |path: TokenStream| {
            let (name, (params, arguments, _)) = (self.name, self.generics.split_for_impl());
            let bounds: TokenStream = if_all(self.generics, values(self.ports), &path);
            quote!(impl #params #path for #name #arguments #bounds)
        };
        let [clone, debug, equal] = [
            quote!(::core::clone::Clone),
            quote!(::core::fmt::Debug),
            quote!(::core::cmp::PartialEq),
        ]
        .map(head);
        let [ours, theirs, clones] = [
            quote!(__a),
            quote!(__b),
            quote!(::core::clone::Clone::clone(__a)),
        ]
        .map(|value| self.variants(&value));
        let (same, always) = (quote!(*__a == *__b), quote!(true));
        let (tests, other) = (
            self.either(&same, &always),
            self.has_several().then(|| quote!(_ => false,)),
        );
        let shows = self.ports.iter().filter_map(|port| {
            let label: String = camel_case(&port.ident)?.to_string();
            Some(match port.value {
                Some(_) => quote!(__p::debug_message(__f, #label, __a)),
                None => quote!(::core::fmt::Formatter::write_str(__f, #label)),
            })
        });
        quote! {
            #clone {
                #[inline]
                fn clone(&self) -> Self {
                    match self { #(#ours => #clones,)* }
                }
            }

            #debug {
                #[inline]
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    match self { #(#ours => #shows,)* }
                }
            }

            #equal {
                #[inline]
                fn eq(&self, __other: &Self) -> ::core::primitive::bool {
                    match self { #(#ours => match __other { #theirs => #tests, #other },)* }
                }
            }
        }
    }
}
