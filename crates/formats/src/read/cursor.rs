//! The tokenizer that all dialects share.

use std::borrow::Cow;

use crate::name::{is_greek, quoted, subscripted};
use crate::{Error, Format};

/// The comment that declares the ring in plain text.
pub(crate) const VARIABLES_COMMENT: &str = "# variables:";

const BRACKETS: [(&str, &str); 9] = [
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("<", ">"),
    ("⟨", "⟩"),
    ("\u{2329}", "\u{232a}"),
    ("\u{3008}", "\u{3009}"),
    ("\\langle", "\\rangle"),
    ("\\{", "\\}"),
];

const LATEX_SPACES: [&str; 14] = [
    "\\left", "\\right", "\\bigl", "\\bigr", "\\big", "\\quad", "\\,", "\\;", "\\!", "\\ ", "\\[",
    "\\]", "\\(", "\\)",
];

/// What lies between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    None,
    Space,
    Tab,
    Line,
}

/// A place in the text. To look ahead, advance a copy.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
    pub format: Format,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, format: Format) -> Self {
        Self {
            text,
            at: 0,
            format,
        }
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The byte at this distance, or 0 beyond the end.
    #[inline]
    pub fn byte(&self, ahead: usize) -> u8 {
        self.text
            .as_bytes()
            .get(self.at + ahead)
            .copied()
            .unwrap_or(0)
    }

    /// A copy at the next token.
    #[inline]
    pub fn ahead(mut self) -> Self {
        self.skip();
        self
    }

    pub fn at_end(&self) -> bool {
        self.ahead().at == self.text.len()
    }

    /// Passes white space and comments.
    #[inline]
    pub fn skip(&mut self) -> Gap {
        match self.byte(0) {
            b'('..=b',' | b'0'..=b'[' | b'^' | b'a'..=b'z' => Gap::None,
            _ => self.skip_slowly(),
        }
    }

    fn skip_slowly(&mut self) -> Gap {
        let mut gap = Gap::None;
        loop {
            let (len, kind) = match self.byte(0) {
                b' ' | b'\r' | 0x0b | 0x0c => (1, Gap::Space),
                b'\t' => (1, Gap::Tab),
                b'\n' => (1, Gap::Line),
                b'#' | b'%' | b'/' | b'-' | b'\\' | b'$' | 0x80.. => (self.ignorable(), Gap::Space),
                _ => return gap,
            };
            if len == 0 {
                return gap;
            }
            self.at += len;
            gap = gap.max(kind);
        }
    }

    /// The length of the comment or unusual space that starts here.
    fn ignorable(&self) -> usize {
        let rest = self.rest();
        let line = || rest.find('\n').unwrap_or(rest.len());
        let block = |end| rest[2..].find(end).map_or(0, |at| at + 4);
        let before = self.text[..self.at].bytes().next_back().unwrap_or(b'\n');
        let (m2, plain) = (self.format == Format::M2, self.format == Format::Plain);
        match (self.byte(0), self.byte(1)) {
            (b'#', _) if plain && rest.starts_with(VARIABLES_COMMENT) => 0,
            (b'#', _) if !is_comment(rest) => 0,
            // These are operators in Macaulay2.
            (b'#' | b'%', _) | (b'/', b'/') if !m2 || before == b'\n' => line(),
            (b'-', b'-')
                if m2 || self.format == Format::Cocoa4 || !before.is_ascii_alphanumeric() =>
            {
                line()
            }
            (b'/', b'*') => block("*/"),
            (b'-', b'*') => block("*-"),
            (b'$', _) if plain => 1,
            (b'\\', b'\n' | b'\r') if plain => line() + usize::from(line() < rest.len()),
            (b'\\', _) if plain => {
                let space = LATEX_SPACES.iter().find(|space| rest.starts_with(**space));
                space.map_or(0, |space| space.len())
            }
            _ => rest
                .chars()
                .next()
                .filter(|&c| is_space(c))
                .map_or(0, char::len_utf8),
        }
    }

    /// Takes this token if it is next. A failure moves nothing.
    #[inline]
    pub fn eat(&mut self, token: &str) -> bool {
        let next = self.ahead();
        let found = next.text.as_bytes()[next.at..].starts_with(token.as_bytes());
        if found {
            self.at = next.at + token.len();
        }
        found
    }

    pub fn eat_any(&mut self, tokens: &[&str]) -> bool {
        let mut next = self.ahead();
        let first = next.byte(0);
        let found = tokens
            .iter()
            .any(|token| token.as_bytes()[0] == first && next.eat(token));
        if found {
            *self = next;
        }
        found
    }

    pub fn sees(&self, token: &str) -> bool {
        { *self }.eat(token)
    }

    pub fn expect(&mut self, token: &str) -> Result<(), Error> {
        match self.eat(token) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{token}`"))),
        }
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        let next = self.ahead();
        let word = { next }.take_while(|c| c.is_alphanumeric() || c == '\\');
        let found = match next.rest().chars().next() {
            None => "the end of the input".to_owned(),
            Some(c) if word.is_empty() => quoted(c.encode_utf8(&mut [0; 4])),
            Some(_) => quoted(word),
        };
        Error::at(next.at, format!("expected {what}, but found {found}"))
    }

    #[inline]
    pub fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let len = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.at += len;
        &rest[..len]
    }

    #[inline]
    pub fn digits(&mut self) -> &'a str {
        let start = self.at;
        while self.byte(0).is_ascii_digit() {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    /// The rest of the line, without its end.
    pub fn line(&mut self) -> &'a str {
        self.take_while(|c| c != '\n')
    }

    /// A letter, then letters, digits, underscores and primes.
    #[inline]
    pub fn word(&mut self) -> Option<&'a str> {
        let mut next = self.ahead();
        let start = next.at;
        if !next.byte(0).is_ascii_alphabetic() && !next.rest().starts_with(is_letter) {
            return None;
        }
        while next.byte(0).is_ascii_alphanumeric() || matches!(next.byte(0), b'_' | b'\'') {
            next.at += 1;
        }
        if next.byte(0) >= 0x80 {
            next.take_while(|c| is_letter(c) || c.is_ascii_digit() || c == '_' || c == '\'');
        }
        *self = next;
        Some(&self.text[start..self.at])
    }

    /// Takes the next word if it is one of these.
    pub fn keyword(&mut self, words: &[&str]) -> Option<&'a str> {
        let mut next = *self;
        let word = next.word().filter(|word| words.contains(word))?;
        *self = next;
        Some(word)
    }

    /// A variable with its indices, in one spelling: `x_{1}` and `x₁` are `x_1`.
    #[inline]
    pub fn name(&mut self) -> Option<Cow<'a, str>> {
        let word = self.word().or_else(|| self.greek())?;
        match self.byte(0) {
            b'(' | b'[' | b'{' | 0x80.. => Some(self.with_indices(word)),
            ..=b' ' if self.format == Format::Cocoa4 => Some(self.with_indices(word)),
            _ => Some(word.into()),
        }
    }

    fn greek(&mut self) -> Option<&'a str> {
        let mut next = *self;
        let word = next.eat("\\").then(|| next.word())??;
        is_greek(word.split('_').next()?)
            .then(|| *self = next)
            .map(|()| word)
    }

    fn with_indices(&mut self, word: &'a str) -> Cow<'a, str> {
        let lowered = self.take_while(|c| ('₀'..='₉').contains(&c));
        if !lowered.is_empty() {
            let digits = lowered
                .chars()
                .map(|c| char::from(b'0' + (c as u32 - '₀' as u32) as u8));
            return format!("{word}_{}", digits.collect::<String>()).into();
        }
        if let Some(stem) = word.strip_suffix('_') {
            let indices = self.indices(char::is_alphanumeric);
            return indices.map_or(word.into(), |(_, list, _)| subscripted(stem, &list).into());
        }
        let mut name = Cow::from(word);
        while matches!(self.byte(0), b'(' | b'[') || self.format == Format::Cocoa4 && self.sees("[")
        {
            let Some((open, list, close)) = self.indices(|c| c.is_ascii_digit()) else {
                break;
            };
            name.to_mut().extend([open, &list.join(","), close]);
        }
        name
    }

    fn indices(
        &mut self,
        keep: fn(char) -> bool,
    ) -> Option<(&'static str, Vec<&'a str>, &'static str)> {
        let (mut next, mut list) = (*self, Vec::new());
        let (open, close) = next.bracket()?;
        while list.is_empty() || next.eat(",") {
            next.skip();
            let start = next.at;
            next.eat("-");
            next.take_while(keep).chars().next()?;
            list.push(&next.text[start..next.at]);
        }
        next.eat(close).then(|| *self = next)?;
        Some((open, list, close))
    }

    /// Takes an opening bracket, and gives it with its partner.
    #[inline]
    pub fn bracket(&mut self) -> Option<(&'static str, &'static str)> {
        if self.ahead().byte(0).is_ascii_alphanumeric() {
            return None;
        }
        BRACKETS.into_iter().find(|(open, _)| self.eat(open))
    }

    /// Passes a bracket with all that it holds, unless it is never closed.
    pub fn pass_brackets(&mut self) -> Option<()> {
        let mut next = *self;
        let (open, close) = next.bracket()?;
        let (mut depth, bytes) = (1usize, next.text.as_bytes());
        for at in next.at..bytes.len() {
            let is = |token: &str| {
                bytes[at] == token.as_bytes()[0] && bytes[at..].starts_with(token.as_bytes())
            };
            depth = depth + usize::from(is(open)) - usize::from(is(close));
            if depth == 0 {
                self.at = at + close.len();
                return Some(());
            }
        }
        None
    }

    /// Takes a string in quotes, and gives a cursor that ends where the string does.
    pub fn string(&mut self) -> Option<Self> {
        let mut next = *self;
        let quotes = [("\"", '"'), ("'", '\''), ("“", '”')];
        let (_, close) = quotes.into_iter().find(|(open, _)| next.eat(open))?;
        let end = next.at + next.rest().find(close)?;
        self.at = end + close.len_utf8();
        Some(Self {
            text: &next.text[..end],
            ..next
        })
    }
}

/// Modifier letters such as ⁿ are left out: they are exponents.
fn is_letter(c: char) -> bool {
    c.is_alphabetic()
        && !matches!(c, '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1d6a}' | '\u{2070}'..='\u{209f}')
}

/// Whether a `#` starts a comment here, and not a spreadsheet's mark of a missing value.
pub(crate) fn is_comment(text: &str) -> bool {
    let marks = ["N/A", "DIV/0!", "VALUE!", "REF!", "NUM!", "NAME?", "NULL!"];
    text.strip_prefix('#')
        .is_some_and(|rest| !marks.iter().any(|mark| rest.starts_with(mark)))
}

pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}')
}
