//! A function that waits holds its callee's state inside its own, so it cannot call itself.

use crate::errors::Errors;
use crate::lower::Machine;
use crate::syntax::Program;

/// Reports each cycle of calls once, and empties the function whose call closes it.
pub(crate) fn refuse(program: &Program, machines: &mut [Option<Machine>], errors: &mut Errors) {
    let mut is_checked: Vec<bool> = vec![false; machines.len()];
    for root in 0..machines.len() {
        // Each function on the way here, with how many of its calls have been followed.
        let mut path: Vec<(usize, usize)> = vec![(root, 0)];
        while let Some((caller, followed)) = path.last_mut() {
            let (caller, position): (usize, usize) =
                (*caller, std::mem::replace(followed, *followed + 1));
            let machine: Option<&Machine> =
                machines[caller].as_ref().filter(|_| !is_checked[caller]);
            let Some((callee, call)) = machine.and_then(|machine| machine.calls.get(position))
            else {
                is_checked[caller] = true;
                path.pop();
                continue;
            };
            let Some(start) = path.iter().position(|(function, _)| function == callee) else {
                path.push((*callee, 0));
                continue;
            };
            let names = path[start..]
                .iter()
                .map(|&(function, _)| format!("`{}` calls ", program.functions[function].ident()));
            let mend: String = format!(
                "write a loop, or start a new process with `cx.spawn(Self::{call}(…))` and `join` it"
            );
            errors.on(
                call,
                format!(
                    "a function that waits cannot be recursive ({}`{call}`): {mend}",
                    names.collect::<String>()
                ),
            );
            machines[caller] = None;
        }
    }
}
