//! The tokens of DOT.

use crate::error::{Problem, quoted};
use std::borrow::Cow;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Token<'a> {
    Name(Cow<'a, str>),
    /// A keyword in lower case, an edge operator or punctuation.
    Symbol(&'static str),
    #[default]
    End,
}

const KEYWORDS: [&str; 6] = ["node", "edge", "graph", "digraph", "subgraph", "strict"];
const PUNCTUATION: [&str; 10] = ["->", "--", "{", "}", "[", "]", ";", ",", "=", ":"];

#[derive(Default)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    /// Where the latest token starts.
    start: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text, start: 0 }
    }

    pub fn problem(&self, message: impl Into<String>) -> Problem {
        Problem::at_offset(self.text, self.start, message)
    }

    pub fn next(&mut self) -> Result<Token<'a>, Problem> {
        self.skip_blanks()?;
        let Some(first) = self.rest.chars().next() else { return Ok(Token::End) };
        let is_letter = |c: char| c.is_ascii_alphabetic() || c == '_' || !c.is_ascii();
        if is_letter(first) {
            let word = self.take(self.rest.find(|c: char| !is_letter(c) && !c.is_ascii_digit()));
            let keyword = KEYWORDS.iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
            return Ok(keyword.map_or(Token::Name(word.into()), |keyword| Token::Symbol(keyword)));
        }
        if let Some(symbol) = PUNCTUATION.iter().find(|symbol| self.rest.starts_with(**symbol)) {
            self.take(Some(symbol.len()));
            return Ok(Token::Symbol(symbol));
        }
        if matches!(first, '"' | '<') { self.strings() } else { self.numeral(first) }
    }

    fn take(&mut self, length: Option<usize>) -> &'a str {
        let (taken, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn skip_blanks(&mut self) -> Result<(), Problem> {
        loop {
            self.rest = self.rest.trim_ascii_start();
            self.start = self.text.len() - self.rest.len();
            if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.take(self.rest.find('\n'));
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                let open = || self.problem("this comment is not closed; end it with */");
                self.take(Some(comment.find("*/").ok_or_else(open)? + 4));
            } else {
                return Ok(());
            }
        }
    }

    /// Graphviz ends a numeral at the first character that cannot belong to it, so `1a` is two names.
    fn numeral(&mut self, first: char) -> Result<Token<'a>, Problem> {
        let mut points = 0;
        let end = self.rest.char_indices().find(|&(at, c)| {
            points += usize::from(c == '.');
            !(c.is_ascii_digit() || c == '.' && points == 1 || c == '-' && at == 0)
        });
        let numeral = self.take(end.map(|end| end.0.max(first.len_utf8())));
        if !numeral.contains(|c: char| c.is_ascii_digit()) {
            let advice = "put the name in double quotes";
            return Err(self.problem(format!("{} is not allowed here; {advice}", quoted(numeral))));
        }
        Ok(Token::Name(numeral.into()))
    }

    /// One or more quoted or HTML strings, joined by `+`.
    fn strings(&mut self) -> Result<Token<'a>, Problem> {
        let mut name = String::new();
        loop {
            let length = match self.rest.chars().next() {
                Some('"') => quoted_string(self.rest, &mut name),
                Some('<') => html_string(self.rest, &mut name),
                _ => return Err(self.problem("`+` must be followed by a quoted string")),
            };
            self.take(Some(length.ok_or_else(|| self.problem("this string is not closed"))?));
            let start = self.start;
            self.skip_blanks()?;
            let Some(rest) = self.rest.strip_prefix('+') else {
                self.start = start;
                return Ok(Token::Name(name.into()));
            };
            self.rest = rest;
            self.skip_blanks()?;
        }
    }
}

fn quoted_string(text: &str, name: &mut String) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    loop {
        match chars.next()? {
            (at, '"') => return Some(at + 1),
            (_, '\\') => match chars.next()?.1 {
                '"' => name.push('"'),
                '\n' => {}
                other => name.extend(['\\', other]),
            },
            (_, c) => name.push(c),
        }
    }
}

fn html_string(text: &str, name: &mut String) -> Option<usize> {
    let end = crate::text::closing(text.bytes(), b"<", b">")?;
    name.push_str(&text[1..end]);
    Some(end + 1)
}
