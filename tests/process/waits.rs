//! The order within an instant, and each kind of wait.

use crate::run;
use devs_process::prelude::*;

model! {
    Order {}

    #[start]
    async fn early(&mut self, cx: &mut Process<Self>) {
        hold(2.0).await;
        self.say(cx, "early");
        cx.spawn(Self::child());
        hold(0.0).await;
        self.say(cx, "early again");
    }

    #[start]
    async fn late(&mut self, cx: &mut Process<Self>) {
        hold(1.0).await;
        hold(1.0).await;
        self.say(cx, "late");
    }

    async fn child(&mut self, cx: &mut Process<Self>) {
        self.say(cx, "child");
    }
}

#[test]
fn processes_resume_as_they_set_their_timers_or_became_ready_within_one_transition() {
    let sim = run(Order::new());
    assert_eq!(
        sim.model().log,
        ["2: early", "2: late", "2: child", "2: early again"]
    );
    assert_eq!(sim.steps(), 3);
}

model! {
    Family { bell: Signal = Signal::new() }

    #[start]
    async fn parent(&mut self, cx: &mut Process<Self>) {
        let children: Vec<ProcessId> = [3.0, 1.0].map(|time| cx.spawn(Self::child(time))).into();
        let soon = join(children[0]).within(2.0).await;
        self.say(cx, format!("{soon:?} {}", cx.is_alive(children[0])));
        all_of(children.iter().copied().map(join)).await;
        let stranger: ProcessId = cx.spawn(Self::child(9.0));
        join(children[1]).await;
        let is_alive = cx.interrupt(children[0], 0);
        self.say(cx, format!("joined {is_alive}"));
        self.bell.raise_one(cx);
        hold(1.0).await;
        self.bell.raise(cx);
        join(stranger).await;
    }

    async fn child(&mut self, cx: &mut Process<Self>, time: f64) {
        hold(time).await;
        cx.spawn(Self::listener(time));
    }

    async fn listener(&mut self, cx: &mut Process<Self>, name: f64) {
        let heard = self.bell.wait().within(5.0).await;
        self.say(cx, format!("{name} {heard:?}"));
    }
}

#[test]
fn a_join_waits_for_that_very_process_and_a_signal_wakes_those_who_wait() {
    let expected = [
        "2: None true",
        "3: joined false",
        "3: 1 Some(())",
        "4: 3 Some(())",
        "17: 9 None",
    ];
    assert_eq!(run(Family::new()).model().log, expected);
}

model! {
    Nap {}

    #[start]
    async fn caller(&mut self, cx: &mut Process<Self>) {
        let sleeper: ProcessId = cx.spawn(Self::sleeper());
        cx.interrupt(sleeper, 1);
        hold(4.0).await;
        cx.interrupt(sleeper, 2);
        cx.interrupt(sleeper, 3);
    }

    async fn sleeper(&mut self, cx: &mut Process<Self>) {
        while let Err(Interrupt { cause, remaining, .. }) = self.sleep().await {
            self.say(cx, format!("{cause:?} {remaining}"));
        }
        self.say(cx, "rested");
    }

    async fn sleep(&mut self) -> Result<(), Interrupt<u32>> {
        hold(10.0).interruptible().await?;
        Ok(())
    }
}

#[test]
fn each_interrupt_ends_one_wait_in_the_order_sent() {
    assert_eq!(
        run(Nap::new()).model().log,
        [
            "0: Sent(1) 10",
            "4: Sent(2) 6",
            "4: Sent(3) 10",
            "14: rested"
        ]
    );
}

model! {
    Stock { stock: u32 = 0 }

    #[start]
    async fn supplier(&mut self, cx: &mut Process<Self>) {
        for need in [2, 1, 1].into_iter() {
            cx.spawn(Self::buyer(need));
        }
        for _ in 0..3 {
            hold(1.0).await;
            self.stock += 1;
        }
    }

    async fn buyer(&mut self, cx: &mut Process<Self>, need: u32) {
        match first((until(self.stock >= need), hold(5.0))).await {
            First::A(()) => self.stock -= need,
            First::B(()) => return self.say(cx, format!("no {need}")),
        }
        self.say(cx, need);
    }
}

#[test]
fn a_condition_is_still_true_when_its_process_resumes() {
    assert_eq!(run(Stock::new()).model().log, ["1: 1", "2: 1", "5: no 2"]);
}

model! {
    Kit {
        tool: Resource = Resource::new(1),
        oil: Container = Container::new(5.0, 5.0),
        parts: Store<char> = Store::default().with_items(['a', 'b']),
        go: Signal = Signal::new(),
    }

    #[start]
    async fn fitter(&mut self, cx: &mut Process<Self>) {
        for _ in 0..2 {
            let kit = all((self.tool.acquire(), self.oil.get(2.0), self.parts.get(), self.go.wait()));
            let part = kit.within(2.0).await.map(|kit| kit.2);
            let left: String = self.parts.items().collect();
            self.say(cx, format!("{part:?} {} {} {left}", self.tool.in_use(), self.oil.level()));
        }
        match first((hold(1.0), self.parts.get(), self.oil.get(1.0))).await {
            First::B(part) => self.say(cx, format!("{part} {}", self.oil.level())),
            First::A(()) | First::C(()) => self.say(cx, "another"),
        }
    }

    #[start]
    async fn foreman(&mut self, cx: &mut Process<Self>) {
        hold(3.0).await;
        self.go.raise(cx);
    }
}

#[test]
fn a_wait_for_all_gives_back_what_it_took_if_cut_short_and_one_for_the_first_takes_one_thing() {
    let sim = run(Kit::new());
    assert_eq!(
        sim.model().log,
        ["2: None 0 5 ab", "3: Some('a') 1 3 b", "3: b 3"]
    );
    assert_eq!(sim.now(), 3.0);
}
