//! The levels of each kind. A level is generic over the level below, so the depth is in the type.

use devs_core::prelude::*;
use devs_models::devstone::Counts;

use crate::stone::{Stone, counts};

coupled! {
    /// The deepest level of LI and HI.
    pub struct LiBase {
        inputs { in1 }
        outputs { out1 }
        components { stone: Stone }
        couplings { self.in1 -> stone.input; stone.output -> self.out1; }
    }

    /// A level of LI.
    pub struct Li<Inner: Component<Ports = LiBasePorts, Time = f64>> {
        ports { LiBasePorts }
        components { stones: Vec<Stone>, inner: Inner }
        couplings {
            self.in1 -> stones[..].input;
            self.in1 -> inner.in1;
            inner.out1 -> self.out1;
        }
    }

    /// A level of HI.
    pub struct Hi<Inner: Component<Ports = LiBasePorts, Time = f64>> {
        ports { LiBasePorts }
        components { stones: Vec<Stone>, inner: Inner }
        couplings {
            self.in1 -> stones[..].input;
            stones[i].output -> stones[i + 1].input if i + 1 < self.stones.len();
            self.in1 -> inner.in1;
            inner.out1 -> self.out1;
        }
    }

    /// The deepest level of HO.
    pub struct HoBase {
        inputs { in1, in2 }
        outputs { out1, out2 }
        components { stone: Stone }
        couplings { self.in1 -> stone.input; stone.output -> self.out1; }
    }

    /// A level of HO.
    pub struct Ho<Inner: Component<Ports = HoBasePorts, Time = f64>> {
        ports { HoBasePorts }
        components { stones: Vec<Stone>, inner: Inner }
        couplings {
            self.in2 -> stones[..].input;
            stones[i].output -> stones[i + 1].input if i + 1 < self.stones.len();
            stones[..].output -> self.out2;
            self.in1 -> inner.in2;
            self.in1 -> inner.in1;
            inner.out1 -> self.out1;
        }
    }

    /// The deepest level of HOmod.
    pub struct HoModBase {
        inputs { in1, in2 }
        outputs { out1 }
        components { stone: Stone }
        couplings { self.in1 -> stone.input; stone.output -> self.out1; }
    }

    /// A level of HOmod: its first row, and the triangle of the others.
    pub struct HoMod<Inner: Component<Ports = HoModBasePorts, Time = f64>> {
        ports { HoModBasePorts }
        components { first: Vec<Stone>, rows: Vec<Vec<Stone>>, inner: Inner }
        couplings {
            self.in2 -> first[..].input;
            self.in2 -> rows[..][0].input;
            first[..].output -> inner.in2;
            rows[r][_i].output -> first[..].input if r == 0;
            rows[r][i].output -> rows[r - 1][i + 1].input if r > 0;
            self.in1 -> inner.in1;
            inner.out1 -> self.out1;
        }
    }
}

/// A level with all the levels below it.
pub trait Nesting: Component<Time = f64> {
    /// The number of levels.
    const DEPTH: usize;

    /// Builds the levels. The width is at least 1.
    fn with_width(width: usize) -> Self;

    /// One input event: a message for each input port.
    fn event() -> impl Iterator<Item = Self::Input>;

    /// What the atomic models have counted.
    fn counts(&self) -> Counts;
}

/// A row of this width, of which the level below takes one place.
fn row(width: usize) -> Vec<Stone> {
    vec![Stone::default(); width - 1]
}

macro_rules! base {
    ($base:ident, $event:expr) => {
        impl Nesting for $base {
            const DEPTH: usize = 1;

            fn with_width(_: usize) -> Self {
                Self {
                    stone: Stone::default(),
                }
            }

            fn event() -> impl Iterator<Item = Self::Input> {
                $event.into_iter()
            }

            fn counts(&self) -> Counts {
                counts([&self.stone])
            }
        }
    };
}

base!(LiBase, [LiBaseIn::In1]);
base!(HoBase, [HoBaseIn::In1, HoBaseIn::In2]);
base!(HoModBase, [HoModBaseIn::In1, HoModBaseIn::In2]);

macro_rules! level {
    (
        $level:ident over $base:ident with $ports:ident,
        |$width:ident| { $($field:ident: $build:expr),* },
        |$this:ident| $stones:expr
    ) => {
        impl<Inner: Nesting<Ports = $ports>> Nesting for $level<Inner> {
            const DEPTH: usize = Inner::DEPTH + 1;

            fn with_width($width: usize) -> Self {
                Self { $($field: $build,)* inner: Inner::with_width($width) }
            }

            fn event() -> impl Iterator<Item = Self::Input> {
                $base::event()
            }

            fn counts(&self) -> Counts {
                let $this = self;
                counts($stones) + self.inner.counts()
            }
        }
    };
}

level!(Li over LiBase with LiBasePorts, |width| { stones: row(width) }, |level| &level.stones);
level!(Hi over LiBase with LiBasePorts, |width| { stones: row(width) }, |level| &level.stones);
level!(Ho over HoBase with HoBasePorts, |width| { stones: row(width) }, |level| &level.stones);
level!(
    HoMod over HoModBase with HoModBasePorts,
    |width| { first: row(width), rows: (2..=width).rev().map(row).collect() },
    |level| level.first.iter().chain(level.rows.iter().flatten())
);
