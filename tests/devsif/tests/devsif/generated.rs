//! A generated program prints what the interpreter prints.

use crate::{alike, conformance_cases, random_programs};

#[test]
fn untraced_runs_end_alike() {
    for case in conformance_cases() {
        for formalism in ["classic", "parallel"] {
            assert!(alike(&case, &format!("--until 50 --json --formalism {formalism}")).success);
        }
    }
}

#[test]
fn draws_statistics_and_awkward_names_are_alike() {
    for file in [
        "../../devsif/tests/language/everything.devsif",
        "../../models/network.devsif",
    ] {
        let run = |flags| alike(file, &format!("--until 30 {flags}"));
        assert!(run("--trace - --seed 1").lines().len() > 200);
        assert!(run("--trace - --formalism parallel").lines().len() > 200);
        assert_ne!(
            run("--json --seed 2").lines()[0]["states"],
            run("--json --seed 3").lines()[0]["states"]
        );
    }
}

#[test]
fn the_clinic_is_alike() {
    for formalism in ["classic", "parallel"] {
        let flags = format!("--until 2000 --trace - --formalism {formalism}");
        assert!(alike("../../models/clinic.devsif", &flags).lines().len() > 2000);
    }
}

#[test]
fn random_programs_are_alike() {
    let mut records = 0;
    for file in random_programs() {
        for formalism in ["classic", "parallel"] {
            records += alike(
                &file,
                &format!("--until 40 --trace - --formalism {formalism}"),
            )
            .out
            .lines()
            .count();
        }
    }
    assert!(records > 1000, "{records}");
}

#[test]
fn parameters_of_every_type_are_set_alike() {
    let run = |flags| alike("models/lone.devsif", &format!("--until 1 --json {flags}"));
    let summary = &run("--set step=-7 --set gap=0.5 --set on=false --set first=high").lines()[0];
    assert_eq!(
        summary["states"],
        serde_json::json!({ "": { "i": -4, "x": "-infinity", "b": false, "e": "high" } })
    );
    for (setting, message) in [
        ("--set first=hihg", "one of low, high"),
        ("--set stepp=1", "did you mean `step`?"),
        ("--set step=1.5", "a whole number"),
        ("--set step=9223372036854775808", "i64"),
    ] {
        assert!(run(setting).err.contains(message), "{setting}");
    }
}

#[test]
fn each_fault_names_the_model_the_time_and_the_cause() {
    let unit = |cause| format!("`part.unit` at time 2: {cause}");
    let index =
        |index| format!("at time 2: the coupling `unit.out -> echo[value].in` gave index {index},");
    let faults = [
        unit("integer overflow"),
        unit("division by zero"),
        unit("integer overflow"),
        unit("integer overflow"),
        unit("the queue is empty"),
        unit("`uniform_int(low, high)` needs low <= high"),
        unit("a float is out of the range of int"),
        unit("it costs $5 {or} more"),
        unit("the queue is empty"),
        index(3),
        index(-1),
        unit("the time advance is -2"),
        unit("division by zero"),
        "at time 2: a zero-delay loop: more than 100 steps at one instant, made by `part.unit`"
            .into(),
    ];
    for formalism in ["classic", "parallel"] {
        let run = |setting: &str| {
            alike(
                "models/faults.devsif",
                &format!(
                    "--until 5 --zero-delay-limit 100 --formalism {formalism} --set {setting}"
                ),
            )
        };
        assert!(run("kind=0").success);
        for setting in ["echo_at=1", "kind=-1"] {
            let is_refused = run(setting).err.contains("to itself");
            assert_eq!(is_refused, formalism == "classic", "{setting}");
        }
        for (kind, fault) in (1..).zip(&faults) {
            let printed = run(&format!("kind={kind}"));
            assert!(
                !printed.success && printed.err.contains(fault),
                "{fault}: {printed:?}"
            );
        }
    }
}

#[test]
fn an_overflow_that_builds_up_across_models_is_caught() {
    // Step n, at time (n - 1) / 4, computes ±3^n, and 3^39 < 2^63 < 3^40.
    let printed = alike("models/growth.devsif", "--trace -");
    assert_eq!(printed.err, "error: `a` at time 9.75: integer overflow\n");
}

#[test]
fn arithmetic_is_checked_only_where_it_can_overflow() {
    let checks = |inputs: &str, statement: &str| {
        let text = format!(
            "interface A inputs : {{ {inputs} }} end A;
             atomic model A state variables : n : int; external transition : (true) * in => {{ {statement} }}; end A;"
        );
        let code = devsif::Program::parse(&text)
            .unwrap()
            .generate(None)
            .unwrap();
        code.matches(")?").count() - code.matches("::build)?").count()
    };
    assert_eq!(checks("in", "n := (n * 31 + 5) % 1009;"), 0);
    assert_eq!(checks("in", "n := n + 1;"), 1);
    assert_eq!(checks("in : int", "n := (n * 31 + value) % 1009;"), 1);
}
