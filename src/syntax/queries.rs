//! Queries, read once all rules are known.

use num_bigint::BigUint;
use num_traits::One;

use super::number::natural;
use super::parser::{Item, Parser, Word};
use super::problems::{Bytes, Parsed, Problem, clipped, warning};
use super::reader::state_of;
use super::roles::{Roles, Use, forgotten_quotes, missing_state};
use super::{Diagnostic, Positions, Query, limits, print};
use crate::model::{Configuration, Pair, Run, Vocabulary};

/// Pairs of characters that all searches for a nearest name may compare.
const SEARCH_EFFORT: usize = 20_000_000;

pub struct Queries<'a> {
    names: &'a mut Vocabulary,
    roles: &'a Roles,
    is_stateless: bool,
    effort: usize,
}

impl<'a> Queries<'a> {
    pub fn new(names: &'a mut Vocabulary, roles: &'a Roles, is_stateless: bool) -> Self {
        Queries { names, roles, is_stateless, effort: SEARCH_EFFORT }
    }

    pub fn in_file(&mut self, parser: &mut Parser, keywords: &[Bytes], positions: &Positions) -> Vec<Query> {
        let mut queries = Vec::new();
        for keyword in keywords {
            if parser.problems.is_full() {
                break;
            }
            parser.cursor.at = keyword.end;
            if let Some((pair, end)) = self.pair(parser) {
                queries.push(Query { pair, span: Some(positions.span(keyword.start..end)) });
            }
        }
        queries
    }

    /// These texts are not in the file, so their diagnostics quote them and have no position.
    pub fn given_apart(&mut self, texts: &[String], diagnostics: &mut Vec<Diagnostic>) -> Vec<Query> {
        let mut queries = Vec::new();
        for text in texts {
            if let Err(refusal) = limits::check_size(text.len()) {
                diagnostics.push(refusal);
                continue;
            }
            let mut parser = Parser::new(text);
            parser.cursor.skip_blank();
            let mut ahead = parser.cursor;
            let has_keyword = matches!(ahead.name(), Ok(Some(name)) if name.is_keyword(text, "check"));
            if has_keyword && self.names.states.find("check").or(self.names.symbols.find("check")).is_none() {
                parser.cursor = ahead;
            }
            if let Some((pair, _)) = self.pair(&mut parser) {
                queries.push(Query { pair, span: None });
                if parser.advance() {
                    parser.problems.add(super::problems::error(parser.cursor.here(), "give one query at a time"));
                }
            }
            for found in parser.problems.into_diagnostics(&Positions::default()) {
                let message = format!("in the query `{}`: {}", clipped(text), found.message);
                diagnostics.push(Diagnostic { message, position: None, fix: None, ..found });
            }
        }
        queries
    }

    /// The pair at the cursor, and where it ends.
    fn pair(&mut self, parser: &mut Parser) -> Option<(Pair, usize)> {
        parser.items.clear();
        let words = parser.query().map_err(|problem| parser.problems.add(problem)).ok()?;
        let [left, right] = words
            .each_ref()
            .map(|word| self.configuration(word, parser).map_err(|problem| parser.problems.add(problem)).ok());
        Some((Pair { left: left?, right: right? }, words[1].bytes.end))
    }

    fn configuration(&mut self, word: &Word, parser: &mut Parser) -> Parsed<Configuration> {
        let text = parser.cursor.text;
        let mut items = &parser.items[word.items.clone()];
        // The pieces of a name that lost its quotes get one warning, not one each.
        let mut warned = Vec::new();
        for item in items {
            if let Some((problem, end)) = forgotten_quotes(item.name, text, &self.roles.compounds) {
                parser.problems.add(problem);
                warned.push(item.name.from..end);
            }
        }
        let is_warned =
            |item: Item| warned.iter().take(limits::DIAGNOSTICS).any(|bytes| bytes.contains(&item.name.from));
        let state = if self.is_stateless {
            self.names.state("")
        } else {
            let item = state_of(word, &parser.items, text)?;
            items = &items[1..];
            let name = item.name.spelling(text);
            if self.roles.states.of(&self.names.states, &name) == Use::Never && !is_warned(item) {
                if !item.name.is_quoted() && self.roles.symbols.of(&self.names.symbols, &name) != Use::Never {
                    return Err(missing_state(item.name, text));
                }
                parser.problems.add(self.dead(item, text, true));
            }
            self.names.state(&name)
        };
        let mut runs = Vec::new();
        for (index, &item) in items.iter().enumerate() {
            let name = item.name.spelling(text);
            let symbol = self.names.symbol(&name);
            if self.roles.symbols.get(symbol.0) == Use::Never
                && !is_warned(item)
                && !(index + 1 == items.len() && is_bottom_marker(&name))
            {
                parser.problems.add(self.dead(item, text, false));
            }
            runs.push(Run { symbol, count: item.power().map_or_else(BigUint::one, |power| natural(&text[power])) });
        }
        Ok(Configuration::new(state, runs))
    }

    fn dead(&mut self, item: Item, text: &str, is_state: bool) -> Box<Problem> {
        let kind = if is_state { "control state" } else { "stack symbol" };
        let said = format!("no rule mentions the {kind} `{}`, so it is dead", clipped(&text[item.name.bytes()]));
        match self.nearest(&item.name.spelling(text), is_state) {
            None => warning(item.name.bytes(), said),
            Some(known) => {
                let problem = warning(item.name.bytes(), format!("{said}; did you mean `{}`?", clipped(&known)));
                // A name that was split off by its capital must not run into the one before.
                let space =
                    if text[..item.name.from].ends_with(char::is_whitespace) || known.starts_with(char::is_uppercase) {
                        ""
                    } else {
                        " "
                    };
                problem.with_fix(
                    format!("Write {}", clipped(&known)),
                    vec![(item.name.bytes(), format!("{space}{known}"))],
                )
            }
        }
    }

    /// The known name with the least edit distance, as it is written.
    fn nearest(&mut self, name: &str, is_state: bool) -> Option<String> {
        let (names, uses) = if is_state {
            (&self.names.states, &self.roles.states)
        } else {
            (&self.names.symbols, &self.roles.symbols)
        };
        let mut best = None;
        for (number, known) in names.iter().enumerate() {
            self.effort = self.effort.saturating_sub((name.len() + 4).saturating_mul(known.len() + 4));
            if self.effort == 0 {
                break;
            }
            if uses.get(number as u32) != Use::Never {
                let distance = if name.eq_ignore_ascii_case(known) { 0 } else { strsim::osa_distance(name, known) };
                if best.is_none_or(|(least, _)| distance < least) {
                    best = Some((distance, known));
                }
            }
        }
        best.map(|(_, known)| print::name(known).into_owned())
    }
}

/// Whether textbooks put a symbol of this name at the bottom of the stack.
fn is_bottom_marker(name: &str) -> bool {
    let stem = name.trim_end_matches(['0', '_', '\'']);
    ["z", "$", "⊥", "#", "bot", "bottom", "end", "eof"].iter().any(|marker| marker.eq_ignore_ascii_case(stem))
}
