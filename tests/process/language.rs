//! Control flow around waits means what it means in Rust.

use devs_process::prelude::*;

#[atomic]
#[derive(Clone, Default)]
struct Script {
    case: u32,
    log: Vec<String>,
    stock: Store<u32>,
    processes: Processes<Self>,
}

#[derive(Clone, Debug)]
struct Parcel(String);

#[processes]
impl Script {
    fn say(&mut self, cx: &Process<Self>, what: impl std::fmt::Display) {
        self.log.push(format!("{}: {what}", cx.now()));
    }

    #[start]
    async fn main(&mut self, cx: &mut Process<Self>) {
        match self.case {
            0 => self.loops(cx).await,
            1 => self.ranges(cx).await,
            2 => self.values(cx).await,
            3 => self.moves(cx, Parcel("a".into())).await,
            4 => self.errors(cx).await,
            5 => self.names(cx).await,
            6 => self.spellings(cx, 2).await,
            _ => _ = self.first_values(cx).await,
        }
    }

    async fn loops(&mut self, cx: &mut Process<Self>) {
        let mut round: u32 = 0;
        'outer: loop {
            round += 1;
            let mut inner: u32 = 0;
            while inner < 3 {
                inner += 1;
                if inner == 2 {
                    continue;
                }
                hold(1.0).await;
                for plain in 0..9 {
                    if plain == 1 {
                        break;
                    }
                    if round == 2 {
                        continue 'outer;
                    }
                    if round == 3 && inner == 3 {
                        break 'outer;
                    }
                }
                self.say(cx, format_args!("{round}.{inner}"));
            }
        }
        let mut stack: Vec<u32> = vec![2, 1];
        while let Some(top) = stack.pop() {
            hold(f64::from(top)).await;
            self.say(cx, stack.len());
        }
    }

    async fn ranges(&mut self, cx: &mut Process<Self>) {
        let names: [&'static str; 2] = ["x", "y"];
        for i in (0..names.len()).rev() {
            hold(1.0).await;
            self.say(cx, names[i]);
        }
        for i in (-4i8..=4).step_by(4) {
            hold(1.0).await;
            self.say(cx, i);
        }
        for i in u64::MAX - 1..=u64::MAX {
            hold(1.0).await;
            self.say(cx, u64::MAX - i);
        }
        for _ in 3..3 {
            hold(100.0).await;
        }
        for name in names {
            hold(1.0).await;
            self.say(cx, name);
        }
        for i in 7.. {
            hold(1.0).await;
            if i == 8 {
                return;
            }
            self.say(cx, i);
        }
    }

    async fn double(&mut self, value: u32) -> u32 {
        hold(1.0).await;
        2 * value
    }

    async fn quadruple(&mut self, value: u32) -> u32 {
        self.double(self.double(value).await).await
    }

    async fn values(&mut self, cx: &mut Process<Self>) {
        let mut total: u32 = 1 + self.quadruple(1).await;
        total += self.double(10).await;
        let size = if total > 9 { self.double(2).await } else { 0 };
        self.say(cx, total + size);
        let found = loop {
            if total > 30 || self.double(total).await > 50 {
                break total;
            }
            total += 1;
        };
        self.say(cx, found);
        let word = 'found: {
            if total == 26 && self.double(0).await == 0 {
                break 'found "early";
            }
            "late"
        };
        self.say(cx, word);
        let Some(item) = self.stock.get().within(2.0).await else {
            hold(1.0).await;
            return self.say(cx, "none");
        };
        self.say(cx, item);
    }

    async fn moves(&mut self, cx: &mut Process<Self>, mut parcel: Parcel) {
        let later: u32;
        for round in 0..2 {
            let Parcel(text) = parcel;
            self.say(cx, text);
            hold(1.0).await;
            parcel = Parcel(format!("b{round}"));
        }
        if parcel.0 == "b1" {
            hold(1.0).await;
            later = 1;
        } else {
            later = 2;
        }
        let (left, mut right): (u32, String) = (later, parcel.0);
        hold(1.0).await;
        right.push('!');
        self.say(cx, format!("{left:>later$} {right}", later = 2));
    }

    async fn parse(&mut self, text: &'static str) -> Result<u32, std::num::ParseIntError> {
        hold(1.0).await;
        let number: u32 = text.parse()?;
        hold(1.0).await;
        Ok(number)
    }

    async fn sum(&mut self, second: &'static str) -> Result<u32, Box<dyn std::error::Error>> {
        let first: u32 = self.parse("1").await?;
        Ok(first + self.parse(second).await?)
    }

    async fn errors(&mut self, cx: &mut Process<Self>) {
        let good = self.sum("2").await.ok();
        self.say(cx, format!("{good:?}"));
        let bad = self.sum("two").await.ok();
        self.say(cx, format!("{bad:?}"));
    }

    /// None of the variables without a type is used after a wait, although their names are.
    async fn names(&mut self, cx: &mut Process<Self>) {
        let (n, case) = (3, &self.case);
        let first = n + case;
        if first == 0 {
            hold(1.0).await;
            return;
        }
        self.say(cx, first);
        let width: usize = 3;
        hold(1.0).await;
        let sum: u32 = (1..=2).map(|n| n + self.case).sum();
        let n = 4;
        self.say(cx, format!("{sum:width$} {n}"));
    }

    #[allow(non_snake_case)]
    async fn spellings(&mut self, cx: &mut Process<Self>, r#type: u32) {
        const STEP: f64 = 1.0;
        let T: f64 = 3.0;
        for _ in 0..2 {
            const EXTRA: f64 = 0.5;
            hold(STEP + EXTRA).await;
        }
        self.say(cx, format!("{type} {T}"));
    }

    async fn first_values(&mut self, cx: &mut Process<Self>) -> Option<()> {
        let size: usize;
        hold(1.0).await;
        match self.case {
            0 => size = 1,
            _ => size = 2,
        }
        hold(1.0).await;
        self.say(cx, vec![size.checked_sub(1)?; size].len());
        self.say(cx, vec![size.checked_sub(3)?; size].len());
        Some(())
    }
}

