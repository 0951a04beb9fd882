//! An atomic model type for each style of behaviour, all with the same ports.

use super::{Clock, Described, Drawn, Recipe};
use crate::behaviour::{Behaviour, Message};
use crate::naive::Description;
use crate::tide::Tide;
use devs_core::inspect::Value;
use devs_core::prelude::*;

impl devs_core::inspect::Inspect for Behaviour {
    fn inspect(&self) -> Value {
        self.digest.into()
    }
}

/// Declares a model type that passes the listed functions of `Atomic` on to its [`Behaviour`].
/// `$read` turns an input into a message, and `$write` an output of the behaviour into the model's.
macro_rules! model {
    ($name:ident($($ports:tt)*) $names:expr, $read:ident, $write:ident, $style:ident: $($function:ident)*) => {
        #[atomic($($ports)*, time = T)]
        #[derive(Clone)]
        pub(crate) struct $name<T: Clock> {
            state: crate::behaviour::Behaviour,
            #[devs(skip)]
            time: std::marker::PhantomData<T>,
        }

        impl<T: Clock> Atomic for $name<T> {
            $(model!(@$function crate::behaviour::Style::$style, $read, $write);)*
        }

        impl<T: Clock> Drawn for $name<T> {
            fn draw(recipe: &mut Recipe) -> Self {
                Self { state: recipe.behaviour(), time: std::marker::PhantomData }
            }
        }

        impl<T: Clock> Described for $name<T> {
            fn describe(&self) -> Description {
                Description::Atomic(crate::behaviour::Style::$style, $names, self.state.clone())
            }

            fn digests(&self, digests: &mut Vec<u64>) {
                digests.push(self.state.digest);
            }
        }
    };
    (@init $style:expr, $read:ident, $write:ident) => {
        fn init(&mut self, cx: &mut Context<T>) {
            self.state.transition($style, crate::behaviour::Transition::Init, None, cx);
        }
    };
    (@timed $style:expr, $read:ident, $write:ident) => {
        fn ta(&self) -> T {
            T::from_units(self.state.ta($style))
        }

        fn output(&self, out: &mut impl Emit<Self::Output>) {
            for (second, value) in self.state.outputs() {
                out.emit($write(second, value));
            }
        }

        fn delta_int(&mut self, cx: &mut Context<T>) {
            self.state.transition($style, crate::behaviour::Transition::Internal, None, cx);
        }
    };
    (@delta_ext $style:expr, $read:ident, $write:ident) => {
        fn delta_ext(&mut self, input: Self::Input, cx: &mut Context<T>) {
            self.state.transition($style, crate::behaviour::Transition::External, Some($read(input)), cx);
        }
    };
    (@delta_bag $style:expr, $read:ident, $write:ident) => {
        fn delta_bag(&mut self, bag: impl Bag<Self::Input>, cx: &mut Context<T>) {
            let (len, bag): (_, Vec<_>) = (bag.len(), bag.map($read).collect());
            assert_eq!(len, bag.len(), "a bag misstated its length");
            self.state.transition($style, crate::behaviour::Transition::Bag, bag, cx);
        }
    };
    (@delta_con $style:expr, $read:ident, $write:ident) => {
        fn delta_con(&mut self, bag: impl Bag<Self::Input>, cx: &mut Context<T>) {
            self.state.transition($style, crate::behaviour::Transition::Confluent, bag.map($read), cx);
        }
    };
}
pub(super) use model;

/// Declares the ports that most models here share.
#[atomic(inputs(put: u64, ping), outputs(out: u64, pong))]
pub(crate) struct Common;

impl Atomic for Common {}

const PORTS: [&str; 2] = ["out", "pong"];

fn read(input: CommonIn) -> Message {
    match input {
        CommonIn::Put(value) => ("put", value),
        CommonIn::Ping => ("ping", 0),
    }
}

fn write(second: bool, value: u64) -> CommonOut {
    if second {
        CommonOut::Pong
    } else {
        CommonOut::Out(value)
    }
}

model!(Plain(ports = CommonPorts) PORTS, read, write, Plain: init timed delta_ext);
model!(Curious(ports = CommonPorts) PORTS, read, write, Curious: init timed delta_ext);
model!(Seldom(ports = CommonPorts) PORTS, read, write, Seldom: init timed delta_ext);
model!(Bagger(ports = CommonPorts) PORTS, read, write, Bag: init timed delta_bag);
model!(Confluent(ports = CommonPorts) PORTS, read, write, Confluent: init timed delta_ext delta_con);
model!(ConfluentBagger(ports = CommonPorts) PORTS, read, write, ConfluentBag: init timed delta_bag delta_con);
model!(Source(ports = CommonPorts) PORTS, read, write, Source: init timed);
model!(Sink(ports = CommonPorts) PORTS, read, write, Sink: init delta_ext);
model!(Relay(ports = CommonPorts) PORTS, read, write, Relay: init timed delta_ext);

impl<T: Clock> Source<T> {
    /// The tide of a population that starts with so many members.
    pub(super) fn tide(r: &mut Recipe, members: usize) -> Self {
        let mut source: Self = r.draw();
        source.state.tide = Some(Tide {
            height: r.dice.pick(&[0, 1, r.size, r.size]) as u64,
            given: members as u64,
        });
        source
    }
}
