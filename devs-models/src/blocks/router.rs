use super::opaque::Opaque;
use super::{Job, Ticket};
use devs_core::Stream;
use devs_core::prelude::*;
use devs_core::stats::Counter;
use std::collections::VecDeque;
use std::marker::PhantomData;
use std::sync::Arc;

/// A job with the way that a [`Router`] chose for it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Routed<J> {
    /// The number of the way, from 0.
    pub to: usize,
    /// The job.
    pub job: J,
}

type Function<J> = dyn Fn(&J, &mut Stream) -> usize + Send + Sync;

#[cfg(feature = "serde")]
fn refuse<V, S: serde::Serializer>(_: &V, _: S) -> Result<S::Ok, S::Error> {
    Err(serde::ser::Error::custom(
        "`Router::by` holds a function; choose the way in the coupling instead, as in `ways[|job| job.class]`",
    ))
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound = ""))]
enum Policy<J> {
    /// The running sums of the weights.
    Random(Vec<f64>),
    /// The way whose turn it is.
    RoundRobin(usize),
    /// The number of jobs on each way.
    Shortest(Vec<u64>),
    /// The number of jobs on each way, and its servers.
    LeastLoaded(Vec<(u64, usize)>),
    #[cfg_attr(
        feature = "serde",
        serde(serialize_with = "refuse", skip_deserializing)
    )]
    Function(Opaque<Function<J>>),
}

/// Chooses one of several ways for each job, and takes no time.
///
/// Couple it to a collection with `router.out -> lanes[|m| m.to].job map |m| m.job;`, or to one
/// component with `router.out -> repair.job filter |m| m.to == 1 map |m| m.job;`.
#[atomic(
    inputs(
        /// A job to send on.
        job: J,
        /// A job has left the way with this number. Only [`Router::shortest_queue`] and
        /// [`Router::least_loaded`] listen.
        left: usize
    ),
    outputs(
        /// A job and its way.
        out: Routed<J>
    ),
    time = T
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Router<J: Job = Ticket, T: Time = f64> {
    /// The jobs sent each way.
    pub sent: Vec<Counter>,
    policy: Policy<J>,
    leaving: VecDeque<Routed<J>>,
    #[devs(skip)]
    time: PhantomData<T>,
}

impl<J: Job, T: Time> Router<J, T> {
    /// Draws each way with a probability in proportion to its weight.
    pub fn random(weights: impl IntoIterator<Item = f64>) -> Self {
        let add = |sum: &mut f64, weight: f64| {
            *sum += if weight >= 0.0 { weight } else { f64::NAN };
            Some(*sum)
        };
        let sums: Vec<f64> = weights.into_iter().scan(0.0, add).collect();
        Self::new(sums.len(), Policy::Random(sums))
    }

    /// Takes the ways in turn, from 0.
    #[must_use]
    pub fn round_robin(ways: usize) -> Self {
        Self::new(ways, Policy::RoundRobin(0))
    }

    /// Takes the way that holds the fewest jobs, and of several the first.
    ///
    /// Tell it of every job that leaves a way: `lanes[i].out -> router.left map |_| i;`, and the
    /// same for `rejected` and `reneged`.
    #[must_use]
    pub fn shortest_queue(ways: usize) -> Self {
        Self::new(ways, Policy::Shortest(vec![0; ways]))
    }

    /// Takes the way that holds the fewest jobs for each of its `servers`, and of several the first.
    ///
    /// Tell it of every job that leaves a way, as for [`shortest_queue`](Self::shortest_queue).
    pub fn least_loaded(servers: impl IntoIterator<Item = usize>) -> Self {
        let ways: Vec<(u64, usize)> = servers.into_iter().map(|servers| (0, servers)).collect();
        Self::new(ways.len(), Policy::LeastLoaded(ways))
    }

