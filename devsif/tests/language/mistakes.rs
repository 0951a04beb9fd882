use crate::{assert_says, errors};
use devsif::Program;

const INTERFACE: &str = "interface A parameters : { rate : float := 1 } inputs : { job : int, go } outputs : { done : int, tick, load : float } end A;";

fn atomic(sections: &str) -> String {
    format!(
        "{INTERFACE}\natomic model A state variables : count : int; phase : {{ Idle, Busy }}; line : queue of int;\n{sections}\nend A;"
    )
}

fn coupled(sections: &str) -> String {
    format!(
        "{}\ninterface C inputs : {{ in : int }} outputs : {{ out }} end C;\ncoupled model C component : {{ first : A; b : A; row[2] : A; }}\n{sections}\nend C;",
        atomic("")
    )
}

#[track_caller]
fn assert_one_error(text: &str, expected: &str) {
    let report = errors(text);
    assert_says(&report, expected);
    assert_eq!(report.matches("error:").count(), 1, "{report}");
}

#[test]
fn each_mistake_in_an_atomic_model_gives_one_error() {
    for (sections, expected) in [
        ("initial condition : cuont := 1;", "did you mean `count`?"),
        ("initial condition : keep_schedule;", "`continue;` keeps"),
        ("initial condition : phase := Buzy;", "did you mean `Busy`?"),
        (
            "initial condition : count := 1.5;",
            "expected `int`, found `float`",
        ),
        (
            "initial condition : count := Idle;",
            "`Idle` is a value of `{ Idle, Busy }`",
        ),
        ("initial condition : count = 1;", "assign with `:=`"),
        ("initial condition : rate := 1;", "is a parameter"),
        (
            "initial condition : count := 9223372036854775808;",
            "does not fit",
        ),
        (
            "initial condition : count := 12ms;",
            "`12ms` is not a number",
        ),
        ("initial condition : count := value;", "`value` exists only"),
        (
            "initial condition : count := posson(1);",
            "did you mean `poisson`?",
        ),
        (
            "initial condition : count := poisson(1, 2);",
            "takes 1 argument, not 2",
        ),
        ("initial condition : line.psuh(1);", "did you mean `push`?"),
        (
            "initial condition : count := line;",
            "`line` is not a value",
        ),
        (
            "initial condition : if (true) { let a := 1; } count := a;",
            "nothing named `a`",
        ),
        (
            "initial condition : count := 1\ncount := 2;",
            "expected `;`",
        ),
        ("state variables : count : float;", "already a variable"),
        (
            "state variables : x : flaot; initial condition : x := x + 1;",
            "did you mean `float`?",
        ),
        ("state variables : x : { P, P };", "already a value"),
        ("state variables : x : histogram(1, 0, 3);", "low < high"),
        (
            "internal transtion : (true) => { };",
            "did you mean `internal transition`?",
        ),
        (
            "internal transition : (count) => { };",
            "expected `bool`, found `int`",
        ),
        (
            "internal transition : (phase == 1) => { };",
            "cannot be compared",
        ),
        (
            "internal transition : (true) => { continue; };",
            "belongs in an external rule",
        ),
        (
            "internal transition : (true) => { tick; };",
            "only the output function",
        ),
        (
            "external transition : (true) * jbo => { };",
            "did you mean `job`?",
        ),
        (
            "external transition : (true) * go => { count := value; };",
            "`value` exists only",
        ),
        (
            "external transition : (true) => { };",
            "expected `*` and an input port",
        ),
        ("output function : (true) => done;", "carries one `int`"),
        ("output function : (true) => tick(1);", "carries no value"),
        (
            "output function : (true) => { count := 1; };",
            "only read the state",
        ),
        (
            "output function : (true) => done(line.pop());",
            "`pop` belongs in",
        ),
        (
            "time advance : (true) => exponential(1);",
            "a random draw belongs in",
        ),
        ("time advance : (true) => now;", "`now` belongs in"),
        ("time advance : (true) => (1;", "expected `)`"),
    ] {
        assert_one_error(&atomic(sections), expected);
    }
}

