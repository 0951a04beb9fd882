//! Text to syntax tree.
//!
//! The language reserves no words, so the parser is recursive descent with a little lookahead.
//! After a mistake it skips to the next item, and marks the declaration as broken.

pub(crate) mod ast;
mod coupled;
mod declarations;
mod expressions;
mod lexer;
mod parser;
mod statements;

use crate::diagnostic::Diagnostics;

/// Adds the declarations in `text` to `program`, and returns the files that it includes.
pub(crate) fn parse(
    text: &str,
    file: u32,
    program: &mut ast::Program,
    report: &mut Diagnostics,
) -> Vec<ast::Name> {
    parser::Parser::new(text, file, report).file(program)
}
