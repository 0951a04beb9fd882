//! The macro of `devs-process`, which exports and documents it.
//!
//! It works in three stages: `syntax` reads the `impl` block, `lower` turns each `async fn` into a
//! state machine, and `generate` writes those out. A function with a mistake is left empty and the
//! rest expands, so that one mistake gives one error.

mod errors;
mod generate;
mod lower;
mod recursion;
mod syntax;

use errors::Errors;
use proc_macro::TokenStream;

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn processes(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let Some(program) = syntax::parse(arguments.into(), item.clone().into(), &mut errors) else {
        return errors.beside(item.into()).into();
    };
    let machines =
        (program.functions.iter()).map(|function| lower::lower(&program, function, &mut errors));
    let mut machines: Vec<Option<lower::Machine>> = machines.collect();
    recursion::refuse(&program, &mut machines, &mut errors);
    errors.beside(generate::program(&program, &machines)).into()
}
