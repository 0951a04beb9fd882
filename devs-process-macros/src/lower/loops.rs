//! Loops with a wait inside.

use super::search::{bare, name_of};
use super::{Cursor, Join, Kept, Lowering, StateId, Target, VariableId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Block, Expr, ExprForLoop, ExprLoop, ExprWhile, Label, parse_quote};

/// Whether `expr` is a range, perhaps reversed or with a step.
fn is_range(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Range(_) => true,
        Expr::MethodCall(call) => {
            (call.method == "rev" || call.method == "step_by") && is_range(&call.receiver)
        }
        _ => false,
    }
}

impl Lowering<'_> {
    /// Goes on at the head of a new loop, and gives that state and the loop's exit.
    fn begin_loop(&mut self, label: Option<&Label>, span: Span) -> (StateId, Join) {
        let (head, exit): (StateId, Join) = (self.new_state(None), self.new_join(span));
        self.jump(head);
        self.enter(head);
        let label = label.map(|label| label.name.clone());
        self.targets.push(Target {
            label,
            head: Some(head),
            exit,
        });
        (head, exit)
    }

    /// Lowers a loop's `body`. Where there is a way `out` of it at its head, that goes to the exit.
    fn end_loop(
        &mut self,
        (head, exit): (StateId, Join),
        body: &Block,
        depth: usize,
        out: Option<Cursor>,
    ) -> Expr {
        if let Some(value) = self.block(body) {
            self.emit(quote!(let () = #value;));
            self.jump(head);
        }
        self.targets.pop();
        self.scope.truncate(depth);
        if let Some(out) = out {
            self.cursor = out;
            self.arrive(exit, Some(parse_quote!(())));
        }
        self.leave(exit)
    }

    pub(super) fn endless_loop(&mut self, it: &ExprLoop) -> Expr {
        let states = self.begin_loop(it.label.as_ref(), it.loop_token.span);
        self.end_loop(states, &it.body, self.scope.len(), None)
    }

    pub(super) fn while_loop(&mut self, it: &ExprWhile) -> Expr {
        let (states, depth) = (
            self.begin_loop(it.label.as_ref(), it.while_token.span),
            self.scope.len(),
        );
        let out: Cursor = self.test(&it.cond);
        self.end_loop(states, &it.body, depth, Some(out))
    }

    /// The type of the items, if `expr` is a variable with a type, or a clone of one.
    fn item_type(&self, expr: &Expr) -> Option<TokenStream> {
        match bare(expr) {
            Expr::MethodCall(call) if call.method == "clone" || call.method == "into_iter" => {
                self.item_type(&call.receiver)
            }
            _ => match &self.machine.variables[self.resolve(name_of(expr)?)?].kept {
                Kept::As(ty) => Some(quote!(<#ty as ::core::iter::IntoIterator>::Item)),
                _ => None,
            },
        }
    }

    pub(super) fn for_loop(&mut self, it: &ExprForLoop) -> Expr {
        let (item, span): (Option<TokenStream>, Span) = (self.item_type(&it.expr), it.expr.span());
        let source: Expr = self.value((*it.expr).clone());
        let (ty, first, next, kept): (TokenStream, TokenStream, TokenStream, Kept) = if is_range(
            &it.expr,
        ) {
            let inferred: Ident = self.new_inferred();
            let first: TokenStream = quote_spanned!(span=> __p::Counter::new(#source, #inferred));
            (
                quote!(__p::Counter),
                first,
                quote!(next(#inferred)),
                Kept::Integer(inferred),
            )
        } else {
            let item: TokenStream = item.unwrap_or_else(|| {
                let message: &str = "a `for` loop with a wait inside goes over a range of integers, or over a local \
                    with a type: write `for i in 0..items.len()`, or `let items: Vec<Item> = …;` before the loop";
                self.errors.on(&it.expr, message);
                quote!(())
            });
            (
                quote!(__p::Items<#item>),
                quote_spanned!(span=> __p::items(#source)),
                quote!(pop_front()),
                Kept::As(item),
            )
        };
        let rest: VariableId = self.new_hidden("for", Span::call_site(), Kept::As(ty));
        let (ident, pat) = (self.ident_of(rest), &it.pat);
        self.emit(quote!(let mut #ident = #first;));
        self.cursor.set.push(rest);
        let (states, depth) = (
            self.begin_loop(it.label.as_ref(), it.for_token.span),
            self.scope.len(),
        );
        self.note_use(rest);
        let ((body, inside), (end, out)) = (self.branch(), self.branch());
        self.emit(
            quote!(match #ident.#next { __p::Some(#pat) => { #body } __p::None => { #end } }),
        );
        self.cursor = inside;
        self.declare_all(pat, kept);
        self.end_loop(states, &it.body, depth, Some(out))
    }
}
