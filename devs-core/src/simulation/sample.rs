//! A stretch of a run with a record of what its coordinators heard.

use super::backend::Backend;
use super::{Model, Simulation};
use crate::engine::interpreted::{AnyInterpreter, Interpreter, Plan, Tape};
use crate::kernel::model::Fault;

impl<M: Model> Simulation<M> {
    /// Makes at most `steps` steps, and returns them with the plan of the engine that made them.
    pub(crate) fn record_tape(&mut self, steps: u64) -> Result<(Tape, Plan), Fault> {
        self.start()?;
        let (interpreter, plan) = self.interpreter()?;
        let plan = plan.clone();
        let mut tape = Tape::new(interpreter, self.structure(), self.is_parallel());
        for _ in 0..steps {
            let before = self.steps();
            self.step()?;
            if self.steps() == before {
                break;
            }
            tape.push(self.interpreter()?.0, self.clock.now);
        }
        Ok((tape, plan))
    }

    fn interpreter(&self) -> Result<(&Interpreter, &Plan), Fault> {
        match (&self.backend, &self.settings.interpreted) {
            (Backend::Interpreted(interpreter), Some(settings)) => match &**interpreter {
                AnyInterpreter::Fixed(interpreter) => Ok((interpreter, &settings.plan)),
                AnyInterpreter::Changing(_) => Err(self.misuse(AnyInterpreter::NO_REGROUPING)),
            },
            _ => Err(self.misuse("the composed engine has no coordinators")),
        }
    }
}
