use super::{
    Exchange, ExchangeIn as In, ExchangeOut as Out, Phone, PhoneIn, PhoneOut, everywhere, outputs,
    phone,
};
use devs_core::observe::{Filter, Record, RecordKind};
use devs_core::population::Population;
use devs_core::prelude::*;
use devs_core::{FaultKind, Stream};

fn exchange(phones: impl IntoIterator<Item = Phone>) -> Exchange {
    Exchange {
        phones: phones.into_iter().collect(),
    }
}

fn quiet(count: usize) -> Exchange {
    exchange(vec![phone(NEVER, 0); count])
}

fn got(sim: &Simulation<Exchange>) -> Vec<(usize, Vec<i64>)> {
    let words = |phone: &Phone| phone.got.iter().map(|got| got.1).collect();
    (sim.model().phones.iter())
        .map(|(number, phone)| (number, words(phone)))
        .collect()
}

#[test]
fn members_get_serial_numbers_and_start_when_they_join() {
    everywhere::<_, Phone>(
        || exchange([phone(1.5, -1)]),
        |mut sim| {
            sim.input(2.0, In::Add(phone(3.0, 7))).unwrap();
            sim.input(4.0, In::AddFor((9, phone(0.5, -2)))).unwrap();
            let expected = [
                (1.5, Out::Rang((0, -1))),
                (1.5, Out::Left((0, vec![]))),
                (2.0, Out::Added(1)),
                (4.0, Out::Added(2)),
                (4.0, Out::AddedFor((9, 2))),
                (4.5, Out::Rang((2, -2))),
                (4.5, Out::Left((2, vec![]))),
                (5.0, Out::Rang((1, 7))),
            ];
            assert_eq!(outputs(&mut sim, 6.0), expected);
            let phones = &sim.model().phones;
            assert_eq!((phones.len(), phones.created()), (1, 3));
            assert_eq!(phones.get(1).unwrap().born, 2.0);
            assert_eq!(
                phones.get(1).unwrap().draws,
                [Stream::new(0, 0, "phones[1]").random::<u64>()]
            );
        },
    );
}

#[test]
fn couplings_reach_one_member_all_of_them_or_a_list() {
    everywhere::<_, Phone>(
        || quiet(4),
        |mut sim| {
            sim.input(1.0, In::Remove(1)).unwrap();
            sim.input(2.0, In::Call((2, 20))).unwrap();
            sim.input(3.0, In::All(30)).unwrap();
            sim.input(4.0, In::Some(vec![3, 1, 0])).unwrap();
            sim.run_until(5.0).unwrap();
            assert_eq!(
                got(&sim),
                [(0, vec![30, 0]), (2, vec![20, 30]), (3, vec![30, 3])]
            );
            assert_eq!(sim.model().phones.dropped(), 1);
        },
    );
}

#[test]
fn a_step_is_routed_on_the_old_structure() {
    everywhere::<_, Phone>(
        || quiet(2),
        |mut sim| {
            sim.input(1.0, In::Both(phone(NEVER, 0))).unwrap();
            sim.input(2.0, In::Remove(0)).unwrap();
            let left = Out::Left((0, vec![(1.0, 50), (2.0, -1)]));
            assert_eq!(outputs(&mut sim, 3.0), [(1.0, Out::Added(2)), (2.0, left)]);
            assert_eq!(got(&sim), [(1, vec![51]), (2, vec![])]);
        },
    );
}

#[test]
fn the_lower_number_wins_a_tie_although_places_are_used_again() {
    everywhere::<_, Phone>(
        || quiet(0),
        |mut sim| {
            // All would ring at 1000. Two in three have left by then, and the rest have closed ranks.
            for number in 0..300 {
                let time = number as f64;
                sim.input(time, In::Add(phone(1000.0 - time, 1))).unwrap();
                if number % 3 != 0 {
                    sim.input(time + 20.5, In::Remove(number)).unwrap();
                }
            }
            sim.run_until(999.0).unwrap();
            let expected = (0..100).map(|turn| (1000.0, Out::Rang((3 * turn, 1))));
            assert_eq!(outputs(&mut sim, 1000.0), Vec::from_iter(expected));
        },
    );
}

