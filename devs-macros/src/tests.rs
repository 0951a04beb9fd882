//! The macros never panic, whichever token of a declaration is wrong.

use super::{expand_atomic, expand_coupled};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// `tokens` with one of them left out, doubled or replaced, in every such way.
fn slips(tokens: &TokenStream) -> Vec<TokenStream> {
    let trees: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let mut all = Vec::new();
    for (at, tree) in trees.iter().enumerate() {
        let mut changes = vec![quote!(), quote!(#tree #tree)];
        match tree {
            TokenTree::Group(group) => {
                let insides = slips(&group.stream()).into_iter().chain([quote!()]);
                let regroup = |inside| TokenTree::from(Group::new(group.delimiter(), inside));
                changes.extend(insides.map(|inside| regroup(inside).into()));
            }
            TokenTree::Ident(_) => {
                changes.extend([quote!(self), quote!(r#in), quote!(_0), quote!(self_)])
            }
            _ => {}
        }
        let (before, after) = (&trees[..at], &trees[at + 1..]);
        all.extend(
            changes
                .iter()
                .map(|change| quote!(#(#before)* #change #(#after)*)),
        );
    }
    all
}

fn survives(tokens: &TokenStream, expand: impl Fn(TokenStream) -> TokenStream) {
    assert!(!expand(tokens.clone()).to_string().contains("compile_error"));
    for slip in slips(tokens) {
        let expansion = catch_unwind(AssertUnwindSafe(|| expand(slip.clone())));
        assert!(expansion.is_ok(), "a panic on {slip}");
    }
}

#[test]
fn no_slip_makes_atomic_panic() {
    let arguments =
        quote!(inputs(#[devs(name = "x")] job: T, stop), outputs(done: &'static str), time = Ticks);
    let item = quote!(
        pub struct Server<T: Clone = u8, const N: usize>
        where
            T: Send,
        {
            #[devs(skip)]
            jobs: [T; N],
        }
    );
    survives(&arguments, |slip| expand_atomic(slip, item.clone()));
    survives(&item, |slip| expand_atomic(arguments.clone(), slip));
}

#[test]
fn no_slip_makes_coupled_panic() {
    let collections = quote! {
        struct A {
            params { n: usize }
            components { a: Vec<[B; 2]>, b: Vec<B> }
            couplings { a[i][0].p -> b[in |m| self.n..i].q if c filter f map |_| 1; b[0].p -> b[..].q; }
            select { |tied| tied[self.b.len()] }
        }
    };
    let levels = quote! {
        struct A<M: N> {
            inputs { q: M } time { T }
            components { a: M, b: Option<B> }
            couplings { self.q -> a.q; }
            select { b }
        }
    };
    for items in [
        collections,
        levels,
        quote!(
            enum E<M> {
                A(M),
                B(B),
            }
        ),
    ] {
        survives(&items, expand_coupled);
    }
}

/// The code in the block that follows `heading`, without comments and blanks, cut at each `…`.
fn excerpts(page: &str, heading: &str) -> Vec<String> {
    let block = page
        .split(heading)
        .nth(1)
        .unwrap()
        .split("```")
        .nth(1)
        .unwrap();
    let code = block
        .lines()
        .skip(1)
        .map(|line| line.split("//").next().unwrap());
    let code: String = code.flat_map(str::split_whitespace).collect();
    code.split('…').map(String::from).collect()
}

#[test]
fn the_manual_shows_the_present_expansion() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/expansion.md");
    let page = std::fs::read_to_string(path).unwrap();
    let declaration = page
        .split("coupled! {")
        .nth(1)
        .unwrap()
        .split("\n}")
        .next()
        .unwrap();
    let expansion = expand_coupled(declaration.parse().unwrap()).to_string();
    let expansion: String = expansion.split_whitespace().collect();
    for heading in ["## The schedule", "## A Classic step", "## A Parallel step"] {
        let mut rest = &*expansion;
        for excerpt in excerpts(&page, heading) {
            let found = rest.split_once(&excerpt);
            rest = found
                .unwrap_or_else(|| panic!("not generated: {excerpt}\nin: {rest}"))
                .1;
        }
    }
}

/// The names of the functions that `#[atomic]` marks in `block`.
fn marked(block: TokenStream) -> Vec<String> {
    let block: syn::ItemImpl = syn::parse2(expand_atomic(quote!(), block)).unwrap();
    let is_mark = |attribute: &syn::Attribute| quote!(#attribute).to_string().contains("clippy");
    let name = |item: &syn::ImplItem| match item {
        syn::ImplItem::Fn(function) if function.attrs.iter().any(is_mark) => {
            Some(function.sig.ident.to_string())
        }
        syn::ImplItem::Const(constant) if !constant.attrs.is_empty() => panic!("on a constant"),
        _ => None,
    };
    block.items.iter().filter_map(name).collect()
}

#[test]
fn atomic_marks_each_function_of_an_impl_that_does_not_choose_for_itself() {
    let passed = |tokens| Group::new(proc_macro2::Delimiter::None, tokens);
    let (visibility, body) = (passed(quote!(pub)), passed(quote!({})));
    let (function, constant) = (
        passed(quote!(
            fn f() {}
        )),
        passed(quote!(
            const K: u8 = 0;
        )),
    );
    let block = quote! {
        #[allow(unused)]
        impl<const N: usize> Server<{ N }> where [u8; N]: Sized {
            #![allow(unused)]
            fn a(&self) {}
            const F: fn() = { g };
            #[doc = "inline"] pub(crate) const unsafe extern "C" fn b() -> Room<{ 1 }> {}
            #[inline(never)] fn own() {}
            #[cold] fn rare() {}
            #[cfg_attr(test, inline)] fn sometimes() {}
            #[unsafe(no_mangle)] fn exported() {}
            #visibility fn c() #body
            #constant
            async fn d() { fn inner() {} }
            more!();
            #[must_use] fn e() {}
            #function
            #[inline] #function
        }
    };
    assert_eq!(marked(block.clone()), ["a", "b", "c", "d", "e", "f"]);
    survives(&block, |slip| expand_atomic(quote!(), slip));
}
