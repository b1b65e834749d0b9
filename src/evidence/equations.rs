//! A base of term equations.
//!
//! Suppose that every instance of every equation holds up to ~ₙ. Whatever is put for the
//! variables, the listed instances then hold up to ~ₙ, and so does the congruence that they
//! generate, since ~ₙ is one. If the two sides of each equation match each other's moves up to that
//! congruence, every instance holds up to ~ₙ₊₁. The step needs a head on top of each side, or none
//! at all: the moves of a bare variable are not known.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::closure::Closure;
use super::term_table::TermTable;
use super::{Proof, Refusal, Relation};
use crate::budget::Budget;
use crate::model::{Configuration, Pair, Ppda, Shape, Signatures, State, Symbol, Term, Terms};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Base {
    pub terms: TermTable,
    /// Rows of `terms`.
    pub equations: Vec<[u32; 2]>,
    pub instances: Vec<Instance>,
    pub lemmas: Vec<Lemma>,
}

/// Pairs that a proof of another kind covers. They hold up to every ~ₙ.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lemma {
    pub pairs: Vec<WordPair>,
    pub proof: Proof,
}

/// Two configurations, each a state and a word.
pub type WordPair = [(State, Vec<Symbol>); 2];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Instance {
    pub equation: u32,
    /// The row that is put for each variable, in order.
    pub values: Vec<u32>,
}

/// A base that has been accepted.
pub struct Congruence<'a> {
    pub terms: Terms<'a>,
    pub equations: Vec<[Term; 2]>,
    closure: Closure,
}

impl Base {
    pub fn check<'a>(self: Rc<Self>, ppda: &'a Ppda, budget: &Budget) -> Result<Box<dyn Relation + 'a>, Refusal> {
        Ok(Box::new(self.congruence(ppda, budget)?))
    }

    pub fn congruence<'a>(&self, ppda: &'a Ppda, budget: &Budget) -> Result<Congruence<'a>, Refusal> {
        let mut terms = Terms::new(ppda, budget)?;
        let rows = self.terms.load(&mut terms, budget)?;
        let term = |&row: &u32| {
            rows.get(row as usize).copied().ok_or_else(|| Refusal::Invalid(format!("there is no term {row}")))
        };
        let mut equations = Vec::new();
        // Both sides' successors, and where those of each side end.
        let (mut successors, mut ends) = (Vec::new(), vec![0]);
        for (number, [left, right]) in self.equations.iter().enumerate() {
            let sides = [term(left)?, term(right)?];
            for side in sides {
                if let Shape::Variable(_) = terms.shape(side) {
                    return Err(Refusal::Invalid(format!("one side of equation {} is a bare variable", number + 1)));
                }
                terms.successors(side, &mut successors, budget)?;
                ends.push(successors.len());
            }
            equations.push(sides);
        }
        let mut pairs = self.lemmas(&mut terms, budget)?;
        for instance in &self.instances {
            let equation = equations.get(instance.equation as usize);
            let equation = equation.ok_or_else(|| Refusal::invalid("an instance belongs to no equation"))?;
            let values = instance.values.iter().map(term).collect::<Result<Vec<_>, _>>()?;
            pairs.push(terms.substitute(*equation, &values, budget)?);
        }
        let closure = Closure::of(&terms, &pairs, budget)?;
        let mut signatures = Signatures::new(ppda);
        let mut signature = |side: Term, place: usize| {
            let classes = successors[ends[place]..ends[place + 1]].iter().map(|&successor| closure.class(successor).0);
            signatures.of(terms.head(side), classes, budget).map(<[u32]>::to_vec)
        };
        for (number, &[left, right]) in equations.iter().enumerate() {
            if signature(left, 2 * number)? != signature(right, 2 * number + 1)? {
                return Err(Refusal::Invalid(format!(
                    "the sides of equation {} do not match each other's moves",
                    number + 1
                )));
            }
        }
        Ok(Congruence { terms, equations, closure })
    }

    fn lemmas(&self, terms: &mut Terms, budget: &Budget) -> Result<Vec<[Term; 2]>, Refusal> {
        let mut pairs = Vec::new();
        let names = terms.ppda().names();
        let named = |(state, word): &(State, Vec<Symbol>)| {
            state.index() < names.states.len() && word.iter().all(|symbol| symbol.index() < names.symbols.len())
        };
        for lemma in &self.lemmas {
            if let Proof::Equations(_) = lemma.proof {
                return Err(Refusal::invalid("a lemma rests on a base of its own"));
            }
            let mut relation = lemma.proof.check(terms.ppda(), budget)?;
            for sides in &lemma.pairs {
                if !sides.iter().all(named) {
                    return Err(Refusal::invalid("a lemma uses a state or symbol that has no name"));
                }
                let [left, right] = sides.each_ref().map(|(state, word)| Configuration::of_word(*state, word));
                let pair = Pair { left, right };
                if !relation.contains(&pair, budget)? {
                    return Err(Refusal::invalid("a lemma is not covered by its proof"));
                }
                pairs.push([terms.of(&pair.left, budget)?, terms.of(&pair.right, budget)?]);
            }
        }
        Ok(pairs)
    }
}

impl Congruence<'_> {
    /// The class of a side of an equation, or of a successor of one.
    pub fn class(&self, term: Term) -> Term {
        self.closure.class(term)
    }
}

impl Relation for Congruence<'_> {
    fn contains(&mut self, pair: &Pair, budget: &Budget) -> Result<bool, Refusal> {
        if pair.left == pair.right {
            return Ok(true);
        }
        let (left, right) = (self.terms.of(&pair.left, budget)?, self.terms.of(&pair.right, budget)?);
        self.closure.extend(&self.terms, budget)?;
        Ok(self.class(left) == self.class(right))
    }
}
