//! Compiles and runs the code in the manual's page on continuous models, which needs diffsol.

#[cfg(all(doctest, feature = "ode"))]
#[doc = include_str!("../../docs/continuous.md")]
mod continuous {}
