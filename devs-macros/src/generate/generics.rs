use crate::tokens::mentions;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Ident, Type, WherePredicate, parse_quote};

fn ident(param: &GenericParam) -> Option<&Ident> {
    match param {
        GenericParam::Type(param) => Some(&param.ident),
        GenericParam::Const(param) => Some(&param.ident),
        GenericParam::Lifetime(_) => None,
    }
}

/// Whether `tokens` depend on a parameter.
pub(super) fn is_generic(generics: &Generics, tokens: &impl ToTokens) -> bool {
    generics
        .params
        .iter()
        .filter_map(ident)
        .any(|param| mentions(tokens, param))
}

/// The parameters that `tokens` use, with the bounds that need no others.
pub(super) fn used_by(generics: &Generics, tokens: &TokenStream) -> Generics {
    let is_used = |param: &&GenericParam| ident(param).is_some_and(|name| mentions(tokens, name));
    let (used, unused): (Vec<_>, Vec<_>) = generics.params.iter().partition(is_used);
    let stands = |tokens: &dyn ToTokens| {
        !unused
            .iter()
            .filter_map(|param| ident(param))
            .any(|name| mentions(tokens, name))
    };
    let mut subset = Generics::default();
    for mut param in used.into_iter().cloned() {
        match &mut param {
            GenericParam::Type(param) => {
                param.bounds = param
                    .bounds
                    .iter()
                    .filter(|bound| stands(bound))
                    .cloned()
                    .collect();
                param.default = None;
            }
            GenericParam::Const(param) => param.default = None,
            GenericParam::Lifetime(_) => {}
        }
        subset.params.push(param);
    }
    let predicates = generics
        .where_clause
        .iter()
        .flat_map(|clause| &clause.predicates);
    with(
        &subset,
        predicates.filter(|predicate| stands(predicate)).cloned(),
    )
}

/// `generics` with further predicates.
pub(super) fn with(
    generics: &Generics,
    predicates: impl IntoIterator<Item = WherePredicate>,
) -> Generics {
    let mut generics = generics.clone();
    generics.make_where_clause().predicates.extend(predicates);
    generics
}

/// The `where` clause of `generics`, which also asks `bound` of each of `types`. The unused lifetime
/// keeps the compiler from refusing a bound that is plainly false.
pub(super) fn if_all<'a>(
    generics: &Generics,
    types: impl Iterator<Item = &'a Type>,
    bound: &TokenStream,
) -> TokenStream {
    let own = (generics.where_clause.iter()).flat_map(|clause| &clause.predicates);
    quote!(where #(#own,)* #(for<'__a> #types: #bound,)*)
}

/// `generics`, asking `Send + 'static` of each type parameter and each of `types` that uses one.
pub(super) fn sendable<T: ToTokens>(
    generics: &Generics,
    types: impl IntoIterator<Item = T>,
) -> Generics {
    let params = generics
        .type_params()
        .map(|param| param.ident.to_token_stream());
    let types = types.into_iter().filter(|ty| is_generic(generics, ty));
    let bound = |ty: TokenStream| parse_quote!(#ty: ::core::marker::Send + 'static);
    with(
        generics,
        params
            .chain(types.map(ToTokens::into_token_stream))
            .map(bound),
    )
}
