//! A position of the game. Nothing is kept between calls: a request carries the whole play.

mod board;
mod words;

use serde::{Deserialize, Serialize};

pub use board::{GameBoard, GameDraft, GameMove, GameRound, GameSide, GameStep, GameTarget, SideName};
pub use words::{GameEnding, GameOutlook};

use super::options::Options;
use crate::budget::{Budget, Stop};
pub use crate::explain::game::Player;
use crate::explain::game::{Game, Judge};
use crate::model::Ppda;
use crate::syntax::{self, Diagnostic, Document, Reading};

/// The most rounds that the history lists.
const MAX_LISTED: usize = 50;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PlayRequest {
    /// The pair that the play starts from.
    pub left: String,
    pub right: String,
    /// The user's. The program plays the other.
    pub role: Player,
    /// Those of both players, Attacker's first.
    #[serde(default)]
    pub moves: Vec<GameMove>,
    /// A subset that the user is putting together. With it, only `draft` is answered.
    #[serde(default)]
    pub draft: Option<GameMove>,
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Play {
    pub diagnostics: Vec<Diagnostic>,
    /// Which move was not legal, or which limit stopped the program.
    pub error: Option<String>,
    /// The request's moves as far as they are legal, then the program's.
    pub moves: Vec<GameMove>,
    pub board: Option<GameBoard>,
    /// The latest rounds, the current one last.
    pub history: Vec<GameRound>,
    pub ending: Option<GameEnding>,
    /// What best play leads to, while the play goes on.
    pub outlook: Option<GameOutlook>,
    /// A best move for the user.
    pub hint: Option<GameStep>,
    pub draft: Option<GameDraft>,
}

/// Reads the rules with `left ~ right` as their only query.
pub(super) fn read_pair(source: &str, left: &str, right: &str) -> Document {
    syntax::read_with(source, &Reading { queries: Some(vec![format!("{left} ~ {right}")]), ..Reading::default() })
}

/// Replays the request's moves, and makes the program's next one if it is its turn.
pub fn play(source: &str, request: &PlayRequest) -> Play {
    let document = read_pair(source, &request.left, &request.right);
    let mut play = Play { diagnostics: document.diagnostics.clone(), ..Play::default() };
    let Some(query) = document.queries.first().filter(|_| !document.has_errors()) else { return play };
    let ppda = &document.ppda;
    let mut game = Game::new(ppda, query.pair.clone());
    if let Err(stop) = advance(&mut play, &mut game, ppda, request, &Options::default().budget()) {
        play.error = Some(format!("The program could not go on: {stop}."));
    }
    if request.draft.is_none() {
        let open = play.ending.is_none() && game.round().turn().0 == request.role;
        play.board = Some(board::board(ppda, &game, open));
        let rounds = game.finished().iter().chain([game.round()]).enumerate();
        let listed = rounds.skip(game.finished().len().saturating_sub(MAX_LISTED));
        play.history = listed.map(|(before, round)| board::round(ppda, round, before + 1)).collect();
    }
    play
}

fn advance(play: &mut Play, game: &mut Game, ppda: &Ppda, request: &PlayRequest, budget: &Budget) -> Result<(), Stop> {
    for (place, made) in request.moves.iter().enumerate() {
        budget.spend(game.round().cost())?;
        if let Err(reason) = made.choice().and_then(|choice| game.make(choice)) {
            play.error = Some(format!("Move {} is not legal: {reason}.", place + 1));
            break;
        }
        play.moves.push(made.clone());
    }
    if let Some(draft) = &request.draft {
        play.draft = Some(board::draft(game.round(), draft, budget)?);
        return Ok(());
    }
    let mut judge = Judge::new(ppda);
    loop {
        if let Some(ending) = game.ending(&mut judge, budget)? {
            play.ending = Some(words::ending(ppda, game.round(), ending));
            return Ok(());
        }
        let (choice, outlook) = game.best(&mut judge, budget)?;
        if game.round().turn().0 == request.role {
            play.hint = Some(board::step(ppda, game.round(), game.round().choices.len(), &choice));
            play.outlook = Some(words::outlook(&outlook));
            return Ok(());
        }
        let made = GameMove::from(&choice);
        game.make(choice).map_err(|reason| Stop::Size(reason.into()))?;
        play.moves.push(made);
    }
}
