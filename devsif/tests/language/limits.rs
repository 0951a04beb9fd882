use crate::{assert_says, errors};
use devsif::Program;

fn initial(statements: &str) -> String {
    format!("atomic model A state variables : x : int; initial condition : {statements} end A;")
}

/// `levels` coupled models, each with the `sections` given; `@` stands for the model below.
fn tower(levels: usize, sections: &str) -> String {
    let level = |n: usize| {
        let sections = sections
            .replace('@', &format!("M{}", n - 1))
            .replace('#', &format!("M{n}"));
        format!(
            "interface M{n} inputs : {{ i }} end M{n}; coupled model M{n} {sections} end M{n};\n"
        )
    };
    (1..=levels).map(level).collect::<String>()
        + "interface M0 inputs : { i } end M0; atomic model M0 end M0;"
}

#[test]
fn deep_nesting_is_refused_without_overflowing_the_stack() {
    let many = |text: &str| text.repeat(20_000);
    for statements in [
        format!("x := {}1;", many("(")),
        format!("x := {}1;", many("-")),
        format!("x := {}1;", many("1 + ")),
        format!("x := {}1;", many("abs(")),
        format!("x := min({}1);", many("1, ")),
        many("if (true) { "),
        many("while (true) { "),
        many("for (i in 0 .. 1) { "),
        format!("x := {}1;", many("x[")),
        format!("x := x{};", many(".a")),
        format!("x := {}1;", many("R(a := ")),
        format!("let y : {} int := 1;", many("queue of ")),
    ] {
        assert_says(&errors(&initial(&statements)), "limit of 200 levels");
    }
    assert_says(
        &errors(&tower(2_000, "component : { a : @ }")),
        "limit of 200",
    );
}

#[test]
fn nesting_just_below_the_limits_works() {
    let deep = format!(
        "{} x := {}1{}; {}",
        "if (true) {".repeat(90),
        "abs(".repeat(100),
        ")".repeat(100),
        "}".repeat(90)
    );
    for text in [
        initial(&deep),
        initial(&format!("x := {}1;", "x + ".repeat(198))),
        tower(200, "component : { a : @ }"),
    ] {
        Program::parse(&text).unwrap().compose(None, &[]).unwrap();
    }
}

#[test]
fn a_small_file_cannot_ask_for_a_huge_model() {
    assert_says(
        &errors(&tower(64, "component : { a : @; b : @ }")),
        "more components than the limit",
    );
    assert_says(
        &errors(&tower(5, "component : { a[1000] : @ }")),
        "more components than the limit",
    );
    let doubling = "component : { a : @ } external input coupling : { #.i -> a.i; #.i -> a.i }";
    assert_says(&errors(&tower(64, doubling)), "larger than the limit");
}

#[test]
fn a_report_stays_short() {
    let report = errors(&initial(&"y := 1; ".repeat(5_000)));
    assert_says(&report, "4900 more are not shown");
    assert!(report.len() < 50_000);
}
