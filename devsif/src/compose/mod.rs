//! Closure under coupling, at source level: a Classic coupled model as one atomic model.
//!
//! The composed state holds each atomic component's variables, the absolute times of its last and
//! next events, and which component is imminent. Routing is done here, once: a message becomes the
//! receivers' external rules, written out where it is sent.

mod inline;
mod routing;
mod schedule;
mod tree;

use crate::fresh::Fresh;
use crate::model::{
    Atomic, Binary, Block, Body, Expr, Kind, Model, Rule, Statement, Type, Variable,
};
use crate::{Diagnostics, Program, limits, print};
use routing::{Message, Mode};
use schedule::may_keep;
use tree::Tree;

/// An atomic component.
struct Leaf<'a> {
    node: usize,
    model: &'a Model,
    atomic: &'a Atomic,
    /// For each of its variables, the slot in the composed model.
    slots: Vec<usize>,
    own_stream: Option<usize>,
    last: usize,
    next: usize,
}

/// The slots of the variables that the composed model adds.
#[derive(Clone, Copy, Default)]
struct Books {
    clock: usize,
    next_time: usize,
    /// A component's time advance, while it is being checked.
    delay: usize,
    imminent: usize,
}

struct Composer<'a> {
    tree: &'a Tree<'a>,
    /// In the order of SELECT.
    leaves: Vec<Leaf<'a>>,
    variables: Vec<Variable>,
    fresh: Fresh,
    books: Books,
    kept: Option<usize>,
    /// The enumeration of the leaves.
    leaf_type: Type,
    /// Set in exact time.
    ticks_per_unit: Option<u64>,
    size: usize,
}

/// The composed model would pass the limit on size.
struct TooLarge;

type Built<T> = Result<T, TooLarge>;

impl Program {
    /// The top model as one atomic model in DEVSIF, which goes through the same states under
    /// Classic DEVS. `settings` gives parameters by name; all parameters become constants.
    pub fn compose(
        &self,
        top: Option<&str>,
        settings: &[(&str, &str)],
    ) -> Result<String, Diagnostics> {
        let top = self.top(top)?;
        let arguments = self.arguments(top, settings)?;
        let model = &self.models[top];
        if matches!(model.body, Body::Atomic(_)) {
            let model = Model {
                defaults: arguments,
                ..model.clone()
            };
            return Ok(print::preamble(self) + &print::model_text(self, &model));
        }
        let instance = self.instantiate(top, arguments)?;
        let tree = Tree::new(self, &instance)?;
        let mut program = self.clone();
        let composed =
            Composer::new(&tree, &mut program).and_then(|composer| composer.model(model));
        let composed = composed.map_err(|TooLarge| too_large(self, model))?;
        let text = format!(
            "// `{}`, composed into one atomic model for Classic DEVS.\n\n{}{}",
            model.name,
            print::preamble(self),
            print::model_text(&program, &composed)
        );
        // Composing adds levels of nesting and lengthens names, so it can pass the other limits.
        match Self::parse(&text) {
            Ok(_) => Ok(text),
            Err(errors) => Err(self.error(
                model.span,
                format!(
                    "the composed model would not be valid: {}",
                    errors.first_error()
                ),
            )),
        }
    }
}

fn too_large(program: &Program, model: &Model) -> Diagnostics {
    let limit = limits::COMPOSED_SIZE;
    program.error(
        model.span,
        format!("the composed model would be larger than the limit of {limit} terms"),
    )
}

impl<'a> Composer<'a> {
    /// Declares the variables, and adds the enumeration of the leaves to `program`.
    fn new(tree: &'a Tree<'a>, program: &mut Program) -> Built<Self> {
        let mut this = Self {
            tree,
            leaves: Vec::new(),
            variables: Vec::new(),
            fresh: Fresh::avoiding(program.enumerations.iter().flatten().map(String::as_str)),
            books: Books::default(),
            kept: None,
            leaf_type: Type::Enumeration(program.enumerations.len() as u32),
            ticks_per_unit: program.ticks_per_unit,
            size: 0,
        };
        // The components' own variables come first, so that only ours give way in a collision.
        for &(node, model, atomic) in &tree.leaves {
            let mut slots = vec![0; model.variables.len()];
            this.spend(slots.len())?;
            for (slot, variable) in model.state() {
                let kind = match &variable.kind {
                    Kind::Stream(path) => Kind::Stream(format!("{}.{path}", tree.nodes[node].path)),
                    other => other.clone(),
                };
                slots[slot] = this.declare_for(node, &variable.name, kind, false)?;
            }
            this.leaves.push(Leaf {
                node,
                model,
                atomic,
                slots,
                own_stream: None,
                last: 0,
                next: 0,
            });
        }
        const TIME: Kind = Kind::Scalar(Type::Float);
        for (leaf, &(node, ..)) in tree.leaves.iter().enumerate() {
            this.leaves[leaf].last = this.declare_for(node, "last", TIME, false)?;
            this.leaves[leaf].next = this.declare_for(node, "next", TIME, false)?;
        }
        this.books = Books {
            clock: this.declare("clock", TIME, false)?,
            next_time: this.declare("next_time", TIME, false)?,
            delay: this.declare("delay", TIME, false)?,
            imminent: this.declare("imminent", Kind::Scalar(this.leaf_type), false)?,
        };
        let mut values = Fresh::avoiding([this.variables[this.books.imminent].name.as_str()]);
        let mut names: Vec<String> = tree
            .leaves
            .iter()
            .map(|&(node, ..)| values.take(&tree.nodes[node].prefix()))
            .collect();
        if names.is_empty() {
            names.push("none".to_owned());
        }
        program.enumerations.push(names);
        Ok(this)
    }

