//! Random pushdown reachability games, and a solver that knows nothing of bisimilarity.

use fastrand::Rng;

/// A control state and a stack, top first.
pub type Position = (usize, Vec<usize>);

pub struct Game {
    /// The player, 0 or 1, who moves in each state.
    pub owners: Vec<usize>,
    /// By state, then symbol: what may replace that head.
    pub moves: Vec<Vec<Vec<Position>>>,
    pub start: Position,
}

impl Game {
    /// A game that is in no normal form: heads have up to three moves, which push up to three
    /// symbols. Symbol 0 is the bottom, which is seldom popped, so that plays are long.
    pub fn random(seed: u64, states: usize, symbols: usize) -> Game {
        let mut rng = Rng::with_seed(seed);
        let owners = (0..states).map(|state| (state + seed as usize) % 2).collect();
        let dead_percent = rng.usize(2..20);
        let word = |rng: &mut Rng, length: usize, symbol: usize| -> Vec<usize> {
            let mut word: Vec<usize> = (0..length).map(|_| rng.usize(1.min(symbols - 1)..symbols)).collect();
            if symbol == 0 && rng.usize(..10) > 0 {
                word.pop();
                word.push(0);
            }
            word
        };
        let mut head = |symbol: usize| -> Vec<Position> {
            let count = if rng.usize(..100) < dead_percent { 0 } else { [1, 1, 2, 2, 2, 3][rng.usize(..6)] };
            (0..count)
                .map(|_| {
                    let length = [0, 0, 0, 1, 1, 2, 2, 3][rng.usize(..8)];
                    (rng.usize(..states), word(&mut rng, length, symbol))
                })
                .collect()
        };
        let moves = (0..states).map(|_| (0..symbols).map(&mut head).collect()).collect();
        let height = rng.usize(1..4);
        Game { owners, moves, start: (0, word(&mut rng, height, 0)) }
    }

    /// The game as `twinstack generate game` reads it.
    pub fn text(&self) -> String {
        let position = |(state, word): &Position| {
            word.iter().fold(format!("p{state}"), |text, symbol| format!("{text} A{symbol}"))
        };
        let mut text = String::new();
        for player in 0..2 {
            let owned = (0..self.owners.len()).filter(|&state| self.owners[state] == player);
            text += &format!("player {player}:{}\n", owned.map(|state| format!(" p{state}")).collect::<String>());
        }
        text += &format!("start {}\n", position(&self.start));
        for (state, row) in self.moves.iter().enumerate() {
            for (symbol, targets) in row.iter().enumerate() {
                for target in targets {
                    text += &format!("p{state} A{symbol} -> {}\n", position(target));
                }
            }
        }
        text
    }

    /// The winner, from a table over all sets of states. Keep the number of states small.
    pub fn winner(&self) -> usize {
        let (states, symbols) = (self.owners.len(), self.moves[0].len());
        // `wins[symbol][below]`: the states from which Player 1 wins with `symbol` on a stack on
        // which he wins from the states in `below`. Sets are bit masks.
        let mut wins = vec![vec![0_usize; 1 << states]; symbols];
        let won = |wins: &[Vec<usize>], (state, word): &Position, below: usize| {
            word.iter().rev().fold(below, |below, &symbol| wins[symbol][below]) >> state & 1 == 1
        };
        loop {
            let before = wins.clone();
            for (symbol, row) in wins.iter_mut().enumerate() {
                for (below, set) in row.iter_mut().enumerate() {
                    for state in 0..states {
                        let targets = &self.moves[state][symbol];
                        let good = targets.iter().filter(|target| won(&before, target, below)).count();
                        if good == targets.len() || (self.owners[state] == 1 && good > 0) {
                            *set |= 1 << state;
                        }
                    }
                }
            }
            if wins == before {
                // With an empty stack nobody can move.
                return usize::from(won(&wins, &self.start, (1 << states) - 1));
            }
        }
    }
}
