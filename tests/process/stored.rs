//! A run that was saved with each kind of wait in it still opens. The fixture is never written again.

use devs_process::prelude::*;

model! {
    Everything {
        desk: Resource = Resource::with_shifts(Shifts::new([(5.0, 1), (5.0, 2)]).repeating()),
        tank: Container = Container::new(4.0, 0.0),
        shelf: Store<u32> = Store::new(1).with_items([1]),
        bell: Signal = Signal::new(),
    }

    #[start]
    async fn main(&mut self, cx: &mut Process<Self>) {
        let holder: ProcessId = cx.spawn(Self::one(0, cx.id()));
        for kind in 1..8 {
            cx.spawn(Self::one(kind, holder));
        }
        for step in 0..2 {
            hold(2.0).await;
            self.say(cx, format!("step {step}"));
        }
        self.tank.put(3.0).await;
        self.shelf.get().await;
        self.bell.raise(cx);
    }

    async fn one(&mut self, cx: &mut Process<Self>, kind: u32, holder: ProcessId) {
        match kind {
            0 => self.work().await,
            1 => self.desk.acquire().within(9.0).await.unwrap(),
            2 => self.tank.get(2.0).await,
            3 => self.shelf.put(2).await,
            4 => _ = self.shelf.get_if(|&item| item == 2).await,
            5 => _ = all((self.bell.wait(), hold(1.0))).await,
            6 => join(holder).await,
            _ => _ = first((until(self.tank.level() > 0.0), hold(8.0))).await,
        }
        self.say(cx, kind);
    }

    async fn work(&mut self) {
        self.desk.acquire().await;
        hold(7.0).await;
    }
}

#[test]
fn version_1_opens_and_goes_on() {
    let mut sim = Simulation::<Everything>::restore("version_1.save").unwrap();
    assert_eq!(sim.now(), 3.0);
    sim.run_until(NEVER).unwrap();
    let expected = [
        "2: step 0",
        "4: step 1",
        "4: 2",
        "4: 3",
        "4: 5",
        "4: 4",
        "4: 7",
        "5: 1",
        "7: 0",
        "7: 6",
    ];
    assert_eq!(sim.model().log, expected);
    assert_eq!(crate::run(Everything::new()).model().log, expected);
}
