//! The clock, the two kinds of step, and the transitions.

use super::description::Description;
use super::results::{Breach, Entry, Rule};
use super::routing::{Mail, Router, is_self_coupled};
use super::tree::{Kind, Tree};
use crate::behaviour::{Message, NEVER, Style, Surroundings, Transition};
use devs_core::Stream;
use devs_core::rand::RngExt;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) parallel: bool,
    pub(crate) ticks: bool,
    pub(crate) seed: u64,
    pub(crate) replication: u64,
    pub(crate) zero_delay_limit: Option<u64>,
}

#[derive(Default)]
pub(crate) struct Simulator {
    settings: Settings,
    pub(super) tree: Tree,
    /// The inputs that wait, in the order given.
    inputs: Vec<(f64, Message)>,
    /// The time of the last step, and the number of steps at it.
    instant: (f64, u64),
    /// The nodes of the models that have fired at that time, and the top one if it took an input.
    fired: Vec<usize>,
    pub(crate) now: f64,
    pub(crate) steps: u64,
    /// The transitions made and the ports passed so far: a measure of what a run costs.
    pub(crate) work: usize,
    pub(crate) outputs: Vec<(f64, Message)>,
    /// Records are kept while this is `Some`.
    pub(crate) trace: Option<Vec<Entry>>,
    /// Every rule that the last step broke. An engine may name any one of them.
    pub(crate) breaches: Vec<Breach>,
}

struct Context<'a> {
    now: f64,
    last: f64,
    stream: &'a mut Stream,
    kept: bool,
    /// The last time given to `schedule_at`.
    named: Option<f64>,
    failed: bool,
}

impl Surroundings for Context<'_> {
    fn now(&self) -> f64 {
        self.now
    }
    fn elapsed(&self) -> f64 {
        self.now - self.last
    }
    fn draw(&mut self) -> u64 {
        self.stream.random()
    }
    fn keep_schedule(&mut self) {
        self.kept = true;
    }
    fn schedule_at(&mut self, time: f64) {
        self.named = Some(time);
    }
    fn fail(&mut self) {
        self.failed = true;
    }
}

impl Simulator {
    /// A simulator whose models are initialised.
    pub(crate) fn new(model: Description, settings: Settings) -> Self {
        let mut sim = Self {
            settings,
            tree: Tree::new(model, (settings.seed, settings.replication)),
            ..Self::default()
        };
        sim.start(0);
        sim
    }

    /// Checks and initialises `model` and all below it.
    pub(super) fn start(&mut self, model: usize) {
        for node in self.tree.subtree(model) {
            self.work += 1;
            self.tree.nodes[node].last = self.now;
            let size = self.tree.nodes[node].children.len();
            match &self.tree.nodes[node].kind {
                Kind::Atomic(..) => self.transition(node, Transition::Init, &[]),
                Kind::Members(members) if size > members.limit => {
                    self.breach(Rule::PopulationFull(members.limit), node);
                }
                _ if !self.settings.parallel && is_self_coupled(&self.tree, node) => {
                    self.breach(Rule::SelfCoupling, node);
                }
                _ => {}
            }
        }
    }

    /// The path of every node that there has been.
    pub(crate) fn paths(&self) -> Vec<String> {
        self.tree.nodes.iter().map(|it| it.path.clone()).collect()
    }

    /// The nodes that have a digest, depth-first, and their digests.
    pub(crate) fn digests(&self) -> (Vec<usize>, Vec<u64>) {
        (self.tree.subtree(0).into_iter())
            .filter_map(|node| Some((node, self.tree.digest(node)?)))
            .unzip()
    }

    /// Schedules an input, and says whether it was accepted.
    pub(crate) fn input(&mut self, time: f64, message: Message) -> bool {
        if time >= self.now {
            self.inputs.push((time, message));
        }
        time >= self.now
    }

    pub(crate) fn next_time(&self) -> f64 {
        let mut earliest = self
            .inputs
            .iter()
            .fold(NEVER, |earliest, input| input.0.min(earliest));
        // An iterator would take several times as long in a debug build.
        let mut rest = &self.tree.next[..];
        while let [time, later @ ..] = rest {
            if *time < earliest {
                earliest = *time;
            }
            rest = later;
        }
        earliest
    }

