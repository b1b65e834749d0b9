//! Finds the controls that a query needs.
//!
//! For a pOCA the class has named the counter symbols. Other automata often have one counter too:
//! under a finite control that is kept on top of the stack, over a bottom that changes, or with a
//! symbol for each sign. For those the symbols are guessed, and the search gives up early.

use num_bigint::BigUint;
use num_traits::One;

use crate::budget::{Budget, Stop};
use crate::engines::Goal;
use crate::evidence::one_counter::{Control, MAX_ABOVE, MAX_COUNTERS, Machine};
use crate::model::classes::one_counter::Roles;
use crate::model::{Configuration, Head, HeadId, OrderedSet, Ppda, State, Symbol};
use crate::sorting;

const MAX_CONTROLS: usize = 100_000;

/// The most controls of a machine that takes in states which no query reaches.
const PANORAMA: usize = 100;

/// A symbol that piles up this high is taken for a counter symbol.
const PILE: u32 = 4;

pub struct Closure {
    /// Sorted, so that they follow the order of the file.
    pub controls: Vec<Control>,
    pub counters: Vec<Symbol>,
}

enum Failure {
    Piles(Symbol),
    Unbounded,
}

impl Closure {
    /// All that the query reaches, at any counter value. `None` if that is not one counter.
    ///
    /// The rest of the grid can reach rules that the query cannot. They are left out if they break
    /// the class, or would make the machine much larger.
    pub fn of(ppda: &Ppda, goal: &Goal, budget: &Budget) -> Result<Option<Closure>, Stop> {
        let (starts, mut counters, limit) = match &goal.classes.one_counter {
            Ok(class) => {
                let starts = [0, 1].map(|side| start_by_roles(goal.pair.sides()[side], class.sides[side]));
                (starts, class.sides.iter().filter_map(|roles| roles.counter).collect(), MAX_CONTROLS)
            }
            Err(_) => {
                let starts = goal.pair.sides().map(start_by_longest_run);
                let counters: Vec<_> = starts.iter().filter_map(|start| start.counter).collect();
                (starts, counters, (256 + 16 * goal.fragment.heads().len()).min(MAX_CONTROLS))
            }
        };
        counters.dedup();
        loop {
            match explore(ppda, &starts, &counters, &|head| goal.fragment.contains(head), limit, budget)? {
                Ok(needed) => {
                    let whole = explore(ppda, &starts, &counters, &|_| true, 2 * needed.len() + 16, budget)?;
                    return Ok(Some(Closure { controls: whole.unwrap_or(needed), counters }));
                }
                Err(Failure::Piles(symbol)) if counters.len() < MAX_COUNTERS => counters.push(symbol),
                Err(_) if goal.classes.one_counter.is_ok() => {
                    return Err(Stop::Size(format!("the one-counter automaton has over {MAX_CONTROLS} states")));
                }
                Err(_) => return Ok(None),
            }
        }
    }

    /// The machine with every state that has a rule for one of its symbols, if that adds a few plain controls.
    pub fn with_other_states(ppda: &Ppda, machine: &Machine, budget: &Budget) -> Result<Option<Closure>, Stop> {
        if ppda.heads().len() > 2 * PANORAMA || machine.controls().len() > PANORAMA {
            return Ok(None);
        }
        let mut starts = machine.controls().clone();
        let frames: OrderedSet<Control> =
            starts.iter().map(|control| Control { state: State(0), ..control.clone() }).collect();
        for frame in frames.iter().filter(|frame| frame.counter.is_some()) {
            budget.spend(frame.cost() * ppda.heads().len())?;
            let reads = |head: &&Head| {
                [false, true].iter().any(|&positive| frame.head(positive).is_some_and(|own| own.symbol == head.symbol))
            };
            starts.extend(ppda.heads().iter().filter(reads).map(|head| Control { state: head.state, ..frame.clone() }));
        }
        if starts.len() == machine.controls().len() {
            return Ok(None);
        }
        let (starts, counters) = (Vec::from_iter(starts), machine.counters().to_vec());
        let controls = explore(ppda, &starts, &counters, &|_| true, PANORAMA, budget)?.ok();
        Ok(controls.map(|controls| Closure { controls, counters }))
    }
}

fn start_by_roles(side: &Configuration, roles: Roles) -> Control {
    match Control::around(side, 0) {
        Some((control, _)) if control.counter == roles.counter => control,
        _ => Control::under(side, roles.counter),
    }
}

fn start_by_longest_run(side: &Configuration) -> Control {
    let splits = (0..).map_while(|place| Control::around(side, place)).filter(|(_, count)| !count.is_one());
    splits.max_by_key(|split| split.1).map_or_else(|| Control::under(side, None), |split| split.0)
}

fn explore(
    ppda: &Ppda,
    starts: &[Control],
    counters: &[Symbol],
    follows: &dyn Fn(HeadId) -> bool,
    limit: usize,
    budget: &Budget,
) -> Result<Result<Vec<Control>, Failure>, Stop> {
    let most_runs = MAX_ABOVE + starts.iter().map(|start| start.below.len()).max().unwrap_or(0);
    let mut found: OrderedSet<Control> = starts.iter().cloned().collect();
    // Depth first, so that a stack that grows shows it soon.
    let mut waiting: Vec<usize> = (0..found.len()).collect();
    while let Some(index) = waiting.pop() {
        let control = found[index].clone();
        for positive in [false, true] {
            let head = control.head(positive).and_then(|head| ppda.head_id(head.state, head.symbol));
            for branch in head.filter(|&head| follows(head)).into_iter().flat_map(|head| ppda.branches_at(head)) {
                budget.spend(control.cost() + branch.push.len())?;
                let (next, _) = control.step(positive, &branch, counters);
                if next.above.len() > MAX_ABOVE || next.below.len() > most_runs || found.len() > limit {
                    return Ok(Err(Failure::Unbounded));
                }
                let mut top_runs = next.below.iter().take(branch.push.len()).filter(|_| next.below != control.below);
                if let Some(run) =
                    top_runs.find(|run| run.count >= BigUint::from(PILE) && !counters.contains(&run.symbol))
                {
                    return Ok(Err(Failure::Piles(run.symbol)));
                }
                if let (index, true) = found.insert_full(next) {
                    waiting.push(index);
                }
            }
        }
    }
    let mut controls: Vec<Control> = found.into_iter().collect();
    sorting::by(&mut controls, Ord::cmp);
    Ok(Ok(controls))
}
