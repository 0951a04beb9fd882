//! Code without a wait. It is read for the variables that it uses, and its `return`s, `?`s and the
//! `break`s and `continue`s that leave it become edges of the state machine.

use super::search::name_of;
use super::variables::bindings;
use super::{Join, Lowering, StateId};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Lifetime, Pat, Stmt, Token};

struct Plain<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    /// How many names the cursor had. Those after them are the plain code's own.
    outer: usize,
    /// The labels of the loops and blocks within the plain code, each with whether it is a loop.
    targets: Vec<(Option<Lifetime>, bool)>,
    in_closure: bool,
    /// How many jumps it has rewritten.
    rewritten: usize,
}

impl<'a> Lowering<'a> {
    fn read_plain(&mut self, read: impl FnOnce(&mut Plain<'_, 'a>)) {
        let outer: usize = self.cursor.declared.len();
        read(&mut Plain {
            lowering: self,
            outer,
            targets: Vec::new(),
            in_closure: false,
            rewritten: 0,
        });
        self.cursor.declared.truncate(outer);
    }

    pub(super) fn plain(&mut self, mut expr: Expr) -> Expr {
        self.read_plain(|plain| plain.visit_expr_mut(&mut expr));
        expr
    }

    /// A pattern, whose guard may use variables.
    pub(super) fn plain_pattern(&mut self, mut pat: Pat) -> Pat {
        self.read_plain(|plain| plain.bind(&mut pat));
        pat
    }

    /// Statements that follow each other. An assignment among them needs no earlier value.
    pub(super) fn plain_statements(&mut self, statements: &mut [Stmt]) {
        self.read_plain(|plain| {
            for statement in statements {
                if let Stmt::Expr(Expr::Assign(assign), _) = statement
                    && let Some(id) = name_of(&assign.left).and_then(|name| plain.resolve(name))
                {
                    plain.visit_expr_mut(&mut assign.right);
                    plain.lowering.note_assignment(id);
                } else {
                    plain.visit_stmt_mut(statement);
                }
            }
        });
    }
}

impl Plain<'_, '_> {
    /// The variable of the lowered function that `name` means here.
    fn resolve(&self, name: &Ident) -> Option<super::VariableId> {
        let own: &[(Ident, _)] = &self.lowering.cursor.declared[self.outer..];
        (self.lowering.resolve(name)).filter(|_| own.iter().all(|(ident, _)| ident != name))
    }

    fn note_use(&mut self, name: &Ident) {
        if let Some(id) = self.resolve(name) {
            self.lowering.note_use(id);
        }
    }

    fn bind(&mut self, pat: &mut Pat) {
        let names = bindings(pat)
            .into_iter()
            .map(|binding| (binding.ident.clone(), None));
        self.lowering.cursor.declared.extend(names);
        self.visit_pat_mut(pat);
    }

    /// Forgets afterwards the names that `read` binds.
    fn scoped(&mut self, read: impl FnOnce(&mut Self)) {
        let len: usize = self.lowering.cursor.declared.len();
        read(self);
        self.lowering.cursor.declared.truncate(len);
    }

    fn inside(&mut self, label: Option<&syn::Label>, is_loop: bool, read: impl FnOnce(&mut Self)) {
        self.targets
            .push((label.map(|label| label.name.clone()), is_loop));
        self.scoped(read);
        self.targets.pop();
    }

    /// The head and the exit of the lowered loop or block that a jump with this `label` leaves for.
    fn target(&self, label: Option<&Lifetime>) -> Option<(Option<StateId>, Join)> {
        let fits = |own: &Option<Lifetime>, is_loop: bool| {
            label.map_or(is_loop, |label| {
                own.as_ref().is_some_and(|own| own.ident == label.ident)
            })
        };
        if self.in_closure
            || self
                .targets
                .iter()
                .any(|(own, is_loop)| fits(own, *is_loop))
        {
            return None;
        }
        let target = self
            .lowering
            .targets
            .iter()
            .rfind(|target| fits(&target.label, target.head.is_some()))?;
        Some((target.head, target.exit))
    }

