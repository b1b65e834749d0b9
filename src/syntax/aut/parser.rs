//! `des (INITIAL, TRANSITIONS, STATES)`, and then one `(SOURCE, LABEL, TARGET)` a line.

use std::borrow::Cow;
use std::ops::Range;

use crate::model::{Names, Weight};
use crate::sorting;
use crate::syntax::characters::{fold, spell_quoted};
use crate::syntax::cursor::Cursor;
use crate::syntax::problems::{Bytes, Parsed, Problems, clipped, error};
use crate::syntax::{limits, sum};

/// States with positive weights that sum to 1. A state may be repeated.
pub type Distribution = [(u64, Weight)];

pub struct Transition {
    pub source: u64,
    pub label: u32,
    /// Its part of [`System::targets`].
    pub targets: Range<usize>,
}

#[derive(Default)]
pub struct System {
    pub initial: Vec<(u64, Weight)>,
    pub transitions: Vec<Transition>,
    pub targets: Vec<(u64, Weight)>,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    problems: &'a mut Problems,
    /// How many the header announces.
    states: u64,
}

/// The result is of use only if no error was added.
pub fn system(text: &str, labels: &mut Names, problems: &mut Problems) -> System {
    let mut parser = Parser { cursor: Cursor::new(text), problems, states: u64::MAX };
    let mut system = System::default();
    if !eat_keyword(&mut parser.cursor) {
        let message = "an .aut file starts with `des (INITIAL, TRANSITIONS, STATES)`, as in `des (0, 3, 5)`";
        parser.problems.add(error(parser.cursor.here(), message));
        return system;
    }
    let announced = parser.line(|parser| parser.header(&mut system.initial));
    let mut lines = 0;
    while !parser.cursor.is_at_end() && !parser.problems.is_full() {
        lines += 1;
        let transition = parser.line(|parser| parser.transition(labels, &mut system.targets));
        system.transitions.extend(transition);
    }
    // Lines with mistakes may not be transitions at all.
    if let Some((count, bytes)) = announced.filter(|&(count, _)| count != lines && problems.errors() == 0) {
        let cause = if lines < count { "; is it cut short?" } else { "" };
        let message = format!("the header announces {count} transitions, but the file has {lines}{cause}");
        problems.add(error(bytes, message).with_replacement(&lines.to_string()));
    }
    system
}

pub fn eat_keyword(cursor: &mut Cursor) -> bool {
    cursor.skip_blank();
    "des".chars().all(|letter| cursor.eat(letter) || cursor.eat(letter.to_ascii_uppercase()))
}

