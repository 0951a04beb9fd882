//! Ordinary models of several shapes, each against a loop written for it alone.
//!
//! The models are written as a user would write them: through the public API, in modules of their
//! own, and with no `#[inline]`. Only `placement` marks some for inlining, to measure that.

mod averaging;
mod broadcast;
mod calls;
mod fork_join;
mod formalisms;
mod gates;
mod life;
mod line_parts;
mod placement;
mod row;
mod shared_resource;
mod stations;
mod tandem;
mod threads;

fn main() -> std::process::ExitCode {
    devs_bench::main(&[
        // In the order of the table.
        life::run,
        gates::run,
        averaging::run,
        tandem::run,
        stations::run,
        row::run,
        fork_join::run,
        shared_resource::run,
        broadcast::run,
        calls::run,
        placement::run,
        threads::run,
    ])
}
