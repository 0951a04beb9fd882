//! Takes the waits out of an expression, so that plain code is left.
//!
//! What is left is evaluated after the wait. So whatever Rust would evaluate before it must be
//! something that a wait cannot change.

use super::Lowering;
use super::search::{bare, block_waits, name_of, waits};
use proc_macro2::Ident;
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, parse_quote};

struct Hoisting<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    /// The first part that has been passed and cannot be put off.
    passed: Option<Expr>,
    /// The names whose values have been passed. They can be put off unless a later part changes them.
    read: Vec<Ident>,
}

impl Lowering<'_> {
    /// Emits the waits of `expr`, and gives the rest, which is yet to be read as plain code.
    pub(super) fn without_waits(&mut self, mut expr: Expr) -> Expr {
        Hoisting {
            lowering: self,
            passed: None,
            read: Vec::new(),
        }
        .visit_expr_mut(&mut expr);
        expr
    }

    /// Emits the waits of `expr`, and gives the code for its value.
    pub(super) fn value(&mut self, expr: Expr) -> Expr {
        let rest: Expr = self.without_waits(expr);
        self.plain(rest)
    }

    /// Lowers `expr` if it is a wait, or chooses or repeats one. Gives its value.
    fn construct(&mut self, expr: &Expr) -> Option<Expr> {
        Some(match expr {
            Expr::Await(wait) => self.wait(wait),
            Expr::Block(block) => self.labelled_block(block),
            Expr::Loop(it) => self.endless_loop(it),
            Expr::While(it) => self.while_loop(it),
            Expr::ForLoop(it) if block_waits(&it.body) => self.for_loop(it),
            Expr::If(it)
                if block_waits(&it.then_branch)
                    || it.else_branch.iter().any(|(_, other)| waits(other)) =>
            {
                self.if_else(it)
            }
            Expr::Match(it) if it.arms.iter().any(|arm| waits(&arm.body)) => self.match_arms(it),
            Expr::Binary(it)
                if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) && waits(&it.right) =>
            {
                let (left, right) = (&it.left, &it.right);
                if !super::control::patterns(expr).is_empty() {
                    self.errors.on(
                        right,
                        "in a condition with `let`, only the first part can wait: nest two `if`s",
                    );
                }
                self.if_else(&match it.op {
                    BinOp::And(_) => parse_quote!(if #left { #right } else { false }),
                    _ => parse_quote!(if #left { true } else { #right }),
                })
            }
            _ => return None,
        })
    }
}

/// Whether `expr` has the same value after a wait, and no effect.
fn is_inert(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Lit(_) | Expr::Path(_) | Expr::Closure(_) => true,
        Expr::Cast(it) => is_inert(&it.expr),
        Expr::Unary(it) => is_inert(&it.expr),
        Expr::Binary(it) => !assigns(it.op) && is_inert(&it.left) && is_inert(&it.right),
        Expr::Reference(it) => is_place(&it.expr),
        _ => false,
    }
}

/// Whether `expr` names a place, such as `self.tallies[i]`, and does nothing else.
fn is_place(expr: &Expr) -> bool {
    match expr {
        Expr::Field(it) => is_place(&it.base),
        Expr::Index(it) => is_place(&it.expr) && is_inert(&it.index),
        _ => is_inert(expr),
    }
}

fn assigns(operator: BinOp) -> bool {
    let text: String = operator.to_token_stream().to_string();
    text.ends_with('=')
        && !matches!(
            operator,
            BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Le(_) | BinOp::Ge(_)
        )
}

/// Adds the names whose values an inert expression reads.
fn note_reads(expr: &Expr, read: &mut Vec<Ident>) {
    match bare(expr) {
        Expr::Cast(it) => note_reads(&it.expr, read),
        Expr::Unary(it) => note_reads(&it.expr, read),
        Expr::Binary(it) => {
            note_reads(&it.left, read);
            note_reads(&it.right, read);
        }
        other => read.extend(name_of(other).cloned()),
    }
}

/// The name that the place `expr` begins with. The names in its indices are added to `read`.
fn root<'e>(expr: &'e Expr, read: &mut Vec<Ident>) -> Option<&'e Ident> {
    match bare(expr) {
        Expr::Field(it) => root(&it.base, read),
        Expr::Index(it) => {
            note_reads(&it.index, read);
            root(&it.expr, read)
        }
        other => name_of(other),
    }
}

/// Whether `expr` assigns to the variable `name`, lends it mutably or calls a method of it.
fn may_change(expr: &Expr, name: &Ident) -> bool {
    struct Search<'a>(&'a Ident, bool);
    impl Visit<'_> for Search<'_> {
        fn visit_expr(&mut self, expr: &Expr) {
            let mut places: Vec<&Expr> = match expr {
                Expr::Assign(it) => vec![&it.left],
                Expr::Binary(it) if assigns(it.op) => vec![&it.left],
                Expr::Reference(it) if it.mutability.is_some() => vec![&it.expr],
                Expr::MethodCall(it) => vec![&it.receiver],
                _ => Vec::new(),
            };
            while let Some(place) = places.pop() {
                match place {
                    Expr::Tuple(it) => places.extend(&it.elems),
                    _ => self.1 |= root(place, &mut Vec::new()) == Some(self.0),
                }
            }
            visit::visit_expr(self, expr);
        }
    }
    let mut search = Search(name, false);
    search.visit_expr(expr);
    search.1
}

impl Hoisting<'_, '_> {
    /// Reports the variables that have been passed, and that `moved` may change before they are read.
    fn refuse_changes(&mut self, moved: &Expr) {
        let lowering: &mut Lowering<'_> = self.lowering;
        for name in &self.read {
            let is_mut = |id: usize| lowering.machine.variables[id].is_mut;
            if lowering.resolve(name).is_some_and(is_mut) && may_change(moved, name) {
                lowering.errors.on(name, format!("`{name}` comes before a wait in the same expression, which may change it: give it or the wait a `let` of its own"));
            }
        }
    }
}

impl VisitMut for Hoisting<'_, '_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if !waits(expr) {
            if self.passed.is_none() && !is_inert(expr) {
                self.passed = Some(expr.clone());
            }
            return note_reads(expr, &mut self.read);
        }
        if let Some(passed) = self.passed.take() {
            let message: &str = "this comes before a wait in the same expression: give it or the wait a `let` of its own";
            self.lowering.errors.on(passed, message);
        }
        if let Some(value) = self.lowering.construct(expr) {
            self.refuse_changes(expr);
            return *expr = value;
        }
        let is_free = |place: &Expr| is_place(place) && !waits(place);
        match expr {
            Expr::MethodCall(call) if is_free(&call.receiver) => {
                root(&call.receiver, &mut self.read);
                (call.args.iter_mut()).for_each(|argument| self.visit_expr_mut(argument));
            }
            Expr::Assign(it) if !waits(&it.left) => self.visit_expr_mut(&mut it.right),
            Expr::Binary(it) if assigns(it.op) && is_free(&it.left) => {
                self.visit_expr_mut(&mut it.right)
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }
}