#[test]
fn each_mistake_in_a_coupled_model_gives_one_error() {
    for (sections, expected) in [
        (
            "internal coupling : { frist.done -> b.job; }",
            "did you mean `first`?",
        ),
        (
            "internal coupling : { b.done -> b.job if (true); }",
            "coupled to itself",
        ),
        ("\0", "the control character `\\0`"),
        (
            "internal coupling : { first.dnoe -> b.job; }",
            "did you mean `done`?",
        ),
        (
            "internal coupling : { first.job -> b.job; }",
            "runs backwards",
        ),
        (
            "internal coupling : { first.done -> b.done; }",
            "runs backwards",
        ),
        (
            "external input coupling : { C.out -> b.go; }",
            "runs backwards",
        ),
        (
            "external input coupling : { first.done -> b.job; }",
            "write `C.input -> component.input`",
        ),
        (
            "internal coupling : { first.load -> b.job; }",
            "carries `float`, but the receiver takes `int`",
        ),
        (
            "internal coupling : { first.tick -> b.job; }",
            "carries no value",
        ),
        (
            "internal coupling : { first.tick -> row.go; }",
            "is an array",
        ),
        (
            "internal coupling : { first.tick -> b[0].go; }",
            "is not an array",
        ),
        (
            "internal coupling : { first.tick -> row[value].go; }",
            "must carry an `int`",
        ),
        (
            "internal coupling : { row[*].tick -> row[index + 1].go; }",
            "there is no `row[2]`",
        ),
        (
            "internal coupling : { b.tick -> b.go; }",
            "coupled to itself",
        ),
        ("component : { b : A; }", "already a component"),
        (
            "component : { x : Missing; } internal coupling : { x.a -> b.go; }",
            "no model `Missing`",
        ),
        ("component : { x : A(rat := 2); }", "did you mean `rate`?"),
        ("component : { x[-1] : A; }", "cannot have -1 elements"),
        ("component : { x[1 / 0] : A; }", "division by zero"),
        ("component : { again : C; }", "`C` contains itself: C -> C"),
        ("select : { b; b; }", "already an entry"),
    ] {
        assert_one_error(&coupled(sections), expected);
    }
}

#[test]
fn a_top_model_is_needed_and_only_one() {
    assert_one_error("// nothing", "no top model");
    let two = "atomic model A end A; atomic model B end B;";
    assert_one_error(two, "several models could be the top one: `A`, `B`");
    assert_says(
        &Program::parse(two)
            .unwrap()
            .compose(Some("B"), &[])
            .unwrap(),
        "atomic model B",
    );
    assert_one_error(
        "atomic model A end A; atomic model A end A;",
        "already a model",
    );
    assert_one_error(
        "coupled model A component : { b : B } end A; coupled model B component : { a : A } end B;",
        "A -> B -> A",
    );
}

#[test]
fn mistakes_are_reported_together_with_their_places() {
    let report = errors(
        "atomic model A\n\ttime advance : (true) => 1 +;\n  (true => 2;\nend A;\natomic model B\n initial condition : é := 1;\nend B;",
    );
    for expected in ["text:2:30", "text:3:9", "3 |   (true => 2;", "text:6:22"] {
        assert_says(&report, expected);
    }
}

#[test]
fn an_uncoupled_port_is_a_warning() {
    let program =
        Program::parse(&coupled("external output coupling : { C.out -> b.done; }")).unwrap();
    let report = program.warnings().to_string();
    assert_says(&report, "the output `first.done` is not coupled");
    assert_says(&report, "the input `C.in` is not coupled");
    assert!(
        !report.contains("`b.done`") && !report.contains("`C.out`"),
        "{report}"
    );
}

#[test]
fn a_setting_must_name_a_parameter_and_fit_its_type() {
    let program = Program::parse(&atomic("")).unwrap();
    let report = program
        .compose(None, &[("rte", "1"), ("rate", "fast")])
        .unwrap_err()
        .to_string();
    assert_says(&report, "did you mean `rate`?");
    assert_says(&report, "takes `float`, not `fast`");
}
