//! Populations of a fixed capacity. The expected values are worked out in the comments.

use devs_core::FaultKind;
use devs_core::population::Population;
use devs_core::prelude::*;

/// Lets in a `party` of guests at each whole time.
#[atomic(outputs(opened))]
struct Door {
    party: usize,
}

impl Atomic for Door {
    fn ta(&self) -> f64 {
        1.0
    }

    fn output(&self, out: &mut impl Emit<DoorOut>) {
        (0..self.party).for_each(|_| out.emit(DoorOut::Opened));
    }
}

/// Is done after each `stay`, and counts how often the door opens.
#[atomic(inputs(opened), outputs(done))]
#[derive(Clone)]
struct Guest {
    stay: f64,
    heard: u32,
}

impl Atomic for Guest {
    fn ta(&self) -> f64 {
        self.stay
    }

    fn output(&self, out: &mut impl Emit<GuestOut>) {
        out.emit(GuestOut::Done);
    }

    fn delta_ext(&mut self, _: GuestIn, cx: &mut Context) {
        self.heard += 1;
        cx.keep_schedule();
    }
}

coupled! {
    /// A guest stays in the hall, and then as long again in the lounge.
    struct Inn {
        outputs { heard: u32 }
        params { stay: f64 }
        components { door: Door, hall: Population<Guest, 3>, lounge: Population<Guest, 3> }
        couplings {
            door.opened -> hall.add map |()| Guest { stay: self.stay, heard: 0 };
            door.opened -> hall[..].opened;
            hall[number].done -> hall.remove map |()| number;
            hall.left -> lounge.admit;
            lounge[number].done -> lounge.remove map |()| number;
            lounge.left -> self.heard map |guest| guest.heard;
        }
    }
}

fn inn(formalism: Formalism, party: usize, stay: f64) -> Simulation<Inn> {
    Simulation::new(Inn {
        stay,
        door: Door { party },
        hall: Population::new(),
        lounge: Population::new(),
    })
    .formalism(formalism)
}

fn three_places_serve_a_hundred_guests(formalism: Formalism) {
    // Guest n comes at n + 1, hears the door twice, moves at n + 3.5 and goes at n + 6.
    let (mut sim, mut heard) = (inn(formalism, 1, 2.5), 0);
    let run = sim.run().until(100.0);
    (run.on_output(|_, InnOut::Heard(count)| heard += count)
        .execute())
    .unwrap();
    assert!(sim.model().hall.numbers().eq(97..100));
    assert!(sim.model().lounge.numbers().eq(95..97));
    assert_eq!(heard, 95 * 2);

    // A party of three fills the hall, and each moves on before the next party comes.
    let mut sim = inn(formalism, 3, 0.25);
    sim.run_until(10.3).unwrap();
    assert!(sim.model().hall.is_empty());
    assert!(sim.model().lounge.numbers().eq(27..30));
}

fn a_fourth_member_is_a_fault(formalism: Formalism) {
    for (party, stay, time) in [(1, 3.5, 4.0), (2, 1.5, 2.0)] {
        let fault = inn(formalism, party, stay).run_until(9.0).unwrap_err();
        assert_eq!((fault.path(), fault.time()), ("hall", time));
        assert!(matches!(
            fault.kind(),
            FaultKind::PopulationFull { limit: 3, .. }
        ));
    }
    // These may already overflow the room for requests.
    for party in [4, 8] {
        let fault = inn(formalism, party, 1.0).run_until(9.0).unwrap_err();
        assert_eq!((fault.path(), fault.time()), ("hall", 1.0));
    }

    let guest = || Guest {
        stay: 1.0,
        heard: 0,
    };
    let mut sim = Simulation::new(Inn {
        stay: 1.0,
        door: Door { party: 0 },
        hall: Population::new(),
        lounge: core::iter::repeat_with(guest).take(4).collect(),
    })
    .formalism(formalism);
    assert_eq!(sim.start().unwrap_err().path(), "lounge");
}

pub(crate) fn run() {
    for formalism in [Formalism::Classic, Formalism::Parallel] {
        three_places_serve_a_hundred_guests(formalism);
        a_fourth_member_is_a_fault(formalism);
    }
}
