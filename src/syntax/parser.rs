//! The shape of one statement. Its names get their roles later.

use std::ops::Range;

use super::cursor::{Cursor, Name};
use super::limits;
use super::problems::{Bytes, Parsed, Problems, error};
use crate::model::Weight;

/// A name, and its power if it has one.
#[derive(Clone, Copy)]
pub struct Item {
    pub name: Name,
    pub end: usize,
}

impl Item {
    pub fn power(&self) -> Option<Bytes> {
        (self.end > self.name.to).then_some(self.name.to..self.end)
    }
}

/// A head, a target or one side of a query.
#[derive(Clone, Default)]
pub struct Word {
    /// Its part of [`Parser::items`]. Every `eps` is left out.
    pub items: Range<usize>,
    /// Empty only if nothing at all is written.
    pub bytes: Bytes,
}

pub struct Target {
    pub weight: Option<(Weight, Bytes)>,
    pub word: Word,
}

#[derive(Default)]
pub struct Arrow {
    pub action: Option<Name>,
    /// That of the edge form.
    pub weight: Option<(Weight, Bytes)>,
}

pub enum Opening {
    /// The head and the arrow have been read.
    Rule(Word, Arrow),
    /// `check` has been read.
    Query,
}

/// The lists are those of the current statement, and are reused for the next.
pub struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub problems: Problems,
    pub items: Vec<Item>,
    pub targets: Vec<Target>,
    /// Each `+` and `|`, and where it stands.
    pub joints: Vec<(char, Bytes)>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Self {
        let (items, targets, joints) = Default::default();
        Parser { cursor: Cursor::new(text), problems: Problems::default(), items, targets, joints }
    }

    /// Moves to the next statement, if there is one.
    pub fn advance(&mut self) -> bool {
        self.items.clear();
        self.targets.clear();
        self.joints.clear();
        self.cursor.skip_blank();
        while self.cursor.eat(';') {
            self.cursor.skip_blank();
        }
        !self.cursor.is_at_end() && !self.problems.is_full()
    }

    pub fn opening(&mut self) -> Parsed<Opening> {
        let head = self.word();
        let first = self.items.first().map(|item| item.name);
        let at_arrow = matches!(self.cursor.peek(), '-' | '→');
        // A state may be called `check`, so the arrow decides.
        if let Some(name) = first.filter(|name| !at_arrow && name.is_keyword(self.cursor.text, "check")) {
            self.cursor.at = name.to;
            return Ok(Opening::Query);
        }
        let head = head?;
        if at_arrow {
            return Ok(Opening::Rule(head, self.arrow()?));
        }
        Err(match self.cursor.peek() {
            '~' => {
                let misspelled = first.filter(|name| name.is_keyword(self.cursor.text, "Check"));
                let start = misspelled.map_or(head.bytes.start..head.bytes.start, |name| name.bytes());
                let insert = if misspelled.is_some() { "check" } else { "check " };
                error(head.bytes.start..self.cursor.here().end, "a query starts with `check`")
                    .with_fix("Write check", vec![(start, insert.to_owned())])
            }
            '+' | '|' if head.bytes.is_empty() => {
                error(self.cursor.here(), "to go on with a rule, put this at the end of the line above")
            }
            _ if self.cursor.is_at_statement_end() => error(
                head.bytes,
                "this line has no arrow: a rule looks like `pX -a-> qXX`, and a comment starts with `#`",
            ),
            _ => self.unexpected("an arrow such as `-a->`"),
        })
    }

    /// Reads names as long as there are any, and the spaces after them.
    #[inline]
    fn word(&mut self) -> Parsed<Word> {
        self.cursor.skip_spaces();
        let (first, from) = (self.items.len(), self.cursor.at);
        let mut end = from;
        while let Some(name) = self.cursor.name()? {
            end = name.to;
            let next = self.cursor.skip_spaces();
            if next == '^' || !next.is_ascii() {
                let before = self.cursor.at;
                self.cursor.skip_power()?;
                if self.cursor.at > before {
                    end = self.cursor.at;
                    self.cursor.skip_spaces();
                }
            }
            if !name.is_empty_word(self.cursor.text) {
                self.items.push(Item { name, end });
            }
        }
        Ok(Word { items: first..self.items.len(), bytes: from..end })
    }

    fn arrow(&mut self) -> Parsed<Arrow> {
        let start = self.cursor;
        let mut arrow = Arrow::default();
        if self.arrowhead() {
            return Ok(arrow);
        }
        self.cursor.skip_spaces();
        let label = self.cursor;
        loop {
            let from = self.cursor.at;
            if arrow.weight.is_none() && self.cursor.is_at_weight() {
                arrow.weight = Some((self.cursor.weight(&mut self.problems)?, from..self.cursor.at));
            } else if arrow.action.is_none()
                && let Some(name) = self.cursor.action()?
            {
                if name.is_empty_word(self.cursor.text) {
                    let message = "this model has no ε-moves: every step shows an action, so give this one a name";
                    self.problems.add(error(name.bytes(), message));
                }
                arrow.action = Some(name);
            } else if from > label.at {
                return Err(self.bad_arrow(start, label));
            }
            if self.cursor.skip_spaces() != ',' {
                break;
            }
            self.cursor.bump();
            self.cursor.skip_spaces();
        }
        if self.arrowhead() { Ok(arrow) } else { Err(self.bad_arrow(start, label)) }
    }

    /// Passes dashes, and then the point of an arrow if it is there.
    #[inline]
    fn arrowhead(&mut self) -> bool {
        self.cursor.skip_while(|character| character == '-');
        self.cursor.eat('>') || self.cursor.eat('→')
    }

    /// Reads the right-hand side of a rule into `targets` and `joints`.
    pub fn right_hand_side(&mut self) -> Parsed<()> {
        self.cursor.skip_spaces();
        loop {
            let from = self.cursor.at;
            let mut weight = None;
            if self.cursor.is_at_weight() {
                weight = Some((self.cursor.weight(&mut self.problems)?, from..self.cursor.at));
                if self.cursor.skip_spaces() == ':' {
                    self.cursor.bump();
                }
            }
            let word = self.word()?;
            let joint = self.cursor.peek();
            let goes_on = matches!(joint, '+' | '|');
            if !goes_on && !self.cursor.is_at_statement_end() {
                return Err(self.bad_target(from));
            }
            if word.bytes.is_empty() {
                return Err(self.missing_target(weight.map(|weight| weight.1)));
            }
            self.targets.push(Target { weight, word });
            if !goes_on {
                return Ok(());
            }
            if self.targets.len() >= limits::BRANCHING {
                let message = format!("this rule has more targets than the limit of {}", limits::BRANCHING);
                return Err(error(self.cursor.here(), message));
            }
            self.joints.push((joint, self.cursor.here()));
            self.cursor.bump();
            self.cursor.skip_blank();
        }
    }

    /// Reads `LEFT ~ RIGHT`.
    pub fn query(&mut self) -> Parsed<[Word; 2]> {
        const FORM: &str = "a query has two configurations with `~` between them, as in `check pX ~ qY`";
        let left = self.word()?;
        let tilde = self.cursor.here();
        match self.cursor.peek() {
            '~' => self.cursor.bump(),
            '=' | '≈' | '≃' | '≅' | '≡' | '≁' | ',' => return Err(error(tilde, FORM).with_replacement("~")),
            _ if self.cursor.is_at_statement_end() => return Err(error(left.bytes, FORM)),
            _ => return Err(self.unexpected("a name or `~`")),
        }
        let right = self.word()?;
        if self.cursor.peek() == '~' {
            return Err(error(self.cursor.here(), FORM));
        }
        if !self.cursor.is_at_statement_end() {
            return Err(self.unexpected("a name or the end of the line"));
        }
        if left.bytes.is_empty() || right.bytes.is_empty() {
            return Err(error(tilde, "a configuration is missing beside this `~`; the empty word is `eps`"));
        }
        Ok([left, right])
    }
}
