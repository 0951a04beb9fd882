//! Any bytes give diagnostics or a program, and a program prints as itself, generates, composes
//! and is evaluated without a panic.
//!
//! From the repository's root:
//! `mkdir -p fuzz/corpus/check`, then
//! `cargo fuzz run -s none check fuzz/corpus/check models tests/devsif/models -- -dict=fuzz/devsif.dict -max_total_time=600`

#![no_main]

use devsif::Program;
use devsif::eval::{Given, Host, State};
use devsif::model::{Body, Law, Method, Model, Type, Word};

/// An engine whose clock stands at 1, and whose every draw is zero.
struct Still;

impl Host for Still {
    fn now(&self) -> Result<f64, &'static str> {
        Ok(1.0)
    }

    fn elapsed(&self) -> Result<f64, &'static str> {
        Ok(1.0)
    }

    fn keep_schedule(&mut self) {}

    fn schedule_at(&mut self, _: f64) {}

    fn draw(&mut self, _: Law, _: Option<usize>, _: [Word; 3]) -> Result<Word, &'static str> {
        Ok(0)
    }

    fn measure(&mut self, _: usize, _: Method, _: f64) {}
}

/// Calls each function of an atomic model twice, up to the first fault.
fn evaluate(model: &Model) -> Result<(), &str> {
    let Body::Atomic(atomic) = &model.body else {
        return Ok(());
    };
    let mut state = State::new(model, &model.defaults);
    atomic.init(&mut state, &mut Still)?;
    for _ in 0..2 {
        for (port, input) in model.inputs.iter().enumerate() {
            let zeros = vec![0; input.ty.map_or(1, Type::width)];
            let value = match input.ty {
                Some(Type::Record(_)) => Given::Record(&zeros),
                _ => Given::Word(0),
            };
            atomic.delta_ext(&mut state, port, value, &mut Still)?;
        }
        atomic.ta(&state)?;
        atomic.outputs(&state, |_, _| {})?;
        atomic.delta_int(&mut state, &mut Still)?;
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = devs_text::decode(bytes) else {
        return;
    };
    match Program::parse(&text) {
        Err(errors) => assert!(errors.to_string().contains("error")),
        Ok(program) => {
            let printed = program.to_string();
            let again = Program::parse(&printed).expect("printed text checks");
            assert_eq!(again.to_string(), printed);
            assert!(!program.generate_types().contains('$'));
            let _ = program.generate(None);
            for model in &program.models {
                let _ = evaluate(model);
            }
            if let Err(errors) = program.compose(None, &[]) {
                let errors = errors.to_string();
                let invalid = errors.contains("would not be valid") && !errors.contains("limit");
                assert!(!invalid, "{errors}");
            }
        }
    }
});
