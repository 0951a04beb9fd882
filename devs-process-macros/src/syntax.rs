//! `#[processes(…)] impl Model { … }`

use crate::errors::Errors;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::{
    Attribute, FnArg, ImplItem, ImplItemFn, ItemImpl, Pat, ReceiverKind, ReturnType, Token, Type,
};

pub(crate) struct Program {
    /// The user's block, without its `async fn`s.
    pub(crate) item: ItemImpl,
    pub(crate) cause: TokenStream,
    pub(crate) functions: Vec<Function>,
}

/// An `async fn`.
pub(crate) struct Function {
    /// Without `#[start]`.
    pub(crate) item: ImplItemFn,
    pub(crate) starts: bool,
    /// Whether its signature is one that can be lowered.
    pub(crate) is_valid: bool,
    pub(crate) receiver: Token![self],
    /// The name and the type of the `Process`, if it takes one.
    pub(crate) cx: Option<(Ident, Type)>,
    pub(crate) parameters: Vec<Parameter>,
}

pub(crate) struct Parameter {
    pub(crate) ident: Ident,
    pub(crate) is_mut: bool,
    pub(crate) ty: Type,
}

impl Program {
    /// The position of the `async fn` with this name.
    pub(crate) fn find(&self, name: &Ident) -> Option<usize> {
        self.functions
            .iter()
            .position(|function| function.ident() == name)
    }
}

impl Function {
    pub(crate) fn ident(&self) -> &Ident {
        &self.item.sig.ident
    }

    /// The name that generated code has for the `Process`.
    pub(crate) fn cx_ident(&self) -> Ident {
        (self.cx.as_ref()).map_or_else(|| format_ident!("__cx"), |(ident, _)| ident.clone())
    }

    pub(crate) fn output(&self) -> TokenStream {
        match &self.item.sig.output {
            ReturnType::Default => quote!(()),
            ReturnType::Type(_, ty) => ty.to_token_stream(),
        }
    }
}

pub(crate) fn parse(
    arguments: TokenStream,
    item: TokenStream,
    errors: &mut Errors,
) -> Option<Program> {
    let parsed = syn::parse2::<ItemImpl>(item)
        .ok()
        .filter(|item| item.trait_.is_none());
    let Some(mut item) = parsed else {
        let here = Ident::new("processes", Span::call_site());
        errors.on(
            here,
            "`#[processes]` goes on a block `impl Model { … }`, which names no trait",
        );
        return None;
    };
    let cause: TokenStream = cause.parse2(arguments.clone()).unwrap_or_else(|_| {
        errors.on(
            arguments,
            "write `#[processes]` or `#[processes(cause = Type)]`",
        );
        quote!(())
    });
    let (mut functions, mut others): (Vec<Function>, Vec<ImplItem>) = (Vec::new(), Vec::new());
    let before: usize = errors.count();
    for member in std::mem::take(&mut item.items) {
        match member {
            ImplItem::Fn(member) if member.sig.asyncness.is_some() => {
                functions.push(function(member, errors))
            }
            ImplItem::Fn(mut member) => {
                if let Some(start) = take_start(&mut member.attrs) {
                    errors.on(start, "only a process can start: make this an `async fn`");
                }
                others.push(ImplItem::Fn(member));
            }
            other => others.push(other),
        }
    }
    item.items = others;
    if errors.count() == before && !functions.iter().any(|function| function.starts) {
        errors.on(
            &item.self_ty,
            "no process would ever run: put `#[start]` on the `async fn` that begins at time 0",
        );
    }
    Some(Program {
        item,
        cause,
        functions,
    })
}

fn cause(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    if input.is_empty() {
        return Ok(quote!(()));
    }
    if input.parse::<Ident>()? != "cause" {
        return Err(input.error("unknown argument"));
    }
    input.parse::<Token![=]>()?;
    let ty: Type = input.parse()?;
    input.parse::<Option<Token![,]>>()?;
    Ok(ty.into_token_stream())
}

fn take_start(attrs: &mut Vec<Attribute>) -> Option<Attribute> {
    let position: usize = attrs
        .iter()
        .position(|attr| attr.path().is_ident("start"))?;
    Some(attrs.remove(position))
}

/// The last name in the path of what `ty` borrows.
fn borrowed_name(ty: &Type) -> Option<&Ident> {
    match ty {
        Type::Reference(reference) if let Type::Path(path) = &*reference.elem => {
            Some(&path.path.segments.last()?.ident)
        }
        _ => None,
    }
}

fn function(mut item: ImplItemFn, errors: &mut Errors) -> Function {
    let (before, starts): (usize, bool) = (errors.count(), take_start(&mut item.attrs).is_some());
    let signature: &syn::Signature = &item.sig;
    if let Some(cfg) = item.attrs.iter().find(|attr| attr.path().is_ident("cfg")) {
        errors.on(cfg, "a process cannot be left out by `cfg`: put that on the whole `impl`, or test `cfg!` inside");
    }
    if !signature.generics.params.is_empty() {
        errors.on(
            &signature.generics,
            "a process cannot be generic: make the model generic instead",
        );
    }
    let receiver: Token![self] = match signature.inputs.first() {
        Some(FnArg::Receiver(receiver))
            if matches!(receiver.kind, ReceiverKind::Reference(_, _, Some(_))) =>
        {
            receiver.self_token
        }
        other => {
            let at: TokenStream =
                other.map_or(signature.ident.to_token_stream(), ToTokens::to_token_stream);
            errors.on(at, "a process takes `&mut self` first");
            Token![self](Span::call_site())
        }
    };
    let (mut cx, mut parameters): (Option<(Ident, Type)>, Vec<Parameter>) = (None, Vec::new());
    for (position, input) in signature.inputs.iter().enumerate() {
        let FnArg::Typed(input) = input else {
            continue;
        };
        let (ident, is_mut): (Ident, bool) = match &*input.pat {
            Pat::Ident(pat) if pat.by_ref.is_none() && pat.subpat.is_none() => {
                (pat.ident.clone(), pat.mutability.is_some())
            }
            other => {
                if !matches!(other, Pat::Wild(_)) {
                    errors.on(
                        other,
                        "give this parameter a name, and take it apart in the body",
                    );
                }
                (format_ident!("__parameter_{position}"), false)
            }
        };
        let ty: Type = (*input.ty).clone();
        match borrowed_name(&ty).filter(|name| *name == "Process" || *name == "Context") {
            Some(name) => {
                if name == "Context" {
                    errors.on(&ty, "a process takes `&mut Process<Self>`, which has the clock and the random stream too");
                } else if position > 1 {
                    errors.on(input, "the `Process` comes straight after `&mut self`");
                }
                cx = Some((ident, ty));
            }
            None => {
                if let Some(borrow) = crate::lower::borrow_in(&ty) {
                    let mend: &str = "pass the value itself, or its index in a field of the model";
                    errors.on(
                        borrow,
                        format!("a function that waits cannot take a borrow: {mend}"),
                    );
                }
                parameters.push(Parameter { ident, is_mut, ty });
            }
        }
    }
    if let Some(first) = parameters
        .first()
        .filter(|_| starts && errors.count() == before)
    {
        errors.on(&first.ident, "a process with `#[start]` takes no arguments: spawn this one from a process that has none");
    }
    Function {
        starts,
        is_valid: errors.count() == before,
        receiver,
        cx,
        parameters,
        item,
    }
}
