//! Compiles and runs the code in the README and the manual.

#[cfg(doctest)]
#[doc = include_str!("../docs/modelling.md")]
mod modelling {}

#[cfg(doctest)]
#[doc = include_str!("../docs/real-time.md")]
mod real_time {}

#[cfg(doctest)]
#[doc = include_str!("../docs/opi.md")]
mod opi {}

#[cfg(doctest)]
#[doc = include_str!("../docs/inspecting.md")]
mod inspecting {}

#[cfg(doctest)]
#[doc = include_str!("../docs/papers.md")]
mod papers {}

#[cfg(doctest)]
#[doc = include_str!("../docs/blocks.md")]
mod blocks {}

#[cfg(doctest)]
#[doc = include_str!("../docs/processes.md")]
mod processes {}

#[cfg(doctest)]
#[doc = include_str!("../docs/structure.md")]
mod structure {}

#[cfg(doctest)]
#[doc = include_str!("../docs/cells.md")]
mod cells {}

#[cfg(doctest)]
#[doc = include_str!("../docs/saving.md")]
mod saving {}

#[cfg(doctest)]
#[doc = include_str!("../docs/studies.md")]
mod studies {}

#[cfg(doctest)]
#[doc = include_str!("../docs/calendar.md")]
mod calendar {}

#[cfg(doctest)]
#[doc = include_str!("../docs/warnings.md")]
mod warnings {}

#[cfg(doctest)]
#[doc = include_str!("../docs/devsif.md")]
mod devsif {}

#[cfg(doctest)]
#[doc = include_str!("../docs/command-line.md")]
mod command_line {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