impl<'a> Parser<'a> {
    /// Reads one line, or reports it and passes it.
    fn line<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let result = read(self).map_err(|problem| {
            self.problems.add(problem);
            self.cursor.skip_while(|character| character != '\n');
        });
        self.cursor.skip_blank();
        while self.cursor.eat(';') {
            self.cursor.skip_blank();
        }
        result.ok()
    }

    /// Gives the announced number of transitions.
    fn header(&mut self, initial: &mut Vec<(u64, Weight)>) -> Parsed<(u64, Bytes)> {
        self.expect('(', "after `des`")?;
        let start = self.cursor;
        self.distribution(initial)?;
        let bytes = start.at..self.cursor.at;
        self.expect(',', "after the initial state")?;
        let transitions = self.number("the number of transitions")?;
        self.expect(',', "after the number of transitions")?;
        self.states = self.number("the number of states")?.0;
        self.expect(')', "after the number of states")?;
        initial.iter().for_each(|(state, _)| self.check_state(*state, &bytes));
        Ok(transitions)
    }

    fn transition(&mut self, labels: &mut Names, targets: &mut Vec<(u64, Weight)>) -> Parsed<Transition> {
        self.expect('(', "to start a transition such as `(0, \"a\", 1)`")?;
        let source = self.state("the number of a state")?;
        self.expect(',', "after the source state")?;
        let label = labels.intern(&sorted_multiaction(&self.label()?));
        self.expect(',', "after the label")?;
        let first = targets.len();
        self.distribution(targets)?;
        self.expect(')', "after the target")?;
        Ok(Transition { source, label, targets: first..targets.len() })
    }

    fn label(&mut self) -> Parsed<String> {
        let quoted = self.cursor.skip_spaces() == '"';
        let from = self.cursor.at;
        if quoted {
            self.cursor.bump();
            let inside = self.cursor.at;
            // A label may hold quotes of its own: it ends at the one before a comma and a number.
            let mut last_quote = None;
            while self.cursor.peek() != '\n' {
                let quote = self.cursor;
                self.cursor.bump();
                if quote.peek() == '"' {
                    last_quote = Some(quote);
                    if is_before_target(self.cursor) {
                        break;
                    }
                }
            }
            let quote = last_quote.ok_or_else(|| error(from..self.cursor.at, "this label's quote is not closed"))?;
            self.cursor = quote.next();
            return Ok(spell_quoted(&quote.text[inside..quote.at]));
        }
        let mut depth = 0;
        while !matches!((self.cursor.peek(), depth), ('\n', _) | (',' | ')', ..=0)) {
            depth += nesting(self.cursor.peek());
            self.cursor.bump();
        }
        // As in mCRL2, spaces count only within quotes.
        let label = spell_quoted(&self.cursor.text[from..self.cursor.at]).replace(' ', "");
        if label.is_empty() { Err(error(self.cursor.here(), "a label is missing here")) } else { Ok(label) }
    }

    /// `s₁ w₁ s₂ w₂ … sₙ`, where the last state has the weight that is left.
    fn distribution(&mut self, targets: &mut Vec<(u64, Weight)>) -> Parsed<()> {
        self.cursor.skip_spaces();
        let (first, from) = (targets.len(), self.cursor.at);
        let mut state = self.state("the number of a state")?;
        while self.cursor.is_at_weight() {
            let weight = self.cursor.weight(self.problems)?;
            targets.extend((!weight.is_zero()).then_some((state, weight)));
            state = self.state("a state: the last one has no weight, and takes what is left")?;
            if targets.len() - first >= limits::BRANCHING {
                let message = format!("this distribution has more targets than the limit of {}", limits::BRANCHING);
                return Err(error(self.cursor.here(), message));
            }
        }
        let bytes = from..self.cursor.at;
        let given = sum::total(targets[first..].iter().map(|target| &target.1), &bytes)?;
        if given > Weight::ONE {
            return Err(error(bytes, format!("the weights sum to {}, which is over 1", clipped(&given.to_string()))));
        }
        targets.extend((given != Weight::ONE).then(|| (state, Weight::ONE.saturating_sub(&given))));
        Ok(())
    }

    /// Also passes the spaces after it.
    fn state(&mut self, what: &str) -> Parsed<u64> {
        let (state, bytes) = self.number(what)?;
        self.check_state(state, &bytes);
        self.cursor.skip_spaces();
        Ok(state)
    }

    fn check_state(&mut self, state: u64, bytes: &Bytes) {
        if state >= self.states {
            let message = format!("there is no state {state}: the header announces {}, numbered from 0", self.states);
            self.problems.add(error(bytes.clone(), message));
        }
    }

    fn number(&mut self, what: &str) -> Parsed<(u64, Bytes)> {
        self.cursor.skip_spaces();
        let from = self.cursor.at;
        match self.cursor.short_number() {
            Some(number) if !matches!(self.cursor.peek(), '/' | '.' | '%') => Ok((number, from..self.cursor.at)),
            None if self.cursor.at > from => {
                Err(error(from..self.cursor.at, "this number is past the limit of 18 digits"))
            }
            _ => Err(error(from..self.cursor.here().end, format!("expected {what}"))),
        }
    }

    fn expect(&mut self, sign: char, place: &str) -> Parsed<()> {
        self.cursor.skip_spaces();
        if self.cursor.eat(sign) {
            Ok(())
        } else {
            Err(error(self.cursor.here(), format!("expected `{sign}` {place}")))
        }
    }
}

fn is_before_target(mut cursor: Cursor) -> bool {
    cursor.skip_spaces();
    if !cursor.eat(',') || !cursor.skip_spaces().is_ascii_digit() {
        return false;
    }
    cursor.skip_while(|character| character.is_numeric() || " /.%".contains(character));
    cursor.eat(')') && matches!(cursor.skip_spaces(), '\n' | '(' | ';' | '#' | '/')
}

fn nesting(character: char) -> isize {
    isize::from(matches!(character, '(' | '[' | '{')) - isize::from(matches!(character, ')' | ']' | '}'))
}

/// To mCRL2, `b|a` is the same label as `a|b`.
fn sorted_multiaction(label: &str) -> Cow<'_, str> {
    if !label.contains('|') {
        return label.into();
    }
    let mut depth = 0;
    let is_joint = |character| {
        depth += nesting(fold(character));
        character == '|' && depth == 0
    };
    let mut actions: Vec<&str> = label.split(is_joint).collect();
    sorting::by(&mut actions, Ord::cmp);
    actions.join("|").into()
}
