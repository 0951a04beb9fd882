//! The atomic model behind a population's own ports.
//!
//! It only collects requests. The engine takes them at the end of the step, changes the members, and
//! hands back the news, which the executive sends in its next step.

use super::{Leaver, List};
#[cfg(feature = "alloc")]
use crate::kernel::description::inspect::{Name, Value, autoref::record};
use crate::kernel::model::{Atomic, Context, Declared, Emit, Sealed, Time};
use core::cell::RefCell;
pub use ports::{PopulationIn as Request, PopulationOut as News, PopulationPorts};

mod ports {
    use super::Leaver;

    /// Declares the ports. A trace shows a new member when it joins, and not as a message.
    #[devs_macros::atomic(
        inputs(
            #[devs(skip)] add: C, #[devs(skip)] add_for: (usize, C), remove: usize, admit: Leaver<C>,
            #[devs(skip)] try_add: Result<C, &'static str>, remove_for: (usize, usize)
        ),
        outputs(added: usize, added_for: (usize, usize), left: Leaver<C>)
    )]
    #[allow(dead_code, unreachable_pub)]
    pub struct Population<C>(#[devs(skip)] C);
}

/// Whether each of a population's outputs is coupled. News for the others would waste a step.
#[derive(Clone, Copy, Default)]
pub struct Listeners {
    /// The port `added`.
    pub added: bool,
    /// The port `added_for`.
    pub added_for: bool,
    /// The port `left`.
    pub left: bool,
}

/// What stands for a [`Population`](super::Population) in couplings without an index.
pub struct Executive<C, const N: usize> {
    pub(crate) listeners: Listeners,
    /// How many requests this step has had.
    pub(crate) asked: usize,
    /// The first of them, if it is a plain `add` or `remove`. Most steps have no other.
    pub(crate) first_addition: Option<C>,
    pub(crate) first_removal: Option<usize>,
    /// The others, in delivery order.
    further: List<Request<C>, N>,
    /// The output function empties it, since a leaver cannot be cloned.
    pub(super) news: RefCell<List<News<C>, N>>,
    /// Whether there is news, or will be by the end of the step.
    pub(super) is_due: bool,
    /// The number of members, as its state shows it.
    pub(crate) size: usize,
}

impl<C, const N: usize> Executive<C, N> {
    pub(super) fn new(size: usize) -> Self {
        Self {
            listeners: Listeners::default(),
            asked: 0,
            first_addition: None,
            first_removal: None,
            further: List::<_, N>::new(),
            news: RefCell::default(),
            is_due: false,
            size,
        }
    }

    /// Says which outputs are coupled, before the run.
    pub fn listen(&mut self, listeners: Listeners) {
        self.listeners = listeners;
    }

    /// Whether this step has other requests.
    #[inline(always)]
    pub(crate) fn has_further(&self) -> bool {
        !self.further.is_empty()
    }

    /// Gives `grant` each of the other requests in delivery order, with the number of those before it.
    #[inline(always)]
    pub(crate) fn each_further(&mut self, mut grant: impl FnMut(&mut Self, usize, Request<C>)) {
        let mut further: List<Request<C>, N> = core::mem::take(&mut self.further);
        for (turn, request) in (self.asked - further.len()..).zip(further.drain(..)) {
            grant(self, turn, request);
        }
        self.further = further;
    }

    /// Notes that a member has joined, with the `tag` that its request had.
    #[inline(always)]
    pub(crate) fn joined(&mut self, number: usize, tag: Option<usize>) {
        self.size += 1;
        if self.listeners.added {
            self.news.get_mut().push(News::Added(number));
        }
        if let Some(tag) = tag.filter(|_| self.listeners.added_for) {
            self.news.get_mut().push(News::AddedFor((tag, number)));
        }
    }

    /// Notes that a member has left. `leaver` is asked only if anybody listens.
    #[inline(always)]
    pub(crate) fn left(&mut self, leaver: impl FnOnce() -> Leaver<C>) {
        self.size -= 1;
        if self.listeners.left {
            self.news.get_mut().push(News::Left(leaver()));
        }
    }

    /// Whether the lists have room for one more request, and for the news of all.
    #[inline(always)]
    fn has_room(&mut self) -> bool {
        let Listeners {
            added,
            added_for,
            left,
        } = self.listeners;
        let requests: usize = self.asked + 1;
        let each: usize = (usize::from(added) + usize::from(added_for)).max(left.into());
        cfg!(feature = "alloc")
            || (self.further.len() < N && self.news.get_mut().len() + requests * each <= N)
    }
}

impl<C: Clone, const N: usize> Clone for Executive<C, N> {
    fn clone(&self) -> Self {
        Self {
            listeners: self.listeners,
            asked: self.asked,
            first_addition: self.first_addition.clone(),
            first_removal: self.first_removal,
            further: self.further.clone(),
            news: self.news.clone(),
            is_due: self.is_due,
            size: self.size,
        }
    }
}

#[diagnostic::do_not_recommend]
impl<C, const N: usize> Sealed for Executive<C, N> {}

#[diagnostic::do_not_recommend]
impl<C: Declared, const N: usize> Declared for Executive<C, N> {
    type Time = C::Time;
    type Input = Request<C>;
    type Output = News<C>;
    type Ports = PopulationPorts<C>;
    #[cfg(not(feature = "alloc"))]
    type Capacity = crate::kernel::model::Capacity<N>;

    #[cfg(feature = "alloc")]
    fn type_name(&self) -> Name {
        Name::Borrowed("Population")
    }

    #[cfg(feature = "alloc")]
    fn state(&self) -> Value {
        state_of_size(self.size)
    }
}

#[diagnostic::do_not_recommend]
impl<C: Declared, const N: usize> Atomic for Executive<C, N> {
    #[inline(always)]
    fn ta(&self) -> C::Time {
        if self.is_due {
            C::Time::ZERO
        } else {
            C::Time::NEVER
        }
    }

    #[inline]
    fn output(&self, out: &mut impl Emit<News<C>>) {
        for news in self.news.borrow_mut().drain(..) {
            out.emit(news);
        }
    }

    #[inline(always)]
    fn delta_int(&mut self, _: &mut Context<'_, C::Time>) {
        self.is_due = false;
    }

    #[inline(always)]
    fn delta_ext(&mut self, request: Request<C>, cx: &mut Context<'_, C::Time>) {
        if !self.has_room() {
            return cx.fail(format_args!(
                "more changes in one step than a population of {N} has room for"
            ));
        }
        let listeners: Listeners = self.listeners;
        self.is_due |= match request {
            Request::Add(_) | Request::TryAdd(Ok(_)) | Request::Admit(_) => listeners.added,
            Request::TryAdd(Err(reason)) => return cx.fail(reason),
            Request::AddFor(_) => listeners.added | listeners.added_for,
            Request::Remove(_) | Request::RemoveFor(_) => listeners.left,
        };
        self.asked += 1;
        match request {
            Request::Add(model) | Request::TryAdd(Ok(model)) if self.asked == 1 => {
                self.first_addition = Some(model);
            }
            Request::Remove(number) if self.asked == 1 => self.first_removal = Some(number),
            request => self.further.push(request),
        }
    }
}

/// The state of an executive that has so many members.
#[cfg(feature = "alloc")]
pub(crate) fn state_of_size(size: usize) -> Value {
    record([("size", Value::Int(size as i128))])
}
