//! `while` and `for`.

use super::Generator;
use crate::model::{Head, Loop};

/// The local that counts the work of a loop. No name that comes from the model ends like it.
pub(super) const LIMITS: &str = "limits_";

impl Generator<'_> {
    pub(super) fn repeat(&mut self, Loop { head, body, line }: &Loop) {
        let is_nested = std::mem::replace(&mut self.in_loop, true);
        if !is_nested {
            self.out.line(format_args!(
                "let {LIMITS} = $checked::LoopLimits::at_line({});",
                line.0
            ));
        }
        let head = match head {
            Head::While(condition) => format!("while {}", self.expr(condition)),
            Head::Range(variable, first, end) => {
                let ends = format!("{}, {}", self.expr(first), self.expr(end));
                format!("for {} in $checked::range({ends})", self.binding(*variable))
            }
            Head::Each(variable, queue) => {
                let queue = self.variable(*queue);
                format!("for &{} in &{queue}", self.binding(*variable))
            }
        };
        self.out.open(format_args!("{head} {{"));
        self.needs.result = true;
        self.out.line(format_args!("{LIMITS}.round()?;"));
        self.block(body);
        self.out.close("}");
        self.in_loop = is_nested;
    }
}
