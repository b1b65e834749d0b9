//! From statements to the automaton: roles, weights and powers.

use num_traits::ToPrimitive;

use super::number::natural;
use super::parser::{Arrow, Item, Opening, Parser, Word};
use super::plain::PlainRules;
use super::problems::{Bytes, Parsed, clipped, error};
use super::queries::Queries;
use super::roles::{Hindsight, Roles, Use};
use super::rules::{Branch, Rules};
use super::{Document, Positions, Reading, limits, sum};
use crate::model::{Head, PpdaBuilder, State, Symbol, Weight};

pub fn read(source: &str, reading: &Reading) -> Document {
    let mut reader = Reader::pass(source, reading, Hindsight::default());
    // Rare: one more pass if most heads disagree with the first, and one to mark doubtful names.
    for _ in 0..2 {
        let Some(hindsight) = reader.roles.hindsight(&reader.rules.builder.names, reader.is_stateless()) else { break };
        let is_last = hindsight.has_doubts();
        drop(reader);
        reader = Reader::pass(source, reading, hindsight);
        if is_last {
            break;
        }
    }
    let is_stateless = reader.is_stateless();
    let Reader { mut parser, rules, roles, checks, .. } = reader;
    let (mut builder, places) = rules.finish(&mut parser.problems);
    if is_stateless {
        builder.names.state("");
    }
    let positions = Positions::of(source);
    let mut queries = Queries::new(&mut builder.names, &roles, is_stateless);
    let mut apart = Vec::new();
    let queries = match &reading.queries {
        None => queries.in_file(&mut parser, &checks, &positions),
        Some(texts) => queries.given_apart(texts, &mut apart),
    };
    let mut diagnostics = parser.problems.into_diagnostics(&positions);
    diagnostics.append(&mut apart);
    Document { ppda: builder.finish(), queries, diagnostics, places, positions }
}

struct Reader<'a> {
    text: &'a str,
    parser: Parser<'a>,
    rules: Rules,
    roles: Roles,
    hindsight: Hindsight,
    /// The keyword of each query. Queries are read last, so that they change no rule's numbers.
    checks: Vec<Bytes>,
    /// How many symbols the powers so far stand for.
    expanded: usize,
}

impl<'a> Reader<'a> {
    fn pass(text: &'a str, reading: &Reading, hindsight: Hindsight) -> Self {
        let mut rules = Rules::default();
        rules.builder = PpdaBuilder::new(reading.names.clone());
        let parser = Parser::new(text);
        let mut reader =
            Reader { text, parser, rules, roles: Roles::default(), hindsight, checks: Vec::new(), expanded: 0 };
        let mut plain = PlainRules::new();
        while reader.parser.advance() {
            if let Some(is_stateless) = reader.hindsight.is_stateless
                && !reader.hindsight.has_doubts()
                && !reader.rules.are_waiting()
            {
                plain.take(&mut reader.parser.cursor, is_stateless, &mut reader.rules, &mut reader.roles);
            }
            if !reader.parser.advance() {
                break;
            }
            if let Err(problem) = reader.statement() {
                reader.parser.problems.add(problem);
                reader.parser.cursor.skip_statement();
            }
        }
        reader
    }

    fn is_stateless(&self) -> bool {
        self.hindsight.is_stateless.unwrap_or(true)
    }

    fn statement(&mut self) -> Parsed<()> {
        let (from, errors) = (self.parser.cursor.at, self.parser.problems.errors());
        let Opening::Rule(head, arrow) = self.parser.opening()? else {
            self.checks.push(from..self.parser.cursor.at);
            self.parser.cursor.skip_query();
            return Ok(());
        };
        let head = self.head(&head).map_err(|problem| self.parser.problems.add(problem)).ok();
        let action = arrow.action.map_or("a".into(), |name| name.spelling(self.text));
        let action = self.rules.builder.names.action(&action);
        let parsed = self.parser.right_hand_side();
        if parsed.is_ok() {
            self.targets(&arrow, head.is_some());
        }
        let is_sound = parsed.is_ok() && self.parser.problems.errors() == errors;
        let bytes = self.parser.targets.last().filter(|_| is_sound).map(|last| from..last.word.bytes.end);
        match (head, bytes) {
            (Some(head), bytes) if arrow.weight.is_some() => self.rules.add_edge(head, action, bytes),
            (Some(head), Some(bytes)) => self.rules.add_rule(head, action, bytes),
            _ => {}
        }
        if !is_sound {
            self.rules.discard();
        }
        parsed
    }

