//! Two routers in a row, whose long transitions are written beside the top model, in another module
//! and in another crate, with and without `#[atomic]` on their `impl` blocks.

use devs_bench::Bench;

/// Declares a network of the `Router` that is in scope, and `turn`, which runs it.
macro_rules! network {
    () => {
        #[atomic(outputs(packet: Packet))]
        struct Host {
            draws: devs_bench::by_hand::Lcg,
            next: Packet,
            gap: f64,
            sent: u64,
        }

        impl Atomic for Host {
            fn ta(&self) -> f64 {
                self.gap
            }

            fn output(&self, out: &mut impl Emit<HostOut>) {
                out.emit(HostOut::Packet(self.next));
            }

            fn delta_int(&mut self, cx: &mut Context) {
                self.sent += 1;
                self.gap = 0.5 + self.draws.draw();
                self.next = Packet {
                    class: (self.sent % 3) as usize,
                    size: 0.4 + self.draws.draw(),
                    born: cx.now() + self.gap,
                };
            }
        }

        coupled! {
            struct Network {
                components { host: Host, edge: Router, core: Router }
                couplings { host.packet -> edge.packet; edge.sent -> core.packet; }
            }
        }

        pub(super) fn turn(timer: &mut devs_bench::Timer) -> super::Totals {
            let host: Host = Host {
                draws: devs_bench::by_hand::Lcg(1),
                next: Packet {
                    class: 0,
                    size: 1.0,
                    born: 1.0,
                },
                gap: 1.0,
                sent: 0,
            };
            let (edge, core): (Router, Router) = Default::default();
            let network: Network = Network { host, edge, core };
            crate::formalisms::turn(timer, network, Formalism::Classic, 5e5, |network| {
                let routers: [&Router; 2] = [&network.edge, &network.core];
                (
                    routers.map(|router| (router.lost, router.delay.mean())),
                    network.host.sent,
                )
            })
        }
    };
}

/// Each router's losses and mean delay, and the packets sent.
type Totals = crate::formalisms::Totals<[([u64; 2], Option<f64>); 2]>;

#[allow(unreachable_pub, reason = "the router is also a library's")]
mod same_module {
    use devs_core::prelude::*;
    devs_bench::router!();
    network!();
}

#[allow(unreachable_pub, reason = "the router is also a library's")]
mod plain_module {
    mod router {
        use devs_core::prelude::*;
        devs_bench::router!();
    }
    use devs_core::prelude::*;
    use router::{Packet, Router};
    network!();
}

#[allow(unreachable_pub, reason = "the router is also a library's")]
mod marked_module {
    mod router {
        use devs_core::prelude::*;
        devs_bench::router!(#[atomic]);
    }
    use devs_core::prelude::*;
    use router::{Packet, Router};
    network!();
}

mod plain_crate {
    use devs_bench::router::plain::{Packet, Router};
    use devs_core::prelude::*;
    network!();
}

mod marked_crate {
    use devs_bench::router::marked::{Packet, Router};
    use devs_core::prelude::*;
    network!();
}

/// Without a check, the harness asks for equal results from all.
pub(crate) fn run(bench: &mut Bench) {
    bench
        .compare("long transitions", 0, "packet")
        .contender("same module", same_module::turn)
        .tracked()
        .contender("another module", plain_module::turn)
        .contender("another module, marked", marked_module::turn)
        .tracked()
        .contender("another crate", plain_crate::turn)
        .contender("another crate, marked", marked_crate::turn)
        .tracked()
        .at_most("another module, marked", 1.05, "same module")
        .at_most("another crate, marked", 1.05, "same module")
        .run();
}
