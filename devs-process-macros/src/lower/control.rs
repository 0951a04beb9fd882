//! `if`, `match` and blocks with a wait inside.

use super::search::bare;
use super::{Cursor, Join, Kept, Lowering, Target};
use proc_macro2::TokenStream;
use quote::quote;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprBlock, ExprIf, ExprMatch, Pat, parse_quote};

/// The patterns of the `let`s in a condition.
pub(super) fn patterns(condition: &Expr) -> Vec<&Pat> {
    match bare(condition) {
        Expr::Let(test) => vec![&test.pat],
        Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
            [patterns(&both.left), patterns(&both.right)].concat()
        }
        _ => Vec::new(),
    }
}

impl Lowering<'_> {
    /// Emits `if condition { … } else { … }`. Goes on in its first block, with the condition's names
    /// in scope, and gives the cursor of the second.
    pub(super) fn test(&mut self, condition: &Expr) -> Cursor {
        let value: Expr = self.value(condition.clone());
        let ((then, inside), (otherwise, outside)) = (self.branch(), self.branch());
        self.emit(quote!(if #value { #then } else { #otherwise }));
        self.cursor = inside;
        (patterns(condition).into_iter()).for_each(|pat| self.declare_all(pat, Kept::Bound));
        outside
    }

    pub(super) fn if_else(&mut self, it: &ExprIf) -> Expr {
        let (join, depth): (Join, usize) = (self.new_join(it.if_token.span), self.scope.len());
        let outside: Cursor = self.test(&it.cond);
        let value: Option<Expr> = self.block(&it.then_branch);
        self.arrive(join, value);
        self.scope.truncate(depth);
        self.cursor = outside;
        let value: Option<Expr> = match &it.else_branch {
            Some((_, otherwise)) => self.arm(otherwise),
            None => Some(parse_quote!(())),
        };
        self.arrive(join, value);
        self.leave(join)
    }

    pub(super) fn match_arms(&mut self, it: &ExprMatch) -> Expr {
        let join: Join = self.new_join(it.match_token.span);
        let subject: Expr = self.value((*it.expr).clone());
        let (mut arms, mut cursors): (TokenStream, Vec<Cursor>) = Default::default();
        for arm in &it.arms {
            let pat: Pat = self.plain_pattern(arm.pat.clone());
            let (attrs, (placeholder, cursor)) = (&arm.attrs, self.branch());
            arms.extend(quote!(#(#attrs)* #pat => { #placeholder }));
            cursors.push(cursor);
        }
        let keyword = it.match_token;
        self.emit(quote!(#keyword #subject { #arms }));
        let depth: usize = self.scope.len();
        for (arm, cursor) in it.arms.iter().zip(cursors) {
            self.cursor = cursor;
            self.declare_all(&arm.pat, Kept::Bound);
            if let Pat::Guard(guarded) = &arm.pat {
                (patterns(&guarded.guard).into_iter())
                    .for_each(|pat| self.declare_all(pat, Kept::Bound));
            }
            let value: Option<Expr> = self.arm(&arm.body);
            self.arrive(join, value);
            self.scope.truncate(depth);
        }
        self.leave(join)
    }

    pub(super) fn labelled_block(&mut self, it: &ExprBlock) -> Expr {
        let exit: Join = self.new_join(it.block.span());
        let label = it.label.as_ref().map(|label| label.name.clone());
        self.targets.push(Target {
            label,
            head: None,
            exit,
        });
        let value: Option<Expr> = self.block(&it.block);
        self.targets.pop();
        self.arrive(exit, value);
        self.leave(exit)
    }
}
