//! A server farm that scales itself: it starts a server when all have a backlog, and stops one that has
//! been idle for long. Each server is a `Station` in a population.
//!
//! `cargo run --release --example server_farm -- --sweep backlog=1,2,4`

use std::collections::{BTreeMap, VecDeque};

use devs_core::{population::Population, prelude::*, rand_distr::Exp, study::Study};
use devs_models::blocks::{Queue, Servers, Sink, Source, Station, Ticket};

fn server(service: Exp<f64>) -> Station<Exp<f64>> {
    Station::new(Queue::fifo(), Servers::new(1, service))
}

/// Gives each job to the server that has the fewest, and decides how many servers there are.
#[atomic(inputs(job: Ticket, done: usize, up: usize), outputs(assign: (usize, Ticket), start, stop: usize))]
#[derive(Default)]
struct Balancer {
    /// So many jobs on every server start another.
    backlog: usize,
    /// How long a server takes to start, and how long it may be idle.
    boot: f64,
    grace: f64,
    /// Each server's jobs, and when it last finished one, by its number.
    servers: BTreeMap<usize, (usize, f64)>,
    /// When the server that is starting will be up.
    booted: Option<f64>,
    orders: VecDeque<BalancerOut>,
}

impl Balancer {
    /// The server that has been idle for longest, and when it is to stop. The last never does.
    fn idlest(&self) -> Option<(usize, f64)> {
        let idle = self
            .servers
            .iter()
            .filter(|(_, load)| load.0 == 0 && self.servers.len() > 1);
        let ends = idle.map(|(&number, load)| (number, load.1 + self.grace));
        ends.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Gives the orders that are due, and schedules the next.
    fn plan(&mut self, cx: &mut Context) {
        if self.booted.take_if(|time| *time <= cx.now()).is_some() {
            self.orders.push_back(BalancerOut::Start);
        }
        while let Some((number, _)) = self.idlest().filter(|idle| idle.1 <= cx.now()) {
            self.servers.remove(&number);
            self.orders.push_back(BalancerOut::Stop(number));
        }
        let later: f64 = self
            .booted
            .unwrap_or(NEVER)
            .min(self.idlest().map_or(NEVER, |idle| idle.1));
        cx.schedule_at(if self.orders.is_empty() {
            later
        } else {
            cx.now()
        });
    }
}

impl Atomic for Balancer {
    fn output(&self, out: &mut impl Emit<BalancerOut>) {
        self.orders.iter().for_each(|order| out.emit(order.clone()));
    }

    fn delta_int(&mut self, cx: &mut Context) {
        self.orders.clear();
        self.plan(cx);
    }

    fn delta_ext(&mut self, input: BalancerIn, cx: &mut Context) {
        match input {
            BalancerIn::Job(job) => {
                if let Some((&number, (jobs, _))) = self.servers.iter_mut().min_by_key(|it| it.1.0)
                {
                    if *jobs >= self.backlog {
                        self.booted.get_or_insert(cx.now() + self.boot);
                    }
                    *jobs += 1;
                    self.orders.push_back(BalancerOut::Assign((number, job)));
                }
            }
            BalancerIn::Done(number) => {
                (self.servers.entry(number)).and_modify(|load| *load = (load.0 - 1, cx.now()));
            }
            BalancerIn::Up(number) => drop(self.servers.insert(number, (0, cx.now()))),
        }
        self.plan(cx);
    }
}

coupled! {
    struct Farm {
        params { service: Exp<f64> }
        components { source: Source<Exp<f64>>, balancer: Balancer, servers: Population<Station<Exp<f64>>>, sink: Sink }
        couplings {
            source.out -> balancer.job;
            balancer.assign -> servers[|order| order.0].job map |order| order.1;
            balancer.start -> servers.add map |_| server(self.service);
            balancer.stop -> servers.remove;
            servers.added -> balancer.up;
            servers[number].out -> balancer.done map |_| number;
            servers[..].out -> sink.job;
        }
    }
}

fn main() -> std::process::ExitCode {
    let study: Study = Study::new("Server farm")
        .warm_up(200.0)
        .until(2_200.0)
        .parameter("arrival_rate", 8.0)
        .parameter("service_rate", 1.0)
        .parameter("backlog", 2)
        .parameter("boot", 1.5)
        .parameter("grace", 3.0);
    devs_core::cli::study(study, |run| {
        let (arrival, service): (f64, f64) =
            (run.float("arrival_rate")?, run.float("service_rate")?);
        let balancer: Balancer = Balancer {
            backlog: run.int("backlog")?,
            boot: run.float("boot")?,
            grace: run.float("grace")?,
            servers: [(0, (0, 0.0))].into(),
            ..Balancer::default()
        };
        let sample = run.simulate(&mut Simulation::new(Farm {
            service: Exp::new(service)?,
            source: Source::new(Exp::new(arrival)?),
            balancer,
            servers: Population::from_iter([server(Exp::new(service)?)]).limit(1_000),
            sink: Sink::new(),
        }))?;
        // Whatever their number, the servers must together do the work that arrives.
        let factors = ["servers.size.mean", "servers[..].servers.utilisation.mean"];
        let busy: Option<f64> = factors.iter().map(|name| sample.get(name)).product();
        Ok(sample
            .with("busy", busy)
            .beside("busy", "offered load", arrival / service))
    })
}
