//! An atomic model as a [`Node`].

use super::inbox::Messages;
use super::node::OnTransition;
use super::{Inbox, Interfaces, Message, Node, Outline, Payload, Transition, append};
use crate::kernel::description::inspect::Value;
use crate::kernel::description::reflect::Reflect;
use crate::kernel::description::statistic::{Statistic, with_parts};
use crate::kernel::model::transition::{self, Faulted, Leaf, MayDefine};
use crate::kernel::model::{Atomic, Declared, Emit, PathHash, PortSet, Shared, StreamSource};
use alloc::vec::Vec;
use core::fmt::Display;

#[diagnostic::do_not_recommend]
impl<A: Atomic> Reflect for A {
    fn node(&self) -> Option<&dyn Node> {
        Some(self)
    }

    fn node_mut(&mut self) -> Option<&mut dyn Node> {
        Some(self)
    }
}

impl<A: Atomic> Node for A {
    fn outline(&self, known: &mut Interfaces) -> Outline {
        Outline::of(self, known, None)
    }

    fn state(&self) -> Value {
        Declared::state(self)
    }

    #[inline]
    fn statistics(&self, visit: &mut dyn FnMut(&str, &dyn Statistic)) {
        Declared::statistics(self, &mut with_parts(visit));
    }

    #[inline]
    fn reset_statistics(&mut self, now: f64) {
        Declared::statistics_mut(self, &mut resetting(now));
    }

    #[cfg(feature = "report")]
    #[inline]
    fn begin_animations(&mut self, now: f64) {
        Declared::statistics_mut(self, &mut animating(now));
    }

    fn why_stalled(&self) -> Option<&'static str> {
        Atomic::why_stalled(self)
    }

    fn init(&mut self, path: PathHash, cx: Transition<'_>) -> Result<(), Faulted> {
        let state = cx.state;
        state.stream = cx.shared.stream(path);
        let result;
        (state.times, result) = transition::init(
            self,
            path,
            StreamSource::Own(&mut state.stream),
            (cx.now, cx.shared),
        );
        result
    }

    fn output(&self, into: &mut Vec<Message>, shared: &mut Shared) -> Result<(), Faulted> {
        let mut outbox = Outbox {
            into,
            shared,
            result: Ok(()),
        };
        Atomic::output(self, &mut outbox);
        outbox.result
    }

    fn internal(&mut self, cx: Transition<'_>) -> Result<(), Faulted> {
        leaf(self, cx).internal()
    }

    fn external(
        &mut self,
        port: usize,
        value: &mut Payload,
        cx: Transition<'_>,
    ) -> Result<(), Faulted> {
        leaf(self, cx).external(value.typed(port))
    }

    fn parallel(
        &mut self,
        bag: &mut Inbox,
        cx: Transition<'_>,
        mut listener: Option<OnTransition<'_>>,
    ) -> Result<(), Faulted> {
        bag.empty(
            #[inline(always)]
            |bag: Messages<'_, A::Input>| {
                let (imminent, mut may_define) = (cx.state.times.next == cx.now, MayDefine::BOTH);
                leaf(self, cx).settle(imminent, bag, &mut may_define, |made, model| {
                    if let Some(listener) = &mut listener {
                        listener(made, &|| Declared::state(model));
                    }
                })
            },
        )
    }
}

/// Made here, the closure has one type for all models.
#[inline]
fn resetting(now: f64) -> impl FnMut(&str, &mut dyn Statistic) {
    move |_, statistic| statistic.reset(now)
}

#[cfg(feature = "report")]
fn animating(now: f64) -> impl FnMut(&str, &mut dyn Statistic) {
    move |_, statistic| statistic.begin_animation(now)
}

pub(crate) fn leaf<'a, A: Atomic>(model: &'a mut A, cx: Transition<'a>) -> Leaf<'a, A> {
    let stream = StreamSource::Own(&mut cx.state.stream);
    Leaf::new(model, &mut cx.state.times, stream, cx.shared, cx.now)
}

struct Outbox<'a> {
    into: &'a mut Vec<Message>,
    shared: &'a mut Shared,
    result: Result<(), Faulted>,
}

impl<O: PortSet> Emit<O> for Outbox<'_> {
    #[inline]
    fn emit(&mut self, message: O) {
        append(self.into, || message.into_message());
    }

    fn fail(&mut self, reason: impl Display) {
        self.shared.fail(reason);
        self.result = Err(Faulted);
    }
}
