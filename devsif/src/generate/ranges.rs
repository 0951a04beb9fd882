//! The values that each int can take in any run of a top model.
//!
//! Arithmetic that stays within `i64` for all of them needs no check. Guards and the order of
//! statements are not looked at, so a range holds at every place and every time.

use super::interval::Interval;
use crate::model::{
    Atomic, Block, Body, Coupled, Expr, Head, Kind, Law, Method, Model, QueueRead, Sent, Statement,
    Type, Unary,
};
use crate::{Program, limits};

/// A range that has grown more often than this, as a counter's does, is let go on that side.
const EXACT_GROWTHS: u8 = 6;
/// Without a fixed point after so many passes over the program, nothing is assumed.
const PASSES: usize = 40;

#[derive(Clone, Copy)]
struct Known {
    range: Interval,
    growths: u8,
}

impl Known {
    /// Admits `values`, and returns whether any was new.
    fn admit(&mut self, values: Interval) -> bool {
        let wider = self.range.join(values);
        if wider == self.range {
            return false;
        }
        self.growths = self.growths.saturating_add(1);
        self.range = match self.growths > EXACT_GROWTHS {
            true => self.range.let_go(wider),
            false => wider,
        };
        true
    }
}

/// The ranges of one model, over all its instances. Those of other types mean nothing, and
/// a record's fields may hold anything.
pub(super) struct Ranges {
    /// For a queue, that of its items.
    variables: Vec<Known>,
    inputs: Vec<Known>,
    outputs: Vec<Known>,
    grown: bool,
}

impl Ranges {
    /// Every range starts as `range`. Zero does no harm in one that never holds it.
    fn filled(model: &Model, range: Interval) -> Self {
        let known = Known { range, growths: 0 };
        Self {
            variables: vec![known; model.variables.len()],
            inputs: vec![known; model.inputs.len()],
            outputs: vec![known; model.outputs.len()],
            grown: false,
        }
    }

    /// For models that other code may feed and change.
    pub(super) fn unknown(program: &Program) -> Vec<Self> {
        let unknown = |model| Self::filled(model, Interval::ANY);
        program.models.iter().map(unknown).collect()
    }

    /// For a whole program, which takes any parameters and inputs at its `top`.
    pub(super) fn below(program: &Program, top: usize, wanted: &[bool]) -> Vec<Self> {
        let zero = |model| Self::filled(model, Interval::of(0));
        let mut all: Vec<Self> = program.models.iter().map(zero).collect();
        let Self {
            variables, inputs, ..
        } = &mut all[top];
        for open in variables[..program.models[top].defaults.len()]
            .iter_mut()
            .chain(inputs)
        {
            open.range = Interval::ANY;
        }
        for _ in 0..PASSES {
            for position in (0..wanted.len()).filter(|&position| wanted[position]) {
                let model = &program.models[position];
                match &model.body {
                    Body::Atomic(atomic) => all[position].behaviour(model, atomic),
                    Body::Coupled(coupled) => structure(program, &mut all, position, coupled),
                }
            }
            let grown = all.iter_mut().map(|each| std::mem::take(&mut each.grown));
            if grown.filter(|&grown| grown).count() == 0 {
                return all;
            }
        }
        Self::unknown(program)
    }

    /// The values of an int expression that does not fault, in a rule for the input `port` if any.
    pub(super) fn of(&self, expr: &Expr, port: Option<usize>) -> Interval {
        let of = |operand| self.of(operand, port);
        let unlimited = match expr {
            Expr::Constant(_, word) => Interval::of(*word as i64),
            Expr::Variable(slot)
            | Expr::Queue(QueueRead::Front | QueueRead::Back | QueueRead::Pop, slot)
            | Expr::Item(_, _, slot, _) => self.variables[*slot].range,
            Expr::Value => port.map_or(Interval::ANY, |port| self.inputs[port].range),
            Expr::Index => Interval::up_to(limits::INSTANCES as i64),
            Expr::Sender => Interval::up_to(limits::MEMBER_NUMBERS),
            Expr::Queue(QueueRead::Length, _) => Interval::up_to(i64::MAX),
            Expr::Unary(Unary::Negate, Type::Int, operand) => of(operand).negated(),
            Expr::Unary(Unary::Abs, Type::Int, operand) => of(operand).magnitude(),
            Expr::Binary(operator, Type::Int, operands) => {
                of(&operands[0]).apply(*operator, of(&operands[1]))
            }
            Expr::Draw(Law::UniformInt, _, bounds) => of(&bounds[0]).join(of(&bounds[1])),
            _ => Interval::ANY,
        };
        unlimited.clamped()
    }

