//! Populations in a network, and the couplings from and to them.

use super::Interpreter;
use super::values::given;
use devs_core::__private::{Payload, peek};
use devs_core::checked::{Checked, Lease, MemoryLimit, number};
use devs_core::network::{Builder, Link, Network};
use devs_core::population::{Leaver, Population};
use devs_core::{Time, port_type};
use devsif::eval::{Given, Passing};
use devsif::model::{Component, Coupled, Coupling, End, Expr, Index, Model, Sent, Type, Word};
use devsif::structure::{self, Instance, Target};
use std::any::Any;
use std::sync::Arc;

/// The letters that a new member's path is taken to have, for the estimate of its memory.
const PATH_LETTERS: usize = 20;

const CHECKED: &str = "the program has passed its checks";

/// What the expressions of one coupling are evaluated with.
#[derive(Clone)]
struct Scope {
    parameters: Arc<[Word]>,
    /// What the source carries.
    carried: Option<Type>,
    /// Whether the source is a population's `added`, whose int is a `usize`.
    is_news: bool,
}

impl Scope {
    fn passing<'a>(&'a self, sender: usize, value: &'a dyn Any) -> Passing<'a> {
        Passing {
            parameters: &self.parameters,
            sender,
            value: match self.is_news {
                true => Given::Word(*peek::<usize>(value) as Word),
                false => given(self.carried, value),
            },
        }
    }

    /// An expression that cannot fault, as a function of the sender and the message.
    fn function(&self, expr: &Expr) -> impl Fn(usize, &dyn Any) -> Word + use<> {
        let (scope, expr): (Self, Expr) = (self.clone(), expr.clone());
        move |sender, value| scope.passing(sender, value).word(&expr).expect(CHECKED)
    }

    /// The same for an index or a member's number.
    fn number(&self, expr: &Expr) -> impl Fn(usize, &dyn Any) -> usize + use<> {
        let function = self.function(expr);
        move |sender, value| number(function(sender, value) as i64)
    }
}

impl Interpreter {
    /// Adds `component`, the population at `position` in `instance`.
    pub(super) fn population<T: Time>(
        &self,
        component: &Component,
        position: usize,
        instance: &Instance,
        builder: &mut Builder<T>,
    ) {
        let first = instance.components[position].iter();
        let mut population: Population<Network<T>> = first
            .map(|each| self.network_of(each).expect(CHECKED))
            .collect();
        if let Some(&(_, limit)) = instance.limits.iter().find(|(at, _)| *at == position) {
            population = population.limit(limit);
        }
        let example: Builder<T> = self.shell(&self.program.models[component.model]);
        builder.population_like(
            component.name.clone(),
            population,
            &example.build().expect(CHECKED),
        );
    }

    /// Adds a coupling whose expressions are evaluated for each message.
    pub(super) fn couple_dynamically<T: Time>(
        &self,
        coupled: &Coupled,
        coupling: &Coupling,
        instance: &Instance,
        builder: &mut Builder<T>,
    ) {
        let (model, Coupling { from, to, sent, .. }) =
            (&self.program.models[instance.model], coupling);
        let scope: Scope = Scope {
            parameters: instance.arguments[..].into(),
            carried: self.program.port(model, from, true).ty,
            is_news: coupled.is_own_port(from),
        };
        let senders: Target = if from.index == Index::None {
            Target::One(0)
        } else {
            Target::Every
        };
        let link: &mut Link = builder.couple(
            &self.end(model, from, senders, true),
            &self.receiver(model, to, sent),
        );
        link.written_as(self.program.coupling_text(model, coupling));
        if let Some(filter) = coupling.filter() {
            let filter = scope.function(&filter);
            link.filter_any(move |sender, value| filter(sender, value) != 0);
        }
        if let Some(index) = to.index.expr() {
            link.index_any(scope.number(index));
        }
        match (sent, to.component, self.program.port(model, to, false).ty) {
            (Sent::Add(given), Some(population), _) => {
                self.map_to_member::<T>(&coupled.components[population], given, scope, link);
            }
            (Sent::Remove(member), ..) => {
                let member = scope.number(member);
                link.map_any(port_type!(usize), move |sender, value| {
                    Payload::new(member(sender, value))
                });
            }
            (Sent::Admit(_, member), Some(target), _) => {
                let member = scope.number(member);
                link.map_any(port_type!((usize, usize)), move |sender, value| {
                    Payload::new((target, member(sender, value)))
                });
            }
            (Sent::Value(value), _, Some(ty)) => self.map_to_value(value.clone(), ty, scope, link),
            (_, _, Some(ty)) if scope.is_news => self.map_to_value(Expr::Value, ty, scope, link),
            (_, _, None) if scope.carried.is_some() => drop(link.replace(|| ())),
            _ => {}
        }
    }

