//! Coupled models of many named components.

use super::prelude::*;

/// Declares a coupled model from a list of `component: Type => receiver`. Each component's `out`
/// goes to its receiver where a drawn bit says so, and its `pong` to the hub, which pings them all.
macro_rules! wide {
    ($name:ident { $($component:ident: $model:ident => $to:ident),* } select { $($select:tt)* } $naive:expr) => {
        coupled! {
            #[derive(Clone)]
            pub(crate) struct $name<T: Clock> {
                ports { CommonPorts }
                time { T }
                params { wires: u64 }
                components { $($component: $model<T>,)* hub: Plain<T> }
                couplings {
                    self.put -> hub.put;
                    hub.out -> self.out;
                    $(
                        $component.out -> $to.put if wired(self.wires, stringify!($component));
                        $component.pong -> hub.ping;
                        hub.pong -> $component.ping;
                    )*
                }
                select { $($select)* }
            }
        }

        impl<T: Clock> Drawn for $name<T> {
            fn draw(r: &mut Recipe) -> Self {
                Self { wires: r.dice.word(), $($component: r.draw(),)* hub: r.draw() }
            }
        }

        described!([T: Clock] $name<T> { $($component,)* hub } |this| {
            let couplings = vec![
                link("self.put", "hub.put"),
                link("hub.out", "self.out"),
                $(
                    link(concat!(stringify!($component), ".out"), concat!(stringify!($to), ".put"))
                        .only_if(wired(this.wires, stringify!($component))),
                    link(concat!(stringify!($component), ".pong"), "hub.ping"),
                    link("hub.pong", concat!(stringify!($component), ".ping")),
                )*
            ];
            (couplings, $naive)
        });
    };
}

/// True for three components in four.
fn wired(wires: u64, component: &str) -> bool {
    !component
        .bytes()
        .map(u64::from)
        .fold(wires, crate::dice::mix)
        .is_multiple_of(4)
}

wide!(Thirteen {
    a: Plain => f, b: Seldom => a, c: Relay => l, d: Plain => c, e: Source => c, f: Curious => g,
    g: Relay => b, h: Sink => a, i: Plain => h, j: Plain => d, k: Seldom => j, l: Plain => k
} select { k, hub, c, a } Select::List(&["k", "hub", "c", "a"]));

wide!(Twenty {
    a: Plain => s, b: Bagger => a, c: Confluent => b, d: Plain => b, e: Relay => c, f: Seldom => e,
    g: ConfluentBagger => f, h: Plain => g, i: Source => g, j: Sink => i, k: Plain => j,
    l: Curious => m, m: Bagger => n, n: Plain => o, o: Relay => p, p: Confluent => d,
    q: Plain => l, r: Plain => h, s: Seldom => r
} select { |tied| tied[tied.len() / 2] } Select::Function(Box::new(|tied| tied[tied.len() / 2])));

wide!(Fifty {
    c0: Plain => c3, c1: Plain => c8, c2: Seldom => c13, c3: Relay => c18,
    c4: Plain => c23, c5: Plain => c28, c6: Plain => c33, c7: Plain => c38,
    c8: Plain => c43, c9: Seldom => c48, c10: Relay => c4, c11: Plain => c9,
    c12: Plain => c14, c13: Plain => c19, c14: Plain => c24, c15: Plain => c29,
    c16: Seldom => c34, c17: Relay => c39, c18: Plain => c44, c19: Plain => c0,
    c20: Plain => c5, c21: Plain => c10, c22: Plain => c15, c23: Seldom => c20,
    c24: Relay => c25, c25: Plain => c30, c26: Plain => c35, c27: Plain => c40,
    c28: Plain => c45, c29: Plain => c1, c30: Seldom => c6, c31: Relay => c11,
    c32: Plain => c16, c33: Plain => c21, c34: Plain => c26, c35: Plain => c31,
    c36: Plain => c0, c37: Seldom => c41, c38: Relay => c46, c39: Plain => c2,
    c40: Plain => c7, c41: Plain => c12, c42: Plain => c17, c43: Plain => c22,
    c44: Seldom => c27, c45: Relay => c32, c46: Plain => c37, c47: Plain => c42,
    c48: Plain => c47
} select { c48, c7, c30 } Select::List(&["c48", "c7", "c30"]));
