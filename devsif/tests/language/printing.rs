use crate::random;
use devsif::Program;

#[track_caller]
fn assert_round_trip(program: &Program) {
    let printed = program.to_string();
    let again = Program::parse(&printed).unwrap_or_else(|errors| panic!("{errors}\n{printed}"));
    assert!(again == *program, "{printed}");
}

#[test]
fn a_random_program_prints_as_itself() {
    for seed in 0..200 {
        assert_round_trip(&Program::parse(&random::program(seed)).unwrap());
    }
}

#[test]
fn every_construct_prints_as_itself_and_composes() {
    let program = Program::parse(include_str!("everything.devsif")).unwrap();
    assert_round_trip(&program);
    assert_round_trip(&Program::parse(&program.compose(None, &[]).unwrap()).unwrap());
}

#[test]
fn populations_print_as_themselves() {
    let text = include_str!("../../../tests/devsif/models/phones.devsif");
    assert_round_trip(&Program::parse(text).unwrap());
}

#[test]
fn programs_that_differ_in_one_bracket_are_not_equal() {
    let with = |time: &str| {
        Program::parse(&format!(
            "atomic model A time advance : (true) => {time}; end A;"
        ))
        .unwrap()
    };
    assert!(with("3 - (2 - 1)") != with("3 - 2 - 1"));
    assert!(with("(3 - 2) - 1") == with("3 - 2 - 1"));
}

#[test]
fn a_damaged_program_is_refused_or_prints_as_itself() {
    let whole: Vec<char> = include_str!("everything.devsif").chars().collect();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for _ in 0..300 {
        let mut text = whole.clone();
        let start = rng.usize(..text.len() - 8);
        text.drain(start..start + rng.usize(1..8));
        match Program::parse(&String::from_iter(text)) {
            Ok(program) => assert_round_trip(&program),
            Err(errors) => refused += usize::from(errors.to_string().contains("text:")),
        }
    }
    assert!(refused > 200, "{refused}");
}
