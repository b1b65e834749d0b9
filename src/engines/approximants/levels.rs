//! The class of a term under ~ₙ, by recursion on n.
//!
//! An argument that is d steps away matters only up to ~ₙ₋d, so it is first replaced by the
//! representative of that class. Stacks that differ only in what cannot be seen then share work.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::budget::{Budget, Stop};
use crate::model::{Ppda, Shape, Signatures, Term, Terms, Tuples};

/// The largest n. It bounds the depth of the recursion.
pub const MAX_LEVEL: u32 = 160;

pub struct Levels<'a> {
    pub terms: Terms<'a>,
    pub signatures: Signatures<'a>,
    /// For each n, the representative of each term met so far.
    known: Vec<FxHashMap<Term, Term>>,
    /// Each class as its n and its signature.
    classes: Tuples<u32>,
    representatives: Vec<Term>,
    stack: Vec<Term>,
    key: Vec<u32>,
}

impl<'a> Levels<'a> {
    pub fn new(ppda: &'a Ppda, budget: &Budget) -> Result<Self, Stop> {
        Ok(Levels {
            terms: Terms::new(ppda, budget)?,
            signatures: Signatures::new(ppda),
            known: Vec::new(),
            classes: Tuples::default(),
            representatives: Vec::new(),
            stack: Vec::new(),
            key: Vec::new(),
        })
    }

    /// The representative of the term's class under ~ₙ. A variable has an action of its own.
    pub fn class(&mut self, term: Term, n: u32, budget: &Budget) -> Result<Term, Stop> {
        if n > MAX_LEVEL {
            return Err(Stop::Size(format!("the search looks at most {MAX_LEVEL} steps ahead")));
        }
        if self.known.len() <= n as usize {
            self.known.resize_with(n as usize + 1, FxHashMap::default);
        }
        self.stack.clear();
        self.find(term, n, budget)
    }

    pub fn agree(&mut self, left: Term, right: Term, n: u32, budget: &Budget) -> Result<bool, Stop> {
        Ok(left == right || self.class(left, n, budget)? == self.class(right, n, budget)?)
    }

    fn find(&mut self, term: Term, n: u32, budget: &Budget) -> Result<Term, Stop> {
        if n == 0 {
            return Ok(Term::DEAD);
        }
        if let Some(&class) = self.known[n as usize].get(&term) {
            return Ok(class);
        }
        let Shape::Apply(head, arguments) = self.terms.shape(term) else { return Ok(term) };
        let mut arguments = SmallVec::<[Term; 12]>::from_slice(arguments);
        budget.spend(2 + arguments.len() / 3)?;
        for (argument, exit) in arguments.iter_mut().zip(self.terms.exits(head)) {
            *argument = self.find(*argument, u64::from(n).saturating_sub(exit.distance) as u32, budget)?;
        }
        let plain = self.terms.apply(head, &arguments);
        let class = match self.known[n as usize].get(&plain) {
            Some(&class) => class,
            None => self.step(plain, n, budget)?,
        };
        self.known[n as usize].insert(term, class);
        Ok(class)
    }

    fn step(&mut self, term: Term, n: u32, budget: &Budget) -> Result<Term, Stop> {
        let start = self.stack.len();
        let head = self.terms.head(term);
        if n == 1 {
            let branches = head.map_or(0, |head| self.terms.ppda().branches_at(head).count());
            self.stack.resize(start + branches, Term::DEAD);
        } else {
            self.terms.successors(term, &mut self.stack, budget)?;
            for place in start..self.stack.len() {
                self.stack[place] = self.find(self.stack[place], n - 1, budget)?;
            }
        }
        self.key.clear();
        self.key.push(n);
        self.key.extend_from_slice(self.signatures.of(head, self.stack.drain(start..).map(|class| class.0), budget)?);
        let class = self.classes.intern(&self.key) as usize;
        if class == self.representatives.len() {
            self.representatives.push(term);
        }
        self.known[n as usize].insert(term, self.representatives[class]);
        Ok(self.representatives[class])
    }
}
