//! A tank that drains through a hole, and a pump that a sampled controller drives. Lengths are in
//! metres, times in minutes, and the tank's floor has one square metre.

use devs_continuous::prelude::*;
use devs_core::rand_distr::Exp1;
use devs_core::stats::{Counter, Level};
use serde::{Deserialize, Serialize};

/// The outflow at a level of one metre.
const OUTLET: f64 = 0.1;
const MOST_FLOW: f64 = 0.3;

/// The level's derivative, by Torricelli's law.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Balance;

impl Formula<2> for Balance {
    fn value(&self, [inflow, level]: [f64; 2]) -> f64 {
        inflow - OUTLET * level.max(0.0).sqrt()
    }
}

/// A digital PI controller. It answers each sample of the level with a demand for flow.
#[atomic(inputs(level: f64), outputs(demand: f64))]
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Controller {
    set_point: f64,
    period: f64,
    integral: f64,
    #[devs(skip)]
    answer: Option<f64>,
}

impl Atomic for Controller {
    fn ta(&self) -> f64 {
        if self.answer.is_some() { 0.0 } else { NEVER }
    }

    fn output(&self, out: &mut impl Emit<ControllerOut>) {
        if let Some(demand) = self.answer {
            out.emit(ControllerOut::Demand(demand));
        }
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.answer = None;
    }

    fn delta_ext(&mut self, ControllerIn::Level(level): ControllerIn, _: &mut Context) {
        let error: f64 = self.set_point - level;
        let demand: f64 = 0.4 * error + self.integral;
        // The integral rests while the pump can do no more.
        if (0.0..=MOST_FLOW).contains(&demand) {
            self.integral += 0.05 * error * self.period;
        }
        self.answer = Some(demand.clamp(0.0, MOST_FLOW));
    }
}

/// Delivers the demanded flow, except between a random failure and its repair.
#[atomic(inputs(demand: f64), outputs(flow: f64))]
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Pump {
    mean_life: f64,
    mean_repair: f64,
    demand: f64,
    is_broken: bool,
    /// The time of the next failure or repair.
    #[devs(skip)]
    changes: f64,
    #[devs(skip)]
    is_sending: bool,
    failures: Counter,
    down: Level,
}

impl Pump {
    fn draw(&mut self, cx: &mut Context) {
        let mean: f64 = if self.is_broken {
            self.mean_repair
        } else {
            self.mean_life
        };
        self.changes = cx.now() + mean * cx.sample::<f64>(Exp1);
        self.down.set(cx.now(), f64::from(self.is_broken));
    }

    fn send(&mut self, cx: &mut Context) {
        self.is_sending = true;
        cx.schedule_at(cx.now());
    }
}

impl Atomic for Pump {
    fn init(&mut self, cx: &mut Context) {
        self.draw(cx);
        self.send(cx);
    }

    fn output(&self, out: &mut impl Emit<PumpOut>) {
        if self.is_sending {
            out.emit(PumpOut::Flow(if self.is_broken {
                0.0
            } else {
                self.demand
            }));
        }
    }

    fn delta_int(&mut self, cx: &mut Context) {
        if std::mem::take(&mut self.is_sending) {
            return cx.schedule_at(self.changes);
        }
        self.is_broken = !self.is_broken;
        self.failures.add(self.is_broken.into());
        self.draw(cx);
        self.send(cx);
    }

    fn delta_ext(&mut self, PumpIn::Demand(demand): PumpIn, cx: &mut Context) {
        self.demand = demand;
        self.send(cx);
    }
}

coupled! {
    #[derive(Clone, Serialize, Deserialize)]
    pub(crate) struct Plant {
        components {
            level: Qss3,
            sensor: SampleHold<3>,
            controller: Controller,
            pump: Pump,
            balance: Function<3, 2, Balance>,
            gauge: Gauge<3>,
        }
        couplings {
            level.out -> sensor.input;
            sensor.out -> controller.level map |level| level.value();
            controller.demand -> pump.demand;
            pump.flow -> balance.input map |flow| (0, Segment::constant(flow));
            level.out -> balance.input map |level| (1, level);
            balance.out -> level.derivative;
            level.out -> gauge.input;
        }
    }
}

impl Plant {
    /// The tank starts empty.
    pub(crate) fn new(set_point: f64, period: f64, mean_life: f64, mean_repair: f64) -> Self {
        Self {
            level: Qss3::new(0.0, Quantum::absolute(1e-4)),
            sensor: SampleHold::every(period),
            controller: Controller {
                set_point,
                period,
                integral: 0.0,
                answer: None,
            },
            pump: Pump {
                mean_life,
                mean_repair,
                demand: 0.0,
                is_broken: false,
                changes: NEVER,
                is_sending: false,
                failures: Counter::default(),
                down: Level::default(),
            },
            balance: Function::new(Balance, Quantum::absolute(1e-5)),
            gauge: Gauge::new(),
        }
    }
}