    /// Makes the next step if there is one at or before `until`, and says whether there was.
    pub(crate) fn step(&mut self, until: f64) -> bool {
        let now = self.next_time();
        if now == NEVER || now > until || !self.breaches.is_empty() {
            return false;
        }
        self.now = now;
        self.steps += 1;
        if self.instant.0 != now {
            (self.instant, self.fired) = ((now, 0), Vec::new());
        }
        self.instant.1 += 1;
        let recorded = self.trace.as_ref().map_or(0, Vec::len);
        if self
            .settings
            .zero_delay_limit
            .is_some_and(|limit| self.instant.1 > limit)
        {
            // Any of those that made the steps may be named.
            for node in self.fired.clone() {
                self.breach(Rule::ZeroDelayLoop, node);
            }
        } else if self.settings.parallel {
            self.parallel_step();
        } else {
            self.classic_step();
        }
        if let (Some(trace), false) = (&mut self.trace, self.breaches.is_empty()) {
            trace.truncate(recorded);
        }
        true
    }

    fn classic_step(&mut self) {
        let deliveries =
            if let Some(first) = self.inputs.iter().position(|input| input.0 == self.now) {
                let (_, message) = self.inputs.remove(first);
                self.send(&[message], &[])
            } else {
                let chosen = match self.tree.select(0, self.now) {
                    Ok(chosen) => chosen,
                    Err(node) => return self.breach(Rule::InvalidSelect, node),
                };
                let deliveries = self.send(&[], &[chosen]);
                self.transition(chosen, Transition::Internal, &[]);
                deliveries
            };
        for &(receiver, message) in &deliveries {
            let kind = if self.takes_bags(receiver) {
                Transition::Bag
            } else {
                Transition::External
            };
            self.transition(receiver, kind, &[message]);
        }
        self.change(&deliveries);
    }

    fn parallel_step(&mut self) {
        let (now, count) = (self.now, self.tree.next.len());
        let inputs = self.inputs.extract_if(.., |input| input.0 == now);
        let inputs: Vec<_> = inputs.map(|input| input.1).collect();
        let (next, mut imminent, mut atomic) = (&self.tree.next[..], Vec::new(), 0);
        while atomic < count {
            if next[atomic] == now {
                imminent.push(atomic);
            }
            atomic += 1;
        }
        imminent.sort_by_key(|&atomic| &self.tree.nodes[atomic].place);
        let deliveries = self.send(&inputs, &imminent);

        // A bag is removed by the transition that takes it whole.
        let mut bags = std::collections::BTreeMap::<usize, Vec<Message>>::new();
        for &(receiver, message) in &deliveries {
            bags.entry(receiver).or_default().push(message);
        }
        for atomic in imminent {
            let kind = &self.tree.nodes[atomic].kind;
            if matches!(
                kind,
                Kind::Atomic(Style::Confluent | Style::ConfluentBag, ..)
            ) && let Some(bag) = bags.remove(&atomic)
            {
                self.transition(atomic, Transition::Confluent, &bag);
            } else {
                self.transition(atomic, Transition::Internal, &[]);
            }
        }
        for &(receiver, message) in &deliveries {
            if self.takes_bags(receiver) {
                if let Some(bag) = bags.remove(&receiver) {
                    self.transition(receiver, Transition::Bag, &bag);
                }
            } else if bags.contains_key(&receiver) {
                self.transition(receiver, Transition::External, &[message]);
            }
        }
        self.change(&deliveries);
    }

    fn takes_bags(&self, atomic: usize) -> bool {
        matches!(
            self.tree.nodes[atomic].kind,
            Kind::Atomic(Style::Bag | Style::ConfluentBag, ..)
        )
    }

