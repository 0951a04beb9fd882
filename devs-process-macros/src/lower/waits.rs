//! `.await`: on a wait, or on a call of a function that waits.

use super::search::{bare, name_of, waits};
use super::{Kept, Lowering, StateId, VariableId};
use crate::generate::{frame_type, resume_ident, start_ident};
use crate::syntax::Function;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprAwait, ExprMethodCall};

/// The name of the function that `expr` calls, or of the method.
fn called(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::MethodCall(call) => Some(&call.method),
        Expr::Call(call) if let Expr::Path(path) = bare(&call.func) => {
            Some(&path.path.segments.last()?.ident)
        }
        _ => None,
    }
}

/// The parts of a wait that are evaluated again and again: `until`, `receive_if` and `get_if`.
fn conditions<'e>(wait: &'e mut Expr, found: &mut Vec<&'e mut Expr>) {
    let name: String = called(wait).map(ToString::to_string).unwrap_or_default();
    if matches!(name.as_str(), "until" | "receive_if" | "get_if") {
        return found.push(wait);
    }
    match (wait, name.as_str()) {
        (Expr::MethodCall(call), "within" | "interruptible") => {
            conditions(&mut call.receiver, found)
        }
        (Expr::Call(call), "first" | "all") => call
            .args
            .iter_mut()
            .for_each(|waits| conditions(waits, found)),
        (Expr::Tuple(waits), _) => waits
            .elems
            .iter_mut()
            .for_each(|wait| conditions(wait, found)),
        (Expr::Paren(inner), _) => conditions(&mut inner.expr, found),
        (Expr::Group(inner), _) => conditions(&mut inner.expr, found),
        _ => {}
    }
}

/// The code of a wait on one line. It is a chain of calls, so only its arguments have spaces.
fn text(wait: &Expr) -> String {
    let written = |tree: TokenTree| match &tree {
        TokenTree::Group(group) => group
            .span()
            .source_text()
            .unwrap_or_else(|| tree.to_string()),
        _ => tree.to_string(),
    };
    let text: String = wait.to_token_stream().into_iter().map(written).collect();
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}

impl<'a> Lowering<'a> {
    /// The position of the `async fn` of this block that `call` calls.
    pub(super) fn callee(&self, call: &ExprMethodCall) -> Option<usize> {
        name_of(&call.receiver).filter(|name| *name == "self")?;
        self.program.find(&call.method)
    }

    /// Emits the wait, goes on after it, and gives its result.
    pub(super) fn wait(&mut self, wait: &ExprAwait) -> Expr {
        let result: VariableId = self.new_value(wait.await_token.span);
        match bare(&wait.base) {
            Expr::MethodCall(call) if let Some(callee) = self.callee(call) => {
                self.call(call, callee, result)
            }
            _ => self.await_value(&wait.base, result),
        }
        self.cursor.set.push(result);
        self.path_of(result)
    }

    fn await_value(&mut self, wait: &Expr, result: VariableId) {
        let (label, span): (String, Span) = (text(wait), wait.span());
        let (cx, this, inferred) = (
            self.function.cx_ident(),
            self.function.receiver,
            self.new_inferred(),
        );
        let mut wait: Expr = wait.clone();
        let mut found: Vec<&mut Expr> = Vec::new();
        conditions(&mut wait, &mut found);
        let mut checks: Vec<Expr> = Vec::new();
        for (number, condition) in (0u32..).zip(found) {
            if waits(condition) {
                self.errors.on(
                    &condition,
                    "a condition is evaluated again and again, so it cannot wait",
                );
            }
            checks.push(condition.clone());
            *condition =
                syn::parse_quote_spanned!(condition.span()=> __p::checked(#number, #condition));
        }
        let wait: Expr = self.value(wait);
        let state: StateId = self.new_state(Some(label));
        let stop: Ident = self.edge(state, true);
        let value = Ident::new("__wait", span);
        let begin: TokenStream = quote_spanned!(span=> __p::begin(#cx, #value, #inferred));
        self.emit(quote!(match #wait { #value => #begin } #stop));

        self.enter(state);
        if !checks.is_empty() {
            let checks: Vec<Expr> = checks.into_iter().map(|check| self.plain(check)).collect();
            let (numbers, stop) = (0u32.., self.edge(state, true));
            let arms = (numbers.zip(checks)).map(|(number, check)| quote!(#number => match #check { #value => __p::check(#cx, #value) },));
            self.emit(quote! {
                if let __p::Some(__number) = __p::checking(#cx) {
                    match __number { #(#arms)* _ => {} }
                    #stop
                }
            });
        }
        let result: Ident = self.ident_of(result);
        self.emit(quote!(let __p::Some(#result) = __p::end(#this, #cx, #inferred) else { return __p::Step::Fails };));
    }

    /// The callee's state is a variable of the caller, which resumes it until it returns.
    fn call(&mut self, call: &ExprMethodCall, position: usize, result: VariableId) {
        let (callee, name): (&'a Function, &Ident) =
            (&self.program.functions[position], &call.method);
        self.machine.calls.push((position, name.clone()));
        let (cx, this) = (self.function.cx_ident(), self.function.receiver);
        let skipped: usize = usize::from(callee.cx.is_some());
        let passes_cx: bool = call.args.first().and_then(name_of) == Some(&cx);
        if passes_cx != callee.cx.is_some() {
            let mend: &str = if passes_cx {
                "takes no `Process`: leave this function's out"
            } else {
                "takes the `Process` first: pass this function's own, by its name"
            };
            self.errors.on(name, format!("`{name}` {mend}"));
        }
        let (start, arguments) = (start_ident(name), call.args.iter().skip(skipped));
        let start: TokenStream = quote_spanned!(call.span()=> Self::#start(#(#arguments),*));
        let start: Expr = self.value(syn::parse_quote!(#start));
        let frame: VariableId = self.new_hidden(
            "calls",
            Span::call_site(),
            Kept::As(frame_type(self.program, callee)),
        );
        let (ident, result, resume) = (
            self.ident_of(frame),
            self.ident_of(result),
            resume_ident(name),
        );
        self.emit(quote!(let #ident = #start;));
        self.cursor.set.push(frame);
        let state: StateId = self.new_state(Some(name.to_string()));
        self.jump(state);

        self.enter(state);
        self.note_use(frame);
        let stop: Ident = self.edge(state, true);
        self.emit(quote! {
            let #result = match #this.#resume(#cx, #ident) {
                __p::Step::Waits(#ident) => { #stop }
                __p::Step::Returns(__result) => __result,
                __p::Step::Fails => return __p::Step::Fails,
            };
        });
    }
}
