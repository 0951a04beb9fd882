//! Calls that join a population, stay for an exponential time, and leave.

use devs_bench::Bench;
use devs_bench::by_hand::calls::{self as by_hand, Totals};
use devs_core::population::Population;
use devs_core::prelude::*;

use crate::formalisms;
use parts::{Call, Log, Source};

mod parts {
    use devs_core::prelude::*;
    use devs_core::rand_distr::Exp1;

    /// Sends each call's stay, unless the calls draw their own.
    #[atomic(outputs(dial: f64))]
    #[derive(Default)]
    pub(crate) struct Source<const OWN_STREAM: bool> {
        pub(crate) rate: f64,
        pub(crate) gap: f64,
        pub(crate) stay: f64,
    }

    impl<const OWN_STREAM: bool> Atomic for Source<OWN_STREAM> {
        fn init(&mut self, cx: &mut Context) {
            self.delta_int(cx);
        }

        fn ta(&self) -> f64 {
            self.gap
        }

        fn output(&self, out: &mut impl Emit<SourceOut>) {
            out.emit(SourceOut::Dial(self.stay));
        }

        fn delta_int(&mut self, cx: &mut Context) {
            self.gap = cx.sample::<f64>(Exp1) / self.rate;
            if !OWN_STREAM {
                self.stay = cx.sample(Exp1);
            }
        }
    }

    #[atomic(outputs(ended: f64))]
    pub(crate) struct Call<const OWN_STREAM: bool> {
        pub(crate) stay: f64,
    }

    impl<const OWN_STREAM: bool> Atomic for Call<OWN_STREAM> {
        fn init(&mut self, cx: &mut Context) {
            if OWN_STREAM {
                self.stay = cx.sample(Exp1);
            }
        }

        fn ta(&self) -> f64 {
            self.stay
        }

        fn output(&self, out: &mut impl Emit<CallOut>) {
            out.emit(CallOut::Ended(self.stay));
        }
    }

    #[atomic(inputs(entry: f64))]
    #[derive(Default)]
    pub(crate) struct Log {
        pub(crate) stayed: f64,
    }

    impl Atomic for Log {
        fn delta_ext(&mut self, LogIn::Entry(stay): LogIn, _: &mut Context) {
            self.stayed += stay;
        }
    }
}

coupled! {
    struct Exchange<const OWN_STREAM: bool> {
        components { source: Source<OWN_STREAM>, calls: Population<Call<OWN_STREAM>>, log: Log }
        couplings {
            source.dial -> calls.add map |stay| Call { stay };
            calls[..].ended -> log.entry;
            calls[number].ended -> calls.remove map |_| number;
        }
    }
}

fn compare<const OWN_STREAM: bool>(bench: &mut Bench, size: u32, until: f64) {
    let rate: f64 = size.into();
    let drawn: &str = if OWN_STREAM {
        "own streams"
    } else {
        "stays given"
    };
    let exchange = move || Exchange::<OWN_STREAM> {
        source: Source {
            rate,
            ..Source::default()
        },
        calls: Population::new(),
        log: Log::default(),
    };
    let totals = move |Exchange { calls, log, .. }: &Exchange<OWN_STREAM>| {
        let mean_size: f64 = calls.size().mean(until).unwrap_or(f64::NAN);
        (
            Totals {
                stayed: log.stayed,
                mean_size,
            },
            calls.created() as u64,
        )
    };
    let (name, by_hand) = (format!("{size} calls, {drawn}"), move |until| {
        by_hand::run::<OWN_STREAM>(rate, until)
    });
    formalisms::compare(bench, (&name, "call"), until, by_hand, exchange, totals)
        .untracked_if(size > 100)
        .at_most("Classic", 1.4, "hand-written")
        .run();
}

pub(crate) fn run(bench: &mut Bench) {
    for (size, until) in [(100, 5000.0), (100_000, 10.0)] {
        compare::<false>(bench, size, until);
        compare::<true>(bench, size, until);
    }
}
