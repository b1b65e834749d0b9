//! Picks out the equations that one query needs, and writes them as a certificate.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::system::{Base, System};
use crate::budget::{Budget, Stop};
use crate::evidence::bpa::{Decomposition, End, Factorisation, Letter, Natural, Node, Part, Piece, Used, Word, Words};
use crate::model::{Action, OrderedSet};

/// A word with at most so many runs is written out in a certificate.
const MAX_RUNS: usize = 32;

/// Some equations of a base: the letters that are factorised, and the left sides of rules.
#[derive(Clone, Default)]
pub struct Needs {
    pub letters: OrderedSet<Letter>,
    pub rules: Used,
}

/// Some letters as the rules write them, over a word of primes.
#[derive(Clone)]
pub struct Side {
    pub letters: SmallVec<[Letter; 8]>,
    pub below: Word,
}

/// Where an edge leads from a side: as written, in primes, and in normal form.
pub struct Target {
    pub action: Action,
    pub side: Side,
    spelled: Word,
    pub normal: Word,
}

impl Side {
    fn of_word(word: Word, words: &mut Words, budget: &Budget) -> Result<Side, Stop> {
        Ok(Side { letters: smallvec![words.first(word)], below: words.rest(word, budget)? })
    }

    /// Appends a target for each edge of the first letter.
    pub fn targets(
        &self,
        system: &mut System,
        base: &Base,
        out: &mut Vec<Target>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let System { grammar, words, .. } = system;
        let rest = base.table.spell(&self.letters[1..], words, budget)?;
        let rest = words.concat(rest, self.below, budget)?;
        for edge in grammar.edges_of(self.letters[0]) {
            budget.spend(2 + self.letters.len() / 4)?;
            let mut side = Side { letters: SmallVec::from_slice(grammar.push(edge)), below: Word::EMPTY };
            let mut spelled = base.table.targets[edge];
            if !grammar.edges[edge].closed {
                side.letters.extend_from_slice(&self.letters[1..]);
                (side.below, spelled) = (self.below, words.concat(spelled, rest, budget)?);
            }
            let normal = base.rules.normal_form(words, spelled, budget)?;
            out.push(Target { action: grammar.edges[edge].action, side, spelled, normal });
        }
        Ok(())
    }
}

/// The letter, and what it equals.
pub fn factorisation(system: &System, base: &Base, letter: Letter, budget: &Budget) -> Result<[Side; 2], Stop> {
    let definition = base.table.definition(&system.grammar, letter, &system.words, budget)?;
    Ok([smallvec![letter], definition].map(|letters| Side { letters, below: Word::EMPTY }))
}

/// The two sides of the rule for `left`.
pub fn equation(system: &mut System, base: &Base, left: Word, budget: &Budget) -> Result<[Side; 2], Stop> {
    let right = base.rules.right_of(left).unwrap_or(left);
    Ok([Side::of_word(left, &mut system.words, budget)?, Side::of_word(right, &mut system.words, budget)?])
}

/// What is left of two lists without their common prefix and suffix.
fn differing<'l, T: PartialEq>(left: &'l [T], right: &'l [T]) -> [&'l [T]; 2] {
    let prefix = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let (left, right) = (&left[prefix..], &right[prefix..]);
    let suffix = left.iter().rev().zip(right.iter().rev()).take_while(|(a, b)| a == b).count();
    [&left[..left.len() - suffix], &right[..right.len() - suffix]]
}

impl Needs {
    /// The factorisations that comparing the two sides of a query takes.
    pub fn of_query(system: &System, base: &Base, runs: &[Vec<(Letter, Natural)>; 2], spelled: [Word; 2]) -> Needs {
        let mut needs = Needs::default();
        let runs = if spelled[0] == spelled[1] { differing(&runs[0], &runs[1]) } else { [&runs[0][..], &runs[1][..]] };
        runs.into_iter().flatten().for_each(|run| needs.factorise(system, base, &[run.0]));
        needs
    }

    /// The same for equal sets.
    pub fn key(&self) -> [Vec<u32>; 2] {
        let mut key: [Vec<u32>; 2] =
            [self.letters.iter().map(|x| x.0).collect(), self.rules.iter().map(|x| x.id()).collect()];
        key.iter_mut().for_each(|ids| ids.sort_unstable());
        key
    }

    fn factorise(&mut self, system: &System, base: &Base, letters: &[Letter]) {
        for &letter in letters.iter().filter(|&&letter| !base.table.is_prime(letter, &system.words)) {
            self.letters.insert(letter);
        }
    }