#[test]
fn a_number_not_yet_given_is_a_fault() {
    for (input, path, coupling) in [
        (
            In::Call((2, 0)),
            "",
            "self.call -> phones[|call| call.0].hear",
        ),
        (
            In::Some(vec![2]),
            "",
            "self.some -> phones[number in |some| some.clone()].hear",
        ),
    ] {
        everywhere::<_, Phone>(
            || quiet(2),
            |mut sim| {
                sim.input(1.0, input.clone()).unwrap();
                let fault = sim.run_until(2.0).unwrap_err();
                assert_eq!((fault.path(), fault.time()), (path, 1.0));
                let FaultKind::NoSuchMember {
                    coupling: text,
                    number: 2,
                    created: 2,
                    ..
                } = fault.kind()
                else {
                    panic!("{fault}");
                };
                assert_eq!(&**text, coupling);
            },
        );
    }
}

#[test]
fn growing_past_the_limit_is_a_fault() {
    let limited = |count| Exchange {
        phones: quiet(count).phones.limit(2),
    };
    everywhere::<_, Phone>(
        || limited(1),
        |mut sim| {
            for time in [1.0, 3.0, 4.0] {
                sim.input(time, In::Add(phone(NEVER, 0))).unwrap();
            }
            sim.input(2.0, In::Remove(0)).unwrap();
            let fault = sim.run_until(5.0).unwrap_err();
            assert_eq!((fault.path(), fault.time()), ("phones", 4.0));
            assert!(matches!(
                fault.kind(),
                FaultKind::PopulationFull { limit: 2, .. }
            ));
        },
    );
    everywhere::<_, Phone>(
        || limited(3),
        |mut sim| {
            assert_eq!(sim.start().unwrap_err().path(), "phones");
        },
    );
}

#[test]
fn a_fault_of_a_new_member_has_its_path_and_time() {
    everywhere::<_, Phone>(
        || quiet(1),
        |mut sim| {
            sim.input(2.0, In::Add(phone(-1.0, 0))).unwrap();
            let fault = sim.run_until(5.0).unwrap_err();
            assert_eq!((fault.path(), fault.time()), ("phones[1]", 2.0));
        },
    );
}

#[test]
fn a_trace_ends_each_step_with_who_joined_and_left() {
    everywhere::<_, Phone>(
        || exchange([phone(2.0, -1)]),
        |mut sim| {
            sim.input(1.0, In::Add(phone(NEVER, 5))).unwrap();
            let mut records: Vec<Record> = Vec::new();
            sim.run()
                .until(3.0)
                .observe(&Filter::all(), &mut records)
                .execute()
                .unwrap();
            let ends = records
                .chunk_by(|a, b| a.step == b.step)
                .filter_map(|step| step.last());
            let changes = ends.filter_map(|it| Some((it.time, it.kind, &*it.model, it.size()?)));
            let expected = [
                (1.0, RecordKind::Joined, "phones[1]", 2),
                (2.0, RecordKind::Left, "phones[0]", 1),
            ];
            assert_eq!(Vec::from_iter(changes), expected);
        },
    );
}

#[test]
fn a_clone_and_another_engine_go_on_alike_after_every_step() {
    let start = |formalism| {
        let mut sim =
            Simulation::new(exchange([phone(1.0, 1), phone(2.0, -1)])).formalism(formalism);
        sim.input(2.0, In::Add(phone(0.5, -3))).unwrap();
        sim.input(2.0, In::Add(phone(1.0, 4))).unwrap();
        sim
    };
    for &formalism in Formalism::ALL {
        let (mut whole, mut split) = (start(formalism), start(formalism));
        whole.run_until(5.0).unwrap();
        for &engine in Engine::ALL.iter().cycle().take(whole.steps() as usize) {
            split = split.clone().engine(engine);
            split.step().unwrap();
        }
        assert_eq!(split.model().phones, whole.model().phones);
        assert_eq!(split.next_time(), whole.next_time());
    }
}

