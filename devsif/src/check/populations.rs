//! The couplings from and to populations.

use super::couplings::Members;
use super::scope::{Place, Scope};
use crate::generate::interval::Interval;
use crate::model::{Binary, Coupling, End, Expr, Index, Population, Sent, Span, Type, Unary};
use crate::syntax::ast::{self, ExprKind, Given, Name};
use crate::{eval, limits};

/// The values of an expression in a dynamic coupling, unless some message can make it fault.
/// [`Coupling::premises`] has what depends on the parameters alone.
fn range(expr: &Expr) -> Option<Interval> {
    if !expr.varies() {
        return Some(eval::constant(expr).map_or(Interval::ANY, |word| Interval::of(word as i64)));
    }
    let operands: Vec<Interval> = expr.operands().iter().map(range).collect::<Option<_>>()?;
    let values: Interval = match (expr, &operands[..]) {
        (Expr::Sender, _) => Interval::up_to(limits::MEMBER_NUMBERS),
        (Expr::Unary(Unary::Floor | Unary::Ceil | Unary::Round, ..), _) => return None,
        (Expr::Unary(Unary::Negate, Type::Int, _), [operand]) => operand.negated(),
        (Expr::Unary(Unary::Abs, Type::Int, _), [operand]) => operand.magnitude(),
        (
            Expr::Binary(operator @ (Binary::Divide | Binary::Remainder), Type::Int, parts),
            &[left, right],
        ) => {
            if parts[1].varies() && (right.holds(0) || right.holds(-1)) {
                return None;
            }
            match operator {
                Binary::Remainder if right == Interval::ANY => left.join(Interval::of(0)),
                _ => left.apply(*operator, right).clamped(),
            }
        }
        (Expr::Binary(operator, Type::Int, _), &[left, right]) => left.apply(*operator, right),
        _ => Interval::ANY,
    };
    values.is_within(Interval::ANY).then_some(values)
}

impl Scope<'_, '_> {
    /// Checks a coupling that has a population at one end or both. `owners` has the components.
    pub(super) fn dynamic_coupling(
        &mut self,
        [from, to]: [&ast::End; 2],
        owners: [Option<usize>; 2],
        (span, condition): (Span, Option<&ast::Expr>),
        members: &Members<'_, '_>,
    ) -> Option<Coupling> {
        self.place = Place::Structure { has_index: false };
        let (source, value) = self.dynamic_end(from, owners[0], true, members)?;
        self.place = Place::Message {
            value,
            has_index: source.index == Index::Every,
        };
        let condition: Option<Option<Expr>> = condition.map(|it| self.faultless(it, Type::Bool));
        let (receiver, taken) = self.dynamic_end(to, owners[1], false, members)?;
        let population: Option<usize> = owners[1].filter(|_| members.is_own_port(to, owners[1]));
        let sent: Sent = match (population, &to.given, taken) {
            (Some(population), ..) => self.request(to, population, members)?,
            (_, None, _) => self.fits(value, taken, span).map(|()| Sent::Same)?,
            (_, Some(Given::Value(written)), Some(ty)) => Sent::Value(self.faultless(written, ty)?),
            (_, Some(_), None) => {
                return self.refuse(to.port.span, format!("`{}` takes no value", to.port.text));
            }
            (_, Some(Given::Arguments(_)), Some(_)) => {
                let message = format!(
                    "`{0}` takes one value, as in `{0}(index)` or `{0}(Record(field := value))`",
                    to.port.text
                );
                return self.refuse(to.port.span, message);
            }
        };
        Some(Coupling {
            span,
            from: source,
            to: receiver,
            condition: condition.map_or(Some(None), |checked| checked.map(Some))?,
            sent,
        })
    }

    /// Checks an expression that is evaluated while a message is routed, where there are no faults.
    pub(super) fn faultless(&mut self, written: &ast::Expr, wanted: Type) -> Option<Expr> {
        let expr: Expr = self.expect(written, wanted)?;
        if range(&expr).is_none() {
            self.report
                .error(written.span, "a coupling cannot compute this, because some message could make it overflow or divide by zero")
                .help("compute it in the model that sends or receives the message");
            return None;
        }
        Some(expr)
    }

