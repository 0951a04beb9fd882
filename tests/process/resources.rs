//! Units, amounts and items.

use crate::run;
use devs_process::prelude::*;

#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
struct Job {
    arrival: f64,
    service: f64,
    units: u32,
    priority: i32,
    patience: f64,
}

fn job(arrival: f64, service: f64) -> Job {
    Job {
        arrival,
        service,
        units: 1,
        priority: 1,
        patience: NEVER,
    }
}

fn urgent(arrival: f64, service: f64) -> Job {
    Job {
        priority: 0,
        ..job(arrival, service)
    }
}

model! {
    Pool {
        servers: Resource = Resource::new(1),
        jobs: Vec<Job> = Vec::new(),
        preempts: bool = false,
        restarts: bool = false,
    }

    #[start]
    async fn door(&mut self, cx: &mut Process<Self>) {
        for (number, &job) in self.jobs.iter().enumerate() {
            cx.spawn(Self::job(number, job));
        }
    }

    async fn job(&mut self, cx: &mut Process<Self>, number: usize, job: Job) {
        hold_until(job.arrival).await;
        let mut left: f64 = job.service;
        loop {
            let request = self.servers.acquire().units(job.units).priority(job.priority);
            let request = if self.preempts { request.preempting() } else { request };
            if request.within(job.patience).await.is_none() {
                return self.say(cx, format!("{number} gives up"));
            }
            match hold(left).interruptible().await {
                Ok(()) => return self.say(cx, format!("{number} leaves")),
                Err(interrupt) if !self.restarts => left = interrupt.remaining,
                Err(_) => {}
            }
            self.say(cx, format!("{number} is pre-empted"));
        }
    }
}

fn pool(servers: Resource, jobs: &[Job]) -> Pool {
    Pool {
        servers,
        jobs: jobs.into(),
        ..Pool::new()
    }
}

fn log(pool: Pool) -> Vec<String> {
    run(pool).into_model().log
}

fn preemptive_log(servers: u32, jobs: &[Job]) -> Vec<String> {
    log(Pool {
        preempts: true,
        ..pool(Resource::new(servers), jobs)
    })
}

#[test]
fn a_preempted_job_resumes_or_restarts() {
    for (restarts, last) in [(false, "12: 0 leaves"), (true, "13: 0 leaves")] {
        let jobs = [job(0.0, 10.0), urgent(1.0, 2.0)];
        let model = Pool {
            preempts: true,
            restarts,
            ..pool(Resource::new(1), &jobs)
        };
        assert_eq!(log(model), ["1: 0 is pre-empted", "3: 1 leaves", last]);
    }
}

#[test]
fn preemption_takes_the_least_important_and_of_equals_the_latest() {
    let two = Job {
        units: 2,
        ..urgent(1.0, 2.0)
    };
    let equals = [job(0.0, 10.0), job(0.0, 10.0), job(0.0, 10.0), two];
    let found = preemptive_log(3, &equals);
    let expected = [
        "1: 2 is pre-empted",
        "1: 1 is pre-empted",
        "3: 3 leaves",
        "10: 0 leaves",
        "12: 2 leaves",
        "12: 1 leaves",
    ];
    assert_eq!(found, expected);

    let least = [
        Job {
            priority: 2,
            ..job(0.0, 10.0)
        },
        job(0.0, 10.0),
        urgent(1.0, 2.0),
    ];
    let found = preemptive_log(2, &least);
    assert_eq!(
        found,
        [
            "1: 0 is pre-empted",
            "3: 2 leaves",
            "10: 1 leaves",
            "12: 0 leaves"
        ]
    );
}

#[test]
fn nobody_is_preempted_by_an_equal_or_in_vain() {
    let jobs = [
        urgent(0.0, 5.0),
        job(0.0, 9.0),
        Job {
            units: 2,
            ..urgent(1.0, 1.0)
        },
    ];
    let found = preemptive_log(2, &jobs);
    assert_eq!(
        found,
        [
            "5: 0 leaves",
            "5: 1 is pre-empted",
            "6: 2 leaves",
            "10: 1 leaves"
        ]
    );
}

#[test]
fn a_request_that_does_not_fit_holds_up_those_behind_it() {
    let jobs = [7, 7, 2].map(|units| Job {
        units,
        ..job(0.0, 5.0)
    });
    let sim = run(pool(Resource::new(10), &jobs));
    assert_eq!(
        sim.model().log,
        ["5: 0 leaves", "10: 1 leaves", "10: 2 leaves"]
    );
    let servers = &sim.model().servers;
    assert_eq!(servers.utilisation(10.0), Some(0.8));
    assert_eq!(servers.waiting().length.mean(10.0), Some(1.0));
    assert_eq!(servers.waiting().wait.max(), Some(5.0));
}

