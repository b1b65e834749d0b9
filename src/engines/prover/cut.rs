//! Generalising: keep the top of each side, and give look-alike subterms under it one variable.
//!
//! The sides of a true equation reach each variable in the same least number of steps. So where one
//! side reaches a subterm sooner than the other reaches its like, that subterm belongs to the top.

use smallvec::SmallVec;

use super::oracle::{Look, Oracle};
use crate::budget::{Budget, Stop};
use crate::model::{OrderedMap, Shape, Term};

#[derive(Clone, Copy)]
struct Place {
    distance: u64,
    depth: u32,
    open: bool,
}

pub struct Cut {
    sides: [Term; 2],
    level: u32,
    /// The subterms of each side that are in its top, which are open, or just under it.
    places: [OrderedMap<Term, Place>; 2],
}

pub struct Generalisation {
    pub equation: [Term; 2],
    /// For each variable, the subterms of each side that it stands for.
    pub members: Vec<[Vec<Term>; 2]>,
    /// The most steps that it takes to reach a variable.
    pub reach: u64,
}

impl Cut {
    pub fn new(sides: [Term; 2], level: u32, oracle: &Oracle) -> Cut {
        let places = sides.map(|side| OrderedMap::from_iter([(side, Place { distance: 0, depth: 0, open: false })]));
        let mut cut = Cut { sides, level, places };
        cut.open(0, sides[0], oracle);
        cut.open(1, sides[1], oracle);
        cut
    }

    fn open(&mut self, side: usize, term: Term, oracle: &Oracle) {
        let (terms, places) = (&oracle.levels.terms, &mut self.places[side]);
        places[&term].open = true;
        let mut changed = vec![term];
        while let Some(term) = changed.pop() {
            let (Shape::Apply(head, arguments), above) = (terms.shape(term), places[&term]) else { continue };
            for (&argument, exit) in arguments.iter().zip(terms.exits(head)) {
                let distance = above.distance.saturating_add(exit.distance);
                let place = places.entry(argument).or_insert(Place { distance, depth: above.depth + 1, open: false });
                if distance < place.distance {
                    place.distance = distance;
                    changed.extend(place.open.then_some(argument));
                }
            }
        }
    }

    fn rim(&self) -> Vec<(usize, Term, Place)> {
        let closed = |side: usize| {
            self.places[side].iter().filter(|(_, place)| !place.open).map(move |(&term, &place)| (side, term, place))
        };
        closed(0).chain(closed(1)).collect()
    }

    /// Opens what must be open, and says whether `depth` symbols of each side were enough.
    pub fn align(&mut self, depth: [u32; 2], oracle: &mut Oracle, budget: &Budget) -> Result<bool, Stop> {
        loop {
            let rim = self.rim();
            budget.spend(4 + 2 * rim.len())?;
            let mut nearest: OrderedMap<Look, [Option<u64>; 2]> = OrderedMap::default();
            let mut looks = Vec::new();
            for &(side, term, place) in &rim {
                looks.push(oracle.look(term, self.level, budget)?);
                let least = &mut nearest.entry(looks[looks.len() - 1]).or_default()[side];
                *least = Some(least.map_or(place.distance, |least| least.min(place.distance)));
            }
            let early = |&(&(side, _, place), look): &(&(usize, Term, Place), &Look)| {
                nearest[look][1 - side].is_none_or(|other| place.distance < other)
            };
            let early: Vec<_> = rim.iter().zip(&looks).filter(early).map(|(item, _)| *item).collect();
            let Some(soonest) = early.iter().map(|item| item.2.distance).min() else { return Ok(true) };
            for &(side, term, place) in early.iter().filter(|item| item.2.distance == soonest) {
                let fits = match oracle.levels.terms.shape(term) {
                    Shape::Variable(_) => false,
                    Shape::Apply(_, [_, ..]) => place.depth < depth[side],
                    _ => true,
                };
                if !fits {
                    return Ok(false);
                }
                self.open(side, term, oracle);
            }
        }
    }

    /// Takes the constants on the rim into the top, and says whether there were any.
    pub fn keep_constants(&mut self, oracle: &Oracle) -> bool {
        let mut rim = self.rim();
        rim.retain(|&(_, term, _)| matches!(oracle.levels.terms.shape(term), Shape::Dead | Shape::Apply(_, [])));
        rim.iter().for_each(|&(side, term, _)| self.open(side, term, oracle));
        !rim.is_empty()
    }

    /// Opens one more layer, and says whether there was any.
    pub fn widen(&mut self, depth: [u32; 2], oracle: &Oracle) -> bool {
        let terms = &oracle.levels.terms;
        let mut rim = self.rim();
        rim.retain(|&(_, term, _)| !matches!(terms.shape(term), Shape::Variable(_)));
        let fits = rim.iter().all(|&(side, term, place)| place.depth < depth[side] || terms.arguments(term).is_empty());
        if fits {
            rim.iter().for_each(|&(side, term, _)| self.open(side, term, oracle));
        }
        fits && !rim.is_empty()
    }

    /// The equation of an aligned cut. `first` is the side that goes left and numbers the variables.
    pub fn generalise(&self, first: usize, oracle: &mut Oracle, budget: &Budget) -> Result<Generalisation, Stop> {
        let mut members: OrderedMap<Look, [Vec<Term>; 2]> = OrderedMap::default();
        let (mut equation, mut reach) = ([Term::DEAD; 2], 0);
        for (slot, side) in [first, 1 - first].into_iter().enumerate() {
            let places = &self.places[side];
            let mut images: Vec<Option<Term>> = vec![None; places.len()];
            let image = |images: &[Option<Term>], term: &Term| images[places.get_index_of(term)?];
            let mut stack = vec![self.sides[side]];
            while let Some(&term) = stack.last() {
                budget.spend(2)?;
                let Some((index, _, place)) = places.get_full(&term).filter(|found| images[found.0].is_none()) else {
                    stack.pop();
                    continue;
                };
                if !place.open {
                    let entry = members.entry(oracle.look(term, self.level, budget)?);
                    images[index] = Some(oracle.levels.terms.variable(entry.index() as u32));
                    entry.or_default()[side].push(term);
                    reach = reach.max(place.distance);
                    continue;
                }
                let terms = &mut oracle.levels.terms;
                let arguments: Option<SmallVec<[Term; 16]>> =
                    terms.arguments(term).iter().map(|argument| image(&images, argument)).collect();
                match (terms.head(term), arguments) {
                    (Some(head), Some(arguments)) => images[index] = Some(terms.apply(head, &arguments)),
                    (Some(_), None) => stack.extend(terms.arguments(term).iter().rev()),
                    (None, _) => images[index] = Some(term),
                }
            }
            equation[slot] = images[0].unwrap_or(Term::DEAD);
        }
        Ok(Generalisation { equation, members: members.into_values().collect(), reach })
    }
}