    /// What takes the place of `expr`, if that leaves the plain code.
    fn jump(&mut self, expr: &Expr) -> Option<TokenStream> {
        let or_unit = |value: &Option<Box<Expr>>| {
            value
                .as_ref()
                .map_or(quote_spanned!(expr.span()=> ()), ToTokens::to_token_stream)
        };
        match expr {
            _ if self.in_closure => None,
            Expr::Return(jump) => {
                let (keyword, value) = (jump.return_token, or_unit(&jump.expr));
                Some(quote!(#keyword __p::Step::Returns(#value)))
            }
            Expr::Try(attempt) => {
                let value: &Expr = &attempt.expr;
                Some(quote_spanned! {attempt.question_token.span=>
                    (match __p::Try::branch(#value) {
                        __p::Ok(__value) => __value,
                        __p::Err(__early) => return __p::Step::Returns(__early),
                    })
                })
            }
            Expr::Break(jump) => {
                let exit: Join = self.target(jump.label.as_ref())?.1;
                Some(self.lowering.edge_with(exit, &or_unit(&jump.expr)))
            }
            Expr::Continue(jump) => {
                let head: StateId = self.target(jump.label.as_ref())?.0?;
                Some(self.lowering.edge(head, false).into_token_stream())
            }
            _ => None,
        }
    }

    /// Reads the arguments of `call` as expressions with an `S` between them, and says whether they are.
    fn arguments<S: Parse + ToTokens>(&mut self, call: &mut syn::Macro) -> bool {
        let Ok(mut arguments) = call.parse_body_with(Punctuated::<Expr, S>::parse_terminated)
        else {
            return false;
        };
        let before: usize = self.rewritten;
        arguments
            .iter_mut()
            .for_each(|argument| self.visit_expr_mut(argument));
        if self.rewritten > before {
            call.tokens = arguments.into_token_stream();
        }
        true
    }

    /// Takes every name among `tokens` for a use, but those of fields and methods.
    fn scan(&mut self, tokens: TokenStream) {
        let mut dots: usize = 0;
        for tree in tokens {
            match &tree {
                TokenTree::Ident(name) if dots != 1 => self.note_use(name),
                TokenTree::Group(group) => self.scan(group.stream()),
                _ => {}
            }
            dots = if matches!(&tree, TokenTree::Punct(mark) if mark.as_char() == '.') {
                dots + 1
            } else {
                0
            };
        }
    }

    /// Notes the names in the format strings among `tokens`: `{name}`, and widths such as `{:name$}`.
    fn scan_formats(&mut self, tokens: TokenStream) {
        for tree in tokens {
            match tree {
                TokenTree::Group(group) => self.scan_formats(group.stream()),
                TokenTree::Literal(literal) => {
                    let text: String = literal.to_string().replace("{{", "");
                    for (inside, _) in text
                        .split('{')
                        .skip(1)
                        .filter_map(|rest| rest.split_once('}'))
                    {
                        let (argument, format): (&str, &str) =
                            inside.split_once(':').unwrap_or((inside, ""));
                        let is_gap = |letter: char| !(letter.is_alphanumeric() || letter == '_');
                        let counts = format
                            .split_inclusive('$')
                            .filter_map(|part| part.strip_suffix('$')?.rsplit(is_gap).next());
                        let names = counts
                            .map(|name| name.trim_start_matches('0'))
                            .chain([argument]);
                        names
                            .flat_map(|name| [name.to_owned(), format!("r#{name}")])
                            .filter_map(|name| syn::parse_str::<Ident>(&name).ok())
                            .for_each(|name| self.note_use(&name));
                    }
                }
                _ => {}
            }
        }
    }
}

impl VisitMut for Plain<'_, '_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(_) => name_of(expr)
                .into_iter()
                .for_each(|name| self.note_use(name)),
            Expr::Assign(assign)
                if let Some(id) = name_of(&assign.left).and_then(|name| self.resolve(name))
                    && self.lowering.late.contains(&id) =>
            {
                self.visit_expr_mut(&mut assign.right);
                self.lowering.note_assignment(id);
            }
            Expr::Closure(closure) => self.scoped(|this| {
                let outer: bool = std::mem::replace(&mut this.in_closure, true);
                closure.inputs.iter_mut().for_each(|input| this.bind(input));
                this.visit_expr_mut(&mut closure.body);
                this.in_closure = outer;
            }),
            Expr::Let(test) => {
                self.visit_expr_mut(&mut test.expr);
                self.bind(&mut test.pat);
            }
            Expr::If(branch) => {
                self.scoped(|this| {
                    this.visit_expr_mut(&mut branch.cond);
                    this.visit_block_mut(&mut branch.then_branch);
                });
                branch
                    .else_branch
                    .iter_mut()
                    .for_each(|(_, other)| self.visit_expr_mut(other));
            }
            Expr::Loop(it) => self.inside(it.label.as_ref(), true, |this| {
                this.visit_block_mut(&mut it.body)
            }),
            Expr::Block(it) => self.inside(it.label.as_ref(), false, |this| {
                this.visit_block_mut(&mut it.block)
            }),
            Expr::While(it) => self.inside(it.label.as_ref(), true, |this| {
                this.visit_expr_mut(&mut it.cond);
                this.visit_block_mut(&mut it.body);
            }),
            Expr::ForLoop(it) => {
                self.visit_expr_mut(&mut it.expr);
                self.inside(it.label.as_ref(), true, |this| {
                    this.bind(&mut it.pat);
                    this.visit_block_mut(&mut it.body);
                });
            }
            Expr::MethodCall(call) if self.lowering.callee(call).is_some() => {
                let name: &Ident = &call.method;
                let mend: String = format!(
                    "add `.await`, or start it as a process of its own with `cx.spawn(Self::{name}(…))`"
                );
                self.lowering
                    .errors
                    .on(name, format!("`{name}` waits: {mend}"));
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        if let Some(tokens) = self.jump(expr) {
            (*expr, self.rewritten) = (Expr::Verbatim(tokens), self.rewritten + 1);
        }
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.scoped(|this| visit_mut::visit_block_mut(this, block));
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        local
            .init
            .iter_mut()
            .for_each(|init| self.visit_local_init_mut(init));
        self.bind(&mut local.pat);
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.scoped(|this| {
            this.bind(&mut arm.pat);
            this.visit_expr_mut(&mut arm.body);
        });
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        self.scan_formats(call.tokens.clone());
        if !self.arguments::<Token![,]>(call) && !self.arguments::<Token![;]>(call) {
            self.scan(call.tokens.clone());
        }
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
