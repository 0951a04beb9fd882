//! Lets messages that are still pending be saved with a run.

use super::generics::{if_all, sendable};
use super::ports::values;
use crate::syntax::interface::Port;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Generics, Ident};

/// `SaveableInputs` for the enum `name`, if all values have serde's traits.
pub(super) fn saveable_inputs(name: &Ident, generics: &Generics, ports: &[Port]) -> TokenStream {
    let bounds: Generics = sendable(generics, values(ports));
    let (params, arguments, _) = bounds.split_for_impl();
    let bounds: TokenStream = if_all(&bounds, values(ports), &quote!(__devs::save::Saveable));
    let carried = |port: &Port| {
        port.value
            .as_ref()
            .map_or(quote!(()), ToTokens::to_token_stream)
    };
    let types = ports.iter().map(carried);
    quote! {
        __devs::__with_save! {
            impl #params __devs::save::SaveableInputs for #name #arguments #bounds {
                #[inline]
                fn codecs() -> __p::Vec<__devs::save::PortCodec> {
                    [#(__devs::save::PortCodec::of::<#types>(),)*].into()
                }
            }
        }
    }
}
