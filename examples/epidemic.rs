//! An epidemic on the cells of a Cadmium scenario, such as those in `scenarios`.

use devs_cells::prelude::*;

#[derive(Clone, Copy, PartialEq, Inspect, serde::Deserialize)]
pub struct People {
    p: f64,
    s: f64,
    i: f64,
    r: f64,
}

#[derive(Clone, serde::Deserialize)]
pub struct Epidemic {
    rec: f64,
    susc: f64,
    vir: f64,
    slow: Option<f64>,
}

impl Rule for Epidemic {
    type State = People;
    type Vicinity = f64;
    type Input = ();
    type Time = f64;
    const MEASURES: Measures<Self> = &[
        ("infected", |people| (1000.0 * people.i).round()),
        ("recovered", |people| (1000.0 * people.r).round()),
    ];

    fn next(&self, cell: &impl Cell<Self>) -> People {
        let (People { p, s, i, r }, near) = (*cell.state(), cell.neighbours());
        let contacts: f64 = near.map(|n| n.state.i * n.state.p * n.vicinity).sum();
        let ill: f64 = s * self.susc * (self.vir * contacts / p).min(1.0);
        let well: f64 = i * self.rec;
        let [i, r] = [i + ill - well, r + well].map(|x| (x * 1000.0).round() / 1000.0);
        let s: f64 = 1.0 - i - r;
        People { p, s, i, r }
    }

    fn delay(&self, people: &People) -> f64 {
        self.slow.filter(|_| people.i >= 0.1).unwrap_or(1.0)
    }
}

fn main() -> std::process::ExitCode {
    devs_cells::cli::main::<Epidemic>()
}
