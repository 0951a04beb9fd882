//! The Colombian health care system (CHCS), as Lee and Kim (2003) describe it.
//!
//! Each village has a health centre. Patients queue there for one of several workers, and are
//! then either cured or referred to the centre one tier up. Time is in hours, and travel takes none.

use std::collections::VecDeque;

use devs_core::inspect::Inspect;
use devs_core::prelude::*;
use devs_core::rand_distr::Exp1;
use devs_core::stats::{Counter, Tally};

use crate::poisson::Poisson;

/// What the centres of one tier are like.
#[derive(Clone, Copy, Debug, PartialEq, Inspect)]
pub struct Tier {
    /// The workers in each.
    pub workers: usize,
    /// The mean of a visit's exponential duration.
    pub visit: f64,
    /// The chance that a visit ends in a referral. The top tier cures everybody.
    pub referral: f64,
}

/// A hospital, regional centres and local ones. With [`CASES`] they are 67% to 78% busy.
pub const TIERS: [Tier; 3] = [
    Tier {
        workers: 4,
        visit: 0.5,
        referral: 0.0,
    },
    Tier {
        workers: 3,
        visit: 0.4,
        referral: 0.2,
    },
    Tier {
        workers: 2,
        visit: 1.0 / 3.0,
        referral: 0.2,
    },
];

/// The people of one village who fall ill in an hour.
pub const CASES: f64 = 4.0;

/// Somebody who is ill.
#[derive(Clone, Copy, Debug, PartialEq, Inspect)]
pub struct Patient {
    /// Since when.
    pub fell_ill: f64,
}

#[derive(Clone, Copy, Debug)]
struct Visit {
    patient: Patient,
    ends: f64,
    referred: bool,
}

/// One queue in front of several workers.
#[atomic(inputs(villager, referral: Patient), outputs(referral: Patient))]
#[derive(Clone)]
pub struct Centre {
    tier: Tier,
    /// Each patient, and when they came.
    queue: VecDeque<(Patient, f64)>,
    /// The one that ends first is last.
    visits: Vec<Visit>,
    /// The time until it ends.
    remaining: f64,
    /// Each patient's time in the queue.
    pub wait: Tally,
    /// For each patient cured here, the time since they fell ill.
    pub illness: Tally,
    /// The patients sent up.
    pub referred: Counter,
}

impl Centre {
    /// An empty centre.
    #[must_use]
    pub fn new(tier: Tier) -> Self {
        Self {
            tier,
            queue: VecDeque::new(),
            visits: Vec::new(),
            remaining: NEVER,
            wait: Tally::default(),
            illness: Tally::default(),
            referred: Counter::default(),
        }
    }

    /// The patients in the queue or with a worker.
    #[must_use]
    pub fn present(&self) -> usize {
        self.queue.len() + self.visits.len()
    }

    #[inline(always)]
    fn begin(&mut self, patient: Patient, came: f64, cx: &mut Context) {
        self.wait.record(cx.now() - came);
        let visit = Visit {
            patient,
            ends: cx.now() + cx.sample::<f64>(Exp1) * self.tier.visit,
            referred: cx.rng().random::<f64>() < self.tier.referral,
        };
        let mut place = self.visits.len();
        self.visits.push(visit);
        let visits: &mut [Visit] = &mut self.visits;
        while place > 0 && visits[place - 1].ends <= visit.ends {
            visits[place] = visits[place - 1];
            place -= 1;
        }
        visits[place] = visit;
    }

    #[inline(always)]
    fn plan(&mut self, now: f64) {
        self.remaining = (self.visits.last()).map_or(NEVER, |visit| (visit.ends - now).max(0.0));
    }
}

#[atomic]
impl Atomic for Centre {
    fn ta(&self) -> f64 {
        self.remaining
    }

    fn output(&self, out: &mut impl Emit<CentreOut>) {
        if let Some(visit) = self.visits.last().filter(|visit| visit.referred) {
            out.emit(CentreOut::Referral(visit.patient));
        }
    }

    fn delta_int(&mut self, cx: &mut Context) {
        match self.visits.pop() {
            Some(visit) if !visit.referred => {
                self.illness.record(cx.now() - visit.patient.fell_ill)
            }
            _ => self.referred.increment(),
        }
        if let Some((patient, came)) = self.queue.pop_front() {
            self.begin(patient, came, cx);
        }
        self.plan(cx.now());
    }

    fn delta_ext(&mut self, input: CentreIn, cx: &mut Context) {
        let now = cx.now();
        let patient = match input {
            CentreIn::Villager => Patient { fell_ill: now },
            CentreIn::Referral(patient) => patient,
        };
        if self.visits.len() < self.tier.workers {
            self.begin(patient, now, cx);
            self.plan(now);
        } else {
            self.queue.push_back((patient, now));
            cx.keep_schedule();
        }
    }
}

coupled! {
    /// A village with its centre.
    #[derive(Clone)]
    pub struct District {
        inputs { referral: Patient }
        outputs { referral: Patient }
        components { village: Poisson, centre: Centre }
        couplings {
            village.arrival -> centre.villager;
            self.referral -> centre.referral;
            centre.referral -> self.referral;
        }
    }

    /// A tree of districts, listed tier by tier from the top.
    #[derive(Clone)]
    pub struct Chcs {
        params {
            /// For each district, the one that takes its referrals.
            above: Vec<usize>,
        }
        components { districts: Vec<District> }
        couplings { districts[i].referral -> districts[self.above[i]].referral if i > 0; }
    }
}

impl Chcs {
    /// One centre of the first tier, and `branching` of the next below each. In every village
    /// `cases` people fall ill in an hour.
    #[must_use]
    pub fn new(tiers: &[Tier], branching: usize, cases: f64) -> Self {
        let (mut districts, mut width) = (Vec::new(), 1);
        for &(mut tier) in tiers {
            if districts.is_empty() {
                tier.referral = 0.0;
            }
            let district = District {
                village: Poisson::new(cases),
                centre: Centre::new(tier),
            };
            districts.extend(std::iter::repeat_n(district, width));
            width *= branching;
        }
        let above = |index: usize| index.saturating_sub(1) / branching.max(1);
        Self {
            above: (0..districts.len()).map(above).collect(),
            districts,
        }
    }
}

/// [`TIERS`] with two centres below each: 14 atomic models, as in Kim, Ahn and Kim (1997).
impl Default for Chcs {
    fn default() -> Self {
        Self::new(&TIERS, 2, CASES)
    }
}
