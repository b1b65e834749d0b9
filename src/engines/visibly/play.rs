//! One step of the game from a pair, with the table as the judge of where it leads.

use super::colours::Move;
use super::coupling::{Edge, Round, couple};
use super::returns::Returns;
use super::table::{Context, EntryId, Forced, Status, Table};
use crate::budget::{Budget, Stop};
use crate::evidence::visibly::Segment;
use crate::model::{Branch, OrderedMap, State};

/// What Defender's answers rest on. The entries may repeat.
#[derive(Default)]
pub struct Answers {
    pub returns: Returns,
    pub entries: Vec<EntryId>,
}

impl Answers {
    fn add(&mut self, other: &Answers) {
        self.returns.add(&other.returns);
        self.entries.extend_from_slice(&other.entries);
    }
}

type Outcome = Result<Answers, Forced>;

/// Attacker's threat when Defender picks one of `parts`, after `steps` steps.
fn any_of(parts: &[Forced], steps: u64) -> Forced {
    let mut returns = Returns::default();
    parts.iter().for_each(|part| returns.add(&part.returns));
    let longest = parts.iter().map(|part| part.steps).max().unwrap_or(0);
    Forced { returns, steps: longest.saturating_add(steps) }
}

impl Table<'_> {
    pub(super) fn play(
        &mut self,
        states: [State; 2],
        segment: Segment,
        context: Context,
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        if let Some(half) = segment.half() {
            return self.stacked(states, half, half, context, budget);
        }
        let left = self.colours.moves(states[0], segment.left, budget)?;
        let right = self.colours.moves(states[1], segment.right, budget)?;
        let mut answers = Answers::default();
        let mut answered = vec![false; right.len()];
        for (flipped, attacks, replies) in [(false, &left, &right), (true, &right, &left)] {
            'attacks: for (place, attack) in attacks.iter().enumerate() {
                if flipped && answered[place] {
                    continue;
                }
                let first = replies.partition_point(|reply| reply.key < attack.key);
                let count = replies[first..].partition_point(|reply| reply.key == attack.key);
                let rank = place - attacks.partition_point(|other| other.key < attack.key);
                // Replies with other keys lose by their colours.
                let mut threats = vec![Forced { steps: self.colours.rounds().into(), ..Forced::default() }];
                for reply in (rank..rank + count).map(|offset| first + offset % count) {
                    let (d, e) = if flipped { (&replies[reply], attack) } else { (attack, &replies[reply]) };
                    if self.matches(d, e, context, &mut answers, &mut threats, budget)? {
                        if !flipped {
                            answered[reply] = true;
                        }
                        continue 'attacks;
                    }
                }
                return Ok(Err(any_of(&threats, 1)));
            }
        }
        Ok(Ok(answers))
    }

    /// Adds to `answers` if the two moves match, and to `threats` if not.
    fn matches(
        &mut self,
        left: &Move,
        right: &Move,
        context: Context,
        answers: &mut Answers,
        threats: &mut Vec<Forced>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut outcomes: OrderedMap<Edge, Outcome> = OrderedMap::default();
        let mut safe = |(i, j): Edge| {
            let (from, to) = (left.branches[i], right.branches[j]);
            if self.colours.of_branch(&from) != self.colours.of_branch(&to) {
                return Ok(false);
            }
            budget.spend(4)?;
            let outcome = self.successors(from, to, context, budget)?;
            Ok(outcomes.entry((i, j)).or_insert(outcome).is_ok())
        };
        let (matched, edges) = match couple(&left.branches, &right.branches, &mut safe, budget)? {
            Round::Defended(edges) => (true, edges),
            Round::Won(edges) => (false, edges),
        };
        for outcome in edges.iter().filter_map(|edge| outcomes.get(edge)) {
            budget.spend(outcome.as_ref().map_or_else(|forced| forced.returns.cost(), |used| used.returns.cost()))?;
            match outcome {
                Ok(used) => answers.add(used),
                Err(forced) => threats.push(forced.clone()),
            }
        }
        Ok(matched)
    }

    fn successors(&mut self, left: Branch, right: Branch, context: Context, budget: &Budget) -> Result<Outcome, Stop> {
        let states = [left.state, right.state];
        Ok(match (left.push, right.push) {
            ([], []) => match self.return_into(states) {
                element if self.is_lost(context, element) => Err(Forced { returns: Returns::of(element), steps: 0 }),
                element => Ok(Answers { returns: Returns::of(element), entries: Vec::new() }),
            },
            (&[x], &[y]) => match self.status(states, Segment::single(x, y), context, budget)? {
                Status::Held(entry) => Ok(Answers { returns: self.relies_on(entry).clone(), entries: vec![entry] }),
                Status::Lost(forced) => Err(forced),
            },
            (&[x, x2], &[y, y2]) => {
                self.stacked(states, Segment::single(x, y), Segment::single(x2, y2), context, budget)?
            }
            _ => return Err(super::not_visibly()),
        })
    }

    /// The pair with `top` on `bottom`. The context between them is found as far as it matters.
    fn stacked(
        &mut self,
        states: [State; 2],
        top: Segment,
        bottom: Segment,
        context: Context,
        budget: &Budget,
    ) -> Result<Outcome, Stop> {
        let mut fresh = false;
        loop {
            let between = self.lost_on(bottom, context, fresh, budget)?;
            let status = self.status(states, top, between, budget)?;
            let middles = match &status {
                Status::Held(entry) => self.relies_on(*entry).clone(),
                Status::Lost(forced) => forced.returns.clone(),
            };
            let (mut answers, mut threats) = (Answers::default(), Vec::new());
            for middle in middles.iter() {
                match self.status(self.returns[middle as usize], bottom, context, budget)? {
                    Status::Held(entry) => {
                        budget.spend(self.relies_on(entry).cost())?;
                        answers.returns.add(self.relies_on(entry));
                        answers.entries.push(entry);
                    }
                    Status::Lost(forced) => threats.push(forced),
                }
            }
            match status {
                // Its returns lie in `between`, so each gave a threat.
                Status::Lost(forced) => return Ok(Err(any_of(&threats, forced.steps))),
                Status::Held(entry) if threats.is_empty() => {
                    answers.entries.push(entry);
                    return Ok(Ok(answers));
                }
                Status::Held(_) => fresh = true,
            }
        }
    }
}