    fn behaviour(&mut self, model: &Model, atomic: &Atomic) {
        self.block(model, &atomic.initial, None);
        for rule in atomic.internal.iter().chain(&atomic.output) {
            self.block(model, &rule.then, None);
        }
        for (port, rules) in atomic.external.iter().enumerate() {
            for rule in rules {
                self.block(model, &rule.then, Some(port));
            }
        }
    }

    fn block(&mut self, model: &Model, block: &Block, port: Option<usize>) {
        let holds_ints = |slot: usize| {
            matches!(
                model.variables[slot].kind,
                Kind::Scalar(Type::Int) | Kind::Queue(Type::Int)
            )
        };
        for statement in block {
            let of = |value| self.of(value, port);
            let given = match statement {
                Statement::Assign(slot, value)
                | Statement::Let(slot, _, value)
                | Statement::Call(slot, Method::Push, Some(value)) => Some((*slot, of(value))),
                Statement::Store(to, value) => Some((to.slot, of(value))),
                Statement::Insert(slot, _, arguments) => Some((*slot, of(&arguments[1]))),
                Statement::Loop(repeated) => match &repeated.head {
                    Head::While(_) => None,
                    Head::Range(variable, first, end) => Some((*variable, of(first).join(of(end)))),
                    Head::Each(variable, queue) => Some((*variable, self.variables[*queue].range)),
                },
                Statement::Emit(output, Some((_, value))) => {
                    let values = of(value);
                    self.grown |= self.outputs[*output].admit(values);
                    None
                }
                _ => None,
            };
            if let Some((slot, values)) = given.filter(|&(slot, _)| holds_ints(slot)) {
                self.grown |= self.variables[slot].admit(values);
            }
            for inner in statement.blocks() {
                self.block(model, inner, port);
            }
        }
    }
}

/// Passes ranges along the arguments and couplings of the model at `parent`.
fn structure(program: &Program, all: &mut [Ranges], parent: usize, coupled: &Coupled) {
    for component in &coupled.components {
        let defaults = program.models[component.model].defaults.iter();
        let mut given: Vec<Interval> = defaults.map(|&word| Interval::of(word as i64)).collect();
        for (slot, value) in &component.arguments {
            given[*slot] = all[parent].of(value, None);
        }
        let child = &mut all[component.model];
        for (parameter, values) in child.variables.iter_mut().zip(given) {
            child.grown |= parameter.admit(values);
        }
    }
    for coupling in &coupled.couplings {
        let (from, to) = (&coupling.from, &coupling.to);
        let sent: Interval = match (&coupling.sent, from.component) {
            (Sent::Add(given), _) => {
                let population: usize = to.component.expect("`add` is a port of a population");
                for (slot, value) in given {
                    let values: Interval = all[parent].of(value, None);
                    let member: &mut Ranges = &mut all[coupled.components[population].model];
                    member.grown |= member.variables[*slot].admit(values);
                }
                continue;
            }
            (Sent::Remove(_) | Sent::Admit(..), _) => continue,
            (Sent::Value(value), _) => all[parent].of(value, None),
            _ if coupled.is_own_port(from) => Interval::up_to(limits::MEMBER_NUMBERS),
            (_, Some(component)) => {
                all[coupled.components[component].model].outputs[from.port].range
            }
            (_, None) => all[parent].inputs[from.port].range,
        };
        let receiver = match to.component {
            Some(component) => &mut all[coupled.components[component].model].inputs[to.port],
            None => &mut all[parent].outputs[to.port],
        };
        let grown = receiver.admit(sent);
        all[parent].grown |= grown;
    }
}
