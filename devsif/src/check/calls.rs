//! Functions, draws, and operations on queues and statistics.

use super::expressions::Typed;
use super::scope::Scope;
use crate::model::{Binary, Expr, Kind, Law, Method, QueueRead, Statement, Statistic, Type, Unary};
use crate::syntax::ast::{Call, Name};

/// What a statement can do to a variable, with the type of the argument.
fn methods(kind: &Kind) -> Vec<(Method, Option<Type>)> {
    let float = Some(Type::Float);
    match kind {
        Kind::Queue(ty) => vec![
            (Method::Push, Some(*ty)),
            (Method::Pop, None),
            (Method::Clear, None),
        ],
        Kind::Statistic(Statistic::Counter) => vec![(Method::Increment, None)],
        Kind::Statistic(Statistic::Level) => vec![(Method::Set, float), (Method::Add, float)],
        Kind::Statistic(_) => vec![(Method::Record, float)],
        Kind::Scalar(_) | Kind::Stream(_) => Vec::new(),
    }
}

fn law_named(name: &str) -> Option<Law> {
    Law::ALL.into_iter().find(|law| law.name() == name)
}

impl Scope<'_, '_> {
    pub(super) fn call(&mut self, call: &Call) -> Option<Typed> {
        let Name { text: name, span } = &call.function;
        if let Some(receiver) = &call.receiver {
            return self.operation(receiver, call);
        }
        if let Some(law) = law_named(name) {
            return self.draw(law, None, call);
        }
        if let Some(function) = Unary::FUNCTIONS
            .into_iter()
            .find(|function| function.name() == name)
        {
            return self.unary_function(function, call);
        }
        if let Some(function) = Binary::FUNCTIONS
            .into_iter()
            .find(|function| function.name() == name)
        {
            return self.binary_function(function, call);
        }
        if name == "on_tick" {
            let time = self.arguments(call, &[Type::Float])?.pop()?;
            // Without exact time nothing else would say that an int argument has become a float.
            let time = match time {
                Expr::Unary(Unary::Widen, ty, int) => Expr::Unary(Unary::Float, ty, int),
                float => float,
            };
            return Some((self.on_tick(time, true), Type::Float));
        }
        if self.types.records.has(name) {
            return self.refuse(
                *span,
                format!("a record is made with its fields named, as in `{name}(field := value)`"),
            );
        }
        let known = Law::ALL
            .map(Law::name)
            .into_iter()
            .chain(Unary::FUNCTIONS.map(Unary::name))
            .chain(Binary::FUNCTIONS.map(Binary::name))
            .chain(["on_tick"]);
        self.report
            .error(*span, format!("there is no function `{name}`"))
            .suggest(name, known);
        None
    }

    pub(super) fn count_arguments(&mut self, call: &Call, wanted: usize) -> Option<()> {
        let (Name { text, span }, given) = (&call.function, call.arguments.len());
        if given == wanted {
            return Some(());
        }
        let plural = if wanted == 1 { "" } else { "s" };
        self.refuse(
            *span,
            format!("`{text}` takes {wanted} argument{plural}, not {given}"),
        )
    }

    pub(super) fn arguments(&mut self, call: &Call, types: &[Type]) -> Option<Vec<Expr>> {
        self.count_arguments(call, types.len())?;
        let pairs = call.arguments.iter().zip(types);
        Some(
            pairs
                .map(|(argument, &ty)| self.expect_or_zero(argument, ty))
                .collect(),
        )
    }

    fn draw(&mut self, law: Law, stream: Option<u32>, call: &Call) -> Option<Typed> {
        self.need_transition(call.function.span, "a random draw")?;
        let (_, types, result) = law.signature();
        Some((
            Expr::Draw(law, stream, self.arguments(call, types)?.into()),
            result,
        ))
    }

    fn unary_function(&mut self, function: Unary, call: &Call) -> Option<Typed> {
        self.count_arguments(call, 1)?;
        let (operand, ty) = self.number(&call.arguments[0])?;
        let (wanted, result) = match (function, ty) {
            (Unary::Float, Type::Float)
            | (Unary::Floor | Unary::Ceil | Unary::Round, Type::Int) => return Some((operand, ty)),
            (Unary::Abs, _) => (ty, ty),
            (Unary::Float, _) => (ty, Type::Float),
            (Unary::Floor | Unary::Ceil | Unary::Round, _) => (ty, Type::Int),
            _ => (Type::Float, Type::Float),
        };
        let operand = self.convert((operand, ty), wanted, call.function.span)?;
        Some((Expr::Unary(function, wanted, Box::new(operand)), result))
    }

    fn binary_function(&mut self, function: Binary, call: &Call) -> Option<Typed> {
        if function == Binary::Pow {
            let operands = self.arguments(call, &[Type::Float; 2])?.try_into().ok()?;
            return Some((Expr::Binary(function, Type::Float, operands), Type::Float));
        }
        self.count_arguments(call, call.arguments.len().max(2))?;
        let numbers: Vec<Option<Typed>> = call
            .arguments
            .iter()
            .map(|argument| self.number(argument))
            .collect();
        numbers
            .into_iter()
            .reduce(|left, right| self.combine(function, left?, right?, call.function.span))?
    }

    /// Checks `receiver.function()` where it must give a value.
    fn operation(&mut self, receiver: &Name, call: &Call) -> Option<Typed> {
        let Name { text: name, span } = &call.function;
        let slot = self.slot(receiver)?;
        let known = match self.variables[slot].kind {
            Kind::Stream(_) => match law_named(name) {
                Some(law) => return self.draw(law, Some(slot as u32), call),
                None => Law::ALL.map(Law::name).to_vec(),
            },
            Kind::Queue(_) if name == "remove" => return self.removal(receiver, call),
            Kind::Queue(_) => match QueueRead::ALL.into_iter().find(|read| read.name() == name) {
                Some(read) => return self.queue_read(read, receiver, call),
                None => [&QueueRead::ALL.map(QueueRead::name)[..], &["remove"]].concat(),
            },
            _ => Vec::new(),
        };
        self.report
            .error(
                *span,
                format!(
                    "`{}` has no operation `{name}` that gives a value",
                    receiver.text
                ),
            )
            .suggest(name, known);
        None
    }

    /// Checks `receiver.function();` as a statement.
    pub(super) fn method(&mut self, receiver: &Name, call: &Call) -> Option<Statement> {
        let Name { text: name, span } = &call.function;
        let slot = self.slot(receiver)?;
        let by_index: &[&str] = match (&self.variables[slot].kind, name.as_str()) {
            (Kind::Queue(_), "insert") => return self.insertion(receiver, call),
            (Kind::Queue(_), "remove") => {
                return Some(Statement::Discard(self.removal(receiver, call)?.0));
            }
            (Kind::Queue(_), _) => &["insert", "remove"],
            _ => &[],
        };
        let methods = methods(&self.variables[slot].kind);
        let Some(&(method, ty)) = methods.iter().find(|(method, _)| method.name() == name) else {
            let message = format!(
                "`{}` has no operation `{name}` that is a statement",
                receiver.text
            );
            self.report.error(*span, message).suggest(
                name,
                methods
                    .iter()
                    .map(|(method, _)| method.name())
                    .chain(by_index.iter().copied()),
            );
            return None;
        };
        self.may_operate(slot, receiver, call)?;
        Some(Statement::Call(
            slot,
            method,
            self.arguments(call, ty.as_slice())?.pop(),
        ))
    }
}