    /// Adds the rules that take two words to their normal forms, unless they are one word already.
    pub fn rewrite(&mut self, system: &mut System, base: &Base, pair: [Word; 2], budget: &Budget) -> Result<(), Stop> {
        for word in pair.into_iter().filter(|_| pair[0] != pair[1]) {
            base.rules.trace(&mut system.words, word, &mut self.rules, budget)?;
        }
        Ok(())
    }

    /// Adds what matching the moves of these equations takes, and so on.
    pub fn close(&mut self, system: &mut System, base: &Base, budget: &Budget) -> Result<(), Stop> {
        let (mut letters, mut rules, mut targets) = (0, 0, Vec::new());
        loop {
            let sides = if let Some(&letter) = self.letters.get_index(letters) {
                letters += 1;
                let sides = factorisation(system, base, letter, budget)?;
                self.factorise(system, base, &sides[1].letters);
                sides
            } else if let Some(&left) = self.rules.get_index(rules) {
                rules += 1;
                equation(system, base, left, budget)?
            } else {
                return Ok(());
            };
            targets.clear();
            sides.iter().try_for_each(|side| side.targets(system, base, &mut targets, budget))?;
            let mut order: SmallVec<[(u32, u32, usize); 16]> = targets
                .iter()
                .enumerate()
                .map(|(place, target)| (target.action.0, target.normal.id(), place))
                .collect();
            order.sort_unstable();
            // Each target is tied to the one before it that has its action and its normal form.
            for pair in order.windows(2).filter(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)) {
                let (first, second) = (&targets[pair[0].2], &targets[pair[1].2]);
                let whole = [&first.side.letters[..], &second.side.letters[..]];
                let alike = (first.spelled, first.side.below) == (second.spelled, second.side.below);
                for letters in if alike { differing(whole[0], whole[1]) } else { whole } {
                    self.factorise(system, base, letters);
                }
                self.rewrite(system, base, [first.spelled, second.spelled], budget)?;
            }
        }
    }

    pub fn certificate(&self, system: &System, base: &Base, budget: &Budget) -> Result<Decomposition, Stop> {
        let (grammar, mut proof) = (&system.grammar, Decomposition::default());
        budget.spend(grammar.edges.len() / 16)?;
        for letter in grammar.letters().filter(|letter| self.letters.contains(letter)) {
            let definition = base.table.definition(grammar, letter, &system.words, budget)?;
            let word = definition.into_iter().filter_map(|letter| grammar.alphabet.head(letter)).collect();
            proof.factorisations.extend(grammar.alphabet.head(letter).map(|head| Factorisation { head, word }));
        }
        let mut program = Program { system, words: Vec::new(), parts: FxHashMap::default() };
        for &left in &self.rules {
            let right = base.rules.right_of(left).unwrap_or(left);
            proof.equations.push([program.write(left, budget)?, program.write(right, budget)?]);
        }
        Ok(Decomposition { words: program.words, ..proof })
    }
}

/// A straight-line program that is being written.
struct Program<'p, 'a> {
    system: &'p System<'a>,
    words: Vec<Vec<Piece>>,
    parts: FxHashMap<Node, Part>,
}

impl Program<'_, '_> {
    fn letter(&self, letter: Letter) -> Part {
        self.system.grammar.alphabet.head(letter).map_or(Part::Dead, Part::Head)
    }

    fn push(&mut self, pieces: Vec<(Part, BigUint)>) -> u32 {
        self.words.push(pieces.into_iter().map(|(part, times)| Piece { part, times }).collect());
        self.words.len() as u32 - 1
    }

    fn write(&mut self, word: Word, budget: &Budget) -> Result<u32, Stop> {
        let (words, nodes) = (&self.system.words, self.system.words.nodes());
        let runs = words.runs(word, End::Front).take(MAX_RUNS + 1);
        let runs: Vec<_> = runs.map(|(letter, count)| (self.letter(letter), count.big())).collect();
        budget.spend(2 * runs.len())?;
        if runs.len() <= MAX_RUNS {
            return Ok(self.push(runs));
        }
        for node in nodes.under(word.root(), &|node| self.parts.contains_key(&node), budget)? {
            let part = match nodes.leaf(node) {
                Some(letter) => self.letter(letter),
                None => Part::Word(
                    self.push(nodes.parts(node).map(|(part, count)| (self.parts[&part], count.big())).collect()),
                ),
            };
            self.parts.insert(node, part);
        }
        let (base, count) = nodes.item(word.root());
        Ok(self.push(vec![(self.parts[&base], count.big())]))
    }
}
