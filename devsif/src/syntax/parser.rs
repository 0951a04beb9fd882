//! The parser's cursor, its errors and its recovery.

use super::ast::Name;
use super::lexer::{Kind, Lexer, Token};
use crate::diagnostic::Diagnostics;
use crate::limits;
use crate::source::Span;

/// A mistake that has been reported.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    pub(super) ahead: [Token<'a>; 4],
    pub(super) previous: Span,
    /// Braces opened and not yet closed.
    pub(super) braces: usize,
    nesting: usize,
    /// Where the last mistake was, so that one place gives one error.
    last_mistake: Option<u32>,
    pub(super) report: &'a mut Diagnostics,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, file: u32, report: &'a mut Diagnostics) -> Self {
        let mut lexer = Lexer::new(text, file);
        let ahead = std::array::from_fn(|_| lexer.token());
        let previous = Span {
            file,
            start: 0,
            end: 0,
        };
        Self {
            lexer,
            ahead,
            previous,
            braces: 0,
            nesting: 0,
            last_mistake: None,
            report,
        }
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let [token, second, third, fourth] = self.ahead;
        self.ahead = [second, third, fourth, self.lexer.token()];
        self.previous = token.span;
        match token.text {
            "{" => self.braces += 1,
            "}" => self.braces = self.braces.saturating_sub(1),
            _ => {}
        }
        token
    }

    pub(super) fn at(&self, text: &str) -> bool {
        self.ahead[0].text == text
    }

    pub(super) fn is_word(&self, distance: usize) -> bool {
        self.ahead[distance].kind == Kind::Word
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{text}`")))
        }
    }

    /// Reports that the next token is not `what`.
    pub(super) fn expected(&mut self, what: &str) -> Reported {
        let token = self.ahead[0];
        if self.last_mistake.replace(token.span.start) != Some(token.span.start) {
            let message = match token.kind {
                Kind::End => format!("expected {what}, but the file ends"),
                Kind::Unclosed if token.text.starts_with('"') => {
                    "this string has no closing `\"`".to_owned()
                }
                Kind::Unclosed => "this comment has no closing `*/`".to_owned(),
                _ if token.text.starts_with(char::is_control) => {
                    format!(
                        "expected {what}, found the control character `{}`",
                        token.text.escape_debug()
                    )
                }
                _ => format!("expected {what}, found `{:.40}`", token.text),
            };
            self.report.error(token.span, message);
        }
        Reported
    }

    pub(super) fn mistake(&mut self, span: Span, message: impl Into<String>) -> Reported {
        self.report.error(span, message);
        Reported
    }

    pub(super) fn name(&mut self, what: &str) -> Parsed<Name> {
        if !self.is_word(0) {
            return Err(self.expected(what));
        }
        let Token { text, span, .. } = self.advance();
        if text.len() > limits::NAME_BYTES {
            return Err(self.mistake(
                span,
                format!("a name is limited to {} bytes", limits::NAME_BYTES),
            ));
        }
        Ok(Name {
            text: text.to_owned(),
            span,
        })
    }

    pub(super) fn string(&mut self) -> Parsed<Name> {
        if self.ahead[0].kind != Kind::String {
            return Err(self.expected("text in double quotes"));
        }
        let Token { text, span, .. } = self.advance();
        Ok(Name {
            text: text[1..text.len() - 1].to_owned(),
            span,
        })
    }

    /// Ends an item. The last one in braces needs no `;`.
    pub(super) fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(";") || self.at("}") {
            return Ok(());
        }
        if !self.ahead[0].starts_line {
            return Err(self.expected("`;`"));
        }
        self.report.error(self.previous, "expected `;` after this");
        Ok(())
    }

    /// Parses something that may hold itself, within the limit on nesting.
    pub(super) fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == limits::NESTING {
            return Err(self.too_deep(self.ahead[0].span));
        }
        self.nesting += 1;
        let result = inner(self);
        self.nesting -= 1;
        result
    }

    pub(super) fn too_deep(&mut self, span: Span) -> Reported {
        self.mistake(
            span,
            format!(
                "this is nested more deeply than the limit of {} levels",
                limits::NESTING
            ),
        )
    }

    /// Whether the next tokens start a declaration, or the file ends.
    pub(super) fn at_declaration(&self) -> bool {
        match self.ahead[0].text {
            "" => true,
            "atomic" | "coupled" => self.ahead[1].text == "model" && self.is_word(2),
            "interface" | "record" => self.is_word(1),
            "exact" => self.ahead[1].text == "time",
            "include" => self.ahead[1].kind == Kind::String,
            _ => false,
        }
    }

    /// Whether the next tokens lie outside the present section.
    pub(super) fn at_boundary(&self) -> bool {
        // Only a section's title has two words before a colon, apart from `let x :`.
        let two_words = self.is_word(0) && self.is_word(1);
        let title = self.ahead[2].text == ":"
            || (self.ahead[2].text == "coupling" && self.ahead[3].text == ":");
        self.at_declaration() || (two_words && (self.at("end") || (title && !self.at("let"))))
    }

    /// Parses items until the section or the open braces end, skipping those with mistakes.
    pub(super) fn items<T>(
        &mut self,
        list: &mut Vec<T>,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) {
        let braces = self.braces;
        while !(self.at_boundary() || (braces > 0 && self.at("}"))) {
            match item(self) {
                Ok(parsed) => list.push(parsed),
                Err(Reported) => self.skip_item(braces),
            }
            if self.braces < braces {
                return;
            }
        }
    }

    fn skip_item(&mut self, braces: usize) {
        while !(self.at_boundary() || (braces > 0 && self.braces <= braces && self.at("}"))) {
            if self.advance().text == ";" && self.braces <= braces {
                return;
            }
        }
    }

    /// Parses `{ item; item }`.
    pub(super) fn braced<T>(
        &mut self,
        list: &mut Vec<T>,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<()> {
        self.expect("{")?;
        self.items(list, item);
        self.expect("}")
    }

    /// Parses `item, item` and the closing sign. A semicolon separates too.
    pub(super) fn separated<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut list = Vec::new();
        while !self.eat(close) {
            list.push(item(self)?);
            if !(self.eat(",") || (close == "}" && self.eat(";")) || self.at(close)) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(list)
    }
}
