//! Mistakes in loops, indices, records and exact time, and the words that stay free.

use crate::{assert_says, errors};
use devsif::Program;

fn atomic(sections: &str) -> String {
    format!(
        "record P id : int; size : float; end P;
         interface A inputs : {{ job : P }} outputs : {{ done : P }} end A;
         atomic model A state variables : n : int; p : P; line : queue of P;\n{sections}\nend A;"
    )
}

#[track_caller]
fn assert_one_error(text: &str, expected: &str) {
    let report = errors(text);
    assert_says(&report, expected);
    assert_says(&report, "text:");
    assert_eq!(report.matches("error:").count(), 1, "{report}");
}

#[test]
fn each_mistake_in_a_statement_gives_one_error() {
    for (statements, expected) in [
        ("while (n) { }", "expected `bool`, found `int`"),
        ("while (true, true) { };", "`while` takes one condition"),
        ("while n < 3 { };", "a condition in brackets"),
        ("for i in 0 .. 3 { };", "as in `for (i in 0 .. n) { }`"),
        (
            "for (i := 0; i < 3; i := i + 1) { n := i; }",
            "expected `in`",
        ),
        ("for (i in 0 .. 2.5) { }", "expected `int`, found `float`"),
        ("for (i in 3) { n := i; }", "a range such as `0 .. n`"),
        ("for (i in n) { }", "`n` is not a queue"),
        ("for (n in line) { }", "already a variable"),
        ("for (i in 0 .. 3) { i := 2; }", "the variable of a `for`"),
        ("for (x in line) { x.id := 2; }", "assign `queue[i]`"),
        ("for (i in 0 .. 3) { } n := i;", "nothing named `i`"),
        (
            "for (x in line) { line.push(x); }",
            "cannot change while a `for`",
        ),
        (
            "for (x in line) { n := line.remove(0).id; }",
            "cannot change while a `for`",
        ),
        (
            "for (x in line) { line[0].id := 1; }",
            "cannot change while a `for`",
        ),
        ("while (true) { continue; }", "cannot stand in a loop"),
        ("schedule at p;", "expected `float`, found `P`"),
        ("break;", "belongs in a loop"),
        ("p := line[0.5];", "expected `int`, found `float`"),
        ("n := n[0];", "`n` is not a queue"),
        ("n := line.length;", "needs brackets"),
        ("line.insert(p);", "takes 2 arguments, not 1"),
        ("line.inesrt(0, p);", "did you mean `insert`?"),
        ("line.push(1);", "expected `P`, found `int`"),
        ("line.front().id := 1;", "a queue's item such as `queue[0]`"),
        ("line[0].id = 1;", "assign with `:=`"),
        (
            "n := line[0].length();",
            "can only follow the name of a queue",
        ),
        ("n := p.di;", "`P` has no field `di`"),
        ("n := p.id.x;", "`int` is not a record"),
        ("n := p + 1;", "expected a number, found `P`"),
        ("p := P(id := 1);", "no value for its field `size`"),
        ("p := P(id := 1, size := 2, id := 3);", "already a value"),
        ("p := P(id := 1, szie := 2);", "did you mean `size`?"),
        ("p := P(1, 2);", "with its fields named"),
        ("p := Q(id := 1);", "there is no record `Q`"),
        ("if (p == p) { }", "compare their fields"),
        ("value.id := 1;", "copy it first"),
    ] {
        let rule = format!("external transition : (true) * job => {{ {statements} }};");
        assert_one_error(&atomic(&rule), expected);
    }
    for (sections, expected) in [
        (
            "output function : (true) => done(line.remove(0));",
            "`remove` belongs in",
        ),
        (
            "output function : (true) => { line[0] := p; };",
            "only read the state",
        ),
        (
            "output function : (true) => { p.id := 1; };",
            "only read the state",
        ),
        (
            "state variables : h : histogram(0, line.length(), 2);",
            "must be a constant",
        ),
    ] {
        assert_one_error(&atomic(sections), expected);
    }
}

