//! Where a model is in the tree. A place is built on the way down and read only by faults,
//! observers and seeding, so in the run loop it compiles to nothing.

use crate::kernel::model::PathHash;
use core::fmt;
use core::marker::PhantomData;

/// A component of a coupled model.
#[derive(Debug)]
pub struct Site {
    /// Its name.
    pub name: &'static str,
    /// Its position in the declaration.
    pub position: usize,
}

/// The components of a coupled model, as a type.
pub trait Sites: Copy {
    /// All of them, in declaration order.
    const ALL: &'static [Site];
    /// How many moments stand for each one's schedule.
    const WEIGHTS: &'static [usize];
    /// Whether the model stores its next event, and so stands for a single moment itself.
    const STORES_NEXT: bool;

    /// How many moments stand for the schedules of all components.
    const WEIGHT: usize = lanes_before(Self::WEIGHTS, Self::WEIGHTS.len());
}

/// The sum of the first `count` of `weights`.
const fn lanes_before(weights: &[usize], mut count: usize) -> usize {
    let mut total: usize = 0;
    while count > 0 {
        count -= 1;
        total += weights[count];
    }
    total
}

/// One link of a [`Place`].
#[derive(Clone, Copy, Debug)]
pub enum Segment<'a> {
    /// The top of a composed subtree inside an interpreted model.
    Anchor(Anchor<'a>),
    /// A component.
    Component(&'static Site),
    /// An element of a collection.
    Element(usize),
}

/// A position in the model tree.
pub trait Place: Copy {
    /// Whether it is that of the outermost composed model.
    const IS_TOP: bool = false;
    /// Whether it is that of an element, which its collection fires only when it is due.
    const IS_ELEMENT: bool = false;
    /// Whether it is that of a population's member.
    const IS_MEMBER: bool = false;
    /// Whether it lies inside a collection, at any depth.
    const IN_COLLECTION: bool = Self::IS_ELEMENT;
    /// The named components that lead from [`Place::Origin`] to here.
    const TRAIL: Option<&'static Trail> = None;
    /// The first of the lanes (`lanes.rs`) of the model here, if it has any.
    const LANE: Option<usize> = None;
    /// Whether it is that of a top model whose run loop finds the next event in its lanes.
    const HAS_ALL_LANES: bool = Self::IS_TOP && Self::LANE.is_some();

    /// The nearest place, this or one above it, that is not a named component's.
    type Origin: Origin;

    /// The same place in a form that all components below one origin share, so that the code that
    /// reads it is compiled once for them.
    fn path(self) -> Path<Self::Origin>;

    /// [`Place::HAS_ALL_LANES`].
    #[inline(always)]
    fn has_all_lanes(self) -> bool {
        Self::HAS_ALL_LANES
    }

    /// The place of component number `K` of this model.
    #[inline(always)]
    fn component<S: Sites, const K: usize>(self) -> Within<Self, S, K> {
        Within(self, PhantomData)
    }

    /// The place of an element of this collection.
    #[inline(always)]
    fn element(self, index: usize) -> Element<Self> {
        Element(self, index)
    }

    /// The place of a member of this population, whose path has the hash `population`.
    #[inline(always)]
    fn member(self, population: PathHash, number: usize) -> OfMember<Self> {
        OfMember(self.element(number), population)
    }

    /// The hash of the population's path and the number of the member here, which key its streams.
    #[inline(always)]
    fn key(self) -> (PathHash, usize) {
        (PathHash::default(), 0)
    }
}

/// A place that a [`Trail`] starts from.
pub trait Origin: Copy {
    /// Visits the links from the top down.
    fn segments(self, visit: &mut dyn FnMut(Segment<'_>));
}

/// A row of nested components, from the innermost up.
#[derive(Debug)]
pub struct Trail {
    site: &'static Site,
    above: Option<&'static Trail>,
}

impl Trail {
    fn segments(&self, visit: &mut dyn FnMut(Segment<'_>)) {
        if let Some(above) = self.above {
            above.segments(visit);
        }
        visit(Segment::Component(self.site));
    }
}

/// The top model's place.
#[derive(Clone, Copy, Debug)]
pub struct Root;

/// The place of a composed subtree inside an interpreted model.
#[derive(Clone, Copy, Debug)]
pub struct Anchor<'a> {
    /// Its number in the structure.
    pub node: usize,
    /// Its path.
    pub path: &'a str,
}

/// The place of component number `K` of the model at `P`. It adds no data to `P`, so the code of a
/// deep model does not grow with its depth.
#[derive(Clone, Copy, Debug)]
pub struct Within<P, S, const K: usize>(P, PhantomData<S>);

/// The place of an element of the collection at `P`.
#[derive(Clone, Copy, Debug)]
pub struct Element<P>(P, usize);

/// The place of a member of the population at `P`.
#[derive(Clone, Copy, Debug)]
pub struct OfMember<P>(Element<P>, PathHash);

impl<P: Place> Place for OfMember<P> {
    const IS_ELEMENT: bool = true;
    const IS_MEMBER: bool = true;

    type Origin = Element<P>;

    #[inline(always)]
    fn path(self) -> Path<Element<P>> {
        self.0.path()
    }

    #[inline(always)]
    fn key(self) -> (PathHash, usize) {
        (self.1, self.0.1)
    }
}

impl Place for Root {
    const IS_TOP: bool = true;

    type Origin = Self;

    #[inline(always)]
    fn path(self) -> Path<Self> {
        Path(self, None)
    }
}

impl Origin for Root {
    fn segments(self, _: &mut dyn FnMut(Segment<'_>)) {}
}

impl Place for Anchor<'_> {
    const IS_TOP: bool = true;

    type Origin = Self;

    #[inline(always)]
    fn path(self) -> Path<Self> {
        Path(self, None)
    }
}

impl Origin for Anchor<'_> {
    fn segments(self, visit: &mut dyn FnMut(Segment<'_>)) {
        visit(Segment::Anchor(self));
    }
}

impl<P: Place, S: Sites, const K: usize> Place for Within<P, S, K> {
    const IN_COLLECTION: bool = P::IN_COLLECTION;
    const TRAIL: Option<&'static Trail> = Some(&Trail {
        site: &S::ALL[K],
        above: P::TRAIL,
    });
    const LANE: Option<usize> = match P::LANE {
        Some(first) if P::IS_TOP || !S::STORES_NEXT => Some(first + lanes_before(S::WEIGHTS, K)),
        _ => None,
    };

    type Origin = P::Origin;

    #[inline(always)]
    fn path(self) -> Path<P::Origin> {
        Path(self.0.path().0, Self::TRAIL)
    }
}

impl<P: Place> Place for Element<P> {
    const IS_ELEMENT: bool = true;

    type Origin = Self;

    #[inline(always)]
    fn path(self) -> Path<Self> {
        Path(self, None)
    }
}

impl<P: Place> Origin for Element<P> {
    fn segments(self, visit: &mut dyn FnMut(Segment<'_>)) {
        self.0.path().segments(visit);
        visit(Segment::Element(self.1));
    }
}

/// Shows a place as a path, such as `line.cells[3].server`.
#[derive(Clone, Copy)]
pub struct Path<O>(O, Option<&'static Trail>);

impl<O: Origin> Path<O> {
    /// Visits the links from the top down.
    pub fn segments(self, visit: &mut dyn FnMut(Segment<'_>)) {
        self.0.segments(visit);
        if let Some(trail) = self.1 {
            trail.segments(visit);
        }
    }
}

impl<O: Origin> fmt::Display for Path<O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut writer = PathWriter {
            f,
            begun: false,
            result: Ok(()),
        };
        self.segments(&mut |segment| writer.push(segment));
        writer.result
    }
}

struct PathWriter<'a, 'f> {
    f: &'a mut fmt::Formatter<'f>,
    begun: bool,
    result: fmt::Result,
}

impl PathWriter<'_, '_> {
    fn push(&mut self, segment: Segment<'_>) {
        let result = match segment {
            Segment::Anchor(Anchor { path: "", .. }) => return,
            Segment::Anchor(anchor) => self.f.write_str(anchor.path),
            Segment::Component(site) if self.begun => write!(self.f, ".{}", site.name),
            Segment::Component(site) => self.f.write_str(site.name),
            Segment::Element(index) => write!(self.f, "[{index}]"),
        };
        self.begun = true;
        self.result = self.result.and(result);
    }
}
