use crate::support::*;
use devs_core::inspect::Inspect as _;
use devs_core::prelude::*;
use devs_core::{Stream, Timers};

#[derive(Clone, Copy, Debug)]
enum Order {
    Set(char, f64),
    SetAt(char, f64),
    Cancel(char),
    Clear,
    Pop,
    Nothing,
}
use Order::*;

/// Does as it is told, and emits each key that fires. The timer `p` is due at 0.5 from the start.
#[atomic(inputs(order: Order), outputs(fired: char), time = T)]
#[derive(Clone)]
struct Panel<T: Time> {
    timers: Timers<char, T>,
    /// What each `cancel` gave.
    left: Vec<Option<f64>>,
}

fn panel<T: Time>() -> Panel<T> {
    Panel {
        timers: Timers::new(),
        left: Vec::new(),
    }
}

impl<T: Time> Atomic for Panel<T> {
    fn init(&mut self, cx: &mut Context<T>) {
        self.timers.set('p', T::from_f64(0.5), cx);
    }

    fn output(&self, out: &mut impl Emit<PanelOut>) {
        out.emit(PanelOut::Fired(*self.timers.first().unwrap()));
    }

    fn delta_int(&mut self, cx: &mut Context<T>) {
        let first = self.timers.first().copied();
        assert_eq!(self.timers.pop(cx), first);
    }

    fn delta_ext(&mut self, PanelIn::Order(order): PanelIn, cx: &mut Context<T>) {
        match order {
            Set(key, delay) => self.timers.set(key, T::from_f64(delay), cx),
            SetAt(key, time) => self.timers.set_at(key, T::from_f64(time), cx),
            Cancel(key) => self.left.push(self.timers.cancel(&key, cx).map(T::as_f64)),
            Clear => self.timers.clear(cx),
            Pop => assert_eq!(self.timers.pop(cx), None),
            Nothing => self.timers.schedule(cx),
        }
    }
}

fn fired<T: Time>(
    sim: &mut Simulation<Panel<T>>,
    orders: &[(f64, Order)],
) -> Result<Vec<(f64, char)>, Fault> {
    for &(time, order) in orders {
        sim.input(T::from_f64(time), PanelIn::Order(order))?;
    }
    let mut fired = Vec::new();
    let hear = |time: T, PanelOut::Fired(key)| fired.push((time.as_f64(), key));
    sim.run().on_output(hear).execute()?;
    Ok(fired)
}

fn check(orders: &[(f64, Order)], expected: &[(f64, char)], left: &[Option<f64>]) {
    everywhere(panel::<f64>, |mut sim| {
        assert_eq!(fired(&mut sim, orders).unwrap(), expected);
        assert_eq!(sim.model().left, left);
    });
    everywhere(panel::<Ticks<100>>, |mut sim| {
        assert_eq!(fired(&mut sim, orders).unwrap(), expected);
        assert_eq!(sim.model().left, left);
    });
}

#[test]
fn timers_fire_at_exactly_their_times_whatever_comes_between() {
    let orders = [(0.0, SetAt('p', 0.9)), (0.2, Pop), (0.3, Nothing)];
    check(&orders, &[(0.9, 'p')], &[]);
}

#[test]
fn ties_fire_in_the_order_set_and_setting_again_moves_a_timer() {
    let orders = [
        (1.0, Set('c', 2.0)),
        (1.0, Set('b', 2.0)),
        (1.0, Set('z', 9.0)),
        (2.0, SetAt('a', 3.0)),
        (2.0, Set('c', 1.0)),
        (2.0, Set('z', 0.0)),
    ];
    let expected = [(0.5, 'p'), (2.0, 'z'), (3.0, 'b'), (3.0, 'a'), (3.0, 'c')];
    check(&orders, &expected, &[]);
}

#[test]
fn a_cancelled_timer_does_not_fire_and_tells_what_it_had_left() {
    let orders = [
        (0.0, Set('a', 4.0)),
        (0.0, Set('n', NEVER)),
        (0.25, Cancel('p')),
        (1.0, Cancel('p')),
        (5.0, Cancel('a')),
        (5.0, Cancel('n')),
        (6.0, Set('b', 2.0)),
        (7.0, Clear),
    ];
    check(
        &orders,
        &[(4.0, 'a')],
        &[Some(0.25), None, None, Some(NEVER)],
    );
}

#[test]
fn a_time_that_cannot_come_is_a_fault_even_behind_an_earlier_timer() {
    for (order, expected) in [
        (Set('a', -1e-30), "a timer's delay is -0.0000"),
        (Set('a', f64::NAN), "a timer's delay is NaN"),
        (SetAt('a', 0.125), "the next event is set for time 0.125"),
        (SetAt('a', f64::NAN), "the next event is set for time NaN"),
    ] {
        let fault = fired(&mut Simulation::new(panel::<f64>()), &[(0.25, order)]).unwrap_err();
        assert!(fault.to_string().contains(expected), "{fault}");
        let fault = fired(
            &mut Simulation::new(panel::<Ticks<100>>()),
            &[(0.25, order)],
        );
        assert_eq!(fault.unwrap_err().time(), 0.25);
    }
}

#[test]
fn timers_can_be_read_and_shown() {
    let mut sim = Simulation::new(panel::<Ticks<100>>());
    sim.input(Ticks(0), PanelIn::Order(Set('a', 0.25))).unwrap();
    sim.run_until(Ticks(1)).unwrap();
    let timers = &sim.model().timers;
    assert_eq!(
        (timers.due(&'p'), timers.due(&'x')),
        (Some(Ticks(50)), None)
    );
    assert_eq!((timers.len(), timers.is_empty()), (2, false));
    assert_eq!(timers.inspect(), ["'a' at 0.25", "'p' at 0.5"].inspect());
    assert_eq!(sim.states()[0].1.field("timers"), Some(&timers.inspect()));
}

#[test]
fn random_orders_agree_with_a_sorted_list() {
    let (mut dice, mut orders) = (Stream::default(), Vec::new());
    let (mut pending, mut expected) = (vec![(0.5, 'p')], Vec::new());
    for now in (0..2000).map(|count| f64::from(count / 4)) {
        // Under Classic DEVS an input goes before the timers of its instant.
        expected.extend(pending.extract_if(.., |timer| timer.0 < now));
        let (key, delay) = (dice.random_range('a'..='z'), dice.random_range(0..9).into());
        pending.retain(|timer| timer.1 != key);
        if dice.random_bool(0.2) {
            orders.push((now, Cancel(key)));
        } else {
            orders.push((now, Set(key, delay)));
            pending.push((now + delay, key));
            pending.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
    }
    expected.extend(pending);
    assert_eq!(
        fired(&mut Simulation::new(panel::<f64>()), &orders),
        Ok(expected)
    );
}

#[test]
fn a_delay_that_is_lost_in_rounding_gives_a_warning() {
    for (start, warnings) in [(1.7e18, 1), (1.7e9, 0)] {
        everywhere(panel::<f64>, |mut sim| {
            fired(&mut sim, &[(start, Set('a', 100.0))]).unwrap();
            assert_eq!(sim.warnings().len(), warnings);
        });
    }
}