#[test]
fn those_behind_a_request_that_gives_up_go_ahead() {
    let jobs = [
        job(0.0, 9.0),
        Job {
            units: 2,
            patience: 3.0,
            ..job(0.0, 1.0)
        },
        job(0.0, 1.0),
    ];
    let sim = run(pool(Resource::new(2), &jobs));
    assert_eq!(
        sim.model().log,
        ["3: 1 gives up", "4: 2 leaves", "9: 0 leaves"]
    );
    assert_eq!(sim.model().servers.waiting().reneged(), Some(1.0 / 3.0));
}

#[test]
fn a_grant_wins_over_the_end_of_its_patience() {
    // The patience is set before the service that ends with it.
    let jobs = [
        job(0.0, 1.0),
        job(0.0, 4.0),
        Job {
            patience: 5.0,
            ..job(0.0, 1.0)
        },
    ];
    assert_eq!(
        log(pool(Resource::new(1), &jobs)),
        ["1: 0 leaves", "5: 1 leaves", "6: 2 leaves"]
    );
}

#[test]
fn a_shift_ends_with_the_job_in_hand_finished_or_suspended() {
    let (jobs, shifts) = (
        [job(0.0, 3.0); 3],
        Shifts::new([(4.0, 1), (6.0, 0), (1.0, 1)]),
    );
    let finishing = log(pool(Resource::with_shifts(shifts.clone()), &jobs));
    assert_eq!(finishing, ["3: 0 leaves", "6: 1 leaves", "13: 2 leaves"]);
    // It asks again, and so behind the job that has waited, unless it is the more important.
    let jobs = [urgent(0.0, 3.0), urgent(0.0, 3.0), job(0.0, 3.0)];
    let suspending = log(pool(Resource::with_shifts(shifts.preempting()), &jobs));
    assert_eq!(
        suspending,
        [
            "3: 0 leaves",
            "4: 1 is pre-empted",
            "12: 1 leaves",
            "15: 2 leaves"
        ]
    );
}

#[test]
fn repeating_shifts_let_a_run_go_idle_and_count_towards_utilisation() {
    let shifts = Shifts::new([(4.0, 1), (6.0, 0)]).repeating().preempting();
    let jobs = [
        job(0.0, 4.0),
        job(1.0, 1.0),
        Job {
            patience: 5.0,
            ..job(1005.0, 2.0)
        },
    ];
    let sim = run(pool(Resource::with_shifts(shifts), &jobs));
    assert_eq!(
        sim.model().log,
        ["4: 0 leaves", "11: 1 leaves", "1012: 2 leaves"]
    );
    // 101 whole cycles with 4 on duty, and 2 of the next.
    let found = sim.model().servers.utilisation(sim.now()).unwrap();
    assert!((found - 7.0 / 406.0).abs() < 1e-15, "{found}");
}

model! {
    Two { a: Resource = Resource::new(1), b: Resource = Resource::new(0).up_to(1) }

    #[start]
    async fn routine(&mut self, cx: &mut Process<Self>) {
        self.a.acquire().priority(1).await;
        let told = self.b.acquire().interruptible().await.unwrap_err();
        self.say(cx, format!("{:?} by {}", told.cause, told.by.unwrap().number()));
        let again = hold(5.0).interruptible().await;
        self.say(cx, format!("{again:?}, {} of b", self.b.in_use()));
    }

    #[start]
    async fn urgent(&mut self, cx: &mut Process<Self>) {
        hold(1.0).await;
        self.a.acquire().preempting().await;
        self.b.set_capacity(cx, 1);
    }
}

#[test]
fn a_process_that_is_preempted_while_it_waits_elsewhere_is_told_once_and_waits_no_more() {
    assert_eq!(
        run(Two::new()).model().log,
        ["1: Preempted by 2", "6: Ok(()), 0 of b"]
    );
}

model! {
    Line { first: Resource = Resource::new(1), second: Resource = Resource::new(1) }

    #[start]
    async fn door(&mut self, cx: &mut Process<Self>) {
        cx.spawn(Self::job());
        cx.spawn(Self::job());
    }

    async fn job(&mut self, cx: &mut Process<Self>) {
        self.first.acquire().await;
        hold(1.0).await;
        self.second.acquire().await;
        self.first.release(cx);
        self.say(cx, "moves on");
        hold(5.0).await;
        self.say(cx, "leaves");
    }
}

#[test]
fn a_job_blocks_its_server_until_the_next_is_free() {
    assert_eq!(
        run(Line::new()).model().log,
        ["1: moves on", "6: leaves", "6: moves on", "11: leaves"]
    );
}

model! {
    Pools { pools: Vec<Resource> = vec![Resource::new(1), Resource::new(4)] }

    #[start]
    async fn door(&mut self, cx: &mut Process<Self>) {
        for _ in 0..6 {
            cx.spawn(Self::job());
        }
    }

    async fn job(&mut self, cx: &mut Process<Self>) {
        let (pool, ()) = first_of(self.pools.iter_mut().map(Resource::acquire)).await;
        self.say(cx, pool);
        hold(100.0).await;
    }
}

#[test]
fn a_job_takes_the_first_of_several_pools_that_has_room() {
    let sim = run(Pools::new());
    assert_eq!(
        sim.model().log,
        ["0: 0", "0: 1", "0: 1", "0: 1", "0: 1", "100: 0"]
    );
    assert!(
        sim.model()
            .pools
            .iter()
            .all(|pool| pool.in_use() == 0 && pool.queue_len() == 0)
    );
}

