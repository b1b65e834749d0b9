//! The paper's "without loss of generality". No step changes the winner: each only makes one move
//! into finitely many, or gives a name to the empty stack.

use super::{Game, Target};
use crate::budget::Budget;
use crate::model::{Configuration, Fragment, Head, OrderedMap, PpdaBuilder, Run, State, Symbol, Weight};

/// The steps that it is worth to find out that the stack never empties.
const ALLOWANCE: u64 = 2_000_000;

/// A game in which the stack never empties, no move pushes more than two symbols, and a head has
/// either one move or two that keep the stack's height.
pub(super) struct Normal {
    pub game: Game,
    /// States from this number on are new. They occur only with a symbol on which they can move.
    pub first_new_state: u32,
    pub steps: Vec<String>,
}

pub(super) fn normalise(original: &Game) -> Normal {
    let game = Game { moves: OrderedMap::default(), ..original.clone() };
    let mut work = Work { game, made: 0, wide: 0, uneven: 0, long: 0 };
    for (&head, targets) in &original.moves {
        work.choice(head, targets);
    }
    let Work { mut game, wide, uneven, long, .. } = work;
    let mut steps = Vec::new();
    if may_empty(original) {
        let bottom = Run { symbol: Symbol(game.names.symbols.fresh("⊥")), count: 1u32.into() };
        game.start = Configuration::new(game.start.state, game.start.stack().iter().cloned().chain([bottom]));
        steps.push("The stack could empty, so it gets a bottom symbol on which nobody can move.".to_owned());
    }
    let mut tell = |count: usize, one: &str, many: &str| match count {
        0 => {}
        1 => steps.push(format!("One {one}.")),
        _ => steps.push(format!("{count} {many}.")),
    };
    tell(
        wide,
        "choice among more than two moves becomes a tree of choices between two",
        "choices among more than two moves become trees of choices between two",
    );
    tell(
        uneven,
        "move that pushes or pops is first chosen, and then made from a new state",
        "moves that push or pop are first chosen, and then made from new states",
    );
    tell(
        long,
        "move that pushes more than two symbols becomes a chain of calls",
        "moves that push more than two symbols become chains of calls",
    );
    Normal { game, first_new_state: original.names.states.len() as u32, steps }
}

/// Errs towards yes, which only costs a symbol.
fn may_empty(game: &Game) -> bool {
    let mut builder = PpdaBuilder::new(game.names.clone());
    let action = builder.names.action("a");
    for (&head, targets) in &game.moves {
        for (state, word) in targets {
            builder.rule(head, action, &[(Weight::ONE, *state, word)]);
        }
    }
    let (ppda, budget) = (builder.finish(), Budget::unlimited());
    let fragment = budget.slice(ALLOWANCE, || Fragment::of(&ppda, &[&game.start], &budget));
    !fragment.is_ok_and(|fragment| fragment.emptied().is_empty())
}

struct Work {
    game: Game,
    made: usize,
    wide: usize,
    uneven: usize,
    long: usize,
}

impl Work {
    fn new_head(&mut self, symbol: Symbol) -> Head {
        self.made += 1;
        Head { state: State(self.game.names.states.fresh(&format!("m{}", self.made))), symbol }
    }

    fn choice(&mut self, head: Head, targets: &[Target]) {
        self.wide += usize::from(targets.len() > 2);
        let mut todo = vec![(head, targets)];
        while let Some((at, targets)) = todo.pop() {
            if let [target] = targets {
                self.only_move(at, target);
                continue;
            }
            let (first, second) = targets.split_at(targets.len() / 2);
            let halves = [first, second].map(|half| match half {
                [target] if target.1.len() == 1 => target.clone(),
                _ => {
                    self.uneven += usize::from(half.len() == 1);
                    let next = self.new_head(at.symbol);
                    todo.push((next, half));
                    (next.state, vec![next.symbol])
                }
            });
            self.game.owners.insert(at.state, self.game.owners[&head.state]);
            self.game.moves.insert(at, halves.into());
        }
    }

    /// Pushes a long word from its bottom up.
    fn only_move(&mut self, mut at: Head, (state, word): &Target) {
        self.long += usize::from(word.len() > 2);
        for top in (1..word.len().saturating_sub(1)).rev() {
            let next = self.new_head(word[top]);
            self.game.moves.insert(at, vec![(next.state, word[top..top + 2].to_vec())]);
            at = next;
        }
        self.game.moves.insert(at, vec![(*state, word[..word.len().min(2)].to_vec())]);
    }
}
