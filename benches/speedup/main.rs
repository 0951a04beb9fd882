//! What composition gains over the interpreted engines, and what it costs over a hand-written loop.

mod language;
mod lee_kim;
mod processes;
mod queue;
mod study;
mod trace;

fn main() -> std::process::ExitCode {
    devs_bench::main(&[
        // In the order of the table.
        queue::run,
        lee_kim::run,
        language::run,
        trace::run,
        study::run,
        processes::run,
    ])
}
