//! Misuse ends the run with a fault that names the process, and a deadlock can be read.

use devs_process::prelude::*;

model! {
    Wrong {
        case: u32 = 0,
        desks: Vec<Resource> = vec![Resource::new(2); 2],
        rota: Resource = Resource::with_shifts(Shifts::new([(1.0, 1), (0.0, 1)])),
        tank: Container = Container::new(10.0, 0.0),
    }

    #[start]
    async fn main(&mut self, cx: &mut Process<Self>) {
        hold(1.0).await;
        match self.case {
            0 => self.desks[1].release(cx),
            1 => self.desks[0].acquire().units(3).await,
            2 => self.tank.get(11.0).await,
            3 => loop {
                hold(0.0).await;
            },
            4 => hold(-1.0).await,
            5 => hold(1.0).within(f64::NAN).await.unwrap_or_default(),
            6 => hold_until(0.5).await,
            7 => {
                cx.interrupt(cx.id(), 0);
                hold(1.0).await;
            }
            8 => Resource::new(1).acquire().await,
            9 => self.rota.acquire().await,
            10 => join(cx.id()).await,
            11 => (0..9).for_each(|_| _ = cx.spawn(Self::main())),
            12 => {
                self.desks[0].acquire().await;
                self.desks[0].release_units(cx, 2);
            }
            13 => {
                self.desks[0].acquire().await;
                self.desks.push(self.desks[1].clone());
                self.desks[2].acquire().await;
            }
            _ => cx.fail("no fuel"),
        }
    }
}

#[test]
fn each_misuse_is_a_fault_with_the_process_the_resource_and_the_time() {
    let expected = [
        ", at `desks[1]`, gives back what it does not hold",
        ", at `desks[0]`, asks for 3 of at most 2 units",
        ", at `tank`, asks for 11, which is no amount between 0 and the capacity of 10",
        " is in a loop of zero waits: processes resumed 1000 times",
        " holds for -1, which is negative",
        " has a patience of NaN",
        " holds until 0.5, which is not now or later",
        " is interrupted in a wait that does not expect it",
        " uses a resource that is not a field of its model",
        ", at `rota`, finds that the length of a shift is not above zero",
        " waits for its own end",
        " spawns more than 5 processes at once",
        ", at `desks[0]`, gives back what it does not hold",
        ", at `desks[1]`, holds units of a clone of that field",
        " fails: no fuel",
    ];
    for (case, text) in (0..).zip(expected) {
        for &engine in Engine::ALL {
            let processes = Processes::new().limit(5).zero_wait_limit(1000);
            let mut sim = Simulation::new(Wrong {
                case,
                processes,
                ..Wrong::new()
            })
            .engine(engine);
            let fault = sim.run_until(9.0).unwrap_err().to_string();
            assert!(fault.contains(&format!("process main#1{text}")), "{fault}");
            assert_eq!(sim.now(), 1.0);
        }
    }
}

model! {
    Table { forks: [Resource; 3] = Default::default(), bell: Signal = Signal::new() }

    #[start]
    async fn host(&mut self, cx: &mut Process<Self>) {
        let guests: [ProcessId; 3] = [0, 1, 2].map(|seat| cx.spawn(Self::guest(seat)));
        all((join(guests[2]), self.bell.wait(), hold(0.5))).await;
    }

    async fn guest(&mut self, seat: usize) {
        self.forks[seat].acquire().await;
        hold(1.0).await;
        self.forks[(seat + 1) % 3].acquire().await;
    }
}

#[test]
fn an_idle_run_says_who_waits_for_what_and_names_the_cycle() {
    let mut sim = Simulation::new(Table::new());
    sim.run_until(0.7).unwrap();
    assert!(sim.model().processes.waiting().cycle.is_empty());
    sim.run_until(NEVER).unwrap();
    let expected = "host#1 waits for the end of guest#4, and for bell\n\
        guest#2 waits for forks[1] (held by guest#3)\n\
        guest#3 waits for forks[2] (held by guest#4)\n\
        guest#4 waits for forks[0] (held by guest#2)\n\
        a cycle of waits: guest#4 -> guest#2 -> guest#3 -> guest#4\n";
    assert_eq!(sim.model().processes.waiting().to_string(), expected);
}

#[test]
fn a_model_that_has_run_cannot_start_again() {
    let mut sim = Simulation::new(Table::new());
    sim.run_until(0.7).unwrap();
    let fault = Simulation::new(sim.into_model())
        .run_until(1.0)
        .unwrap_err();
    assert!(fault.to_string().contains("have already run"), "{fault}");
}

model! {
    Late {}

    #[start]
    async fn main(&mut self) {
        hold(1e17).await;
        hold(1.0).await;
    }
}

#[test]
fn a_hold_that_rounding_swallows_is_a_warning() {
    let mut sim = Simulation::new(Late::new());
    sim.run_until(1e16).unwrap();
    assert!(sim.warnings().is_empty());
    sim.run_until(NEVER).unwrap();
    assert_eq!(sim.warnings().len(), 1);
}
