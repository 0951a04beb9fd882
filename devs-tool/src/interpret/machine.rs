//! An atomic DEVSIF model as an [`Atomic`].

use super::host::Surroundings;
use super::measure::Measure;
use super::values::{Types, given};
use devs_core::__private::{Dynamic, Interface, Interfaces};
use devs_core::inspect::{Name, Value};
use devs_core::network::Message;
use devs_core::stats::Statistic;
use devs_core::{Atomic, Context, Declared, Emit, Stream, Time, checked};
use devsif::eval::State;
use devsif::model::{self, Body, Kind, Model, Type, Word};
use std::marker::PhantomData;
use std::sync::Arc;

/// What all instances of an atomic model share.
pub(super) struct Blueprint {
    /// The model without its body.
    model: Model,
    behaviour: model::Atomic,
    interface: Arc<Interface>,
    types: Arc<Types>,
}

impl Blueprint {
    pub(super) fn of(model: &Model, types: &Arc<Types>) -> Option<Self> {
        let mut model = model.clone();
        let Body::Atomic(behaviour) = &mut model.body else {
            return None;
        };
        Some(Self {
            behaviour: std::mem::take(behaviour),
            interface: Arc::new(types.interface(&model)),
            types: types.clone(),
            model,
        })
    }

    fn statistics(&self) -> impl Iterator<Item = (&str, model::Statistic)> {
        self.model
            .state()
            .filter_map(|(_, variable)| match variable.kind {
                Kind::Statistic(kind) => Some((variable.name.as_str(), kind)),
                _ => None,
            })
    }
}

#[derive(Clone)]
pub(super) struct Machine<T> {
    blueprint: Arc<Blueprint>,
    state: State,
    streams: Box<[Stream]>,
    measures: Box<[Measure]>,
    time: PhantomData<T>,
}

impl<T: Time> Machine<T> {
    pub(super) fn new(blueprint: &Arc<Blueprint>, arguments: &[Word]) -> Self {
        Self {
            blueprint: blueprint.clone(),
            state: State::new(&blueprint.model, arguments),
            streams: Box::default(),
            measures: blueprint
                .statistics()
                .map(|(_, kind)| Measure::new(kind))
                .collect(),
            time: PhantomData,
        }
    }

    #[inline(always)]
    fn transition(
        &mut self,
        cx: &mut Context<T>,
        function: impl for<'m> FnOnce(
            &'m model::Atomic,
            &mut State,
            &mut Surroundings<T>,
        ) -> Result<(), &'m str>,
    ) {
        let mut host = Surroundings {
            cx,
            streams: &mut self.streams,
            measures: &mut self.measures,
        };
        if let Err(reason) = function(&self.blueprint.behaviour, &mut self.state, &mut host) {
            cx.fail(reason);
        }
    }

    #[inline(always)]
    fn time_advance(&self) -> checked::Checked<T> {
        let units = self.blueprint.behaviour.ta(&self.state)?;
        if T::EXACT {
            checked::ticks(units)
        } else {
            Ok(T::from_f64(units))
        }
    }

    fn show(&self, slot: usize, kind: &Kind) -> Option<Value> {
        let (types, word) = (&self.blueprint.types, self.state.words[slot]);
        Some(match *kind {
            Kind::Scalar(ty @ Type::Record(_)) => {
                types.show(ty, &self.state.words[word as usize..])
            }
            Kind::Scalar(ty) => types.show(ty, &[word]),
            Kind::Queue(ty) => {
                let words: Vec<Word> = self.state.queues[word as usize].words().collect();
                Value::List(
                    words
                        .chunks(ty.width())
                        .map(|item| types.show(ty, item))
                        .collect(),
                )
            }
            Kind::Statistic(_) => self.measures[word as usize].show(),
            Kind::Stream(_) => return None,
        })
    }
}

impl<T> devs_core::__private::Sealed for Machine<T> {}

impl<T: Time> Declared for Machine<T> {
    type Time = T;
    type Input = Message;
    type Output = Message;
    type Ports = Dynamic;

    fn type_name(&self) -> Name {
        self.blueprint.model.name.clone().into()
    }

    fn interface(&self, _: &mut Interfaces) -> Arc<Interface> {
        self.blueprint.interface.clone()
    }

    fn state(&self) -> Value {
        let fields = self.blueprint.model.state().filter_map(|(slot, variable)| {
            Some((
                variable.name.clone().into(),
                self.show(slot, &variable.kind)?,
            ))
        });
        Value::Record(fields.collect())
    }

    fn statistics(&self, visit: &mut dyn FnMut(&str, &dyn Statistic)) {
        for (measure, (name, _)) in self.measures.iter().zip(self.blueprint.statistics()) {
            visit(name, measure.statistic());
        }
    }

    fn statistics_mut(&mut self, visit: &mut dyn FnMut(&str, &mut dyn Statistic)) {
        for (measure, (name, _)) in self.measures.iter_mut().zip(self.blueprint.statistics()) {
            visit(name, measure.statistic_mut());
        }
    }
}

impl<T: Time> Atomic for Machine<T> {
    fn init(&mut self, cx: &mut Context<T>) {
        let streams =
            self.blueprint
                .model
                .state()
                .filter_map(|(_, variable)| match &variable.kind {
                    Kind::Stream(path) => Some(cx.substream(path)),
                    _ => None,
                });
        self.streams = streams.collect();
        self.transition(cx, |behaviour, state, host| behaviour.init(state, host));
    }

    #[inline]
    fn ta(&self) -> T {
        self.time_advance()
            .unwrap_or_else(|_| T::from_f64(f64::NAN))
    }

    fn ta_failure(&self) -> Option<&'static str> {
        self.time_advance().err()
    }

    #[inline]
    fn output(&self, out: &mut impl Emit<Message>) {
        let Blueprint {
            model,
            behaviour,
            types,
            ..
        } = &*self.blueprint;
        let emit = |port: usize, words: &[Word]| {
            out.emit(types.message(port, model.outputs[port].ty, words))
        };
        if let Err(reason) = behaviour.outputs(&self.state, emit) {
            out.fail(reason);
        }
    }

    #[inline]
    fn delta_int(&mut self, cx: &mut Context<T>) {
        self.transition(cx, |behaviour, state, host| {
            behaviour.delta_int(state, host)
        });
    }

    #[inline]
    fn delta_ext(&mut self, input: Message, cx: &mut Context<T>) {
        let value = given(self.blueprint.model.inputs[input.port].ty, &*input.value);
        self.transition(cx, |behaviour, state, host| {
            behaviour.delta_ext(state, input.port, value, host)
        });
    }
}
