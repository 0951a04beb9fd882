//! The variables of a lowered function, and what is known of their types.

use super::{Lowering, VariableId, borrow_in};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident};
use syn::visit::Visit;
use syn::{Expr, Pat, PatIdent, Type, parse_quote};

pub(crate) struct Variable {
    pub(crate) ident: Ident,
    pub(crate) is_mut: bool,
    pub(crate) kept: Kept,
}

/// How a variable is kept across a wait, or why it cannot be.
#[derive(Clone)]
pub(crate) enum Kept {
    /// With this type.
    As(TokenStream),
    /// As an `i64`. Its own type is that of this `Inferred`.
    Integer(Ident),
    /// A `let` without a type.
    Untyped,
    /// A pattern binds it.
    Bound,
    /// It borrows, at these tokens.
    Borrows(TokenStream),
    /// The result of a wait, within an expression.
    Value,
}

impl Kept {
    fn of(ty: &Type) -> Self {
        match borrow_in(ty) {
            Some(_) => Self::Borrows(ty.to_token_stream()),
            None if super::search::has_gap(ty) => Self::Untyped,
            None => Self::As(ty.to_token_stream()),
        }
    }
}

/// The names that `pat` binds. One that begins with a capital is taken for a constant or a variant,
/// unless it has `mut` or a type.
pub(super) fn bindings(pat: &Pat) -> Vec<&PatIdent> {
    struct Found<'a>(Vec<&'a PatIdent>);
    impl<'a> Visit<'a> for Found<'a> {
        fn visit_pat_ident(&mut self, pat: &'a PatIdent) {
            let is_new: bool = self.0.iter().all(|other| other.ident != pat.ident);
            let is_capital: bool = pat.ident.to_string().starts_with(char::is_uppercase);
            if is_new && (!is_capital || pat.mutability.is_some()) {
                self.0.push(pat);
            }
            syn::visit::visit_pat_ident(self, pat);
        }

        fn visit_expr(&mut self, _: &'a Expr) {}
    }
    if let Pat::Type(typed) = pat
        && let Pat::Ident(name) = &*typed.pat
        && name.subpat.is_none()
    {
        return vec![name];
    }
    let mut found = Found(Vec::new());
    found.visit_pat(pat);
    found.0
}

impl Lowering<'_> {
    pub(super) fn new_variable(&mut self, ident: Ident, is_mut: bool, kept: Kept) -> VariableId {
        self.machine.variables.push(Variable {
            ident,
            is_mut,
            kept,
        });
        self.machine.variables.len() - 1
    }

    /// A variable of the macro's own, whose name has `word` in it.
    pub(super) fn new_hidden(&mut self, word: &str, span: Span, kept: Kept) -> VariableId {
        let ident: Ident = format_ident!("__{word}_{}", self.machine.variables.len(), span = span);
        self.new_variable(ident, true, kept)
    }

    pub(super) fn new_value(&mut self, span: Span) -> VariableId {
        self.new_hidden("value", span, Kept::Value)
    }

    pub(super) fn ident_of(&self, id: VariableId) -> Ident {
        self.machine.variables[id].ident.clone()
    }

    /// An expression that reads the hidden variable `id`, which plain code can then find by its name.
    pub(super) fn path_of(&mut self, id: VariableId) -> Expr {
        self.scope.push(id);
        let ident: Ident = self.ident_of(id);
        parse_quote!(#ident)
    }

    /// The variable that `name` means here.
    pub(super) fn resolve(&self, name: &Ident) -> Option<VariableId> {
        (self.scope.iter().rev().copied()).find(|&id| self.machine.variables[id].ident == *name)
    }

    pub(super) fn note_use(&mut self, id: VariableId) {
        if !self.cursor.set.contains(&id) {
            self.machine.states[self.cursor.state].needs.insert(id);
        }
    }

    pub(super) fn note_assignment(&mut self, id: VariableId) {
        if !self.cursor.set.contains(&id) {
            self.machine.states[self.cursor.state].assigns.insert(id);
            self.cursor.set.push(id);
        }
    }

    /// Brings a variable into scope that the code just emitted has declared.
    pub(super) fn declare(&mut self, ident: &Ident, is_mut: bool, kept: Kept) {
        if *ident == self.function.cx_ident() {
            self.errors.on(
                ident,
                format!("this hides the process's `{ident}`, which every wait needs: rename it"),
            );
        }
        let id: VariableId = self.new_variable(ident.clone(), is_mut, kept);
        self.scope.push(id);
        self.cursor.set.push(id);
        self.cursor.declared.push((ident.clone(), Some(id)));
    }

    /// Declares what `pat` binds. If it is one name, that is kept as `whole` says.
    pub(super) fn declare_all(&mut self, pat: &Pat, whole: Kept) {
        match pat {
            Pat::Type(typed) => self.declare_typed(&typed.pat, &typed.ty),
            _ => {
                for binding in bindings(pat) {
                    let kept: Kept = match binding.by_ref {
                        Some(_) => Kept::Borrows(binding.to_token_stream()),
                        None if matches!(pat, Pat::Ident(_)) => whole.clone(),
                        None => Kept::Bound,
                    };
                    self.declare(&binding.ident, binding.mutability.is_some(), kept);
                }
            }
        }
    }

    fn declare_typed(&mut self, pat: &Pat, ty: &Type) {
        let has_no_rest =
            |pats: &syn::PatTuple| !pats.elems.iter().any(|pat| matches!(pat, Pat::Rest(_)));
        match (pat, ty) {
            (Pat::Tuple(pats), Type::Tuple(types))
                if has_no_rest(pats) && pats.elems.len() == types.elems.len() =>
            {
                (pats.elems.iter().zip(&types.elems))
                    .for_each(|(pat, ty)| self.declare_typed(pat, ty));
            }
            (Pat::Ident(name), _) if name.by_ref.is_none() && name.subpat.is_none() => {
                self.declare(&name.ident, name.mutability.is_some(), Kept::of(ty));
            }
            _ => self.declare_all(pat, Kept::of(ty)),
        }
    }
}
