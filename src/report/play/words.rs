//! Who has won, or will.

use std::cmp::Reverse;

use serde::Serialize;

use crate::explain::game::{Ending, Outlook, Player, Round};
use crate::model::Ppda;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct GameEnding {
    pub winner: Player,
    pub reason: String,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct GameOutlook {
    /// Who wins with best play, where that is known.
    pub winner: Option<Player>,
    /// Exactly how many rounds Attacker needs, the current one included.
    pub rounds: Option<String>,
    /// Otherwise, unless Defender wins: how many rounds Defender is sure to last.
    pub guaranteed: Option<String>,
    pub sentence: String,
}

pub fn ending(ppda: &Ppda, round: &Round, ending: Ending) -> GameEnding {
    let reason = match ending {
        Ending::NoAnswer => {
            let side = round.choices[0].side;
            let action = round.chosen_move(side).map_or("", |chosen| ppda.action_name(chosen.action));
            format!("The {} side cannot do {action}.", ["right", "left"][side])
        }
        Ending::BothDead => "Neither side has a move left.".into(),
        Ending::Identical => "The two sides are the same, so every move can be copied.".into(),
        Ending::Repeated => "This pair has come up before, and it is bisimilar: the play would go on for ever.".into(),
    };
    GameEnding { winner: if ending == Ending::NoAnswer { Player::Attacker } else { Player::Defender }, reason }
}

pub fn outlook(outlook: &Outlook) -> GameOutlook {
    let (mut rounds, mut guaranteed) = (None, None);
    let count = |rounds: &str| if rounds == "1" { "1 round".to_owned() } else { format!("{rounds} rounds") };
    let (winner, sentence) = match outlook {
        Outlook::Falls(needed) => {
            let sentence = match rounds.insert(needed.to_string()).as_str() {
                "1" => "With best play, Attacker wins in this round.".to_owned(),
                needed => format!("With best play, Attacker wins in {needed} rounds, counting this one."),
            };
            (Some(Player::Attacker), sentence)
        }
        Outlook::Deep(least) => {
            let lasts = count(guaranteed.insert((least - 1u32).to_string()));
            let sentence = format!(
                "Attacker can win, but Defender can last at least {lasts}. That is too far ahead for the program to be \
                 sure of the quickest attack or the longest defence."
            );
            (Some(Player::Attacker), sentence)
        }
        Outlook::Open(lasts) => {
            let lasts = count(guaranteed.insert(lasts.to_string()));
            let sentence = format!(
                "It is not known who wins from here. The program’s play is guaranteed for {lasts}: that long, it cannot \
                 be beaten as Defender, and as Attacker it misses no win."
            );
            (None, sentence)
        }
        Outlook::Ends(Reverse(1)) => (Some(Player::Defender), "With best play, Defender wins in this round.".into()),
        Outlook::Holds | Outlook::Ends(_) => {
            (Some(Player::Defender), "With best play, Defender always has an answer.".into())
        }
    };
    GameOutlook { winner, rounds, guaranteed, sentence }
}
