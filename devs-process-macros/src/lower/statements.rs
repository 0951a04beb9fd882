//! Blocks and `let`s with a wait inside.

use super::search::{bare, diverges, expression_diverges, statement_waits, waits};
use super::{Kept, Lowering};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Block, Expr, Local, Stmt};

/// The `cfg` among the attributes that `expr` begins with.
fn cfg_of(expr: &Expr) -> Option<Attribute> {
    let leading = |input: ParseStream<'_>| {
        let attrs: Vec<Attribute> = Attribute::parse_outer(input)?;
        input.parse::<TokenStream>().map(|_| attrs)
    };
    let attrs: Vec<Attribute> = leading.parse2(expr.to_token_stream()).ok()?;
    attrs.into_iter().find(|attr| attr.path().is_ident("cfg"))
}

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
                    self.hoist(item, block);
                    continue;
                }
                Stmt::Expr(expr, semicolon) => {
                    if waits(expr)
                        && let Some(cfg) = cfg_of(expr)
                    {
                        self.errors.on(
                            cfg,
                            "a wait cannot be left out by `cfg`: write `if cfg!(…) { … }`",
                        );
                    }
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
                Stmt::Item(item) if cut > 0 => self.hoist(item, block),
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
            let first: usize = self.machine.variables.len();
            self.declare_all(pat, Kept::Untyped);
            let variables = &self.machine.variables;
            return (self.late)
                .extend((first..variables.len()).filter(|&id| !variables[id].is_mut));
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
            _ if !waits(expr) && !expression_diverges(expr) => Some(self.plain(expr.clone())),
            _ => self.block(&Block {
                brace_token: Default::default(),
                stmts: vec![Stmt::Expr(expr.clone(), None)],
            }),
        }
    }
}
