//! Blocks and `let`s with a wait inside.

use super::search::{bare, diverges, statement_waits, waits};
use super::{Kept, Lowering};
use quote::{ToTokens, quote};
use syn::{Block, Expr, Local, Stmt};

impl Lowering<'_> {
    /// Emits `block` up to its last wait, and gives the plain code that ends it with its value. Gives
    /// nothing if no way leads past its end.
    pub(super) fn block(&mut self, block: &Block) -> Option<Expr> {
        let depth: usize = self.scope.len();
        let cut: usize = block
            .stmts
            .iter()
            .rposition(statement_waits)
            .map_or(0, |last| last + 1);
        let (leading, rest): (&[Stmt], &[Stmt]) = block.stmts.split_at(cut);
        let mut tail: Vec<Stmt> = Vec::new();
        for (position, statement) in leading.iter().enumerate() {
            let mut statement: Stmt = match statement {
                Stmt::Local(local) => {
                    self.local(local);
                    continue;
                }
                Stmt::Item(item) => {
                    item.to_tokens(&mut self.machine.items);
                    continue;
                }
                Stmt::Expr(expr, semicolon) => {
                    let is_value: bool = position + 1 == block.stmts.len();
                    let semicolon = semicolon.or((!is_value).then(Default::default));
                    Stmt::Expr(self.without_waits(expr.clone()), semicolon)
                }
                other @ Stmt::Macro(_) => other.clone(),
            };
            if position + 1 == cut {
                tail.push(statement);
            } else {
                self.plain_statements(std::slice::from_mut(&mut statement));
                self.emit(statement.into_token_stream());
            }
        }
        for statement in rest {
            match statement {
                Stmt::Item(item) if cut > 0 => item.to_tokens(&mut self.machine.items),
                _ => tail.push(statement.clone()),
            }
        }
        let has_end: bool = !diverges(&tail);
        self.plain_statements(&mut tail);
        self.scope.truncate(depth);
        let tail = Block {
            brace_token: block.brace_token,
            stmts: tail,
        };
        if has_end {
            return Some(Expr::Verbatim(tail.into_token_stream()));
        }
        self.emit(quote!(#tail;));
        self.enter_dead_code();
        None
    }

    /// A `let` that comes before a wait, or has one.
    fn local(&mut self, local: &Local) {
        let Local {
            attrs,
            let_token,
            pat,
            ..
        } = local;
        if let Some(cfg) = attrs.iter().find(|attr| attr.path().is_ident("cfg")) {
            self.errors.on(
                cfg,
                "a `let` before a wait cannot be left out by `cfg`: test `cfg!` in its value",
            );
        }
        let Some(init) = &local.init else {
            self.emit(local.to_token_stream());
            return self.declare_all(pat, Kept::Untyped);
        };
        let value: Expr = self.value((*init.expr).clone());
        let otherwise = init
            .diverge
            .as_ref()
            .map(|(_, otherwise)| (&**otherwise, self.branch()));
        let ending = otherwise
            .as_ref()
            .map(|(_, (placeholder, _))| quote!(else { #placeholder }));
        self.emit(quote!(#(#attrs)* #let_token #pat = #value #ending;));
        if let Some((otherwise, (_, cursor))) = otherwise {
            let after = std::mem::replace(&mut self.cursor, cursor);
            if let Some(value) = self.arm(otherwise) {
                self.emit(quote!(let __never: __p::Infallible = #value; match __never {}));
            }
            self.cursor = after;
        }
        let kept: Kept = match bare(&init.expr) {
            Expr::Reference(_) => Kept::Borrows(init.expr.to_token_stream()),
            _ => Kept::Untyped,
        };
        self.declare_all(pat, kept);
    }

    /// [`Lowering::block`] for an expression that is one way through an `if` or a `match`.
    pub(super) fn arm(&mut self, expr: &Expr) -> Option<Expr> {
        match expr {
            Expr::Block(block) if block.label.is_none() => self.block(&block.block),
            _ if !waits(expr) && !diverges(&[Stmt::Expr(expr.clone(), None)]) => {
                Some(self.plain(expr.clone()))
            }
            _ => self.block(&Block {
                brace_token: Default::default(),
                stmts: vec![Stmt::Expr(expr.clone(), None)],
            }),
        }
    }
}
