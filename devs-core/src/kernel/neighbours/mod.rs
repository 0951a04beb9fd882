//! Sets of neighbours for couplings of the form `cells[i].out -> cells[in …].put`.
//!
//! ```
//! use devs_core::neighbours::Grid;
//! use devs_core::prelude::*;
//!
//! #[atomic(inputs(spark), outputs(spark))]
//! #[derive(Clone, Copy, PartialEq)]
//! struct Tree { burning: bool, burnt: bool }
//!
//! impl Atomic for Tree {
//!     fn ta(&self) -> f64 { if self.burning && !self.burnt { 1.0 } else { NEVER } }
//!     fn output(&self, out: &mut impl Emit<TreeOut>) { out.emit(TreeOut::Spark) }
//!     fn delta_int(&mut self, _: &mut Context) { self.burnt = true }
//!     fn delta_ext(&mut self, _: TreeIn, _: &mut Context) { self.burning = true }
//! }
//!
//! coupled! {
//!     struct Forest {
//!         params { grid: Grid }
//!         components { trees: Vec<Tree> }
//!         couplings { trees[i].spark -> trees[in self.grid.von_neumann(i)].spark; }
//!     }
//! }
//!
//! let grid = Grid::new(10, 5);
//! let trees = (0..grid.cells()).map(|i| Tree { burning: i == 0, burnt: false }).collect();
//! let mut sim = Simulation::new(Forest { grid, trees });
//! sim.run_until(NEVER)?;
//! assert_eq!(sim.now(), 14.0);
//! # Ok::<(), Fault>(())
//! ```

#[cfg(feature = "alloc")]
mod graph;
mod grid;

#[cfg(feature = "alloc")]
pub use graph::{EdgeError, Graph};
pub use grid::Grid;
