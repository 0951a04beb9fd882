//! A tank with a sampled controller, and a pump that fails at random. It takes the flags of `devs run`.
//!
//! `cargo run --release --example tank -- --until 600 --report tank.html`

mod model;

fn main() -> std::process::ExitCode {
    let defaults = [
        ("set_point", 2.0),
        ("period", 1.0),
        ("mean_life", 120.0),
        ("mean_repair", 10.0),
    ];
    devs_core::cli::main(
        &defaults.map(|(name, value)| (name, value.into())),
        |given| {
            let positive = |name: &str| -> Result<f64, Box<dyn std::error::Error>> {
                let value: f64 = given.float(name)?;
                if value > 0.0 {
                    Ok(value)
                } else {
                    Err(format!("`{name}` must be above 0").into())
                }
            };
            Ok(model::Plant::new(
                positive("set_point")?,
                positive("period")?,
                positive("mean_life")?,
                positive("mean_repair")?,
            ))
        },
    )
}
