//! VCD, as the parser of the `vcd` crate reads it back.

use crate::models::{awkward, plant, traced};
use devs_core::prelude::*;
use devs_core::trace::Format;
use vcd::{Command, TimescaleUnit};

/// The time scale, and the timestamp and value of each change of one signal.
pub fn changes(text: &str, path: &[&str]) -> ((u32, TimescaleUnit), Vec<(u64, String)>) {
    let mut parser = vcd::Parser::new(text.as_bytes());
    let header = parser.parse_header().unwrap();
    let wanted = header
        .find_var(path)
        .unwrap_or_else(|| panic!("no {path:?} in {text}"))
        .code;
    let (mut now, mut found) = (0, Vec::new());
    for command in parser {
        match command.unwrap() {
            Command::Timestamp(stamp) => now = stamp,
            Command::ChangeScalar(code, value) if code == wanted => {
                found.push((now, value.to_string()))
            }
            Command::ChangeVector(code, value) if code == wanted => {
                found.push((now, value.to_string()))
            }
            Command::ChangeReal(code, value) if code == wanted => {
                found.push((now, value.to_string()))
            }
            Command::ChangeString(code, value) if code == wanted => found.push((now, value)),
            _ => {}
        }
    }
    (header.timescale.unwrap(), found)
}

fn owned(changes: &[(u64, &str)]) -> Vec<(u64, String)> {
    changes
        .iter()
        .map(|&(time, value)| (time, value.to_owned()))
        .collect()
}

#[test]
fn the_hierarchy_becomes_scopes_and_fields_and_ports_become_signals() {
    let text = traced(plant(), 5.0, Format::Vcd);
    let worker = |name| changes(&text, &["Plant", "shop", "workers", "workers_0", name]);
    let phases = owned(&[
        (0, "Idle"),
        (150, "Busy"),
        (175, "Idle"),
        (450, "Busy"),
        (475, "Idle"),
    ]);
    assert_eq!(worker("phase"), ((10, TimescaleUnit::MS), phases));
    assert_eq!(
        worker("phase_Busy_job").1,
        owned(&[(150, "0"), (175, "x"), (450, "10"), (475, "x")])
    );
    let done = changes(&text, &["Plant", "shop", "out_done"]).1;
    assert_eq!(done, owned(&[(175, "1"), (325, "1"), (475, "1")]));
}

#[atomic]
struct Metronome {
    period: f64,
    level: f64,
}

impl Atomic for Metronome {
    fn ta(&self) -> f64 {
        self.period
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.level += 0.5;
    }
}

#[test]
fn the_time_scale_is_as_fine_as_the_times_need_and_the_stamps_allow() {
    for (period, scale, stamp) in [
        (2.0, (1, TimescaleUnit::S), 2),
        (3e-9, (1, TimescaleUnit::NS), 3),
        (
            1000.0 / 3.0,
            (100, TimescaleUnit::FS),
            3_333_333_333_333_333,
        ),
        (4e17, (100, TimescaleUnit::S), 4_000_000_000_000_000),
    ] {
        let text = traced(
            Simulation::new(Metronome { period, level: 0.0 }),
            period,
            Format::Vcd,
        );
        assert_eq!(
            changes(&text, &["Metronome", "level"]),
            (scale, owned(&[(0, "0"), (stamp, "0.5")]))
        );
    }
}

#[test]
fn names_and_text_cannot_break_the_syntax() {
    let name = "___script__b_id__x___lt___a___N__end";
    let (_, said) = changes(&traced(awkward(), 1.0, Format::Vcd), &[name, name, "said"]);
    let escaped =
        r#"=1+1\x20</script><b\x20id="x">&amp;\x20`a`\x20*b*\x20\x5cN\x20\x24end\x0a;'\xc3\xa9"#;
    assert_eq!(said, owned(&[(0, r"\x20"), (1, escaped)]));
}
