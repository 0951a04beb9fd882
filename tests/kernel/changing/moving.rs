use super::{Phone, everywhere, outputs, phone};
use devs_core::Stream;
use devs_core::population::{Leaver, Population};
use devs_core::prelude::*;

coupled! {
    /// Phones move from the left to the right, and back by way of the caller.
    pub(super) struct Border {
        inputs { cross: usize, fetch: usize, back: Leaver<Phone>, all: i64 }
        outputs { rang: (char, usize), fetched: Leaver<Phone> }
        components { west: Population<Phone>, east: Population<Phone> }
        couplings {
            self.cross -> west.remove;
            west.left -> east.admit;
            self.fetch -> east.remove;
            east.left -> self.fetched;
            self.back -> west.admit;
            self.all -> west[..].hear, east[..].hear;
            west[number].ring -> self.rang map |_| ('w', number);
            east[number].ring -> self.rang map |_| ('e', number);
        }
    }
}

pub(super) fn border() -> Border {
    Border {
        west: Population::from_iter([phone(NEVER, 0), phone(4.0, 1)]),
        east: Population::new(),
    }
}

/// Runs to `until`, and gives the phone that is fetched meanwhile.
pub(super) fn fetched(sim: &mut Simulation<Border>, until: f64) -> Leaver<Phone> {
    match outputs(sim, until).pop() {
        Some((_, BorderOut::Fetched(leaver))) => leaver,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_member_that_moves_keeps_its_state_its_schedule_and_its_stream() {
    everywhere::<_, Phone>(border, |mut sim| {
        sim.input(5.0, BorderIn::Cross(1)).unwrap();
        let expected = [(4.0, ('w', 1)), (8.0, ('e', 0)), (12.0, ('e', 0))];
        assert_eq!(
            outputs(&mut sim, 13.0),
            expected.map(|(time, it)| (time, BorderOut::Rang(it)))
        );
        let (moved, mut stream) = (
            sim.model().east.get(0).unwrap(),
            Stream::new(0, 0, "west[1]"),
        );
        assert_eq!(moved.draws, [(); 3].map(|()| stream.random::<u64>()));
        assert_eq!(moved.born, 0.0);
    });
}

#[test]
fn an_event_that_falls_due_on_the_way_happens_on_arrival() {
    everywhere::<_, Phone>(border, |mut sim| {
        sim.input(1.0, BorderIn::Cross(1)).unwrap();
        sim.input(2.0, BorderIn::Fetch(0)).unwrap();
        let leaver = fetched(&mut sim, 3.0);
        assert_eq!((leaver.number(), leaver.word), (0, 1));
        sim.input(7.0, BorderIn::Back(leaver)).unwrap();
        let rang = BorderOut::Rang(('w', 2));
        assert_eq!(outputs(&mut sim, 12.0), [(7.0, rang.clone()), (11.0, rang)]);
    });
}

#[test]
fn a_second_removal_is_dropped_and_one_of_a_number_not_given_is_a_fault() {
    everywhere::<_, Phone>(border, |mut sim| {
        for (time, number) in [(1.0, 0), (1.0, 0), (2.0, 2)] {
            sim.input(time, BorderIn::Cross(number)).unwrap();
        }
        let fault = sim.run_until(3.0).unwrap_err();
        let message = "`west` at time 2: `remove` names member 2, but the population has only given the numbers below 2";
        assert_eq!(fault.to_string(), message);
        assert_eq!((sim.model().west.dropped(), sim.model().east.len()), (1, 1));
    });
}

coupled! {
    /// Hires phones that may be faulty, and says for whom each was dismissed.
    struct Agency {
        inputs { hire: Result<Phone, &'static str>, dismiss: (usize, usize), drop: usize }
        outputs { added: usize, left: (Option<usize>, usize) }
        components { phones: Population<Phone> }
        couplings {
            self.hire -> phones.try_add;
            self.dismiss -> phones.remove_for;
            self.drop -> phones.remove;
            phones.added -> self.added;
            phones.left -> self.left map |leaver| (leaver.tag(), leaver.number());
            phones[number].ring -> phones.remove map |_| number;
        }
    }
}

#[test]
fn a_leaver_has_the_tag_of_its_removal_and_a_refused_member_is_a_fault() {
    let agency = || Agency {
        phones: Population::from_iter([phone(NEVER, 0)]),
    };
    everywhere::<_, Phone>(agency, |mut sim| {
        sim.input(1.0, AgencyIn::Hire(Ok(phone(NEVER, 0)))).unwrap();
        sim.input(2.0, AgencyIn::Dismiss((7, 1))).unwrap();
        sim.input(3.0, AgencyIn::Drop(0)).unwrap();
        sim.input(5.0, AgencyIn::Hire(Err("no signal"))).unwrap();
        let expected = [
            (1.0, AgencyOut::Added(1)),
            (2.0, AgencyOut::Left((Some(7), 1))),
            (3.0, AgencyOut::Left((None, 0))),
        ];
        assert_eq!(outputs(&mut sim, 4.0), expected);
        let fault = sim.run_until(6.0).unwrap_err();
        assert_eq!((fault.path(), fault.time()), ("phones", 5.0));
        assert!(fault.to_string().contains("no signal"), "{fault}");
    });
}
