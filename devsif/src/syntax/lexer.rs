//! Text to tokens.

use crate::source::{Line, Span};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Word,
    Number,
    String,
    /// Punctuation, or any character that starts nothing else.
    Sign,
    /// A string or a comment without its end.
    Unclosed,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) span: Span,
    pub(super) line: Line,
    pub(super) starts_line: bool,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    file: u32,
    at: usize,
    line: u32,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, file: u32) -> Self {
        Self {
            text,
            file,
            at: 0,
            line: 1,
        }
    }

    /// The next token; at the end of the text, [`Kind::End`] for ever.
    pub(super) fn token(&mut self) -> Token<'a> {
        let previous_end = self.at;
        let rest = skip_blanks(&self.text[self.at..]);
        let (kind, length) = measure(rest);
        // The end is shown beside the last token, not on a line of its own.
        let start = if kind == Kind::End {
            previous_end
        } else {
            self.text.len() - rest.len()
        };
        self.at = start + length;
        if kind == Kind::End {
            self.text = &self.text[..start];
        }
        let breaks = self.text[previous_end..start].matches('\n').count();
        self.line += breaks as u32;
        Token {
            kind,
            text: &rest[..length],
            span: Span {
                file: self.file,
                start: start as u32,
                end: self.at as u32,
            },
            line: Line(self.line),
            starts_line: breaks > 0,
        }
    }
}

fn skip_blanks(mut text: &str) -> &str {
    loop {
        // Files that were joined together hold byte-order marks in the middle.
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
        if text.starts_with("//") {
            text = text.split_once('\n').map_or("", |(_, rest)| rest);
        } else if let Some((_, rest)) = text
            .strip_prefix("/*")
            .and_then(|inside| inside.split_once("*/"))
        {
            text = rest;
        } else {
            return text;
        }
    }
}

fn measure(text: &str) -> (Kind, usize) {
    let Some(first) = text.chars().next() else {
        return (Kind::End, 0);
    };
    match text.as_bytes() {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(text)),
        [b'/', b'*', ..] => (Kind::Unclosed, text.len()),
        [b'"', ..] => match text[1..].find(['"', '\n']).map(|at| at + 1) {
            Some(at) if text[at..].starts_with('"') => (Kind::String, at + 1),
            end => (Kind::Unclosed, end.unwrap_or(text.len())),
        },
        [b':' | b'=' | b'!' | b'<' | b'>', b'=', ..]
        | [b'=' | b'-', b'>', ..]
        | [b'.', b'.', ..]
        | [b'&', b'&', ..]
        | [b'|', b'|', ..] => (Kind::Sign, 2),
        _ if first.is_alphabetic() || first == '_' => {
            let end = text.find(|c: char| !c.is_alphanumeric() && c != '_');
            (Kind::Word, end.unwrap_or(text.len()))
        }
        _ => (Kind::Sign, first.len_utf8()),
    }
}

/// Takes in letters too, so that `12ms` is one bad number rather than two tokens.
fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let continues = |at: usize| match bytes[at] {
        b'+' | b'-' => matches!(bytes[at - 1], b'e' | b'E'),
        // In `0..n` the points belong to the range.
        b'.' => bytes.get(at + 1) != Some(&b'.'),
        byte => byte.is_ascii_alphanumeric() || byte == b'_',
    };
    (1..bytes.len())
        .find(|&at| !continues(at))
        .unwrap_or(bytes.len())
}
