//! A model with long transitions, for measuring what it costs to write one in another module or crate.

/// Declares `Router` and its `Packet`, with the given attributes on both `impl` blocks.
#[macro_export]
macro_rules! router {
    ($(#[$mark:meta])*) => {
        /// What a router forwards.
        #[derive(Clone, Copy, Debug)]
        pub struct Packet {
            /// Its class of service, of which 0 is the most urgent.
            pub class: usize,
            /// Its size, as the time that it takes on a line of speed 1.
            pub size: f64,
            /// When it was sent.
            pub born: f64,
        }

        /// Polices three classes with token buckets, drops early as its queues fill, and sends
        /// the most urgent packet first.
        #[atomic(inputs(packet: Packet, speed: f64), outputs(sent: Packet))]
        #[derive(Default)]
        pub struct Router {
            queues: [std::collections::VecDeque<Packet>; 3],
            tokens: [f64; 3],
            refilled: [f64; 3],
            average_length: f64,
            pressure: f64,
            slowdown: f64,
            sending: Option<(Packet, f64)>,
            /// The packets that were over their class's rate, and those dropped early.
            pub lost: [u64; 2],
            /// The time from a packet's birth to the start of its transmission.
            pub delay: devs_core::stats::Tally,
        }

        $(#[$mark])*
        impl Router {
            fn start_next(&mut self, now: f64) {
                let next: Option<Packet> = self.queues.iter_mut().find_map(|queue| queue.pop_front());
                self.sending = next.map(|packet| (packet, packet.size * (1.0 + self.slowdown)));
                if let Some(packet) = next {
                    self.delay.record(now - packet.born);
                }
            }
        }

        $(#[$mark])*
        impl Atomic for Router {
            fn ta(&self) -> f64 {
                self.sending.map_or(NEVER, |(_, time)| time)
            }

            fn output(&self, out: &mut impl Emit<RouterOut>) {
                if let Some((packet, _)) = self.sending {
                    out.emit(RouterOut::Sent(packet));
                }
            }

            fn delta_int(&mut self, cx: &mut Context) {
                self.start_next(cx.now());
            }

            fn delta_ext(&mut self, input: RouterIn, cx: &mut Context) {
                let mut packet: Packet = match input {
                    RouterIn::Packet(packet) => packet,
                    RouterIn::Speed(speed) if speed > 0.0 => {
                        self.slowdown = 1.0 / speed - 1.0;
                        return cx.keep_schedule();
                    }
                    RouterIn::Speed(speed) => {
                        return cx.fail(format_args!("the speed is {speed}, but must be above 0"));
                    }
                };
                let class: usize = packet.class;
                if class >= self.queues.len() {
                    return cx.fail(format_args!("there is no class {class}"));
                }
                let earned: f64 = 0.3 * (cx.now() - self.refilled[class]);
                self.tokens[class] = (self.tokens[class] + earned).min(4.0);
                self.refilled[class] = cx.now();
                if self.tokens[class] >= packet.size {
                    self.tokens[class] -= packet.size;
                } else if class + 1 < self.queues.len() {
                    packet.class += 1;
                } else {
                    self.lost[0] += 1;
                    return cx.keep_schedule();
                }
                let length: usize = self.queues.iter().map(|queue| queue.len()).sum();
                self.average_length += 0.1 * (length as f64 - self.average_length);
                if self.average_length > 1.0 {
                    self.pressure += 0.1 * (self.average_length - 1.0);
                    if self.pressure >= 1.0 {
                        self.pressure = 0.0;
                        self.lost[1] += 1;
                        return cx.keep_schedule();
                    }
                }
                self.queues[packet.class].push_back(packet);
                if self.sending.is_some() {
                    cx.keep_schedule();
                } else {
                    self.start_next(cx.now());
                }
            }
        }
    };
}

/// The router with no attribute.
pub mod plain {
    use devs_core::prelude::*;
    router!();
}

/// The router with `#[atomic]` on its `impl` blocks.
pub mod marked {
    use devs_core::prelude::*;
    router!(#[atomic]);
}