    fn spend(&mut self, terms: usize) -> Built<()> {
        self.size += terms;
        if self.size > limits::COMPOSED_SIZE {
            Err(TooLarge)
        } else {
            Ok(())
        }
    }

    fn declare(&mut self, name: &str, kind: Kind, is_local: bool) -> Built<usize> {
        let width = if let Kind::Scalar(ty) = kind {
            ty.width()
        } else {
            1
        };
        self.spend(width + name.len() / 16)?;
        self.variables.push(Variable {
            name: self.fresh.take(name),
            kind,
            is_local,
        });
        Ok(self.variables.len() - 1)
    }

    fn declare_for(&mut self, node: usize, name: &str, kind: Kind, is_local: bool) -> Built<usize> {
        self.declare(
            &format!("{}__{name}", self.tree.nodes[node].prefix()),
            kind,
            is_local,
        )
    }

    fn model(mut self, top: &Model) -> Built<Model> {
        let always = |then| {
            vec![Rule {
                guard: Expr::TRUE,
                then,
            }]
        };
        let body = Atomic {
            initial: self.initial()?,
            internal: always(self.internal()?),
            external: (0..top.inputs.len())
                .map(|port| self.external(top, port).map(always))
                .collect::<Built<_>>()?,
            output: self.output()?,
            time_advance: Vec::new(),
        };
        Ok(Model {
            variables: self.variables,
            defaults: Vec::new(),
            body: Body::Atomic(body),
            ..top.clone()
        })
    }

    fn initial(&mut self) -> Built<Block> {
        let mut block = Block::new();
        for leaf in 0..self.leaves.len() {
            let initial = &self.leaves[leaf].atomic.initial;
            let body = self.block(initial, &inline::Site::of(leaf))?;
            self.transition(leaf, body, may_keep(initial), &mut block)?;
        }
        self.choose_imminent(&mut block)?;
        Ok(block)
    }

    fn is_imminent(&self, leaf: usize) -> Expr {
        let value = Expr::Constant(self.leaf_type, leaf as u64);
        Expr::binary(
            Binary::Equal,
            self.leaf_type,
            Expr::Variable(self.books.imminent),
            value,
        )
    }

    /// The sender never receives its own message, so its receivers can go before its transition.
    fn internal(&mut self) -> Built<Block> {
        let mut arms = Vec::new();
        for leaf in 0..self.leaves.len() {
            let mut then = self.outputs(leaf, Mode::Deliver)?;
            let rules = &self.leaves[leaf].atomic.internal;
            let body = self.rules(rules, &inline::Site::of(leaf))?;
            self.transition(
                leaf,
                body,
                rules.iter().any(|rule| may_keep(&rule.then)),
                &mut then,
            )?;
            then.push(self.mark_last(leaf));
            arms.push(Rule {
                guard: self.is_imminent(leaf),
                then,
            });
        }
        let mut block = vec![Statement::Assign(self.books.clock, Expr::Now)];
        block.extend(inline::choice(arms, Block::new()));
        self.choose_imminent(&mut block)?;
        Ok(block)
    }

    fn external(&mut self, top: &Model, port: usize) -> Built<Block> {
        let mut block = vec![Statement::Assign(self.books.clock, Expr::Now)];
        let value = top.inputs[port].ty.map(|_| Expr::Value);
        self.enter(
            0,
            port,
            &Message {
                value,
                mode: Mode::Deliver,
            },
            &mut block,
        )?;
        self.choose_imminent(&mut block)?;
        Ok(block)
    }

    fn output(&mut self) -> Built<Vec<Rule<Block>>> {
        let mut rules = Vec::new();
        for leaf in 0..self.leaves.len() {
            let then = self.outputs(leaf, Mode::Emit)?;
            if !then.is_empty() {
                rules.push(Rule {
                    guard: self.is_imminent(leaf),
                    then,
                });
            }
        }
        Ok(rules)
    }
}
