use crate::assert_says;
use devsif::Program;

const MEMBERS: &str = "
    record Order to : int; end Order;
    interface A
        parameters : { id : int := 0, rate : float := 1 }
        inputs : { job : int, go }
        outputs : { done : int, tick, load : float, order : Order }
    end A;
    atomic model A end A;
    atomic model B end B;
    interface C parameters : { n : int := 0 } end C;";

/// A program whose top model has the given further components, and couplings.
fn text(components: &str, couplings: &str) -> String {
    format!(
        "{MEMBERS}
        coupled model C
            component : {{
                one : A; row[2] : A; crowd : population of A; rest : population of A;
                team[2] : population of A(id := index); others : population of B; {components}
            }}
            internal coupling : {{ {couplings} }}
        end C;"
    )
}

/// What checking and building report, if they fail.
fn refusal(components: &str, couplings: &str) -> Option<String> {
    let generated = Program::parse(&text(components, couplings)).and_then(|it| it.generate(None));
    generated.err().map(|errors| errors.to_string())
}

#[track_caller]
fn assert_one_error(components: &str, couplings: &str, expected: &str) {
    let report = refusal(components, couplings).expect(expected);
    assert_says(&report, expected);
    assert_says(&report, "--> text:1");
    assert_eq!(report.matches("error:").count(), 1, "{report}");
}

#[test]
fn each_mistake_in_a_declaration_gives_one_error() {
    for (component, expected) in [
        ("x : population of D;", "there is no model `D`"),
        ("x : population of C;", "`C` contains itself"),
        ("x : population A;", "write `population of A`"),
        ("x[2] : A limit 3;", "only a population has a limit"),
        ("x : population of A limit 2.5;", "expected `int`"),
        ("x : population of A(id := index);", "`index` exists only"),
        (
            "x[3] : population of A limit 2;",
            "starts with 3 members, which is above its limit of 2",
        ),
        ("x : population of A limit n - 1;", "its limit of -1"),
        (
            "x[3000000] : population of A;",
            "more components than the limit",
        ),
    ] {
        assert_one_error(component, "", expected);
    }
}

#[test]
fn each_mistake_in_a_coupling_gives_one_error() {
    for (coupling, expected) in [
        (
            "one.tick -> crowd.go;",
            "write `crowd[*].go` for every member",
        ),
        ("crowd.tick -> one.go;", "write `crowd[*].tick`"),
        ("one.tick -> crowd.ad;", "did you mean `add`?"),
        ("one.tick -> crowd[*].add;", "has no input `add`"),
        ("one.done -> crowd.add(value);", "parameters by name"),
        (
            "one.done -> crowd.add(ratte := value);",
            "did you mean `rate`?",
        ),
        (
            "one.load -> crowd.add(id := value);",
            "expected `int`, found `float`",
        ),
        ("one.tick -> crowd.add(id := value);", "source carries none"),
        ("one.tick -> crowd.add(id := index);", "`index` exists only"),
        (
            "one.tick -> crowd.add(rate := exponential(1));",
            "belongs in the initial condition",
        ),
        ("one.tick -> team.add;", "needs a value for `id`"),
        (
            "crowd[*].tick -> crowd.remove;",
            "write `crowd.remove(index)`",
        ),
        (
            "one.done -> rest.admit;",
            "as in `rest.admit(other[index])`",
        ),
        (
            "one.done -> rest.admit(row[value]);",
            "`row` is not a population",
        ),
        ("one.done -> rest.admit(rest[value]);", "another population"),
        (
            "one.done -> rest.admit(others[value]);",
            "population of `B`, but `rest` is one of `A`",
        ),
        ("crowd[*].load -> one.job;", "the source carries `float`"),
        ("crowd.added -> one.go(value);", "`go` takes no value"),
        ("crowd.added -> one.job(id := value);", "takes one value"),
        ("crowd[*].done(1) -> one.job;", "only the receiver's port"),
        ("row[*].tick -> one.job(index);", "from or to a population"),
        ("one.order -> crowd[value].go;", "expected `int`"),
        ("one.done -> crowd[value + 1].go;", "could make it overflow"),
        ("one.done -> crowd[-value].go;", "could make it overflow"),
        (
            "one.load -> crowd.remove(floor(value));",
            "could make it overflow",
        ),
        (
            "crowd[*].tick -> one.job(index * 10000);",
            "could make it overflow",
        ),
        (
            "crowd[*].tick -> one.go if (6 / index > 1);",
            "divide by zero",
        ),
        ("crowd[*].tick -> row[index % n].go;", "division by zero"),
        ("one.done -> crowd[value / (n - 1)].go;", "integer overflow"),
        (
            "crowd[*].tick -> one.go if (index > 0 && 1 / n > 0);",
            "division by zero",
        ),
        ("crowd[*].tick -> row[2].go;", "there is no `row[2]`"),
    ] {
        assert_one_error("", coupling, expected);
    }
}

#[test]
fn what_no_message_can_make_fault_is_allowed() {
    let couplings = "
        crowd[*].tick -> row[(index + 1) % 2].job(6 / (index + 1));
        crowd[*].tick -> row[index % n].go if (n > 0);
        one.order -> crowd[value.to / 2].go if (value.to * 0.5 + 1 > 3);
        one.done -> team.add(id := value * value);";
    assert_eq!(refusal("", couplings), None);
}

#[test]
fn the_new_words_are_still_names() {
    let program = Program::parse(
        "atomic model population end population;
         coupled model Top component : {
             a : population of : population limit[2] : population
             population : population of population add : population
         } end Top;",
    );
    let printed = program.unwrap().to_string();
    for component in [
        " a : population;",
        " of : population;",
        " limit[2] : population;",
        " population : population of population;",
    ] {
        assert_says(&printed, component);
    }
}

#[test]
fn a_population_that_nothing_joins_draws_a_warning() {
    let couplings = "one.done -> crowd.add; one.done -> rest.admit(crowd[value]);";
    let program = Program::parse(&text("", couplings)).unwrap();
    let warnings = program.warnings().to_string();
    assert_says(&warnings, "`others` never has a member");
    assert_eq!(warnings.matches("never has a member").count(), 1);
    // `add` is not taken for the members' first input.
    assert_says(&warnings, "the input `crowd.job` is not coupled");
}

#[test]
fn composing_refuses_a_population() {
    assert_says(&crate::errors(&text("", "")), "`crowd` cannot be composed");
}
