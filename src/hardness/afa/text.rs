//! Reads a one-letter alternating automaton.
//!
//! ```text
//! start q0          # optional: else the first state that is defined
//! accept q1 q2
//! q0 = q1 & q2      # or `|`, or one state alone
//! ```

use std::ops::Range;

use super::{Afa, AfaState, Gate};
use crate::model::OrderedMap;
use crate::sorting;
use crate::syntax::{Diagnostic, Positions, limits};

pub const MAX_STATES: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Name,
    Equals,
    Gate(Gate),
    Other,
}

#[derive(Clone)]
struct Token<'t> {
    kind: Kind,
    text: &'t str,
    place: Range<usize>,
}

type Mistake = (Range<usize>, String);

#[derive(Default)]
struct Statements<'t> {
    start: Option<Token<'t>>,
    accepting: Vec<Token<'t>>,
    /// `None` after a mistake in the definition, so that uses of the state add no more.
    definitions: OrderedMap<&'t str, Option<(Gate, [Token<'t>; 2])>>,
}

/// The automaton, or all the mistakes of the text.
pub fn read(source: &str) -> Result<Afa, Vec<Diagnostic>> {
    limits::check_size(source.len()).map_err(|refusal| vec![refusal])?;
    let (mut statements, mut mistakes, mut offset) = (Statements::default(), Vec::new(), 0);
    for line in source.split_inclusive(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']) {
        mistakes.extend(statements.add(&tokens(line, offset)).err());
        offset += line.len();
        if mistakes.len() >= limits::DIAGNOSTICS {
            break;
        }
    }
    let afa = statements.resolve(&mut mistakes);
    if mistakes.is_empty() {
        return Ok(afa);
    }
    sorting::by_key(&mut mistakes, |mistake| mistake.0.start);
    mistakes.dedup();
    let positions = Positions::of(source);
    Err(mistakes
        .into_iter()
        .take(limits::DIAGNOSTICS)
        .map(|(place, message)| Diagnostic::error(message).at(&positions, place))
        .collect())
}

fn tokens(line: &str, offset: usize) -> Vec<Token<'_>> {
    const SIGNS: [&str; 5] = ["->", "&&", "||", "/\\", "\\/"];
    let in_name = |character: char| character.is_alphanumeric() || character == '_';
    let (mut rest, mut tokens) = (line, Vec::new());
    loop {
        rest = rest.trim_start_matches(|character: char| {
            character.is_whitespace() || matches!(character, ',' | ';' | '\u{feff}')
        });
        let Some(first) = rest.chars().next().filter(|&first| first != '#' && !rest.starts_with("//")) else {
            return tokens;
        };
        let length = match SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
            Some(sign) => sign.len(),
            None if in_name(first) => rest.find(|character| !in_name(character)).unwrap_or(rest.len()),
            None => first.len_utf8(),
        };
        let (text, start) = (&rest[..length], offset + line.len() - rest.len());
        let kind = match text {
            "=" | "->" | "→" | ":" => Kind::Equals,
            "&" | "&&" | "∧" | "/\\" | "and" => Kind::Gate(Gate::And),
            "|" | "||" | "∨" | "\\/" | "or" => Kind::Gate(Gate::Or),
            _ if in_name(first) => Kind::Name,
            _ => Kind::Other,
        };
        tokens.push(Token { kind, text, place: start..start + length });
        rest = &rest[length..];
    }
}

/// The state's name at an index, which the token before it asks for.
fn name_at<'t>(tokens: &[Token<'t>], index: usize) -> Result<Token<'t>, Mistake> {
    match tokens.get(index) {
        Some(token) if token.kind == Kind::Name => Ok(token.clone()),
        Some(token) => Err(unexpected(token, "the name of a state")),
        None => Err((
            tokens[index - 1].place.clone(),
            format!("the name of a state is missing after `{}`", tokens[index - 1].text),
        )),
    }
}