model! {
    Parts { crew: Resource = Resource::new(5) }

    #[start]
    async fn lead(&mut self, cx: &mut Process<Self>) {
        self.crew.acquire().units(3).await;
        self.crew.acquire().units(2).await;
        hold(1.0).await;
        self.crew.release_units(cx, 3);
        self.say(cx, format!("{} of {}", self.crew.held(cx), self.crew.in_use()));
        hold(1.0).await;
        self.crew.set_capacity(cx, 2);
        hold(1.0).await;
    }

    #[start]
    async fn other(&mut self, cx: &mut Process<Self>) {
        hold(2.5).await;
        self.say(cx, format!("{} of {}", self.crew.held(cx), self.crew.in_use()));
        self.crew.acquire().units(2).await;
        self.say(cx, "granted");
    }
}

#[test]
fn units_go_back_in_parts_and_the_rest_when_their_holder_ends() {
    assert_eq!(
        run(Parts::new()).model().log,
        ["1: 2 of 2", "2.5: 0 of 2", "3: granted"]
    );
}

model! {
    Tank { tank: Container = Container::new(10.0, 4.0) }

    #[start]
    async fn open(&mut self, cx: &mut Process<Self>) {
        cx.spawn(Self::take(6.0, 0));
        cx.spawn(Self::take(1.0, 0));
        cx.spawn(Self::take(2.0, -1));
        for amount in 8..=9 {
            hold(2.0).await;
            self.tank.put(f64::from(amount)).await;
            self.say(cx, format!("put {amount}"));
        }
    }

    async fn take(&mut self, cx: &mut Process<Self>, amount: f64, priority: i32) {
        self.tank.get(amount).priority(priority).await;
        self.say(cx, format!("got {amount}"));
        if amount == 1.0 {
            hold(4.0).await;
            self.tank.get(2.0).await;
        }
    }
}

#[test]
fn a_container_serves_gets_and_puts_in_turn() {
    let sim = run(Tank::new());
    assert_eq!(
        sim.model().log,
        ["0: got 2", "2: put 8", "2: got 6", "2: got 1", "6: put 9"]
    );
    // 2 for two units of time, then 3 for four.
    assert_eq!(sim.model().tank.levels().mean(6.0), Some(16.0 / 6.0));
    assert_eq!(
        (sim.model().tank.level(), sim.model().tank.puts().wait.max()),
        (10.0, Some(2.0))
    );
}

model! {
    Shelf { shelf: Store<u32> = Store::new(3).with_items([10]) }

    #[start]
    async fn fill(&mut self, cx: &mut Process<Self>) {
        let items: [(u32, i32); 4] = [(11, 1), (12, -1), (13, 0), (15, 0)];
        for entry in items {
            self.shelf.put(entry.0).rank(entry.1).await;
            self.say(cx, format!("put {}", entry.0));
        }
    }

    #[start]
    async fn empty(&mut self, cx: &mut Process<Self>) {
        for _ in 0..4 {
            hold(1.0).await;
            let item = self.shelf.get().await;
            self.say(cx, item);
        }
    }

    #[start]
    async fn choose(&mut self, cx: &mut Process<Self>) {
        let wanted: u32 = 15;
        let item = self.shelf.get_if(|&item| item == wanted).await;
        self.say(cx, format!("chose {item}"));
    }
}

#[test]
fn a_store_gives_its_items_by_rank_then_by_age_or_by_a_filter() {
    let expected = [
        "0: put 11",
        "0: put 12",
        "1: 12",
        "1: put 13",
        "2: 10",
        "2: put 15",
        "2: chose 15",
        "3: 13",
        "4: 11",
    ];
    assert_eq!(run(Shelf::new()).model().log, expected);
}

model! {
    Ward { bed: Resource = Resource::new(1), in_the_place: ProcessId = ProcessId::default(), rejected: u32 = 0 }

    #[start]
    async fn door(&mut self, cx: &mut Process<Self>) {
        let priorities: [i32; 3] = [1, 1, 0];
        for priority in priorities {
            if self.bed.queue_len() == 1 {
                cx.interrupt(self.in_the_place, 0);
            }
            self.in_the_place = cx.spawn(Self::patient(priority));
            hold(1.0).await;
        }
    }

    async fn patient(&mut self, cx: &mut Process<Self>, priority: i32) {
        if self.bed.acquire().priority(priority).interruptible().await.is_err() {
            self.rejected += 1;
            return;
        }
        hold(5.0).await;
        self.say(cx, priority);
    }
}

#[test]
fn an_urgent_job_pushes_a_routine_one_out_of_a_full_queue() {
    let ward = run(Ward::new()).into_model();
    assert_eq!(ward.log, ["5: 1", "10: 0"]);
    assert_eq!(
        (ward.rejected, ward.bed.waiting().length.max()),
        (1, Some(1.0))
    );
}
