//! The source, station and sink that the open networks share, and the station of their loops.

use std::collections::VecDeque;

use devs_bench::by_hand::Lcg;
use devs_core::prelude::*;

#[atomic(outputs(job))]
pub(crate) struct Source {
    pub(crate) lcg: Lcg,
    pub(crate) gap: f64,
}

impl Atomic for Source {
    fn ta(&self) -> f64 {
        self.gap
    }

    fn output(&self, out: &mut impl Emit<SourceOut>) {
        out.emit(SourceOut::Job)
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.gap = 0.5 + self.lcg.draw()
    }
}

#[atomic(inputs(job, ready), outputs(start))]
#[derive(Default)]
pub(crate) struct Buffer {
    came: VecDeque<f64>,
    busy: bool,
    pub(crate) waited: f64,
}

impl Atomic for Buffer {
    fn ta(&self) -> f64 {
        if self.busy || self.came.is_empty() {
            NEVER
        } else {
            0.0
        }
    }

    fn output(&self, out: &mut impl Emit<BufferOut>) {
        out.emit(BufferOut::Start)
    }

    fn delta_int(&mut self, cx: &mut Context) {
        if let Some(came) = self.came.pop_front() {
            self.waited += cx.now() - came
        }
        self.busy = true;
    }

    fn delta_ext(&mut self, input: BufferIn, cx: &mut Context) {
        match input {
            BufferIn::Job => self.came.push_back(cx.now()),
            BufferIn::Ready => self.busy = false,
        }
    }
}

#[atomic(inputs(start), outputs(done))]
pub(crate) struct Server {
    pub(crate) lcg: Lcg,
    pub(crate) service: f64,
}

impl Atomic for Server {
    fn ta(&self) -> f64 {
        self.service
    }

    fn output(&self, out: &mut impl Emit<ServerOut>) {
        out.emit(ServerOut::Done)
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.service = NEVER
    }

    fn delta_ext(&mut self, _: ServerIn, _: &mut Context) {
        self.service = 0.35 + self.lcg.draw()
    }
}

#[atomic(inputs(job))]
pub(crate) struct Sink {
    pub(crate) jobs: u64,
}

impl Atomic for Sink {
    fn delta_ext(&mut self, _: SinkIn, _: &mut Context) {
        self.jobs += 1
    }
}

coupled! {
    pub(crate) struct Station {
        inputs { job }
        outputs { done }
        components { buffer: Buffer, server: Server }
        couplings {
            self.job -> buffer.job;
            buffer.start -> server.start;
            server.done -> buffer.ready;
            server.done -> self.done;
        }
    }
}

pub(crate) fn source() -> Source {
    Source {
        lcg: Lcg(1),
        gap: 1.0,
    }
}

pub(crate) fn station(seed: u64) -> Station {
    Station {
        buffer: Buffer::default(),
        server: Server {
            lcg: Lcg(seed),
            service: NEVER,
        },
    }
}

/// The time that jobs have waited at these stations.
pub(crate) fn waited(stations: &[&Station]) -> f64 {
    stations.iter().map(|station| station.buffer.waited).sum()
}

/// A station of a hand-written loop, which keeps the end of the service itself.
pub(crate) struct Desk {
    came: VecDeque<f64>,
    lcg: Lcg,
    pub(crate) waited: f64,
}

impl Desk {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            came: VecDeque::new(),
            lcg: Lcg(seed),
            waited: 0.0,
        }
    }

    #[inline(always)]
    pub(crate) fn arrive(&mut self, end: &mut f64, now: f64) {
        if *end == NEVER {
            *end = now + (0.35 + self.lcg.draw())
        } else {
            self.came.push_back(now)
        }
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self, now: f64) -> f64 {
        self.came.pop_front().map_or(NEVER, |came| {
            self.waited += now - came;
            now + (0.35 + self.lcg.draw())
        })
    }
}
