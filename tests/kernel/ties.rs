//! Many ties under SELECT functions, at every height of a regrouped model.

use crate::support::*;
use devs_core::prelude::*;
use devs_core::regroup::Scheduling;

coupled! {
    /// The last of the tied goes first.
    struct Trio {
        ports { ScriptPorts }
        components { a: Script, b: Script, c: Script }
        couplings { a.out -> self.out; b.out -> self.out; c.out -> self.out; }
        select { |tied| tied[tied.len() - 1] }
    }

    /// So does the last group here, while the rows within a group keep their order.
    struct Groups {
        ports { ScriptPorts }
        components { left: Vec<Trio>, middle: Trio, right: Vec<Trio> }
        couplings { left[..].out -> self.out; middle.out -> self.out; right[..].out -> self.out; }
        select { |tied| tied[tied.len() - 1] }
    }
}

const PERIODS: [i64; 15] = [2, 3, 2, 5, 7, 3, 1, 4, 6, 2, 9, 5, 4, 3, 8];
const END: i64 = 40;

/// Model number `k`, in declaration order, emits `k` at each multiple of its period.
fn groups() -> Groups {
    let member = |k: usize| {
        let period = PERIODS[k];
        script(&vec![(period as f64, k as i64); (END / period) as usize])
    };
    let trio = |k: usize| Trio {
        a: member(3 * k),
        b: member(3 * k + 1),
        c: member(3 * k + 2),
    };
    Groups {
        left: vec![trio(0), trio(1)],
        middle: trio(2),
        right: vec![trio(3), trio(4)],
    }
}

#[test]
fn tied_models_go_in_the_order_of_select_or_else_of_their_declaration() {
    let selected = [11, 10, 9, 14, 13, 12, 8, 7, 6, 2, 1, 0, 5, 4, 3];
    let declared = std::array::from_fn(|k| k as i64);
    for (formalism, order) in [
        (Formalism::Classic, selected),
        (Formalism::Parallel, declared),
    ] {
        let due = |time: i64| {
            let due = order.into_iter();
            due.filter(move |&k| time % PERIODS[k as usize] == 0)
                .map(move |k| (time as f64, k))
        };
        let expected: Vec<(f64, i64)> = (1..=END).flat_map(due).collect();
        let check = |mut sim| assert_eq!(outputs(&mut sim, NEVER), expected);
        on_every_engine(formalism, groups, check);
        for height in 0..=3 {
            for &scheduling in Scheduling::ALL {
                let sim = Simulation::new(groups()).formalism(formalism);
                check(sim.regroup(height, scheduling));
            }
        }
    }
}

coupled! {
    struct Four {
        ports { ScriptPorts }
        components { a: Script, b: Script, c: Script, d: Script }
        couplings { a.out -> self.out; b.out -> self.out; c.out -> self.out; d.out -> self.out; }
    }
}

#[test]
fn four_models_go_by_time_and_then_by_declaration_whatever_their_times() {
    for digits in 0..81 {
        let events = [0, 1, 2, 3].map(|k| (f64::from(digits / 3_i32.pow(k) % 3), i64::from(k)));
        let build = || {
            let [a, b, c, d] = events.map(|event| script(&[event]));
            Four { a, b, c, d }
        };
        let mut expected = events;
        expected.sort_by(|x, y| x.0.total_cmp(&y.0));
        on_every_engine(Formalism::Classic, build, |mut sim| {
            assert_eq!(outputs(&mut sim, NEVER), expected);
        });
    }
}
