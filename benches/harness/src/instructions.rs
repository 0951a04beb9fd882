//! Instruction counts, which show a slowdown even on a noisy machine.
//!
//! The program runs itself under callgrind, which writes one dump for each timed region, while
//! that second process announces whose regions they were.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

use crate::report::table;
use crate::timer::TIMED_REGION;

/// The share by which a count may exceed the baseline.
const TOLERANCE: f64 = 0.02;
const ANNOUNCEMENT: &str = "counted";
const BASELINE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../instructions.tsv");

type Outcome<T> = Result<T, Box<dyn Error>>;

struct Count {
    name: String,
    unit: String,
    instructions: f64,
}

pub(crate) fn announce(name: &str, unit: &str, count: u64, regions: usize) {
    println!("{ANNOUNCEMENT}\t{name}\t{unit}\t{count}\t{regions}");
}

pub(crate) fn main(filters: &[String], save: bool) -> ExitCode {
    match compare(filters, save) {
        Ok(()) => ExitCode::SUCCESS,
        Err(reason) => {
            eprintln!("error: {reason}");
            ExitCode::FAILURE
        }
    }
}

fn compare(filters: &[String], save: bool) -> Outcome<()> {
    let mut baseline = read_baseline()?;
    let dumps = env::current_exe()?.with_extension(format!("callgrind-{}", std::process::id()));
    fs::create_dir_all(&dumps)?;
    let counts = count(filters, &dumps);
    fs::remove_dir_all(&dumps)?;

    let (mut rows, mut risen) = (Vec::new(), Vec::new());
    for Count {
        name,
        unit,
        instructions,
    } in counts?
    {
        let stored = baseline.insert(name.clone(), instructions);
        let change = stored.map(|stored| instructions / stored - 1.0);
        if change.is_some_and(|change| change > TOLERANCE) {
            risen.push(name.clone());
        }
        rows.push([
            name,
            format!("{instructions:.1}"),
            unit,
            stored.map_or_else(|| "none".into(), |stored| format!("{stored:.1}")),
            change
                .map(|change| format!("{:+.1}%", 100.0 * change))
                .unwrap_or_default(),
        ]);
    }
    print!(
        "{}",
        table(
            ["Benchmark", ">Instructions", "Per", ">Baseline", ">Change"],
            &rows
        )
    );
    if save {
        let text: String = baseline
            .iter()
            .map(|(name, instructions)| format!("{name}\t{instructions:.2}\n"))
            .collect();
        let draft = format!("{BASELINE}.new");
        fs::write(&draft, text)?;
        fs::rename(draft, BASELINE)?;
    } else if !risen.is_empty() {
        return Err(format!(
            "more than {}% above the baseline: {}",
            100.0 * TOLERANCE,
            risen.join("; ")
        )
        .into());
    }
    Ok(())
}

fn read_baseline() -> Outcome<BTreeMap<String, f64>> {
    let text =
        fs::read_to_string(BASELINE).map_err(|error| format!("cannot read {BASELINE}: {error}"))?;
    let entry = |line: &str| {
        let (name, instructions) = line.split_once('\t')?;
        Some((name.to_owned(), instructions.trim().parse().ok()?))
    };
    (1..)
        .zip(text.lines())
        .map(|(number, line)| {
            entry(line).ok_or_else(|| {
                format!("{BASELINE}:{number}: expected a name, a tab and a count").into()
            })
        })
        .collect()
}

fn count(filters: &[String], dumps: &Path) -> Outcome<Vec<Count>> {
    let output = Command::new("valgrind")
        .args(["--quiet", "--tool=callgrind", "--collect-atstart=no"])
        .arg(format!("--toggle-collect={TIMED_REGION}"))
        .arg(format!("--dump-after={TIMED_REGION}"))
        .arg(format!(
            "--callgrind-out-file={}",
            dumps.join("dump").display()
        ))
        .arg(env::current_exe()?)
        .args(["--counted", "--"])
        .args(filters)
        // Whether a large list moves as it grows would otherwise depend on all that ran before.
        .env("GLIBC_TUNABLES", "glibc.malloc.mmap_threshold=32768")
        .stderr(Stdio::inherit())
        .output()
        .map_err(|error| {
            format!("cannot start valgrind, which counts the instructions: {error}")
        })?;
    if !output.status.success() {
        return Err(format!("the run under valgrind failed ({})", output.status).into());
    }
    let mut totals = (1..).map(|region| total(&dumps.join(format!("dump.{region}"))));
    let mut counts = Vec::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        if let [ANNOUNCEMENT, name, unit, count, regions] = line.split('\t').collect::<Vec<_>>()[..]
        {
            let instructions: f64 = totals.by_ref().take(regions.parse()?).sum::<Outcome<_>>()?;
            counts.push(Count {
                name: name.into(),
                unit: unit.into(),
                instructions: instructions / count.parse::<f64>()?,
            });
        }
    }
    Ok(counts)
}

fn total(dump: &Path) -> Outcome<f64> {
    let text = fs::read_to_string(dump)
        .map_err(|error| format!("callgrind left no {}: {error}", dump.display()))?;
    let total = text
        .lines()
        .find_map(|line| line.strip_prefix("totals:")?.trim().parse().ok());
    total
        .filter(|&total| total > 0.0)
        .ok_or_else(|| format!("{} counts no instructions", dump.display()).into())
}
