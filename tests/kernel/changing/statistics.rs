use super::moving::{BorderIn, border, fetched};
use super::{Exchange, ExchangeIn as In, Phone, everywhere, phone};
use devs_core::prelude::*;
use std::collections::BTreeMap;

fn measures<M: Component<Time = f64>>(sim: &Simulation<M>) -> BTreeMap<String, Option<f64>> {
    let mut all = BTreeMap::new();
    sim.visit_statistics(|model, field, statistic| {
        statistic.measures(sim.now(), &mut |name, value| {
            all.insert(format!("{model}.{field}.{name}"), value);
        });
    });
    all
}

#[track_caller]
fn assert_measures(measured: &BTreeMap<String, Option<f64>>, expected: &[(&str, f64)]) {
    for &(name, expected) in expected {
        let value = measured[name].unwrap_or(f64::NAN);
        assert!(
            (value - expected).abs() < 1e-12,
            "{name} is {value}, not {expected}"
        );
    }
}

/// One phone is there from 0 to 4 and hears 1, 2 and -1. Another is there from 2 on and hears 2 and 6.
fn two_phones(sim: &mut Simulation<Exchange>) {
    sim.input(0.0, In::Add(phone(3.0, 10))).unwrap();
    sim.input(1.0, In::All(1)).unwrap();
    sim.input(2.0, In::Add(phone(2.5, 20))).unwrap();
    sim.input(3.0, In::All(2)).unwrap();
    sim.input(4.0, In::Remove(0)).unwrap();
    sim.input(6.0, In::All(6)).unwrap();
    sim.input(7.0, In::Call((0, 9))).unwrap();
}

#[test]
fn statistics_count_over_all_members_past_and_present() {
    everywhere::<_, Phone>(Exchange::default, |mut sim| {
        two_phones(&mut sim);
        sim.run_until(10.0).unwrap();
        let expected = [
            ("phones.size.mean", 1.2),
            ("phones.size.max", 2.0),
            ("phones.joined.count", 2.0),
            ("phones.left.count", 1.0),
            ("phones.dropped.count", 1.0),
            ("phones[..].heard.count", 5.0),
            ("phones[..].heard.mean", 2.0),
            ("phones[..].heard.std_dev", 6.5_f64.sqrt()),
            ("phones[..].heard.min", -1.0),
            ("phones[..].rings.count", 4.0),
            ("phones[..].rings.rate", 0.4),
            ("phones[..].loudness.mean", (4.0 * 10.0 + 8.0 * 20.0) / 12.0),
            ("phones[..].loudness.min", 10.0),
        ];
        assert_measures(&measures(&sim), &expected);
        assert_eq!(measures(&sim), measures(&sim));
    });
}

#[test]
fn a_warm_up_forgets_past_members_too() {
    everywhere::<_, Phone>(Exchange::default, |mut sim| {
        two_phones(&mut sim);
        sim.run_until(5.0).unwrap();
        sim.reset_statistics();
        sim.run_until(10.0).unwrap();
        let expected = [
            ("phones.size.mean", 1.0),
            ("phones.left.count", 0.0),
            ("phones[..].heard.mean", 6.0),
            ("phones[..].rings.rate", 0.4),
            ("phones[..].loudness.mean", 20.0),
        ];
        assert_measures(&measures(&sim), &expected);
    });
}

#[test]
fn what_a_member_collects_counts_where_it_was_at_the_time() {
    everywhere::<_, Phone>(border, |mut sim| {
        for (time, word) in [(0.5, 1), (1.5, 10), (3.5, 100)] {
            sim.input(time, BorderIn::All(word)).unwrap();
        }
        sim.input(1.0, BorderIn::Cross(1)).unwrap();
        sim.input(2.0, BorderIn::Fetch(0)).unwrap();
        let leaver = fetched(&mut sim, 2.0);
        sim.input(3.0, BorderIn::Back(leaver)).unwrap();
        sim.run_until(3.75).unwrap();
        let expected = [
            ("east[..].heard.count", 1.0),
            ("east[..].heard.mean", 10.0),
            ("west[..].heard.count", 5.0),
            ("west[..].heard.mean", 212.0 / 5.0),
            ("west[..].loudness.mean", 1.75 / 5.5),
        ];
        assert_measures(&measures(&sim), &expected);
    });
}
