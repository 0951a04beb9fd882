//! Spaces of cells against stencil loops with an active set. The step at time 0, in which every cell
//! publishes, is not timed.

mod by_hand;
mod rules;

use std::hint::black_box;

use by_hand::{Plane, Stencil};
use devs_bench::by_hand::Lcg;
use devs_bench::{Bench, Timer, turns};
use devs_cells::Builder;
use devs_cells::prelude::*;
use rules::{Epidemic, Life, People, Wave};

const EPIDEMIC: Epidemic = Epidemic {
    rec: 0.2,
    vir: 0.3,
    loss: 0.05,
};

fn main() -> std::process::ExitCode {
    devs_bench::main(&[run])
}

fn run(bench: &mut Bench) {
    let life = || Neighbourhood::moore(1, ()).without_self();
    let soup = |x: usize, y: usize| chance(x, y) < 0.35;
    let gliders = |x: usize, y: usize| is_glider(x % 100, y % 100);
    against_loop(
        bench,
        "dense Life, 300 x 300",
        (300, 100),
        Life,
        life(),
        soup,
        |&alive| alive.into(),
    );
    against_loop(
        bench,
        "dense epidemic, 300 x 300",
        (300, 40),
        EPIDEMIC,
        contacts(),
        outbreak,
        |people| people.i,
    );
    against_loop(
        bench,
        "100 gliders, 1,000 x 1,000",
        (1000, 300),
        Life,
        life(),
        gliders,
        |&alive| alive.into(),
    );
    against_loop(
        bench,
        "one glider, 1,000 x 1,000",
        (1000, 3600),
        Life,
        life(),
        is_glider,
        |&alive| alive.into(),
    );
    let spark = |x: usize, y: usize| u8::from((x, y) == (500, 500));
    against_loop(
        bench,
        "a front, 1,000 x 1,000",
        (1000, 450),
        Wave,
        Neighbourhood::von_neumann(1, ()),
        spark,
        |&phase| phase.into(),
    );

    // A glider comes back to its place after four steps for each cell of the side.
    const STEPS: u64 = 64_000;
    let glide = |timer: &mut Timer, side: usize| {
        let space: Space<Life> = turn(
            timer,
            grid(side, life(), Life, is_glider).wrapped(),
            STEPS,
            1,
        );
        Vec::from_iter(
            (0..space.states().len())
                .filter(|&cell| space.states()[cell])
                .map(|cell| (cell % side, cell / side)),
        )
    };
    bench
        .compare("cells, one glider by the size of its space", STEPS, "step")
        .contender("100 x 100", |timer| glide(timer, 100))
        .contender("4,000 x 4,000", |timer| glide(timer, 4000))
        .check(|alive| alive.len() == 5 && alive.iter().all(|&(x, y)| x < 20 && y < 20))
        .at_most("4,000 x 4,000", 1.1, "100 x 100")
        .run();

    let spread = |timer: &mut Timer, threads: usize| {
        let space: Space<Epidemic> = turn(
            timer,
            grid(1000, contacts(), EPIDEMIC, outbreak),
            20,
            threads,
        );
        (
            space.total("infected"),
            fingerprint(space.states().iter().map(|people| people.i)),
        )
    };
    let seethe = |timer: &mut Timer, threads: usize| {
        let space: Space<Life> = turn(timer, grid(1100, life(), Life, soup), 10, threads);
        (
            None,
            fingerprint(space.states().iter().map(|&alive| alive.into())),
        )
    };
    type Turn<'a> = &'a dyn Fn(&mut Timer, usize) -> (Option<f64>, u64);
    for (name, steps, turn) in [("epidemic", 20, &spread as Turn<'_>), ("Life", 10, &seethe)] {
        bench
            .compare(
                format!("cells, threads, {name} on a million active cells"),
                steps,
                "step",
            )
            .contender("one thread", |timer| turn(timer, 1))
            .contender("two threads", |timer| turn(timer, 2))
            .as_fast("two threads", 1.6, "one thread")
            .run();
    }
}

fn against_loop<R, S, const N: usize>(
    bench: &mut Bench,
    name: &str,
    (side, steps): (usize, u64),
    rule: R,
    neighbourhood: Neighbourhood<R::Vicinity>,
    initial: impl Fn(usize, usize) -> S + Copy,
    number: fn(&S) -> f64,
) where
    R: Rule<State = S, Time = f64> + Stencil<N, State = S>,
    S: Copy + PartialEq,
{
    bench
        .compare(format!("cells, {name}"), steps, "step")
        .contender("hand-written", |timer| {
            let mut plane: Plane<S> = Plane::new::<R, N>(black_box(side), initial);
            plane.run(&rule, 1);
            timer.time(|| plane.run(black_box(&rule), steps));
            black_box(plane.total);
            fingerprint(plane.states().map(number))
        })
        .contender("space", |timer| {
            let space: Space<R> = turn(
                timer,
                grid(side, neighbourhood.clone(), rule.clone(), initial),
                steps,
                1,
            );
            fingerprint(space.states().iter().map(number))
        })
        .tracked_if(name.starts_with("dense Life") || name.starts_with("100 gliders"))
        .at_most("space", 1.3, "hand-written")
        .run();
}

fn grid<R: Rule>(
    side: usize,
    neighbourhood: Neighbourhood<R::Vicinity>,
    rule: R,
    initial: impl Fn(usize, usize) -> R::State,
) -> Builder<R> {
    Space::grid(
        [black_box(side); 2],
        neighbourhood,
        black_box(rule),
        initial(0, 0),
    )
    .states(|at, state| *state = initial(at[0] as usize, at[1] as usize))
}

fn turn<R: Rule<Time = f64>>(
    timer: &mut Timer,
    space: Builder<R>,
    steps: u64,
    threads: usize,
) -> Space<R> {
    let mut simulation =
        Simulation::new(space.build().expect("the space is sound")).threads(threads);
    simulation.run_until(0.0).expect("the rule cannot fail");
    turns::run_until(timer, &mut simulation, steps as f64);
    simulation.into_model()
}

fn contacts() -> Neighbourhood<f64> {
    Neighbourhood::von_neumann(1, 0.25).and(Neighbourhood::relative([[0, 0]], 1.0))
}

fn outbreak(x: usize, y: usize) -> People {
    let i: f64 = 0.01 * chance(x, y);
    People {
        p: 100.0,
        s: 1.0 - i,
        i,
        r: 0.0,
    }
}

fn is_glider(x: usize, y: usize) -> bool {
    [(6, 5), (7, 6), (5, 7), (6, 7), (7, 7)].contains(&(x, y))
}

/// A number from 0 to 1 for each cell.
fn chance(x: usize, y: usize) -> f64 {
    let seed: u64 = Lcg((y * 4096 + x) as u64).draw().to_bits();
    Lcg(seed ^ seed >> 29).draw()
}

fn fingerprint(numbers: impl Iterator<Item = f64>) -> u64 {
    numbers.fold(0, |hash: u64, number| {
        (hash.rotate_left(7) ^ number.to_bits()).wrapping_mul(0x100_0000_01b3)
    })
}
