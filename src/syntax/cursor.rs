//! A place in a text, and the smallest pieces of the language: spaces, comments and names.

use std::borrow::Cow;

use super::characters::{self, INVISIBLE, continues_name, fold, starts_name};
use super::problems::{Bytes, Parsed, error};

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

/// A name as it is written.
#[derive(Clone, Copy)]
pub struct Name {
    pub from: usize,
    pub to: usize,
    form: Form,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Ascii,
    Unicode,
    Quoted,
}

impl Name {
    pub fn bytes(&self) -> Bytes {
        self.from..self.to
    }

    pub fn is_quoted(&self) -> bool {
        self.form == Form::Quoted
    }

    #[inline]
    pub fn spelling<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let written = &text[self.bytes()];
        if self.form == Form::Ascii { written.into() } else { self.respelled(written) }
    }

    fn respelled<'a>(&self, written: &'a str) -> Cow<'a, str> {
        if self.form == Form::Unicode {
            return characters::spell_bare(written).into();
        }
        let mut inside = written.chars();
        inside.next();
        inside.next_back();
        let inside = inside.as_str();
        let plain = inside.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        if plain { inside.into() } else { characters::spell_quoted(inside).into() }
    }

    /// The short text from here to the next space or sign, if a capital splits it after this name.
    pub fn unsplit<'a>(&self, text: &'a str) -> Option<&'a str> {
        const LONGEST: usize = 64;
        let rest = &text[self.from..];
        let mut ends = rest.char_indices().chain([(rest.len(), ' ')]).take(LONGEST);
        let (length, _) = ends.find(|&(_, character)| !continues_name(fold(character)))?;
        (self.from + length > self.to).then_some(&rest[..length])
    }

    /// Whether this is `word`, unquoted.
    #[inline]
    pub fn is_keyword(&self, text: &str, word: &str) -> bool {
        match self.form {
            Form::Ascii => &text.as_bytes()[self.bytes()] == word.as_bytes(),
            Form::Unicode => self.spelling(text) == word,
            Form::Quoted => false,
        }
    }

    #[inline]
    pub fn is_empty_word(&self, text: &str) -> bool {
        self.is_keyword(text, "eps") || self.is_keyword(text, "ε")
    }
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Cursor { text, at: 0 }
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    /// The next byte, or that of a line ending at the end.
    #[inline]
    pub fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(b'\n')
    }

    /// The next character, folded. The end of the text looks like the end of a line.
    #[inline]
    pub fn peek(&self) -> char {
        match self.byte() {
            byte @ (b' '..=b'~' | b'\n') => char::from(byte),
            _ => self.peek_rare(),
        }
    }

    #[inline(never)]
    fn peek_rare(&self) -> char {
        self.text[self.at..].chars().next().map_or('\n', fold)
    }

    /// The cursor one character on.
    #[inline]
    pub fn next(mut self) -> Self {
        self.bump();
        self
    }

    #[inline]
    pub fn bump(&mut self) {
        if let Some(&byte) = self.text.as_bytes().get(self.at) {
            self.at += if byte.is_ascii() { 1 } else { byte.leading_ones() as usize };
        }
    }

    #[inline]
    pub fn eat(&mut self, character: char) -> bool {
        let found = self.peek() == character;
        if found {
            self.bump();
        }
        found
    }

    #[inline]
    pub fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        while wanted(self.peek()) && !self.is_at_end() {
            self.bump();
        }
    }

    /// Skips spaces, and gives the character after them.
    #[inline]
    pub fn skip_spaces(&mut self) -> char {
        loop {
            match self.byte() {
                b' ' => self.at += 1,
                byte @ (b'!'..=b'~' | b'\n') => return char::from(byte),
                _ => match self.peek_rare() {
                    ' ' | INVISIBLE => self.bump(),
                    other => return other,
                },
            }
        }
    }

    #[inline]
    fn is_at_comment(&self) -> bool {
        matches!(self.peek(), '#') || self.peek() == '/' && self.next().peek() == '/'
    }

    #[inline]
    pub fn is_at_statement_end(&self) -> bool {
        matches!(self.peek(), '\n' | ';') || self.is_at_comment()
    }

    /// Skips spaces, comments and line endings.
    #[inline]
    pub fn skip_blank(&mut self) {
        loop {
            match self.skip_spaces() {
                '\n' if !self.is_at_end() => self.bump(),
                '#' | '/' if self.is_at_comment() => self.skip_while(|character| character != '\n'),
                _ => return,
            }
        }
    }

    /// Skips what is left of a statement that has a mistake, with the lines that it goes on to.
    pub fn skip_statement(&mut self) {
        self.skip_rest(true);
    }

    /// Skips a query, which never goes on to another line.
    pub fn skip_query(&mut self) {
        self.skip_rest(false);
    }

    fn skip_rest(&mut self, may_go_on: bool) {
        while !self.is_at_statement_end() {
            let character = self.peek();
            self.bump();
            match character {
                '+' | '|' if may_go_on => self.skip_blank(),
                '"' => {
                    self.skip_while(|character| !matches!(character, '"' | '\n'));
                    self.eat('"');
                }
                _ => {}
            }
        }
    }

    /// The bytes of the next character, or none at the end of a line.
    pub fn here(&self) -> Bytes {
        self.at..if self.peek() == '\n' { self.at } else { self.next().at }
    }

    /// The name of a state or symbol, if one starts here.
    #[inline]
    pub fn name(&mut self) -> Parsed<Option<Name>> {
        let from = self.at;
        match self.byte() {
            b'a'..=b'z' | b'A'..=b'Z' => self.at += 1,
            b'"' | b'$' | b'_' | 0x80.. => return self.any_name(true),
            _ => return Ok(None),
        }
        while matches!(self.byte(), b'a'..=b'z' | b'0'..=b'9' | b'\'') {
            self.at += 1;
        }
        if matches!(self.byte(), b'_' | 0x80..) {
            self.at = from;
            return self.any_name(true);
        }
        Ok(Some(Name { from, to: self.at, form: Form::Ascii }))
    }

    /// The name of an action, which goes on through capitals and inner hyphens.
    pub fn action(&mut self) -> Parsed<Option<Name>> {
        self.any_name(false)
    }

    fn any_name(&mut self, split: bool) -> Parsed<Option<Name>> {
        let from = self.at;
        let mut previous = self.peek();
        match previous {
            '"' => return self.quoted().map(Some),
            '$' | '⊥' | 'ε' => self.bump(),
            _ if starts_name(previous) => loop {
                self.bump();
                let next = self.peek();
                let goes_on = match next {
                    '-' => !split && starts_name(self.next().peek()),
                    _ => continues_name(next) && !(split && next.is_uppercase() && previous != '_'),
                };
                if !goes_on {
                    break;
                }
                previous = next;
            },
            _ => return Ok(None),
        }
        let form = if self.text[from..self.at].is_ascii() { Form::Ascii } else { Form::Unicode };
        Ok(Some(Name { from, to: self.at, form }))
    }

    fn quoted(&mut self) -> Parsed<Name> {
        let from = self.at;
        self.bump();
        self.skip_while(|character| character == INVISIBLE);
        let empty = self.peek() == '"';
        self.skip_while(|character| !matches!(character, '"' | '\n'));
        if !self.eat('"') {
            return Err(error(from..self.at, "this quote is not closed: end the name with `\"` on the same line"));
        }
        if empty {
            return Err(error(from..self.at, "a name cannot be empty; the empty word is `eps`"));
        }
        Ok(Name { from, to: self.at, form: Form::Quoted })
    }
}
