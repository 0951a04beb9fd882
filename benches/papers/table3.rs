//! Table 3 alone, the only experiment of the papers that has instruction counts. Counting it need
//! not compile the others.

mod messages;

fn main() -> std::process::ExitCode {
    devs_bench::main(&[messages::run])
}
