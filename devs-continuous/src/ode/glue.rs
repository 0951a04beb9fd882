//! A model's equations as diffsol's traits.
//!
//! A diffsol solver borrows its equations for life, but ours belong to a model that moves, and whose
//! handlers change it. So diffsol gets a stand-in, which calls the equations that are lent to this
//! thread for the length of a call to the solver.

use super::Equations;
use alloc::vec::Vec;
use diffsol::{
    ConstantOp, Matrix as _, NalgebraContext, NalgebraMat, NalgebraVec, NonLinearOp,
    NonLinearOpJacobian, OdeEquations, OdeEquationsRef, Op, UnitCallable, Vector as _,
};
use std::thread_local;

pub(super) type Vector = NalgebraVec<f64>;
pub(super) type Matrix = NalgebraMat<f64>;

scoped_tls_hkt::scoped_thread_local!(static LENT: for<'a> &'a (dyn Equations + 'a));

/// Runs `solve`, in which a [`StandIn`] stands for `equations`.
#[inline]
pub(super) fn lend<R>(equations: &dyn Equations, solve: impl FnOnce() -> R) -> R {
    LENT.set(equations, solve)
}

pub(super) struct StandIn {
    /// For each state, the size under which the absolute tolerance governs.
    scales: Vec<f64>,
    context: NalgebraContext,
}

impl StandIn {
    pub(super) fn new(scales: Vec<f64>) -> Self {
        Self {
            scales,
            context: NalgebraContext::default(),
        }
    }

    /// By how much a difference quotient moves the state at `index`.
    fn nudge(&self, x: &Vector, index: usize) -> f64 {
        f64::EPSILON.sqrt() * x.get_index(index).abs().max(self.scales[index])
    }
}

impl Op for StandIn {
    type T = f64;
    type V = Vector;
    type M = Matrix;
    type C = NalgebraContext;

    fn context(&self) -> &NalgebraContext {
        &self.context
    }

    fn nstates(&self) -> usize {
        self.scales.len()
    }

    fn nout(&self) -> usize {
        self.scales.len()
    }

    fn nparams(&self) -> usize {
        0
    }
}

impl NonLinearOp for StandIn {
    #[inline]
    fn call_inplace(&self, x: &Vector, t: f64, dx: &mut Vector) {
        LENT.with(|equations| {
            equations.derivatives(t, x.batch_as_slice(0), dx.batch_as_mut_slice(0))
        });
    }
}

/// By forward differences.
impl NonLinearOpJacobian for StandIn {
    fn jac_mul_inplace(&self, x: &Vector, t: f64, direction: &Vector, product: &mut Vector) {
        product.fill(0.0);
        self.jacobian(x, t).gemv(1.0, direction, 0.0, product);
    }

    fn jacobian_inplace(&self, x: &Vector, t: f64, jacobian: &mut Matrix) {
        let rates: Vector = NonLinearOp::call(self, x, t);
        let (mut nudged, mut column): (Vector, Vector) = (x.clone(), rates.clone());
        for index in 0..self.nstates() {
            let value: f64 = x.get_index(index);
            nudged.set_index(index, value + self.nudge(x, index));
            NonLinearOp::call_inplace(self, &nudged, t, &mut column);
            let reciprocal: f64 = 1.0 / (nudged.get_index(index) - value);
            column.axpy(-reciprocal, &rates, reciprocal);
            jacobian.set_column(index, &column);
            nudged.set_index(index, value);
        }
    }
}

/// Each start gives the solver its state, so diffsol never asks for an initial one.
impl ConstantOp for StandIn {
    fn call_inplace(&self, _: f64, x: &mut Vector) {
        x.fill(0.0);
    }
}

impl<'a> OdeEquationsRef<'a> for StandIn {
    type Rhs = &'a Self;
    type Init = &'a Self;
    type Mass = UnitCallable<Matrix>;
    type Root = UnitCallable<Matrix>;
    type Out = UnitCallable<Matrix>;
    type Reset = UnitCallable<Matrix>;
}

impl OdeEquations for StandIn {
    fn rhs(&self) -> &Self {
        self
    }

    fn init(&self) -> &Self {
        self
    }

    fn mass(&self) -> Option<UnitCallable<Matrix>> {
        None
    }

    fn set_params(&mut self, _: &Vector) {}

    fn get_params(&self, _: &mut Vector) {}
}