    /// Takes the way that `choose` gives. A run with such a router cannot be saved.
    pub fn by(
        ways: usize,
        choose: impl Fn(&J, &mut Stream) -> usize + Send + Sync + 'static,
    ) -> Self {
        Self::new(ways, Policy::Function(Opaque(Arc::new(choose))))
    }

    fn new(ways: usize, policy: Policy<J>) -> Self {
        Self {
            sent: vec![Counter::default(); ways],
            policy,
            leaving: VecDeque::new(),
            time: PhantomData,
        }
    }

    fn choose(&mut self, job: &J, rng: &mut Stream) -> usize {
        match &mut self.policy {
            Policy::Random(sums) => {
                let point = rng.random::<f64>() * sums.last().unwrap_or(&0.0);
                sums.partition_point(|&sum| sum <= point)
            }
            Policy::RoundRobin(turn) => std::mem::replace(turn, (*turn + 1) % self.sent.len()),
            Policy::Shortest(loads) => {
                let least = loads.iter_mut().enumerate().min_by_key(|(_, load)| **load);
                least.map_or(0, |(way, load)| {
                    *load += 1;
                    way
                })
            }
            Policy::LeastLoaded(ways) => {
                // Compares the fractions exactly, by multiplying across.
                let across =
                    |one: usize, other: usize| u128::from(ways[one].0) * ways[other].1 as u128;
                let least = (0..ways.len())
                    .min_by(|&one, &other| across(one, other).cmp(&across(other, one)));
                least.inspect(|&way| ways[way].0 += 1).unwrap_or(0)
            }
            Policy::Function(Opaque(choose)) => choose(job, rng),
        }
    }
}

impl<J: Job, T: Time> Atomic for Router<J, T> {
    fn init(&mut self, cx: &mut Context<'_, T>) {
        if self.sent.is_empty() {
            cx.fail("a router needs at least one way");
        } else if let Policy::Random(sums) = &self.policy
            && !sums.last().is_some_and(|total| total.is_normal())
        {
            cx.fail("a router's weights must be finite and zero or more, and not all zero");
        } else if let Policy::LeastLoaded(ways) = &self.policy
            && let Some(way) = ways.iter().position(|&(_, servers)| servers == 0)
        {
            cx.fail(format_args!("way {way} needs at least one server"));
        }
    }

    #[inline]
    fn ta(&self) -> T {
        if self.leaving.is_empty() {
            T::NEVER
        } else {
            T::ZERO
        }
    }

    #[inline]
    fn output(&self, out: &mut impl Emit<RouterOut<J>>) {
        for routed in &self.leaving {
            out.emit(RouterOut::Out(routed.clone()));
        }
    }

    #[inline]
    fn delta_int(&mut self, _: &mut Context<'_, T>) {
        self.leaving.clear();
    }

    fn delta_ext(&mut self, input: RouterIn<J>, cx: &mut Context<'_, T>) {
        match (input, &mut self.policy) {
            (RouterIn::Job(job), _) => {
                let (to, ways) = (self.choose(&job, cx.rng()), self.sent.len());
                let Some(sent) = self.sent.get_mut(to) else {
                    return cx.fail(format_args!(
                        "way {to} was chosen, but the router has {ways} ways"
                    ));
                };
                sent.increment();
                self.leaving.push_back(Routed { to, job });
            }
            (RouterIn::Left(way), Policy::Shortest(loads)) => unload(loads.get_mut(way), way, cx),
            (RouterIn::Left(way), Policy::LeastLoaded(ways)) => {
                unload(ways.get_mut(way).map(|(load, _)| load), way, cx);
            }
            (RouterIn::Left(_), _) => {}
        }
    }
}

#[inline]
fn unload<T: Time>(load: Option<&mut u64>, way: usize, cx: &mut Context<'_, T>) {
    match load {
        Some(load @ 1..) => *load -= 1,
        _ => cx.fail(format_args!(
            "a job left way {way}, which holds none of this router's"
        )),
    }
}
