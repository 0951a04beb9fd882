//! Turns the body of an `async fn` into a state machine.
//!
//! 1. Code without a wait stays as it is, but for the jumps that leave it (`plain.rs`).
//! 2. Around each wait the code is cut into states: one where the process resumes, and one wherever
//!    two ways meet (`statements.rs`, `control.rs`, `loops.rs`, `waits.rs`). Each state is a tree of
//!    blocks, whose leaves are edges to other states. Both stand in the tokens as placeholders.
//! 3. The variables that each state needs follow from what it and its successors use
//!    (`liveness.rs`). An edge hands them over, and those of a state that waits are kept in the model.

mod control;
mod expressions;
mod items;
mod liveness;
mod loops;
mod plain;
mod search;
mod statements;
mod variables;
mod waits;

pub(crate) use search::borrow_in;
pub(crate) use variables::{Kept, Variable};

use crate::errors::Errors;
use crate::syntax::{Function, Program};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;
use syn::{Expr, Lifetime};

/// Positions in a [`Machine`]'s lists.
pub(crate) type VariableId = usize;
pub(crate) type StateId = usize;

/// What the placeholders of blocks and edges begin with. Their positions follow.
pub(crate) const BLOCK: &str = "__process_block_";
pub(crate) const EDGE: &str = "__process_edge_";

/// A lowered function. It begins in the first state.
#[derive(Default)]
pub(crate) struct Machine {
    pub(crate) variables: Vec<Variable>,
    pub(crate) states: Vec<State>,
    /// The states that can be reached, each after one that leads to it, so that the compiler infers
    /// their variables' types in time.
    pub(crate) order: Vec<StateId>,
    pub(crate) blocks: Vec<TokenStream>,
    pub(crate) edges: Vec<Edge>,
    /// The names of the `Inferred`s, and the items that the body declares.
    pub(crate) inferred: Vec<Ident>,
    pub(crate) items: TokenStream,
    item_names: Vec<Ident>,
    /// The `async fn`s that it calls, by position, with their names at the calls.
    pub(crate) calls: Vec<(usize, Ident)>,
}

#[derive(Default)]
pub(crate) struct State {
    pub(crate) block: usize,
    /// The wait, as a trace shows it, if a process can stand here between transitions.
    pub(crate) wait: Option<String>,
    /// The variables that it needs on entry.
    pub(crate) needs: BTreeSet<VariableId>,
    /// Variables from earlier states that it assigns to.
    pub(crate) assigns: BTreeSet<VariableId>,
}

pub(crate) struct Edge {
    from: StateId,
    pub(crate) to: StateId,
    /// Whether the process stops, to resume at `to`.
    pub(crate) stops: bool,
    /// The variables that have been given a value since `from` began.
    set: Vec<VariableId>,
    /// Each name that has been declared since, with its variable unless it is one of plain code.
    declared: Vec<(Ident, Option<VariableId>)>,
}

/// Where code is being added.
#[derive(Clone, Default)]
struct Cursor {
    state: StateId,
    block: usize,
    set: Vec<VariableId>,
    declared: Vec<(Ident, Option<VariableId>)>,
}

/// Where several ways meet, and the variable that holds the value of the way taken.
#[derive(Clone, Copy)]
struct Join {
    state: StateId,
    value: VariableId,
}

/// A loop or a labelled block with a wait inside.
struct Target {
    label: Option<Lifetime>,
    /// Where `continue` goes. A block has no such state.
    head: Option<StateId>,
    exit: Join,
}

struct Lowering<'a> {
    program: &'a Program,
    function: &'a Function,
    errors: &'a mut Errors,
    machine: Machine,
    cursor: Cursor,
    /// The variables in scope, the innermost last.
    scope: Vec<VariableId>,
    targets: Vec<Target>,
    /// The variables declared without `mut` and without a value, which any assignment gives their first.
    late: Vec<VariableId>,
}