    /// Routes the inputs and then the senders' outputs, and returns who receives what.
    fn send(&mut self, inputs: &[Message], senders: &[usize]) -> Vec<(usize, Message)> {
        let mut router = Router {
            tree: &self.tree,
            parallel: self.settings.parallel,
            mail: Mail::default(),
        };
        for &input in inputs {
            self.fired.push(0);
            router.enter(0, input);
        }
        for &sender in senders {
            self.fired.push(sender);
            match &self.tree.nodes[sender].kind {
                Kind::Atomic(_, ports, state) => {
                    for (second, value) in state.outputs() {
                        let port = ports[usize::from(second)];
                        router.leave(sender, (port, if port == "pong" { 0 } else { value }));
                    }
                }
                Kind::Executive(news) => news.iter().for_each(|&it| router.leave(sender, it)),
                _ => unreachable!(),
            }
        }
        let mail = router.mail;
        for (node, kind, message) in mail.hops {
            self.record(node, kind, &[message], None);
        }
        for population in mail.dropped {
            self.tree.members(population).dropped += 1;
        }
        for (rule, node) in mail.broken {
            self.breach(rule, node);
        }
        self.outputs.extend(
            mail.top_outputs
                .into_iter()
                .map(|message| (self.now, message)),
        );
        mail.deliveries
    }

    fn transition(&mut self, node: usize, kind: Transition, messages: &[Message]) {
        match &mut self.tree.nodes[node].kind {
            Kind::Atomic(..) => self.behave(node, kind, messages),
            Kind::Executive(news) if kind == Transition::Internal => {
                news.clear();
                self.tree.next[node] = NEVER;
            }
            Kind::Table(..) => {}
            _ => self.tree.ask(node, messages[0].0, self.now),
        }
        let name = match kind {
            Transition::Init => return,
            Transition::Internal => "internal",
            Transition::External | Transition::Bag => "external",
            Transition::Confluent => "confluent",
        };
        let state = match &self.tree.nodes[node].kind {
            Kind::Atomic(_, _, state) => state.digest,
            Kind::Table(_, links) => links.len() as u64,
            _ => self.tree.nodes[node + 1].children.len() as u64,
        };
        self.record(node, name, messages, Some(state));
    }

    /// The transition of a model that has a behaviour.
    fn behave(&mut self, node: usize, kind: Transition, messages: &[Message]) {
        let model = &mut self.tree.nodes[node];
        let &mut Kind::Atomic(style, _, ref mut state) = &mut model.kind else {
            unreachable!()
        };
        let external = matches!(kind, Transition::External | Transition::Bag);
        let mut cx = Context {
            now: self.now,
            last: model.last,
            stream: &mut model.stream,
            kept: false,
            named: None,
            failed: false,
        };
        if external && style == Style::Source {
            cx.kept = true;
        } else {
            state.transition(style, kind, messages.iter().copied(), &mut cx);
        }
        let (kept, named, failed, ta) = (cx.kept && external, cx.named, cx.failed, state.ta(style));
        model.last = self.now;
        if failed {
            self.breach(Rule::Failed, node);
        } else if let Some(time) = named {
            if time >= self.now {
                self.tree.next[node] = time;
            } else if time >= 0.0 || !self.settings.ticks {
                self.breach(Rule::InvalidEventTime, node);
            } else {
                self.breach(Rule::TickOverflow, node);
            }
        } else if !kept && ta >= 0.0 {
            self.tree.next[node] = self.now + ta;
        } else if !kept {
            // Ticks cannot be negative: the subtraction that would make them so overflows.
            let rule = if self.settings.ticks {
                Rule::TickOverflow
            } else {
                Rule::InvalidTimeAdvance
            };
            self.breach(rule, node);
        }
    }

    fn record(
        &mut self,
        node: usize,
        kind: &'static str,
        messages: &[Message],
        state: Option<u64>,
    ) {
        self.work += 1;
        if let Some(trace) = &mut self.trace {
            let message = match messages {
                // A trace gives no number for a model.
                [(port @ ("add" | "add_for" | "admit" | "left"), _)] => Some((port.to_string(), 0)),
                [(port, value)] => Some((port.to_string(), *value)),
                _ => None,
            };
            let model = self.tree.nodes[node].path.clone();
            trace.push(Entry {
                step: self.steps,
                time: self.now,
                model,
                kind,
                message,
                state,
                size: None,
            });
        }
    }

    pub(super) fn breach(&mut self, rule: Rule, node: usize) {
        let path = self.tree.nodes[node].path.clone();
        self.breaches.push(Breach {
            rule,
            path,
            time: self.now,
        });
    }
}
