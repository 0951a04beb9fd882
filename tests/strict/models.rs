//! Every kind of declaration, in as unfriendly a module as a user can write. That this compiles,
//! and passes clippy in CI, is the test.
#![forbid(unsafe_code)]
#![deny(
    warnings,
    clippy::all,
    clippy::pedantic,
    clippy::nursery,
    missing_docs,
    rust_2018_idioms,
    unreachable_pub,
    unused_qualifications,
    unused_results,
    trivial_casts,
    trivial_numeric_casts
)]

macro_rules! own_names {
    ($($name:ident)*) => {$(
        #[allow(non_camel_case_types, missing_docs)]
        pub struct $name;
    )*};
}

own_names!(
    Result Option Context Ok Err Some None Box Vec String Arc Default Debug PartialEq Send Sync
    Sized Copy Into From Iterator Fn FnMut Value Message Port Ports Component Atomic Time Emit
    bool str f32 core std alloc devs_core
);

#[allow(unused_macros)]
macro_rules! unreachable {
    () => {};
}
#[allow(unused_macros)]
macro_rules! vec {
    () => {};
}

/// What the stages pass on.
#[derive(Clone, Copy, ::sim::inspect::Inspect)]
pub struct Job {
    /// The stages that it has been through.
    pub stages: u8,
}

/// Whether a stage is at work.
#[derive(Clone, Copy, ::sim::inspect::Inspect)]
pub enum Phase {
    /// It is not.
    None,
    /// It is.
    Some(Job),
}

/// Holds a job for a unit of time.
#[::sim::atomic(inputs(job: Job, r#break), outputs(job: Job, ok))]
#[derive(Clone, Copy)]
pub struct Stage {
    /// What it holds.
    pub phase: Phase,
}

#[::sim::atomic]
impl ::sim::Atomic for Stage {
    fn ta(&self) -> f64 {
        match self.phase {
            Phase::None => ::sim::NEVER,
            Phase::Some(_) => 1.0,
        }
    }

    fn output(&self, out: &mut impl ::sim::Emit<StageOut>) {
        if let Phase::Some(Job { stages }) = self.phase {
            out.emit(StageOut::Job(Job { stages: stages + 1 }));
        }
    }

    fn delta_int(&mut self, _: &mut ::sim::Context<'_>) {
        self.phase = Phase::None;
    }

    fn delta_ext(&mut self, input: StageIn, _: &mut ::sim::Context<'_>) {
        self.phase = match input {
            StageIn::Job(job) => Phase::Some(job),
            StageIn::Break => Phase::None,
        };
    }
}

/// Takes anything, in exact time.
#[::sim::atomic(inputs(any: T), time = ::sim::Ticks)]
pub struct Bin<T>(pub T)
where
    T: ::core::marker::Copy;

::sim::coupled! {
    /// Models in a row.
    pub struct Line<M, const N: usize>
    where
        M: ::sim::Component<Ports = StagePorts, Time = f64>,
    {
        ports { StagePorts }
        params { limit: u8 }
        components { stages: [M; N] }
        couplings {
            self.job -> stages[0].job;
            self.r#break -> stages[..].r#break;
            stages[i].job -> stages[i + 1].job if i + 1 < N filter |job| job.stages < self.limit;
            stages[N - 1].job -> self.job;
        }
    }

    /// One stage or two.
    pub enum Either {
        /// One.
        Ok(Stage),
        /// Two.
        Err(Line<Stage, 2>),
    }

    /// The other kinds of component and coupling.
    pub struct Plant {
        inputs { job: Job }
        outputs { stages: u8, verdict: (Ok, Some) }
        components {
            some: ::core::option::Option<Stage>,
            none: ::std::vec::Vec<Either>,
            grid: [[Stage; 2]; 2],
        }
        couplings {
            self.job -> none[in 0..self.none.len()].job;
            self.job -> some.job;
            none[..].job -> self.stages map |job| job.stages;
            some.ok -> self.verdict map |()| (Ok, Some);
            some.ok -> grid[..][|()| 1].r#break;
            grid[i][j].job -> grid[1 - i][j].r#break map |_| ();
        }
        select { |tied| tied[0] }
    }

    /// Enough components for an agenda.
    pub struct Wide {
        components {
            a: Stage, b: Stage, c: Stage, d: Stage, e: Stage, f: Stage, g: Stage,
            h: Stage, i: Stage, j: Stage, k: Stage, l: Stage, m: Stage,
        }
        couplings { a.job -> m.job; }
        select { m, a }
    }

    /// No components at all.
    pub struct Empty {}
}