    /// The port that a coupling leads to. A member that is to move is first removed, with a tag.
    fn receiver(&self, model: &Model, to: &End, sent: &Sent) -> String {
        let name = |component: usize| &model.components()[component].name;
        match (sent, to.component) {
            (Sent::Add(_), Some(population)) => format!("{}.try_add", name(population)),
            (Sent::Admit(origin, _), _) => format!("{}.remove_for", name(*origin)),
            _ if to.index == Index::Every => self.end(model, to, Target::Every, false),
            _ => self.end(model, to, Target::Value, false),
        }
    }

    fn map_to_value(&self, expr: Expr, ty: Type, scope: Scope, link: &mut Link) {
        let types = self.types.clone();
        link.map_any(types.port_type(ty), move |sender, value| {
            let words: Vec<Word> = scope
                .passing(sender, value)
                .words(&expr, ty)
                .expect(CHECKED);
            types.message(0, Some(ty), &words).value
        });
    }

    fn map_to_member<T: Time>(
        &self,
        population: &Component,
        given: &[(usize, Expr)],
        scope: Scope,
        link: &mut Link,
    ) {
        let (this, model): (Self, usize) = (self.shared(), population.model);
        let arguments: Vec<(usize, Expr)> = population.arguments_with(given).cloned().collect();
        let memory: MemoryLimit = MemoryLimit::here();
        let refusal: String = memory.refusal();
        link.map_any(port_type!(Checked<Network<T>>), move |sender, value| {
            let message: Passing<'_> = scope.passing(sender, value);
            Payload::new(this.member::<T>(model, &arguments, message, (memory.bytes, &refusal)))
        });
    }

    /// The new member that `message` asks for, or the reason why there can be none.
    fn member<T: Time>(
        &self,
        model: usize,
        arguments: &[(usize, Expr)],
        message: Passing<'_>,
        memory: (u64, &str),
    ) -> Checked<Network<T>> {
        let mut values: Vec<Word> = self.program.models[model].defaults.clone();
        for (slot, argument) in arguments {
            values[*slot] = message.word(argument)?;
        }
        let built = structure::member(
            &self.program,
            &self.footprints,
            (model, PATH_LETTERS),
            values,
            memory,
        );
        // The fault ends the run, so few reasons are kept for good.
        let instance: Instance = built.map_err(|reason| &*reason.leak())?;
        let lease: Lease = Lease::new(instance.bytes)?;
        Ok(self.network_of(&instance).expect(CHECKED).holding(lease))
    }
}

/// Adds the couplings that take members from one population to another. The tag names the other.
pub(super) fn couple_moves<T: Time>(coupled: &Coupled, builder: &mut Builder<T>) {
    for (origin, target) in coupled.moves() {
        let [from, to] = [origin, target].map(|at| &coupled.components[at].name);
        builder
            .couple(&format!("{from}.left"), &format!("{to}.admit"))
            .filter(move |leaver: &Leaver<Network<T>>| leaver.tag() == Some(target))
            .exclusive();
    }
}