/// Gives nothing if the function has a mistake.
pub(crate) fn lower(
    program: &Program,
    function: &Function,
    errors: &mut Errors,
) -> Option<Machine> {
    let before: usize = errors.count();
    search::refuse_hidden_waits(&function.item.block, errors);
    if !function.is_valid || errors.count() > before {
        return None;
    }
    let mut lowering = Lowering {
        program,
        function,
        errors,
        machine: Machine::default(),
        cursor: Cursor::default(),
        scope: Vec::new(),
        targets: Vec::new(),
        late: Vec::new(),
    };
    let start: StateId = lowering.new_state(Some("start".into()));
    lowering.enter(start);
    for parameter in &function.parameters {
        let (ident, ty) = (parameter.ident.clone(), &parameter.ty);
        let id: VariableId = lowering.new_variable(ident, parameter.is_mut, Kept::As(quote!(#ty)));
        lowering.scope.push(id);
        lowering.machine.states[start].needs.insert(id);
    }
    if let Some(value) = lowering.block(&function.item.block) {
        lowering.emit(quote!(return __p::Step::Returns(#value);));
    }
    let mut machine: Machine = lowering.machine;
    if errors.count() == before {
        liveness::complete(&mut machine, errors);
    }
    (errors.count() == before).then_some(machine)
}

impl Lowering<'_> {
    fn emit(&mut self, tokens: TokenStream) {
        self.machine.blocks[self.cursor.block].extend(tokens);
    }

    fn new_block(&mut self) -> usize {
        self.machine.blocks.push(TokenStream::new());
        self.machine.blocks.len() - 1
    }

    fn new_state(&mut self, wait: Option<String>) -> StateId {
        let block: usize = self.new_block();
        self.machine.states.push(State {
            block,
            wait,
            ..State::default()
        });
        self.machine.states.len() - 1
    }

    /// Goes on at the start of `state`.
    fn enter(&mut self, state: StateId) {
        self.machine.order.push(state);
        self.cursor = Cursor {
            state,
            block: self.machine.states[state].block,
            ..Cursor::default()
        };
    }

    /// Goes on in a state that nothing leads to.
    fn enter_dead_code(&mut self) {
        let state: StateId = self.new_state(None);
        self.enter(state);
    }

    /// A block within the present one: its placeholder, and the cursor at its start.
    fn branch(&mut self) -> (Ident, Cursor) {
        let block: usize = self.new_block();
        (
            format_ident!("{BLOCK}{block}"),
            Cursor {
                block,
                ..self.cursor.clone()
            },
        )
    }

    /// The placeholder of an edge from here to the state `to`.
    fn edge(&mut self, to: StateId, stops: bool) -> Ident {
        let Cursor {
            state: from,
            set,
            declared,
            ..
        } = self.cursor.clone();
        self.machine.edges.push(Edge {
            from,
            to,
            stops,
            set,
            declared,
        });
        format_ident!("{EDGE}{}", self.machine.edges.len() - 1)
    }

    fn jump(&mut self, to: StateId) {
        let edge: Ident = self.edge(to, false);
        self.emit(quote!(#edge));
    }

    fn new_join(&mut self, span: Span) -> Join {
        Join {
            state: self.new_state(None),
            value: self.new_value(span),
        }
    }

    /// The code that takes `value` to `join`.
    fn edge_with(&mut self, join: Join, value: &impl quote::ToTokens) -> TokenStream {
        self.cursor.set.push(join.value);
        let edge: Ident = self.edge(join.state, false);
        self.cursor.set.pop();
        let ident: &Ident = &self.machine.variables[join.value].ident;
        quote!({ let #ident = #value; #edge })
    }

    /// Ends one of the ways to `join`. Without a `value` it never gets there.
    fn arrive(&mut self, join: Join, value: Option<Expr>) {
        if let Some(value) = value {
            let code: TokenStream = self.edge_with(join, &value);
            self.emit(code);
        }
    }

    /// Goes on at `join`, and gives its value.
    fn leave(&mut self, join: Join) -> Expr {
        self.enter(join.state);
        self.path_of(join.value)
    }

    fn new_inferred(&mut self) -> Ident {
        let ident: Ident = format_ident!("__inferred_{}", self.machine.inferred.len());
        self.machine.inferred.push(ident.clone());
        ident
    }
}
