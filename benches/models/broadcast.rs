//! One source that sends each 32-byte message to a thousand listeners, against a loop over them.

use std::hint::black_box;

use devs_bench::Bench;
use devs_bench::by_hand::Lcg;
use devs_core::prelude::*;

use crate::formalisms::{self, Totals};
use parts::{Feed, Listener, Quote};

mod parts {
    use devs_bench::by_hand::Lcg;
    use devs_core::prelude::*;

    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Quote {
        bid: f64,
        ask: f64,
        volume: u64,
        serial: u64,
    }

    impl Quote {
        pub(crate) fn draw(lcg: &mut Lcg, serial: u64) -> Self {
            let bid = lcg.draw();
            Self {
                bid,
                ask: bid + 0.01,
                volume: lcg.below(100) as u64,
                serial,
            }
        }
    }

    /// Sends a new quote in each unit of time.
    #[atomic(outputs(quote: Quote))]
    pub(crate) struct Feed {
        pub(crate) lcg: Lcg,
        pub(crate) quote: Quote,
    }

    impl Atomic for Feed {
        fn ta(&self) -> f64 {
            1.0
        }
        fn output(&self, out: &mut impl Emit<FeedOut>) {
            out.emit(FeedOut::Quote(self.quote));
        }
        fn delta_int(&mut self, _: &mut Context) {
            self.quote = Quote::draw(&mut self.lcg, self.quote.serial + 1);
        }
    }

    /// Follows the price, and adds up the volume on offer below its limit.
    #[atomic(inputs(quote: Quote))]
    pub(crate) struct Listener {
        pub(crate) limit: f64,
        pub(crate) price: f64,
        pub(crate) volume: u64,
        pub(crate) heard: u64,
    }

    impl Listener {
        pub(crate) fn hear(&mut self, quote: Quote) {
            self.price += 0.1 * (quote.bid - self.price);
            self.volume += quote.volume * u64::from(quote.ask < self.limit);
            self.heard = quote.serial;
        }
    }

    impl Atomic for Listener {
        fn delta_ext(&mut self, ListenerIn::Quote(quote): ListenerIn, _: &mut Context) {
            self.hear(quote);
        }
    }
}

coupled! {
    struct Market {
        components { feed: Feed, listeners: Vec<Listener> }
        couplings { feed.quote -> listeners[..].quote; }
    }
}

pub(crate) fn run(bench: &mut Bench) {
    let size = black_box(1000);
    formalisms::compare(
        bench,
        ("broadcast to 1000 listeners", "delivery"),
        5000.0,
        |until| by_hand(market(size), until),
        || market(size),
        totals,
    )
    .run();
}

fn market(size: usize) -> Market {
    let mut lcg = Lcg(3);
    let listeners = (0..size)
        .map(|_| Listener {
            limit: lcg.draw(),
            price: 0.0,
            volume: 0,
            heard: 0,
        })
        .collect();
    let quote = Quote::draw(&mut lcg, 1);
    Market {
        feed: Feed { lcg, quote },
        listeners,
    }
}

fn totals(Market { listeners, .. }: &Market) -> Totals<(f64, u64)> {
    let price = listeners.iter().map(|listener| listener.price).sum();
    let volume = listeners.iter().map(|listener| listener.volume).sum();
    (
        (price, volume),
        listeners.iter().map(|listener| listener.heard).sum(),
    )
}

fn by_hand(mut market: Market, until: f64) -> Totals<(f64, u64)> {
    let Feed { mut lcg, mut quote } = market.feed;
    for serial in 1..=until as u64 {
        for listener in &mut market.listeners {
            listener.hear(quote);
        }
        quote = Quote::draw(&mut lcg, serial + 1);
    }
    totals(&market)
}