/// Rings once, at once.
#[atomic(ports = super::PhonePorts)]
#[derive(Clone, Default)]
struct Spark {
    word: Option<i64>,
}

impl Atomic for Spark {
    fn ta(&self) -> f64 {
        self.word.map_or(NEVER, |_| 0.0)
    }

    fn output(&self, out: &mut impl Emit<PhoneOut>) {
        out.emit(PhoneOut::Ring(self.word.unwrap_or(0)));
    }

    fn delta_int(&mut self, _: &mut Context) {
        self.word = None;
    }

    fn delta_ext(&mut self, PhoneIn::Hear(word): PhoneIn, _: &mut Context) {
        self.word = Some(word);
    }
}

coupled! {
    /// Passes a word through a row of sparks, and keeps a phone for each word that it has passed.
    #[derive(Clone)]
    struct Cell {
        ports { super::PhonePorts }
        components { row: Vec<Spark>, phones: Population<Phone> }
        couplings {
            self.hear -> row[0].hear;
            row[0].ring -> row[1].hear;
            row[1].ring -> phones.add map |word| phone(1.0, word);
            phones[number].ring -> phones.remove map |_| number;
            phones[..].ring -> self.ring;
        }
    }

    #[derive(Clone)]
    #[allow(clippy::large_enum_variant)]
    enum Device { Spark(Spark), Cell(Cell) }

    /// Each word above zero makes two devices that start with the word below it.
    struct Chain {
        outputs { rang: (usize, i64) }
        components { devices: Population<Device> }
        couplings {
            devices[number].ring -> self.rang map |word| (number, word);
            devices[..].ring -> devices.add filter |&word| word > 0 map |word| Device::Spark(Spark { word: Some(word - 1) });
            devices[..].ring -> devices.add filter |&word| word > 0 map |word| cell(word - 1);
            devices[number].ring -> devices.remove map |_| number;
        }
    }
}

fn cell(word: i64) -> Device {
    let row = vec![Spark { word: Some(word) }, Spark::default()];
    Device::Cell(Cell {
        row,
        phones: Population::new(),
    })
}

fn chain(word: i64) -> Chain {
    Chain {
        devices: Population::from_iter([Device::Spark(Spark { word: Some(word) })]),
    }
}

#[test]
fn mixed_and_nested_members_that_are_due_at_once_fire_in_the_next_step() {
    everywhere::<_, Cell>(
        || chain(2),
        |mut sim| {
            let expected = [
                (0.0, 0, 2),
                (0.0, 1, 1),
                (0.0, 3, 0),
                (1.0, 2, 1),
                (1.0, 4, 0),
                (1.0, 5, 0),
                (2.0, 6, 0),
            ];
            let expected =
                expected.map(|(time, number, word)| (time, ChainOut::Rang((number, word))));
            assert_eq!(outputs(&mut sim, 9.0), expected);
            assert!(sim.model().devices.is_empty());
        },
    );
    assert_equivalent(|| chain(7), 9.0);
}

#[test]
fn memory_follows_the_members_that_are_there() {
    for &engine in Engine::ALL {
        let peak = |calls: usize| {
            let measured = allocation_counter::measure(|| {
                let mut sim = Simulation::new(quiet(0)).engine(engine);
                for call in 0..calls {
                    sim.input(call as f64, In::Add(phone(20.5, -1))).unwrap();
                    sim.run_until(call as f64).unwrap();
                }
            });
            measured.bytes_max
        };
        assert!(peak(3000) <= peak(300) + 1024, "{engine:?}");
    }
}
