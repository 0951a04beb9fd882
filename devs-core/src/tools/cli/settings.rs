//! `--set`.

use super::Error;
use crate::kernel::description::inspect::Value;
use crate::tools::study::Parameters;
use clap::{Args, Command, Parser};
use devs_text::{number, truth, whole};
use std::format;
use std::prelude::rust_2024::*;

#[allow(missing_docs)]
#[derive(Args)]
pub struct Settings {
    /// Give a parameter of the top model a value; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
    set: Vec<(String, String)>,
}

/// Reads the command line of a program whose `--help` ends with its parameters and their values.
pub(super) fn parse<'a, P: Parser>(parameters: impl Iterator<Item = (&'a str, &'a [Value])>) -> P {
    let matches = listing(P::command(), parameters).get_matches();
    P::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
}

fn listing<'a>(
    command: Command,
    parameters: impl Iterator<Item = (&'a str, &'a [Value])>,
) -> Command {
    let line = |(name, values): (&str, &[Value])| {
        let values: Vec<String> = values.iter().map(Value::to_string).collect();
        format!("\n  {name}={}", values.join(","))
    };
    let lines: String = parameters.map(line).collect();
    if lines.is_empty() {
        return command;
    }
    command.after_help(format!("Parameters, for --set and --sweep:{lines}"))
}

/// Reads `NAME=VALUE`.
pub(super) fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

impl Settings {
    /// The names and values, as they were typed.
    #[must_use]
    pub fn pairs(&self) -> Vec<(&str, &str)> {
        self.set
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
            .collect()
    }

    /// The `defaults`, apart from those that were set. The last setting of a name counts.
    pub(super) fn parameters(&self, defaults: &[(&str, Value)]) -> Result<Parameters, Error> {
        let mut values: Vec<(String, Value)> = defaults
            .iter()
            .map(|(name, value)| ((*name).to_owned(), value.clone()))
            .collect();
        for (name, text) in &self.set {
            let (position, value) = read(defaults, name, text)?;
            values[position].1 = value;
        }
        Ok(Parameters(values))
    }
}

/// Finds the parameter `name`, and reads `text` as a value of its default's kind.
pub(super) fn read(
    defaults: &[(&str, Value)],
    name: &str,
    text: &str,
) -> Result<(usize, Value), Error> {
    let names: Vec<&str> = defaults.iter().map(|(name, _)| *name).collect();
    let Some(position) = names.iter().position(|known| *known == name) else {
        let hint = match devs_text::nearest(name, names.iter().copied()) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None if names.is_empty() => "it has none".to_owned(),
            None => format!("it has `{}`", names.join("`, `")),
        };
        return Err(Error::Failed(format!(
            "the top model has no parameter `{name}`; {hint}"
        )));
    };
    let (value, wanted) = match defaults[position].1 {
        Value::Int(_) => (whole(text).map(Value::Int), "a whole number"),
        Value::Float(_) => (number(text).map(Value::Float), "a number such as 2.5"),
        Value::Bool(_) => (truth(text).map(Value::Bool), "true or false"),
        _ => (Some(Value::Text(text.to_owned().into())), ""),
    };
    let refusal = || {
        Error::Failed(format!(
            "the parameter `{name}` takes {wanted}, not `{text}`"
        ))
    };
    Ok((position, value.ok_or_else(refusal)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn help_ends_with_the_parameters() {
        let (rate, servers) = ([0.5.into()], [2.into(), 3.into()]);
        let parameters = [("rate", &rate[..]), ("servers", &servers[..])];
        let help = listing(Command::new("shop"), parameters.into_iter()).render_help();
        assert!(
            help.to_string()
                .ends_with("--sweep:\n  rate=0.5\n  servers=2,3\n")
        );
    }
}
