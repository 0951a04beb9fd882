//! The two macros, with their reference.

/// Declares the ports and the time type of an atomic model, whose behaviour is its
/// [`Atomic`](crate::Atomic) implementation.
///
/// | Argument | Meaning |
/// | --- | --- |
/// | `inputs(job: Job, ready)` | The input ports, each with the type of its value or without one. |
/// | `outputs(done: Job)` | The output ports. |
/// | `ports = ServerPorts` | The ports of another model, in place of `inputs` and `outputs`. |
/// | `time = Ticks<1000>` | The time type. The default is `f64`. |
/// | `capacity = 32` | Under Parallel DEVS without an allocator, how many messages the model can send in a step, and how many can wait for it. The default is 8. |
///
/// For a struct `Server` it makes the enums `ServerIn` and `ServerOut`, with a variant for each
/// port, and `ServerPorts`, which names the pair. Generics, doc comments and other attributes stay
/// as they are. A model and its messages must be `Send` and `'static`.
///
/// Traces and comparisons show each field by [`Inspect`](trait@crate::inspect::Inspect) or else by
/// `Debug`; neither is required. `#[devs(skip)]` leaves out a field or a port's values, and `#[devs(name = "…")]`
/// gives a field or a port another name there.
///
/// ```
/// use devs_core::prelude::*;
///
/// /// Holds one job for a fixed time, and drops those that come meanwhile.
/// #[atomic(inputs(job: J, cancel), outputs(done: J))]
/// struct Server<J: Clone> {
///     job: Option<J>,
/// }
///
/// impl<J: Clone + Send + 'static> Atomic for Server<J> {
///     fn ta(&self) -> f64 {
///         if self.job.is_some() { 2.0 } else { NEVER }
///     }
///
///     fn output(&self, out: &mut impl Emit<ServerOut<J>>) {
///         if let Some(job) = &self.job {
///             out.emit(ServerOut::Done(job.clone()));
///         }
///     }
///
///     fn delta_int(&mut self, _: &mut Context) {
///         self.job = None;
///     }
///
///     fn delta_ext(&mut self, input: ServerIn<J>, cx: &mut Context) {
///         match input {
///             ServerIn::Job(_) if self.job.is_some() => cx.keep_schedule(),
///             ServerIn::Job(job) => self.job = Some(job),
///             ServerIn::Cancel => self.job = None,
///         }
///     }
/// }
///
/// let mut sim = Simulation::new(Server { job: None });
/// sim.input(1.0, ServerIn::Job("letter"))?;
/// sim.input(2.0, ServerIn::Job("parcel"))?;
/// let mut done = Vec::new();
/// sim.run().on_output(|time, ServerOut::Done(job)| done.push((time, job))).execute()?;
/// assert_eq!(done, [(3.0, "letter")]);
/// # Ok::<(), Fault>(())
/// ```
///
/// # On an `impl`
///
/// Without arguments, `#[atomic]` also goes on a model's `impl Atomic`, and on an `impl` of the
/// methods that its transitions call. It has each function of the block compiled into the run
/// loop, which rustc otherwise does only for short ones, above all if the model is in another
/// module or crate than the top model. It changes no result.
///
/// A function that has its own `#[inline]` or `#[cold]` is left as it is. Write `#[inline(never)]`
/// on one that is large and seldom runs, since each use of a marked function is a copy of it.
///
/// ```
/// use devs_core::prelude::*;
///
/// #[atomic(inputs(reading: f64))]
/// pub struct Gauge {
///     smoothed: f64,
/// }
///
/// #[atomic]
/// impl Atomic for Gauge {
///     fn delta_ext(&mut self, GaugeIn::Reading(value): GaugeIn, cx: &mut Context) {
///         self.smoothed = value + (self.smoothed - value) * (-cx.elapsed()).exp();
///     }
/// }
/// ```
pub use devs_macros::atomic;

