use super::{Fixed, Job, Queue, Servers, Ticket, Timing};
use devs_core::prelude::*;

coupled! {
    /// A queue and the servers that take its jobs.
    ///
    /// A server that ends at the instant when a job arrives or would renege is free for that job,
    /// under both formalisms and whatever the SELECT above.
    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
    pub struct Station<S: Timing<J>, J: Job = Ticket, P: Timing<J> = Fixed, T: Time = f64> {
        time { T }
        inputs {
            /// A job arrives.
            job: J
        }
        outputs {
            /// A job that has been served.
            out: J,
            /// A job that found the queue full.
            rejected: J,
            /// A job whose patience ran out.
            reneged: J
        }
        components {
            /// Where jobs wait.
            queue: Queue<J, P, T>,
            /// Where they are served.
            servers: Servers<S, J, T>
        }
        couplings {
            self.job -> queue.job;
            queue.out -> servers.job;
            queue.rejected -> self.rejected;
            queue.reneged -> self.reneged;
            servers.ready -> queue.ready;
            servers.out -> self.out;
        }
        select { servers, queue }
    }
}

impl<S: Timing<J>, J: Job, P: Timing<J>, T: Time> Station<S, J, P, T> {
    /// Wires `queue` to `servers`.
    pub fn new(queue: Queue<J, P, T>, servers: Servers<S, J, T>) -> Self {
        let mut station: Self = Self { queue, servers };
        station.queue.may_stall = false;
        station
    }
}