fn log(case: u32) -> Vec<String> {
    let mut sim = Simulation::new(Script {
        case,
        ..Script::default()
    });
    sim.run_until(NEVER).unwrap();
    assert!(sim.model().processes.is_empty());
    sim.model().log.clone()
}

#[test]
fn loops_break_and_continue_across_waits() {
    assert_eq!(log(0), ["1: 1.1", "2: 1.3", "4: 3.1", "6: 1", "8: 0"]);
}

#[test]
fn for_loops_go_over_ranges_and_typed_collections() {
    let expected = [
        "1: y", "2: x", "3: -4", "4: 0", "5: 4", "6: 1", "7: 0", "8: x", "9: y", "10: 7",
    ];
    assert_eq!(log(1), expected);
}

#[test]
fn waits_give_values_inside_expressions() {
    assert_eq!(log(2), ["4: 29", "6: 26", "7: early", "10: none"]);
}

#[test]
fn variables_are_moved_assigned_late_and_taken_apart() {
    assert_eq!(log(3), ["0: a", "1: b0", "4:  1 b1!"]);
}

#[test]
fn a_question_mark_returns_from_a_function_that_waits() {
    assert_eq!(log(4), ["4: Some(3)", "7: None"]);
}

#[test]
fn only_variables_that_cross_a_wait_need_a_type() {
    assert_eq!(log(5), ["0: 8", "1:  13 4"]);
}

#[test]
fn raw_and_capital_names_and_items_outlast_a_wait() {
    assert_eq!(log(6), ["3: 2 3"]);
}

#[test]
fn a_branch_gives_a_first_value_and_a_repetition_returns_early() {
    assert_eq!(log(7), ["2: 2"]);
}