/// Declares coupled models: structs of components with their couplings.
///
/// Each section is optional. The struct has a field for each component and each parameter, public
/// unless it says otherwise, and is built with a struct literal.
///
/// | Section | Holds |
/// | --- | --- |
/// | `inputs { … }`, `outputs { … }` | The model's own ports, as in [`atomic`]. |
/// | `ports { ServerPorts }` | The ports of another model, in place of those two. |
/// | `time { Ticks<1000> }` | The time type, which all components share. The default is `f64`. |
/// | `params { name: Type, … }` | Plain fields that couplings and SELECT can read as `self.name`. |
/// | `components { name: Type, … }` | Models, `Option`s of them, arrays and `Vec`s, nested too, and [populations](crate::population). |
/// | `links { name: a -> b, … }` | [Tables of links](crate::population::Links) that messages change. |
/// | `couplings { from -> to; … }` | See below. |
/// | `select { b, a }` | Who goes first in a tie. Those not named follow in declaration order. |
/// | `select { \|tied\| … }` | The same as a function from a slice of the enum `NameComponent` to one of them. |
///
/// An `enum` whose variants each hold one model, all with the same ports, is a model too. It gives
/// mixed collections.
///
/// # Couplings
///
/// A coupling runs from a component's output or one of `self`'s inputs, to a component's input or
/// one of `self`'s outputs. `a.out -> b.put, c.put` is short for one coupling to each target. Up to
/// three clauses follow, in this order, and hold for all targets:
///
/// | Clause | Effect |
/// | --- | --- |
/// | `if condition` | The coupling exists only where the condition on indices and parameters holds. |
/// | `filter \|value\| …` | Passes only the messages for which this is true. It gets a reference. |
/// | `map \|value\| …` | Translates the value. A port without one carries `()`. |
///
/// A message is moved to its last receiver and cloned for the others; `map |_| …` needs no clone.
///
/// | In a collection | Means |
/// | --- | --- |
/// | `cells[..].out ->` | From every element. |
/// | `cells[i].out ->` | The same, and the rest of the coupling can use the sender's index `i`. |
/// | `cells[2].out ->` | From one element. |
/// | `-> cells[..].put` | To every element. |
/// | `-> cells[(i + 1) % self.cells.len()].put` | To the element at an index. |
/// | `-> cells[\|value\| value.to].put` | To an index computed from the message. |
/// | `-> cells[in &self.neighbours[i]].put` | To each index of a list, range or iterator, in its order. |
/// | `-> cells[i - 1, i + 1].put` | To each of these. |
/// | `-> cells[j in self.grid.moore(i)].put`, `-> cells[j in ..].put` | The same as without `j`, and the clauses can use each receiver's index `j`. |
///
/// Where the receiver is named, `map` runs for each receiver on a clone of the value. So does an
/// `if` or a `filter` that uses the name; an index that it turns down may be out of range.
///
/// These expressions must depend on nothing but the message, the indices, the parameters and the
/// sizes of collections: an interpreted engine may evaluate them once, at the start. They can call
/// free functions and the parameters' methods, but not the model's own.
///
/// ```
/// use devs_core::prelude::*;
///
/// #[atomic(inputs(put: u32), outputs(out: u32))]
/// #[derive(Clone, Default)]
/// struct Stage { held: Option<u32> }
///
/// impl Atomic for Stage {
///     fn ta(&self) -> f64 { self.held.map_or(NEVER, |_| 1.0) }
///     fn output(&self, out: &mut impl Emit<StageOut>) { out.emit(StageOut::Out(self.held.unwrap_or(0))) }
///     fn delta_int(&mut self, _: &mut Context) { self.held = None }
///     fn delta_ext(&mut self, StageIn::Put(value): StageIn, _: &mut Context) { self.held = Some(value) }
/// }
///
/// coupled! {
///     /// Multiplies a number once between each two stages.
///     struct Pipeline {
///         inputs { put: u32 }
///         outputs { out: u32 }
///         params { factor: u32 }
///         components { stages: Vec<Stage> }
///         couplings {
///             self.put -> stages[0].put filter |&value| value > 0;
///             stages[i].out -> stages[i + 1].put if i + 1 < self.stages.len() map |value| value * self.factor;
///             stages[i].out -> self.out if i + 1 == self.stages.len();
///         }
///     }
/// }
///
/// let mut sim = Simulation::new(Pipeline { factor: 10, stages: vec![Stage::default(); 3] });
/// sim.input(0.0, PipelineIn::Put(7))?;
/// let mut heard = Vec::new();
/// sim.run().on_output(|time, PipelineOut::Out(value)| heard.push((time, value))).execute()?;
/// assert_eq!(heard, [(3.0, 700)]);
/// # Ok::<(), Fault>(())
/// ```
pub use devs_macros::coupled;
