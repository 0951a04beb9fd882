//! Questions about a piece of syntax.

use crate::errors::Errors;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Stmt, Type};

struct AnyWait(bool);

impl Visit<'_> for AnyWait {
    fn visit_expr(&mut self, expr: &Expr) {
        self.0 |= matches!(expr, Expr::Await(_));
        if !self.0 {
            visit::visit_expr(self, expr);
        }
    }

    fn visit_item(&mut self, _: &syn::Item) {}
}

pub(super) fn waits(expr: &Expr) -> bool {
    let mut found = AnyWait(false);
    found.visit_expr(expr);
    found.0
}

pub(super) fn statement_waits(statement: &Stmt) -> bool {
    let mut found = AnyWait(false);
    found.visit_stmt(statement);
    found.0
}

pub(super) fn block_waits(block: &Block) -> bool {
    block.stmts.iter().any(statement_waits)
}

/// Reports the waits in places that cannot be cut into states.
pub(super) fn refuse_hidden_waits(body: &Block, errors: &mut Errors) {
    struct Search<'a> {
        errors: &'a mut Errors,
        /// The message for a wait here, if there can be none.
        refusal: Option<&'static str>,
    }
    impl Visit<'_> for Search<'_> {
        fn visit_expr(&mut self, expr: &Expr) {
            let outer: Option<&'static str> = self.refusal;
            match (expr, outer) {
                (Expr::Await(wait), Some(refusal)) => self.errors.on(wait.await_token, refusal),
                (Expr::Closure(_), _) => {
                    self.refusal = Some(
                        "a process cannot wait inside a closure: write a `for` loop, or an `if` or `match`, around the wait",
                    )
                }
                (Expr::Async(_), _) => {
                    self.refusal = Some(
                        "a process cannot wait inside an `async` block: make that an `async fn` of the model, and call or spawn it",
                    )
                }
                (Expr::Unsafe(_) | Expr::Const(_) | Expr::TryBlock(_), _) => {
                    self.refusal = Some(
                        "a process cannot wait inside this kind of block: move the wait out of it",
                    )
                }
                _ => {}
            }
            visit::visit_expr(self, expr);
            self.refusal = outer;
        }

        fn visit_pat_guard(&mut self, pat: &syn::PatGuard) {
            let outer = self
                .refusal
                .replace("a process cannot wait in a guard: wait inside the arm");
            visit::visit_pat_guard(self, pat);
            self.refusal = outer;
        }

        fn visit_macro(&mut self, call: &syn::Macro) {
            if let Some(token) = await_in(call.tokens.clone()) {
                self.errors.on(token, "a process cannot wait inside a macro's arguments: give the result a `let` first");
            }
        }

        fn visit_item(&mut self, _: &syn::Item) {}
    }
    Search {
        errors,
        refusal: None,
    }
    .visit_block(body);
}

fn await_in(tokens: TokenStream) -> Option<TokenTree> {
    tokens.into_iter().find_map(|tree| match &tree {
        TokenTree::Ident(ident) if ident == "await" => Some(tree),
        TokenTree::Group(group) => await_in(group.stream()),
        _ => None,
    })
}

/// The first part of `ty` that borrows for less than `'static`.
pub(crate) fn borrow_in(ty: &Type) -> Option<TokenStream> {
    struct First(Option<TokenStream>);
    impl Visit<'_> for First {
        fn visit_type(&mut self, ty: &Type) {
            match ty {
                Type::Reference(reference) if reference.lifetime.is_none() => {
                    self.0.get_or_insert_with(|| ty.to_token_stream());
                }
                Type::FnPtr(_) => {}
                _ => visit::visit_type(self, ty),
            }
        }

        fn visit_parenthesized_generic_arguments(
            &mut self,
            _: &syn::ParenthesizedGenericArguments,
        ) {
        }

        fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
            if lifetime.ident != "static" {
                self.0.get_or_insert_with(|| lifetime.to_token_stream());
            }
        }
    }
    let mut first = First(None);
    first.visit_type(ty);
    first.0
}

/// Whether `ty` leaves a part to inference.
pub(super) fn has_gap(ty: &Type) -> bool {
    struct Gap(bool);
    impl Visit<'_> for Gap {
        fn visit_type_infer(&mut self, _: &syn::TypeInfer) {
            self.0 = true;
        }
    }
    let mut gap = Gap(false);
    gap.visit_type(ty);
    gap.0
}

/// True only if no way leads past the end of these statements.
pub(super) fn diverges(statements: &[Stmt]) -> bool {
    statements.iter().any(|statement| match statement {
        Stmt::Expr(expr, _) => expression_diverges(expr),
        Stmt::Macro(call) => panics(&call.mac),
        _ => false,
    })
}

fn panics(call: &syn::Macro) -> bool {
    ["panic", "unreachable", "todo", "unimplemented"]
        .iter()
        .any(|name| call.path.is_ident(name))
}

pub(super) fn expression_diverges(expr: &Expr) -> bool {
    match expr {
        Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => true,
        Expr::Macro(call) => panics(&call.mac),
        Expr::Block(block) => block.label.is_none() && diverges(&block.block.stmts),
        Expr::If(branch) => {
            diverges(&branch.then_branch.stmts)
                && branch
                    .else_branch
                    .as_ref()
                    .is_some_and(|(_, other)| expression_diverges(other))
        }
        Expr::Match(choice) => choice.arms.iter().all(|arm| expression_diverges(&arm.body)),
        _ => false,
    }
}

/// `expr` without the parentheses around it.
pub(super) fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => bare(&inner.expr),
        Expr::Group(inner) => bare(&inner.expr),
        _ => expr,
    }
}

/// The name that `expr` is, if it is nothing else.
pub(super) fn name_of(expr: &Expr) -> Option<&proc_macro2::Ident> {
    match bare(expr) {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}
