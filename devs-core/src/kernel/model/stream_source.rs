//! Where a transition finds its model's random stream.

#[cfg(feature = "alloc")]
use super::PathHash;
use super::Stream;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// A stream, or the place of one that may not exist yet. Inlining leaves nothing of the choice.
pub(crate) enum StreamSource<'a> {
    Own(&'a mut Stream),
    #[cfg(feature = "alloc")]
    Element(&'a mut StreamTable, usize),
}

impl StreamSource<'_> {
    /// The index of the element whose stream it is, if it is in a table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn element(&self) -> Option<usize> {
        match self {
            Self::Own(_) => None,
            #[cfg(feature = "alloc")]
            Self::Element(_, index) => Some(*index),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn reborrow(&mut self) -> StreamSource<'_> {
        match self {
            Self::Own(stream) => StreamSource::Own(stream),
            #[cfg(feature = "alloc")]
            Self::Element(table, index) => StreamSource::Element(table, *index),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get(&mut self) -> &mut Stream {
        match self {
            Self::Own(stream) => stream,
            #[cfg(feature = "alloc")]
            Self::Element(table, index) => {
                if *index >= table.streams.len() {
                    table.fill();
                }
                &mut table.streams[*index]
            }
        }
    }
}

/// The streams of a collection of atomic models. They are made when the first element draws, so a
/// collection that never does holds none.
#[cfg(feature = "alloc")]
pub(crate) struct StreamTable {
    /// Empty, or one for each element.
    streams: Vec<Stream>,
    /// The index in its collection of the first element.
    first: usize,
    len: usize,
    /// The collection's path.
    path: PathHash,
    seed: u64,
    replication: u64,
}

#[cfg(feature = "alloc")]
impl StreamTable {
    #[inline]
    pub(crate) fn new(len: usize, path: PathHash, shared: &super::Shared) -> Self {
        Self {
            streams: Vec::new(),
            first: 0,
            len,
            path,
            seed: shared.seed,
            replication: shared.replication,
        }
    }

    /// The present state of an element's stream.
    pub(crate) fn read(&self, index: usize) -> Stream {
        let unused = || {
            self.path
                .element(self.first + index)
                .stream(self.seed, self.replication)
        };
        self.streams.get(index).cloned().unwrap_or_else(unused)
    }

    /// Gives an element the stream that it had when its run was suspended.
    pub(crate) fn restore(&mut self, index: usize, stream: Stream) {
        if !self.streams.is_empty() || stream != self.read(index) {
            *StreamSource::Element(self, index).get() = stream;
        }
    }

    /// Every element's stream, or none if no element has drawn yet.
    #[cfg(feature = "threads")]
    pub(crate) fn all(&mut self) -> &mut [Stream] {
        &mut self.streams
    }

    /// A table in which no element has drawn, of `len` elements from the one at `first`.
    #[cfg(feature = "threads")]
    pub(crate) fn unused_part(&self, first: usize, len: usize) -> Self {
        Self {
            streams: Vec::new(),
            first,
            len,
            ..*self
        }
    }

    /// Takes over the streams of a part, if any of its elements has drawn.
    #[cfg(feature = "threads")]
    pub(crate) fn absorb(&mut self, part: Self) {
        for (index, stream) in (part.first..).zip(part.streams) {
            *StreamSource::Element(self, index).get() = stream;
        }
    }

    #[cold]
    #[inline(never)]
    fn fill(&mut self) {
        self.streams = (0..self.len).map(|index| self.read(index)).collect();
    }
}

/// Lends a transition the stream of a population's member, which is derived when it first draws.
#[cfg(feature = "alloc")]
pub(crate) struct LateStream(Option<StreamTable>);

#[cfg(feature = "alloc")]
impl LateStream {
    /// For the member with this `number` in the `population`, which holds `stream`.
    #[inline(always)]
    pub(crate) fn of(
        stream: &Stream,
        (population, number): (PathHash, usize),
        shared: &super::Shared,
    ) -> Self {
        let table = || StreamTable {
            first: number,
            ..StreamTable::new(1, population, shared)
        };
        Self((*stream == Stream::unkeyed()).then(table))
    }

    #[inline(always)]
    pub(crate) fn source<'a>(&'a mut self, stream: &'a mut Stream) -> StreamSource<'a> {
        match &mut self.0 {
            Some(table) => StreamSource::Element(table, 0),
            None => StreamSource::Own(stream),
        }
    }

    /// Gives the member its stream, if it has drawn for the first time.
    #[inline(always)]
    pub(crate) fn keep(self, stream: &mut Stream, shared: &mut super::Shared) {
        if let Some(drawn) = self.0.and_then(|mut table| table.streams.pop()) {
            *stream = drawn;
            shared.late_streams += 1;
        }
    }
}
