//! Populations, and the couplings from and to them.
//!
//! Their members come and go, so such a coupling is not written out when the model is built. Its
//! expressions are evaluated for each message, with [`Expr::Value`] and [`Expr::Sender`].

use super::{Binary, Component, Coupled, Coupling, End, Expr, Index, Port, Span, Type};
use std::sync::LazyLock;

#[derive(Clone, Debug, PartialEq)]
pub struct Population {
    /// The most members at once.
    pub limit: Option<Expr>,
}

impl Population {
    /// The names of its own inputs.
    pub const INPUTS: [&str; 3] = ["add", "remove", "admit"];
    /// The name of its own output, which carries the number of a new member.
    pub const OUTPUT: &str = "added";

    /// One of its own ports. What an input takes is in the coupling's [`Sent`].
    pub(crate) fn port(position: usize, is_output: bool) -> &'static Port {
        fn port(name: &str, ty: Option<Type>) -> Port {
            let (name, span) = (name.to_owned(), Span::default());
            Port { name, span, ty }
        }
        static INPUTS: LazyLock<[Port; 3]> =
            LazyLock::new(|| Population::INPUTS.map(|name| port(name, None)));
        static OUTPUT: LazyLock<Port> = LazyLock::new(|| port(Population::OUTPUT, Some(Type::Int)));
        if is_output {
            &OUTPUT
        } else {
            &INPUTS[position]
        }
    }
}

/// What a coupling hands to its receiver.
#[derive(Clone, Debug, PartialEq)]
pub enum Sent {
    /// The message's value, if the receiver takes one.
    Same,
    /// `port(value)`.
    Value(Expr),
    /// `add(parameter := value)`, with each parameter's slot.
    Add(Vec<(usize, Expr)>),
    /// `remove(number)`.
    Remove(Expr),
    /// `admit(population[number])`, with that population's position among the components.
    Admit(usize, Expr),
}

impl Sent {
    /// The value or the number, if it is one expression.
    pub fn expr(&self) -> Option<&Expr> {
        match self {
            Self::Value(expr) | Self::Remove(expr) | Self::Admit(_, expr) => Some(expr),
            Self::Same | Self::Add(_) => None,
        }
    }
}

impl Component {
    /// The arguments of a member that is added with the `given` ones: the declared ones that those
    /// do not replace, and then those.
    pub fn arguments_with<'a>(
        &'a self,
        given: &'a [(usize, Expr)],
    ) -> impl Iterator<Item = &'a (usize, Expr)> {
        let is_kept = |(slot, _): &&(usize, Expr)| given.iter().all(|(other, _)| other != slot);
        self.arguments.iter().filter(is_kept).chain(given)
    }
}

impl Coupled {
    /// Whether `end` is a population or some of its members.
    pub fn is_population(&self, end: &End) -> bool {
        (end.component).is_some_and(|component| self.components[component].population.is_some())
    }

    /// Whether `end` is a port of a population itself.
    pub fn is_own_port(&self, end: &End) -> bool {
        self.is_population(end) && end.index == Index::None
    }

    /// Whether `coupling` is evaluated for each message.
    pub fn is_dynamic(&self, coupling: &Coupling) -> bool {
        self.is_population(&coupling.from) || self.is_population(&coupling.to)
    }

    /// The elements of arrays that a dynamic coupling names whatever the message: each one's
    /// component and index.
    pub fn fixed_elements<'a>(
        &'a self,
        coupling: &'a Coupling,
    ) -> impl Iterator<Item = (usize, &'a Expr)> {
        let ends = [&coupling.from, &coupling.to].into_iter();
        let element = |end: &'a End| Some((end.component?, end.index.expr()?));
        (ends
            .filter(|end| !self.is_population(end))
            .filter_map(element))
        .filter(|(_, index)| !index.varies())
    }

    /// Each pair of populations between which members move, once: whence, and whither.
    pub fn moves(&self) -> Vec<(usize, usize)> {
        let ends = |coupling: &Coupling| match coupling.sent {
            Sent::Admit(origin, _) => Some((origin, coupling.to.component?)),
            _ => None,
        };
        let mut moves: Vec<(usize, usize)> = self.couplings.iter().filter_map(ends).collect();
        moves.sort_unstable();
        moves.dedup();
        moves
    }
}

impl Coupling {
    /// What a message must meet to pass a dynamic coupling: the condition, and the sender's index.
    pub fn filter(&self) -> Option<Expr> {
        let is_sender =
            |index: &Expr| Expr::binary(Binary::Equal, Type::Int, Expr::Sender, index.clone());
        let both = |first: Expr, second: Expr| Expr::binary(Binary::And, Type::Bool, first, second);
        let sender: Option<Expr> = self.from.index.expr().map(is_sender);
        self.condition
            .clone()
            .into_iter()
            .chain(sender)
            .reduce(both)
    }

    /// The condition, if it is the same for all messages.
    pub fn fixed_condition(&self) -> Option<&Expr> {
        self.condition
            .as_ref()
            .filter(|condition| !condition.varies())
    }

    /// What building the model evaluates, so that a dynamic coupling cannot fault during the run.
    /// The checker has seen to the rest.
    pub fn premises(&self) -> Vec<Expr> {
        fn collect(expr: &Expr, into: &mut Vec<Expr>) {
            if !expr.varies() {
                return into.push(expr.clone());
            }
            if let Expr::Binary(
                operator @ (Binary::Divide | Binary::Remainder),
                Type::Int,
                operands,
            ) = expr
                && !operands[1].varies()
            {
                // Whatever can divide the least int can divide any.
                let (least, divisor) = (Expr::int(i64::MIN), operands[1].clone());
                into.push(Expr::binary(*operator, Type::Int, least, divisor));
            }
            expr.operands()
                .iter()
                .for_each(|operand| collect(operand, into));
        }
        let parts = [
            self.condition.as_ref(),
            self.from.index.expr(),
            self.to.index.expr(),
            self.sent.expr(),
        ];
        let mut premises: Vec<Expr> = Vec::new();
        parts
            .into_iter()
            .flatten()
            .for_each(|expr| collect(expr, &mut premises));
        premises
    }
}