#[test]
fn each_mistake_in_a_declaration_gives_one_error() {
    let coupled = |index| {
        format!(
            "coupled model C component : {{ a : A; b[2] : A; }} internal coupling : {{ a.done -> b[{index}].job; }} end C;"
        )
    };
    for (declarations, expected) in [
        ("record R end R;", "at least one field"),
        ("record R { a : int }", "as in `record R id : int; end R;`"),
        ("record R a : int; a : bool; end R;", "already a field"),
        (
            "record R a : queue of int; end R;",
            "or a record can stand here",
        ),
        (
            "record R a : S; end R; record S r : R; end S;",
            "`R` contains itself",
        ),
        ("record P a : int; end P;", "already a record"),
        ("record int a : int; end int;", "cannot name a record"),
        (
            "interface B parameters : { p : P := 1 } end B; atomic model B end B;",
            "cannot be a record",
        ),
        (
            "exact time : 0.001 ticks per unit;",
            "write `1000 ticks per unit`",
        ),
        ("exact time : 0 ticks per unit;", "a whole number from 1 to"),
        ("exact time : 1000;", "expected `ticks per unit`"),
        (
            "exact time : 10 ticks per unit; exact time : 1e3 ticks per unit;",
            "already declared with 10",
        ),
        (&coupled("value"), "`[value.field]`"),
        (&coupled("value.size"), "an `int` field"),
        (&coupled("value.di"), "has no field `di`"),
    ] {
        assert_one_error(&(atomic("") + declarations), expected);
    }
}

#[test]
fn records_are_limited_in_depth_size_and_number() {
    let chain = |levels: usize, fields: &str| -> Vec<String> {
        let level = |n: usize| {
            format!(
                "record R{n} {} end R{n};\n",
                fields.replace('@', &format!("R{}", n - 1))
            )
        };
        let last = "record R0 a : int; end R0; atomic model A end A;".to_owned();
        std::iter::once(last)
            .chain((1..levels).map(level))
            .collect()
    };
    assert!(Program::parse(&chain(32, "a : @;").concat()).is_ok());
    let mut deep = chain(5_000, "a : @;");
    assert_says(&errors(&deep.concat()), "limit of 32 levels");
    deep.reverse();
    assert_says(&errors(&deep.concat()), "limit of 32 levels");
    assert_says(
        &errors(&chain(30, "a : @; b : @;").concat()),
        "more values than the limit of 1000",
    );
    assert_says(
        &errors(&chain(10_001, "a : int;").concat()),
        "limited to 10000 records",
    );
}

#[test]
fn a_constant_time_advance_between_two_ticks_draws_a_warning() {
    let warnings = |advance| {
        let text = format!(
            "exact time : 10 ticks per unit; atomic model A time advance : (true) => {advance}; end A;"
        );
        Program::parse(&text).unwrap().warnings().to_string()
    };
    assert_says(&warnings("0.04"), "is rounded to 0");
    assert_eq!(warnings("0.1 + 0.2") + &warnings("infinity"), "");
}

#[test]
fn no_word_of_the_language_is_reserved() {
    for word in "for while break in record exact time ticks per unit quantiles on_tick insert remove back schedule at".split(' ') {
        let text = "
            interface @ inputs : { @ : int } outputs : { @ : int } end @
            atomic model @ state variables : @ : int; e : { @, other };
                initial condition : @ := 1; e := @;
                external transition : (@ > 0) * @ => @ := -@;
                output function : (true) => { @(@); @(-@); @((@)) };
                time advance : (true) => @;
            end @
            interface Bare outputs : { @ } end Bare
            atomic model Bare output function : (true) => { @; }; end Bare
            coupled model Top component : { @ : @ time_ : Bare } select : { @, time_ } end Top";
        let program = Program::parse(&text.replace('@', word)).unwrap();
        assert!(Program::parse(&program.to_string()).unwrap() == program);
        program.compose(None, &[]).unwrap();
    }
}
