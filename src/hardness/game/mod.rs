//! From a pushdown reachability game to a pvPDA.
//!
//! `read` takes the text of any game, `normal` carries out the paper's "without loss of
//! generality", and `translate` is the construction itself.

mod normal;
mod read;
mod translate;

use serde::Serialize;

use crate::model::{Configuration, Head, OrderedMap, Ppda, PpdaBuilder, State, Symbol, Vocabulary};
use crate::syntax::{Diagnostic, print};

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct GameTranslation {
    /// With an error among these, the other fields are empty.
    pub diagnostics: Vec<Diagnostic>,
    /// A rule file. The two sides of its query are bisimilar exactly when Player 0 wins.
    pub text: String,
    /// The game in the form that the construction needs.
    pub normal_form: String,
    /// What it took to reach that form, a sentence for each kind of step.
    pub steps: Vec<String>,
    /// The size of the pvPDA.
    pub states: u32,
    pub rules: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Player {
    /// Wins by playing for ever.
    Zero,
    /// Wins by reaching a configuration without a move.
    One,
}

/// A control state, and what replaces the top symbol.
type Target = (State, Vec<Symbol>);

#[derive(Clone)]
struct Game {
    names: Vocabulary,
    /// Has every state in which there is a choice.
    owners: OrderedMap<State, Player>,
    /// Distinct targets, and at least one for each head.
    moves: OrderedMap<Head, Vec<Target>>,
    start: Configuration,
}

impl Game {
    /// An automaton without rules, to print with.
    fn vocabulary(&self) -> Ppda {
        PpdaBuilder::new(self.names.clone()).finish()
    }

    fn text(&self) -> String {
        let names = self.vocabulary();
        let mut text = String::new();
        for (number, player) in [Player::Zero, Player::One].into_iter().enumerate() {
            text += &format!("player {number}:");
            for (&state, _) in self.owners.iter().filter(|(_, owner)| **owner == player) {
                text += &format!(" {}", print::state(&names, state));
            }
            text.push('\n');
        }
        text += &format!("start {}\n", print::configuration(&names, &self.start));
        for (&head, targets) in &self.moves {
            let targets: Vec<_> = targets.iter().map(|(state, word)| print::target(&names, *state, word)).collect();
            text += &format!("{} -> {}\n", print::head(&names, head), targets.join(" | "));
        }
        text
    }
}

/// Translates a pushdown reachability game to a fully probabilistic pvPDA with one action of each kind.
///
/// ```
/// let game = "player 0: p\n start p X\n p X -> p | p X X";
/// let rules = twinstack::generate_game(game).text;
/// let report = twinstack::check(&rules, &Default::default());
/// // Player 0 can push for ever.
/// assert_eq!(report.results[0].verdict, twinstack::Verdict::Bisimilar);
/// ```
pub fn generate_game(source: &str) -> GameTranslation {
    let (game, diagnostics) = read::read(source);
    let Some(game) = game else { return GameTranslation { diagnostics, ..GameTranslation::default() } };
    let normal = normal::normalise(&game);
    let (ppda, query) = translate::translate(&normal);
    // The page finds the game again by these marks.
    let quoted: String = game.text().lines().map(|line| format!("#game {line}\n")).collect();
    GameTranslation {
        diagnostics,
        text: format!(
            "# The two sides of the query are bisimilar exactly when Player 0 wins this game.\n{quoted}\n{}",
            print::file(&ppda, &[query])
        ),
        normal_form: normal.game.text(),
        steps: normal.steps,
        states: ppda.names().states.len() as u32,
        rules: ppda.rules().len() as u32,
    }
}
