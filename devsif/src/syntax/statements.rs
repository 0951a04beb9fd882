//! Rules and statements.

use super::ast::{Block, Expr, ExprKind, Name, Statement};
use super::lexer::Kind;
use super::parser::{Parsed, Parser, Reported};

impl Parser<'_> {
    pub(super) fn rule(&mut self) -> Parsed<(Expr, Block)> {
        Ok((self.expression()?, self.action()?))
    }

    pub(super) fn external_rule(&mut self) -> Parsed<(Expr, Name, Block)> {
        let guard = self.expression_before_port()?;
        if !self.eat("*") {
            return Err(self.expected("`*` and an input port"));
        }
        Ok((guard, self.name("an input port")?, self.action()?))
    }

    pub(super) fn time_rule(&mut self) -> Parsed<(Expr, Expr)> {
        let guard = self.expression()?;
        self.expect("=>")?;
        let time = self.expression()?;
        self.semicolon()?;
        Ok((guard, time))
    }

    /// Parses `=> { statements };` or `=> statement;`.
    fn action(&mut self) -> Parsed<Block> {
        self.expect("=>")?;
        if !self.at("{") {
            return Ok(vec![self.statement()?]);
        }
        self.closed_block()
    }

    /// Parses a block, and the semicolon that may follow it.
    fn closed_block(&mut self) -> Parsed<Block> {
        let block = self.block()?;
        self.eat(";");
        Ok(block)
    }

    fn block(&mut self) -> Parsed<Block> {
        let mut block = Block::new();
        self.nested(|parser| parser.braced(&mut block, Self::statement))?;
        Ok(block)
    }

    pub(super) fn statement(&mut self) -> Parsed<Statement> {
        let line = self.ahead[0].line;
        let statement = match (self.ahead[0].text, self.ahead[1].text) {
            ("let", _) if self.is_word(1) => {
                self.advance();
                Statement::Let(
                    self.name("a name")?,
                    self.optional_type()?,
                    self.bound_value()?,
                )
            }
            ("schedule", "at") => {
                let span = self.advance().span.to(self.advance().span);
                Statement::Schedule(span, self.expression()?)
            }
            ("fail", _) if self.ahead[1].kind == Kind::String => {
                self.advance();
                Statement::Fail(self.string()?)
            }
            (word @ ("if" | "while"), "(") => {
                // It may be a message on a port of that name: only a block makes it a condition.
                let call = self.primary()?;
                match (self.at("{"), word) {
                    (false, _) => Statement::Do(call),
                    (true, "if") => return self.conditional(call),
                    (true, _) => {
                        let condition = self.condition(call, word)?;
                        return Ok(Statement::While(condition, self.closed_block()?, line));
                    }
                }
            }
            ("for", "(") if self.is_word(2) && matches!(self.ahead[3].text, "in" | ":=" | ":") => {
                return self.for_loop();
            }
            (word @ ("if" | "while" | "for"), _) if self.is_word(1) => {
                self.advance();
                let reported = self.expected(match word {
                    "for" => "brackets, as in `for (i in 0 .. n) { }`",
                    _ => "a condition in brackets",
                });
                return Err(reported);
            }
            _ if self.is_word(0) => self.assignment_or_action()?,
            _ => return Err(self.expected("a statement")),
        };
        self.semicolon()?;
        Ok(statement)
    }

    fn assignment_or_action(&mut self) -> Parsed<Statement> {
        let first = self.primary()?;
        if self.at("=") {
            self.report
                .error(self.ahead[0].span, "`=` compares")
                .help("assign with `:=`");
            return Err(Reported);
        }
        Ok(match self.at(":=") {
            true => Statement::Assign(first, self.bound_value()?),
            false => Statement::Do(first),
        })
    }

    /// Parses `for (item in queue) { }` or `for (i in first .. end) { }`.
    fn for_loop(&mut self) -> Parsed<Statement> {
        let line = self.advance().line;
        self.expect("(")?;
        let variable = self.name("a name for the loop's variable")?;
        if !self.eat("in") {
            let reported =
                self.expected("`in`, as in `for (i in 0 .. n)` or `for (item in queue)`");
            // The semicolons of a loop written as in C do not end a statement.
            while !(self.at("{") || self.at("}") || self.at_boundary()) {
                self.advance();
            }
            return Err(reported);
        }
        let source = self.expression()?;
        let end = self.eat("..").then(|| self.expression()).transpose()?;
        self.expect(")")?;
        Ok(Statement::For(
            variable,
            source,
            end,
            self.closed_block()?,
            line,
        ))
    }

    /// The condition of `if (condition)` or `while (condition)`, which arrives as a call.
    fn condition(&mut self, call: Expr, word: &str) -> Parsed<Expr> {
        let arguments = match call.kind {
            ExprKind::Call(call) => call.arguments,
            _ => Vec::new(),
        };
        match <[Expr; 1]>::try_from(arguments) {
            Ok([condition]) => Ok(condition),
            Err(_) => Err(self.mistake(
                call.span,
                format!("`{word}` takes one condition, in brackets"),
            )),
        }
    }

    /// Parses what follows `if (condition)`, which arrives as a call.
    fn conditional(&mut self, mut call: Expr) -> Parsed<Statement> {
        let mut arms = Vec::new();
        let mut otherwise = Block::new();
        loop {
            arms.push((self.condition(call, "if")?, self.block()?));
            if !(self.at("else") && matches!(self.ahead[1].text, "if" | "{")) {
                break;
            }
            self.advance();
            if self.at("{") {
                otherwise = self.block()?;
                break;
            }
            call = self.primary()?;
        }
        self.eat(";");
        Ok(Statement::If(arms, otherwise))
    }
}