    fn dynamic_end(
        &mut self,
        written: &ast::End,
        component: Option<usize>,
        is_source: bool,
        members: &Members<'_, '_>,
    ) -> Option<(End, Option<Type>)> {
        if !members.is_own_port(written, component) {
            return self.end(written, component, is_source, members);
        }
        let (owner, Name { text, span }) = (&written.owner.text, &written.port);
        let (known, what): (&[&str], &str) = match is_source {
            true => (&[Population::OUTPUT], "output"),
            false => (&Population::INPUTS, "input"),
        };
        if let Some(port) = known.iter().position(|name| name == text) {
            let index: Index = Index::None;
            return Some((
                End {
                    component,
                    index,
                    port,
                },
                Population::port(port, is_source).ty,
            ));
        }
        let member = members.list[component?].1?;
        let ports = if is_source {
            &member.outputs
        } else {
            &member.inputs
        };
        let message = format!("the population `{owner}` itself has no {what} `{text}`");
        let error = self.report.error(*span, message);
        match (ports.names.get(text), is_source) {
            (Some(_), true) => error.help(format!("for that of every member, write `{owner}[*].{text}`")),
            (Some(_), false) => error.help(format!("write `{owner}[*].{text}` for every member, or `{owner}[value].{text}` for the one that the message names")),
            (None, _) => error.suggest(text, known.iter().copied()),
        };
        None
    }

    /// Checks what follows `add`, `remove` or `admit` of the component at `population`.
    fn request(
        &mut self,
        to: &ast::End,
        population: usize,
        members: &Members<'_, '_>,
    ) -> Option<Sent> {
        let (owner, Name { text: port, span }) = (&to.owner.text, &to.port);
        let carries_int = matches!(
            self.place,
            Place::Message {
                value: Some(Type::Int),
                ..
            }
        );
        match (port.as_str(), &to.given) {
            ("add", None) => self.addition(&[], *span, population, members),
            ("add", Some(Given::Arguments(given))) => self.addition(given, *span, population, members),
            ("add", _) => self.refuse(*span, format!("`add` takes the new member's parameters by name, as in `{owner}.add(name := value)`")),
            ("remove", None) if carries_int => Some(Sent::Remove(Expr::Value)),
            ("remove", Some(Given::Value(number))) => self.faultless(number, Type::Int).map(Sent::Remove),
            ("remove", _) => {
                self.report
                    .error(*span, "`remove` needs the number of a member")
                    .help(format!("write `{owner}.remove(index)` for the sender, or send an `int`"));
                None
            }
            (_, Some(Given::Value(ast::Expr { kind: ExprKind::Item(origin, number, _), .. }))) => {
                let origin: Option<usize> = self.origin(origin, population, members);
                let number: Option<Expr> = self.faultless(number, Type::Int);
                Some(Sent::Admit(origin?, number?))
            }
            _ => self.refuse(*span, format!("`admit` takes a member of another population, as in `{owner}.admit(other[index])`")),
        }
    }

    fn addition(
        &mut self,
        given: &[(Name, ast::Expr)],
        span: Span,
        population: usize,
        members: &Members<'_, '_>,
    ) -> Option<Sent> {
        let interface = members.list[population].1?;
        let arguments: Vec<(usize, Expr)> = self.given_parameters(given, interface);
        let is_missing = |slot: &&usize| arguments.iter().all(|(given, _)| given != *slot);
        if let Some(&slot) = members.numbered[population].iter().find(is_missing)
            && arguments.len() == given.len()
        {
            let name: &str = &interface.parameters[slot].name;
            self.report
                .error(span, format!("this needs a value for `{name}`, which the first members compute from `index`"))
                .help("a new member gets its number after its parameters; the output `added` tells it");
            return None;
        }
        Some(Sent::Add(arguments))
    }

    /// The position of the population `name`, whose members are to move to the one at `target`.
    fn origin(&mut self, name: &Name, target: usize, members: &Members<'_, '_>) -> Option<usize> {
        let origin: usize =
            (members.names).find(name, self.interface.name, "component", self.report)?;
        let ([from, to], text) = ([origin, target].map(|at| members.list[at].0), &name.text);
        let message: String = if from.population.is_none() {
            format!("`{text}` is not a population, so nothing can leave it")
        } else if origin == target {
            format!("a member of `{text}` can only move to another population")
        } else if from.model.text != to.model.text {
            format!(
                "`{text}` is a population of `{}`, but `{}` is one of `{}`",
                from.model.text, to.name.text, to.model.text
            )
        } else {
            return Some(origin);
        };
        self.refuse(name.span, message)
    }
}
