//! Ground congruence closure. A variable is just another constant here.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::model::{Shape, Term, Terms, Tuples};

pub struct Closure {
    /// The class of each term that is not a class of its own.
    class_of: FxHashMap<Term, Term>,
    /// A head with the classes of its arguments, and a term of that form.
    forms: Tuples<u32>,
    with_form: Vec<Term>,
    /// Terms with ids below this have their class.
    settled: usize,
}

impl Closure {
    /// The least congruence on all of `terms` that holds `pairs`.
    pub fn of(terms: &Terms, pairs: &[[Term; 2]], budget: &Budget) -> Result<Closure, Stop> {
        let count = terms.count();
        budget.spend(count / 8)?;
        let mut classes = UnionFind::<u32>::new(count);
        let mut users: Vec<Vec<Term>> = vec![Vec::new(); count];
        let mut stale: Vec<Term> =
            (0..count as u32).map(Term).filter(|&term| !terms.arguments(term).is_empty()).collect();
        for &term in &stale {
            budget.spend(1 + terms.arguments(term).len() / 2)?;
            terms.arguments(term).iter().for_each(|argument| users[argument.index()].push(term));
        }
        let mut is_stale = vec![true; count];
        stale.reverse();
        let mut closure =
            Closure { class_of: FxHashMap::default(), forms: Tuples::default(), with_form: Vec::new(), settled: count };
        let mut pending = pairs.to_vec();
        loop {
            while let Some(pair) = pending.pop() {
                let [left, right] = pair.map(|term| classes.find_mut(term.0));
                if classes.union(left, right) {
                    let root = classes.find_mut(left);
                    let moved = std::mem::take(&mut users[(left ^ right ^ root) as usize]);
                    budget.spend(1 + moved.len() / 4)?;
                    stale.extend(moved.iter().filter(|user| !std::mem::replace(&mut is_stale[user.index()], true)));
                    users[root as usize].extend(moved);
                }
            }
            let Some(term) = stale.pop() else { break };
            is_stale[term.index()] = false;
            budget.spend(2 + terms.arguments(term).len() / 4)?;
            let form = form(terms, term, |argument| classes.find_mut(argument.0));
            pending.push([term, closure.first_with(&form, term)]);
        }
        let merged =
            (0..count as u32).map(|id| (Term(id), Term(classes.find_mut(id)))).filter(|(term, class)| term != class);
        closure.class_of = merged.collect();
        Ok(closure)
    }

    fn first_with(&mut self, form: &[u32], term: Term) -> Term {
        let number = self.forms.intern(form) as usize;
        if number == self.with_form.len() {
            self.with_form.push(term);
        }
        self.with_form[number]
    }

    pub fn class(&self, term: Term) -> Term {
        self.class_of.get(&term).copied().unwrap_or(term)
    }

    /// Gives a class to the terms made since. A new term never merges old classes.
    pub fn extend(&mut self, terms: &Terms, budget: &Budget) -> Result<(), Stop> {
        while self.settled < terms.count() {
            budget.spend(3)?;
            let term = Term(self.settled as u32);
            if !terms.arguments(term).is_empty() {
                let form = form(terms, term, |argument| self.class(argument).0);
                let first = self.first_with(&form, term);
                self.class_of.insert(term, self.class(first));
            }
            self.settled += 1;
        }
        Ok(())
    }
}

fn form(terms: &Terms, term: Term, class: impl FnMut(Term) -> u32) -> smallvec::SmallVec<[u32; 16]> {
    let Shape::Apply(head, arguments) = terms.shape(term) else { return Default::default() };
    std::iter::once(head.0).chain(arguments.iter().copied().map(class)).collect()
}