fn unexpected(token: &Token, wanted: &str) -> Mistake {
    let hint = match token.text {
        "(" | ")" => "; formulas do not nest, so give the inner one a state of its own",
        "'" | "′" | "’" => "; primes are kept for the copies that the translation makes",
        "!" | "¬" | "~" => "; an alternating automaton has no negation",
        _ => "",
    };
    (token.place.clone(), format!("expected {wanted}, found `{}`{hint}", token.text))
}

impl<'t> Statements<'t> {
    fn add(&mut self, tokens: &[Token<'t>]) -> Result<(), Mistake> {
        let Some(first) = tokens.first() else { return Ok(()) };
        let listed = 1 + usize::from(tokens.get(1).is_some_and(|token| token.kind == Kind::Equals));
        match first.text {
            "accept" => (listed..tokens.len())
                .try_for_each(|index| name_at(tokens, index).map(|name| self.accepting.push(name))),
            "start" if self.start.is_some() => Err((first.place.clone(), "there is a `start` line already".to_owned())),
            "start" => {
                self.start = Some(name_at(tokens, listed)?);
                tokens
                    .get(listed + 1)
                    .map_or(Ok(()), |more| Err((more.place.clone(), "there is only one start state".to_owned())))
            }
            _ => self.define(tokens),
        }
    }

    fn define(&mut self, tokens: &[Token<'t>]) -> Result<(), Mistake> {
        let Token { text: name, place, .. } = name_at(tokens, 0)?;
        if self.definitions.len() >= MAX_STATES {
            return Err((place, format!("there are more states than the limit of {MAX_STATES}")));
        }
        if self.definitions.contains_key(name) {
            return Err((place, format!("`{name}` is defined twice; join the two with `|` or `&`")));
        }
        self.definitions.insert(name, None);
        match tokens.get(1) {
            Some(token) if token.kind == Kind::Equals => {}
            Some(token) if token.kind == Kind::Other => return Err(unexpected(token, "`=`")),
            _ => {
                return Err((
                    place,
                    format!("a line is `start q`, `accept q r`, or a definition such as `{name} = q & r`"),
                ));
            }
        }
        let one = name_at(tokens, 2)?;
        let (gate, other) = match tokens.get(3) {
            None => (Gate::Or, one.clone()),
            Some(&Token { kind: Kind::Gate(gate), .. }) => (gate, name_at(tokens, 4)?),
            Some(token) => return Err(unexpected(token, "`&` or `|`")),
        };
        match tokens.get(5) {
            Some(Token { kind: Kind::Gate(_), place, .. }) => {
                return Err((
                    place.clone(),
                    "a state has two successors at most; give the others a state of their own".to_owned(),
                ));
            }
            Some(token) => return Err(unexpected(token, "the end of the line")),
            None => self.definitions.insert(name, Some((gate, [one, other]))),
        };
        Ok(())
    }

    fn resolve(&self, mistakes: &mut Vec<Mistake>) -> Afa {
        if self.definitions.is_empty() && mistakes.is_empty() {
            mistakes.push((0..0, "no state is defined; write a line such as `q = q & r`".to_owned()));
        }
        let mut number = |Token { text, place, .. }: &Token| {
            self.definitions.get_index_of(text).unwrap_or_else(|| {
                mistakes
                    .push((place.clone(), format!("`{text}` is not defined; add a line such as `{text} = {text}`")));
                0
            })
        };
        let state = |(name, definition): (&&str, &Option<(Gate, [Token; 2])>)| {
            let (gate, next) = definition
                .as_ref()
                .map_or((Gate::Or, [0; 2]), |(gate, next)| (*gate, next.each_ref().map(&mut number)));
            AfaState { name: (*name).to_owned(), gate, next, accepting: false }
        };
        let mut states: Vec<AfaState> = self.definitions.iter().map(state).collect();
        for token in &self.accepting {
            states.get_mut(number(token)).into_iter().for_each(|state| state.accepting = true);
        }
        Afa { states, start: self.start.as_ref().map_or(0, number) }
    }
}