    fn head(&mut self, word: &Word) -> Parsed<Head> {
        let items = &self.parser.items[word.items.clone()];
        if let Some(power) = items.iter().find_map(Item::power) {
            return Err(error(power, "a head has one stack symbol, so it takes no power"));
        }
        if let 1 | 2 = items.len() {
            items.iter().for_each(|item| self.roles.note_head_name(item.name, self.text));
            self.roles.heads[items.len() - 1] += 1;
            self.hindsight.is_stateless.get_or_insert(items.len() == 1);
        }
        match (items, self.is_stateless()) {
            (&[symbol], true) => Ok(Head { state: self.no_state(), symbol: self.symbol(symbol, Use::InHead) }),
            (&[state, symbol], false) => {
                Ok(Head { state: self.state(state, Use::InHead), symbol: self.symbol(symbol, Use::InHead) })
            }
            _ => Err(self.parser.bad_head(word, self.hindsight.is_stateless)),
        }
    }

    fn no_state(&mut self) -> State {
        self.rules.builder.names.state("")
    }

    fn state(&mut self, item: Item, role: Use) -> State {
        let state = self.rules.builder.names.state(&item.name.spelling(self.text));
        self.roles.states.note(state.0, role);
        state
    }

    fn symbol(&mut self, item: Item, role: Use) -> Symbol {
        let symbol = self.rules.builder.names.symbol(&item.name.spelling(self.text));
        self.roles.symbols.note(symbol.0, role);
        symbol
    }

    /// Turns the parser's targets into branches. After a bad head, their roles are anyone's guess.
    fn targets(&mut self, arrow: &Arrow, has_head: bool) {
        let count = self.parser.targets.len();
        let share = if count == 1 { Weight::ONE } else { Weight::new(1, count as u64) };
        let weighed = self.parser.check_joints(arrow).map_err(|problem| self.parser.problems.add(problem));
        for index in 0..count {
            let target = &self.parser.targets[index];
            let (weight, weight_bytes) =
                target.weight.as_ref().or(arrow.weight.as_ref()).cloned().unwrap_or_else(|| (share.clone(), 0..0));
            let (word, first) = (target.word.clone(), self.rules.pushed.len());
            let resolved = if has_head { self.target(&word) } else { Ok(State(0)) };
            let state = resolved.map_err(|problem| self.parser.problems.add(problem)).unwrap_or_default();
            self.rules.branches.push(Branch { weight, weight_bytes, state, push: first..self.rules.pushed.len() });
        }
        if let (Ok(()), Some((_, first))) = (weighed, &self.parser.targets[0].weight) {
            let weights = self.rules.current().iter().map(|branch| (&branch.weight, &branch.weight_bytes));
            let place = first.start..self.parser.targets[count - 1].word.bytes.end;
            if let Err(problem) = sum::check(weights, "the weights", place) {
                self.parser.problems.add(problem);
            }
        }
    }

    /// Gives the target's state, and adds its stack to the pushed symbols.
    #[inline]
    fn target(&mut self, word: &Word) -> Parsed<State> {
        let mut items = word.items.clone();
        let state = if self.is_stateless() {
            self.no_state()
        } else {
            let item = state_of(word, &self.parser.items, self.text)?;
            items.next();
            self.doubt(item, true);
            self.state(item, Use::InTarget)
        };
        let first = self.rules.pushed.len();
        for index in items {
            let item = self.parser.items[index];
            self.doubt(item, false);
            let symbol = self.symbol(item, Use::InTarget);
            let count = item.power().map_or(Some(1), |power| natural(&self.text[power]).to_usize());
            let Some(count) = count.filter(|&count| count <= limits::PUSHED - (self.rules.pushed.len() - first)) else {
                let message = format!(
                    "this target pushes more symbols than the limit of {}; only a query takes larger powers",
                    limits::PUSHED
                );
                return Err(error(word.bytes.clone(), message));
            };
            if count == 1 {
                self.rules.pushed.push(symbol);
            } else if self.expanded + count <= limits::EXPANDED {
                self.expanded += count;
                self.rules.pushed.extend(std::iter::repeat_n(symbol, count));
            } else {
                let message =
                    format!("the powers in the rules push more symbols in all than the limit of {}", limits::EXPANDED);
                return Err(error(word.bytes.clone(), message));
            }
        }
        Ok(state)
    }

    #[inline]
    fn doubt(&mut self, item: Item, is_state: bool) {
        if self.hindsight.has_doubts()
            && let Some(problem) = self.hindsight.doubt(item.name, self.text, is_state)
        {
            self.parser.problems.add(problem);
        }
    }
}

/// The first name of a configuration in a file with control states.
pub fn state_of(word: &Word, items: &[Item], text: &str) -> Parsed<Item> {
    let Some(&item) = items[word.items.clone()].first() else {
        return Err(error(
            word.bytes.clone(),
            "a control state is missing: an empty stack is written as the state alone",
        ));
    };
    if item.power().is_some() {
        let written = clipped(&text[item.name.bytes()]);
        let message =
            format!("with a power, `{written}` is a stack symbol here, and a control state is missing before it");
        return Err(error(item.name.from..item.end, message));
    }
    Ok(item)
}
