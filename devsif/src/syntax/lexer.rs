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
        let (rest, mut breaks): (&str, u32) = skip_blanks(&self.text[self.at..]);
        let (kind, length) = measure(rest);
        // The end is shown beside the last token, not on a line of its own.
        let start = if kind == Kind::End {
            previous_end
        } else {
            self.text.len() - rest.len()
        };
        self.at = start + length;
        if kind == Kind::End {
            (self.text, breaks) = (&self.text[..start], 0);
        }
        self.line += breaks;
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

/// What follows the blanks and comments that `text` starts with, and how many line breaks they hold.
fn skip_blanks(mut text: &str) -> (&str, u32) {
    let mut breaks: u32 = 0;
    loop {
        let mut blanks: usize = 0;
        while let Some(&byte @ (b' ' | b'\t'..=b'\r')) = text.as_bytes().get(blanks) {
            breaks += u32::from(byte == b'\n');
            blanks += 1;
        }
        text = &text[blanks..];
        let rest: Option<&str> = match text.as_bytes() {
            [b'/', b'/', ..] => Some(text.find('\n').map_or("", |end| &text[end..])),
            [b'/', b'*', ..] => text[2..].split_once("*/").map(|(comment, rest)| {
                breaks += comment.matches('\n').count() as u32;
                rest
            }),
            // Files that were joined together hold byte-order marks in the middle.
            [0x80..=0xFF, ..] => text.strip_prefix(|c: char| c.is_whitespace() || c == '\u{FEFF}'),
            _ => None,
        };
        match rest {
            Some(rest) => text = rest,
            None => return (text, breaks),
        }
    }
}

fn measure(text: &str) -> (Kind, usize) {
    match text.as_bytes() {
        [] => (Kind::End, 0),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (Kind::Word, word_length(text)),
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
        [0..=0x7F, ..] => (Kind::Sign, 1),
        _ if text.starts_with(char::is_alphabetic) => (Kind::Word, word_length(text)),
        _ => (Kind::Sign, text.ceil_char_boundary(1)),
    }
}

/// Decodes characters only from the first that is not ASCII.
fn word_length(text: &str) -> usize {
    let ascii: usize = text
        .bytes()
        .take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
        .count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    let rest: &str = text[ascii..].trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    text.len() - rest.len()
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

#[test]
fn lines_are_counted_through_every_kind_of_blank_and_comment() {
    let text = "größe // a\r\n\u{FEFF}\u{A0}é1 /* b\n\n*/ €\x0B_x\n// c";
    let mut lexer = Lexer::new(text, 0);
    let tokens = [(); 5].map(|()| lexer.token());
    assert_eq!(
        tokens.map(|token| (token.text, token.line.0, token.starts_line)),
        [
            ("größe", 1, false),
            ("é1", 2, true),
            ("€", 4, true),
            ("_x", 4, false),
            ("", 4, false)
        ]
    );
}
