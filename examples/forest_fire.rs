//! A forest fire in the wind, with a river across its way. Time is in minutes.
//!
//! Fire jumps from a tree to its neighbour the more surely, and the sooner, the better the wind
//! carries it there. Each run draws its own jumps, so ask for `--replications`.

use devs_cells::prelude::*;

#[derive(Clone, Copy, PartialEq, Inspect)]
enum Ground {
    Forest,
    Burning,
    Burnt,
    Water,
}

#[derive(Clone, Copy, PartialEq, Inspect)]
struct Plot {
    ground: Ground,
    /// How long a fire here takes to reach the plot's edges.
    minutes: f64,
}

#[derive(Clone)]
struct Fire {
    /// The chance of a jump across one side in still air.
    spread: f64,
    /// Where the wind blows to, in metres a second, east and south.
    wind: [f64; 2],
}

impl Fire {
    /// How much faster than in still air fire comes from the neighbour at `offset`.
    fn pace(&self, offset: &[i32]) -> f64 {
        let [x, y] = [-offset[0], -offset[1]].map(f64::from);
        let distance: f64 = x.hypot(y);
        let tailwind: f64 = (self.wind[0] * x + self.wind[1] * y) / distance;
        (0.15 * tailwind).exp() / distance
    }
}

impl Rule for Fire {
    type State = Plot;
    type Vicinity = ();
    type Input = ();
    type Time = f64;
    const MEASURES: Measures<Self> = &[
        ("burning", |plot| f64::from(plot.ground == Ground::Burning)),
        ("burnt", |plot| f64::from(plot.ground == Ground::Burnt)),
    ];

    fn next(&self, cell: &impl Cell<Self>) -> Plot {
        let plot: Plot = *cell.state();
        // Each fire gets one chance at each neighbour: in the step in which it reaches its edges.
        let mut fires =
            (cell.neighbours()).filter(|it| it.is_new && it.state.ground == Ground::Burning);
        match plot.ground {
            Ground::Forest => {
                let jumps = |pace: &f64| cell.rng().random::<f64>() < self.spread * pace;
                let fastest: Option<f64> = fires
                    .map(|it| self.pace(it.offset))
                    .filter(jumps)
                    .reduce(f64::max);
                fastest.map_or(plot, |pace| Plot {
                    ground: Ground::Burning,
                    minutes: cell.rng().random_range(2.0..4.0) / pace,
                })
            }
            Ground::Burning if fires.any(|it| it.index == cell.index()) => Plot {
                ground: Ground::Burnt,
                ..plot
            },
            _ => plot,
        }
    }

    fn delay(&self, plot: &Plot) -> f64 {
        match plot.ground {
            Ground::Burning => plot.minutes,
            // No neighbour cares.
            _ => NEVER,
        }
    }
}

fn main() -> std::process::ExitCode {
    let defaults = [
        ("size", 150.into()),
        ("spread", 0.36.into()),
        ("wind", 5.0.into()),
        ("from", 250.0.into()),
    ];
    devs_cells::cli::main_with(&defaults, |given| {
        let size: i32 = given.int::<u16>("size")?.into();
        // As in a forecast: the degrees from north of where the wind comes from.
        let (speed, from): (f64, f64) = (given.float("wind")?, given.float("from")?.to_radians());
        let fire = Fire {
            spread: given.float("spread")?,
            wind: [-speed * from.sin(), speed * from.cos()],
        };
        let forest = Plot {
            ground: Ground::Forest,
            minutes: 0.0,
        };
        let space = Space::grid(
            [size as usize; 2],
            Neighbourhood::moore(1, ()),
            fire,
            forest,
        )
        .states(|at, plot| {
            let bank: i32 = size * 3 / 5 + (6.0 * (f64::from(at[1]) / 12.0).sin()) as i32;
            let is_ford: bool = (at[1] - size / 2).abs() < 3;
            if (bank..bank + 3).contains(&at[0]) && !is_ford {
                plot.ground = Ground::Water;
            } else if (at[0] - size / 6).abs() + (at[1] - size * 2 / 3).abs() <= 1 {
                plot.ground = Ground::Burning;
            }
        });
        let colours = [
            ("Forest", [52, 124, 62]),
            ("Burning", [255, 128, 0]),
            ("Burnt", [66, 60, 58]),
            ("Water", [84, 150, 220]),
        ];
        Ok(space.colours("ground", Palette::named(colours)).build()?)
    })
}
