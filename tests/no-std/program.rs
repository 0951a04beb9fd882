//! Runs a nested model, and aborts if a result is wrong. It has its own panic handler and no
//! allocator, so it links only if `devs-core` uses neither `std` nor `alloc`.
#![no_std]
#![no_main]

mod continuous;
#[cfg(feature = "parallel")]
mod parallel;
#[cfg(feature = "parallel")]
mod population;

use core::time::Duration;
use devs_core::neighbours::Grid;
use devs_core::prelude::*;
use devs_core::realtime::{Clock, Runner};
use devs_core::{FaultKind, Timers};

/// Passes a token on after its delay, and rolls a die.
#[atomic(inputs(token), outputs(token), time = Ticks)]
#[derive(Clone, Copy)]
struct Cell {
    delay: Ticks,
    holds: bool,
    rolled: u8,
}

impl Atomic for Cell {
    fn ta(&self) -> Ticks {
        if self.holds { self.delay } else { Ticks::NEVER }
    }

    fn output(&self, out: &mut impl Emit<CellOut>) {
        out.emit(CellOut::Token);
    }

    fn delta_int(&mut self, cx: &mut Context<Ticks>) {
        self.holds = false;
        self.rolled = cx.rng().random_range(1..=6);
    }

    fn delta_ext(&mut self, _: CellIn, _: &mut Context<Ticks>) {
        self.holds = true;
    }
}

coupled! {
    struct Row {
        ports { CellPorts }
        time { Ticks }
        components { cells: [Cell; 3] }
        couplings {
            self.token -> cells[0].token;
            cells[i].token -> cells[in Grid::new(3, 1).von_neumann(i).filter(|&to| to > i)].token;
            cells[2].token -> self.token;
        }
    }

    enum Stage {
        One(Cell),
        Three(Row),
    }

    struct Ring {
        ports { CellPorts }
        time { Ticks }
        components { stage: Stage, back: Option<Cell> }
        couplings {
            self.token -> stage.token;
            stage.token -> back.token;
            back.token -> stage.token;
            back.token -> self.token;
        }
        select { |tied| tied[0] }
    }
}

fn ring(stage: fn(Cell) -> Stage, delay: Ticks) -> Simulation<Ring> {
    let cell = Cell {
        delay,
        holds: false,
        rolled: 0,
    };
    let mut sim = Simulation::new(Ring {
        stage: stage(cell),
        back: Some(cell),
    });
    sim.input(Ticks(1), CellIn::Token).unwrap();
    sim
}

/// Writes its inputs one after another, as the digits of a number.
#[atomic(inputs(digit: u32))]
struct Keypad(u32);

impl Atomic for Keypad {
    fn delta_ext(&mut self, KeypadIn::Digit(digit): KeypadIn, _: &mut Context) {
        self.0 = 10 * self.0 + digit;
    }
}

fn eight_inputs_wait_in_order_and_a_ninth_is_refused() {
    let mut sim = Simulation::new(Keypad(0));
    for (digit, time) in (1..).zip([3.0, 1.0, 2.0, 1.0, 3.0, 0.0, 2.0, 1.0]) {
        sim.input(time, KeypadIn::Digit(digit)).unwrap();
    }
    assert!(sim.input(4.0, KeypadIn::Digit(9)).is_err());
    sim.run_until(NEVER).unwrap();
    assert_eq!(sim.model().0, 62_483_715);
}

/// Sets a timer for each digit, and writes the digits in the order in which they fire.
#[atomic(inputs(digit: (u32, f64)))]
#[derive(Default)]
struct Dial(u32, Timers<u32>);

impl Atomic for Dial {
    fn delta_int(&mut self, cx: &mut Context) {
        self.0 = 10 * self.0 + self.1.pop(cx).unwrap();
    }

    fn delta_ext(&mut self, DialIn::Digit((digit, time)): DialIn, cx: &mut Context) {
        self.1.set_at(digit, time, cx);
    }
}

fn eight_timers_fire_in_order_and_a_ninth_is_a_fault() {
    let dial = |last: u32| {
        let mut sim = Simulation::new(Dial::default());
        let times = [3.0, 1.0, 2.0, 1.0, 3.0, 0.5, 2.0, 1.0, 2.0];
        for timer in (1..=8).chain([last]).zip(times) {
            sim.input(0.0, DialIn::Digit(timer)).unwrap();
            sim.run_until(0.0).ok()?;
        }
        sim.run_until(NEVER).ok().map(|_| sim.model().0)
    };
    assert_eq!((dial(2), dial(9)), (Some(64_837_215), None));
}

/// Jumps to the end of each sleep.
struct Timer(core::cell::Cell<Duration>);

impl Clock for Timer {
    fn now(&self) -> Duration {
        self.0.get()
    }

    fn sleep_until(&self, time: Option<Duration>) {
        self.0.set(time.unwrap().max(self.now()));
    }
}

fn a_burst_of_more_than_eight_live_inputs_loses_none() {
    let mut sim = Simulation::new(Keypad(0));
    let mut runner = Runner::new(&sim, Timer(Default::default()));
    let mut keys = (1..=9).map(KeypadIn::Digit);
    let run = sim.run().until(1.0);
    runner.execute_polling(run, || keys.next()).unwrap();
    assert_eq!(sim.model().0, 123_456_789);
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    // A lap takes 4 times 2 ticks, so laps end at 9, 17, …, 97.
    let mut sim = ring(|cell| Stage::Three(Row { cells: [cell; 3] }), Ticks(2));
    let (mut laps, mut last) = (0, Ticks(0));
    let count = |time, _| (laps, last) = (laps + 1, time);
    sim.run()
        .until(Ticks(100))
        .on_output(count)
        .execute()
        .unwrap();
    assert_eq!((laps, last), (12, Ticks(97)));
    assert!(matches!(sim.model().back, Some(Cell { rolled: 1..=6, .. })));

    let mut sim = ring(Stage::One, Ticks(0)).zero_delay_limit(100);
    let fault = sim.run_until(Ticks::NEVER).unwrap_err();
    assert!(
        matches!(fault.kind(), FaultKind::ZeroDelayLoop { models, .. } if models.contains("`back`"))
    );

    eight_inputs_wait_in_order_and_a_ninth_is_refused();
    eight_timers_fire_in_order_and_a_ninth_is_a_fault();
    a_burst_of_more_than_eight_live_inputs_loses_none();
    continuous::run();
    #[cfg(feature = "parallel")]
    parallel::run();
    #[cfg(feature = "parallel")]
    population::run();
    0
}

// The C library only starts and ends the process.
#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

// The host's precompiled `core` refers to these two, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() -> ! {
    abort()
}
