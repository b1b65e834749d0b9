use fastrand::Rng;
use twinstack::budget::Budget;
use twinstack::explain::game::{Choice, Ending, Game, Judge, Outlook, Stage};
use twinstack::model::{Pair, Ppda, Weight};
use twinstack::report::play::{GameBoard, GameMove, Play, PlayRequest, Player, SideName, play};
use twinstack::syntax::print;

use crate::WALK;
use crate::common::naive::Naive;
use crate::common::random::Sizes;
use crate::common::{corpus, read};

const ROLES: [Player; 2] = [Player::Attacker, Player::Defender];

/// The user's side of a play.
struct Table<'t> {
    source: &'t str,
    request: PlayRequest,
    now: Play,
}

impl<'t> Table<'t> {
    fn new(source: &'t str, left: &str, right: &str, role: Player) -> Self {
        let request = PlayRequest { left: left.into(), right: right.into(), role, moves: Vec::new(), draft: None };
        Table { source, now: play(source, &request), request }
    }

    fn board(&self) -> &GameBoard {
        assert_eq!(self.now.error, None);
        self.now.board.as_ref().unwrap()
    }

    fn make(&mut self, made: GameMove) {
        self.request.moves = self.now.moves.iter().cloned().chain([made]).collect();
        self.now = play(self.source, &self.request);
    }

    fn follow_hint(&mut self) {
        self.make(self.now.hint.clone().unwrap().made);
    }

    fn move_at_random(&mut self, rng: &mut Rng) {
        let board = self.board();
        let sides = [(SideName::Left, &board.left), (SideName::Right, &board.right)];
        let (side, on) =
            rng.choice(sides.into_iter().filter(|side| !side.1.options.is_empty()).collect::<Vec<_>>()).unwrap();
        let mut picks = on.options.clone();
        rng.shuffle(&mut picks);
        let mut count = if board.stage == Stage::Subset { rng.usize(1..=picks.len()) } else { 1 };
        if let (Stage::Subset, Some(least)) = (board.stage, &board.weight) {
            let targets = &on.moves[on.chosen.unwrap() as usize].targets;
            let weights: Vec<Weight> =
                picks.iter().map(|&pick| targets[pick as usize].weight.parse().unwrap()).collect();
            while weights[..count].iter().sum::<Weight>() < least.parse().unwrap() {
                count += 1;
            }
        }
        picks.truncate(count);
        picks.sort_unstable();
        self.make(GameMove { side, picks, weight: None });
    }

    fn winner(&self) -> Option<Player> {
        self.now.ending.as_ref().map(|ending| ending.winner)
    }
}

#[test]
fn the_program_beats_random_opponents_on_the_corpus() {
    let mut plays = [0, 0];
    let files = ["paper", "general", "bpa", "one-counter", "visibly"].into_iter().flat_map(corpus);
    for (seed, (path, source)) in files.enumerate() {
        let (rng, document) = (&mut Rng::with_seed(seed as u64), read(&source));
        let lines = source.lines().filter(|line| line.starts_with("check "));
        let known = lines.zip(&document.queries).filter_map(|(line, query)| match line.rsplit_once("# ")?.1.trim() {
            "bisimilar" => Some((None, query)),
            verdict => Some((Some(verdict.strip_prefix("not-bisimilar depth ")?.parse::<u32>().ok()?), query)),
        });
        let Some((depth, query)) = rng.choice(known.collect::<Vec<_>>()) else { continue };
        let [left, right] = query.pair.sides().map(|side| print::configuration(&document.ppda, side));
        let (user, program) = if depth.is_some() { (ROLES[1], ROLES[0]) } else { (ROLES[0], ROLES[1]) };
        let mut table = Table::new(&source, &left, &right, user);
        while table.winner().is_none() && table.board().round <= depth.unwrap_or(3) {
            assert_eq!(table.now.outlook.as_ref().unwrap().winner, Some(program), "{path:?}: {:?}", table.request);
            table.move_at_random(rng);
        }
        assert_ne!(table.winner(), Some(user), "{path:?}: {:?}", table.request);
        if let Some(depth) = depth {
            assert!(table.winner() == Some(program) && table.board().round <= depth, "{path:?}: {:?}", table.request);
        }
        plays[usize::from(depth.is_some())] += 1;
    }
    assert!(plays[0] > 30 && plays[1] > 30, "{plays:?}");
}

/// Every legal choice, with every subset and every weight that matters.
fn legal(game: &Game) -> Vec<Choice> {
    let (round, mut choices) = (game.round(), Vec::new());
    let subsets = |side| {
        let options = round.options(side);
        (1..1usize << options.len())
            .map(move |set| (0..options.len()).filter(|i| set >> i & 1 == 1).map(|i| options[i]).collect::<Vec<_>>())
    };
    let masses = [0, 1].into_iter().flat_map(|side| subsets(side).map(move |picks| Some(round.mass(side, &picks))));
    let mut weights: Vec<_> = masses.chain([None]).collect();
    weights.sort();
    weights.dedup();
    for side in [0, 1] {
        for picks in subsets(side) {
            choices.extend(weights.iter().map(|weight| Choice { side, picks: picks.clone(), weight: weight.clone() }));
        }
    }
    choices.retain(|choice| round.admit(choice).is_ok());
    choices
}

fn replay<'a>(ppda: &'a Ppda, pair: &Pair, choices: &[Choice]) -> Game<'a> {
    let mut game = Game::new(ppda, pair.clone());
    choices.iter().for_each(|choice| game.make(choice.clone()).unwrap());
    game
}

const NEVER: u32 = 5;

/// The rounds that Attacker needs, at most [`NEVER`], by trying all choices to the end of the first round.
fn minimax(ppda: &Ppda, naive: &mut Naive, pair: &Pair, choices: &[Choice]) -> u32 {
    let game = replay(ppda, pair, choices);
    if choices.len() == 6 {
        return naive.depth(&game.round().pair, NEVER - 2).map_or(NEVER, |depth| depth + 1);
    }
    if game.round().ending() == Some(Ending::NoAnswer) {
        return 1;
    }
    let values = legal(&game).into_iter().map(|choice| minimax(ppda, naive, pair, &[choices, &[choice]].concat()));
    if choices.len().is_multiple_of(2) { values.min() } else { values.max() }.unwrap()
}

#[test]
fn every_move_is_as_good_as_trying_all_subsets() {
    let (budget, mut compared) = (Budget::unlimited(), 0);
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let document = read(&Sizes::SMALL.file(rng, 1));
        let (ppda, pair, mut naive) = (&document.ppda, &document.queries[0].pair, Naive::new(&document.ppda));
        let Some(depth @ 2..) = naive.depth(pair, NEVER - 1) else { continue };
        let (mut judge, mut choices) = (Judge::new(ppda), Vec::new());
        while choices.len() < 6 {
            let game = replay(ppda, pair, &choices);
            let (best, outlook) = game.best(&mut judge, &budget).unwrap();
            let rounds =
                if let Outlook::Falls(rounds) = outlook { u32::try_from(rounds).unwrap().min(NEVER) } else { NEVER };
            let expected = if choices.is_empty() { depth } else { minimax(ppda, &mut naive, pair, &choices) };
            assert_eq!(rounds, expected, "seed {seed} after {choices:?}");
            assert_eq!(
                minimax(ppda, &mut naive, pair, &[&choices[..], std::slice::from_ref(&best)].concat()),
                expected,
                "seed {seed}"
            );
            choices.push(if rng.bool() { best } else { rng.choice(legal(&game)).unwrap() });
            compared += 1;
        }
    }
    assert!(compared > 120, "{compared}");
}

#[test]
fn best_play_on_thirty_branches_takes_exactly_the_depth() {
    let spread = |last: usize| (1..=30).map(|i| format!("A^{}", i.min(last))).collect::<Vec<_>>().join(" | ");
    let source = format!("A -a-> eps\nX -a-> {}\nY -a-> {}", spread(30), spread(29));
    for role in ROLES {
        let mut table = Table::new(&source, "X", "Y", role);
        assert_eq!(table.now.outlook.as_ref().unwrap().rounds.as_deref(), Some("31"));
        while table.winner().is_none() {
            table.follow_hint();
        }
        assert_eq!((table.winner(), table.board().round), (Some(Player::Attacker), 31));
    }
}

#[test]
fn an_attacker_that_must_lose_takes_the_long_way() {
    let source = "A -a-> eps\nB -a-> eps\nX -a-> A\nX -b-> A^5\nX -c-> A^2\nY -a-> B\nY -b-> B^5\nY -c-> B^2";
    let mut table = Table::new(source, "X", "Y", Player::Defender);
    while table.winner().is_none() {
        table.follow_hint();
    }
    assert_eq!((table.winner(), table.board().round), (Some(Player::Defender), 7));
}

#[test]
fn a_repeated_pair_ends_the_play_only_if_it_is_bisimilar() {
    for (extra, winner) in [("", Some(Player::Defender)), ("X -b-> X", None)] {
        let source = format!("X -a-> X\nY -a-> Y\n{extra}");
        let mut table = Table::new(&source, "X", "Y", Player::Attacker);
        (0..3).for_each(|_| table.make(GameMove { side: SideName::Left, picks: vec![0], weight: None }));
        assert_eq!((table.winner(), table.board().round), (winner, 2));
    }
}

#[test]
fn a_huge_counter_can_be_played() {
    let huge = "1000000000000000000000000000000";
    let mut table = Table::new(WALK, &format!("p X^{huge} Z"), &format!("p X^{huge}0 Z"), Player::Defender);
    (0..6).for_each(|_| table.follow_hint());
    assert_eq!((table.board().round, table.now.outlook.as_ref().unwrap().winner), (3, Some(Player::Attacker)));
}

#[test]
fn illegal_moves_are_named_and_drafts_are_weighed() {
    let mut table = Table::new("X -a-> 1/2: X + 1/3: X X + 1/6: eps\nY -a-> Y", "X", "Y", Player::Attacker);
    let left = |picks: &[u32], weight: Option<&str>| GameMove {
        side: SideName::Left,
        picks: picks.into(),
        weight: weight.map(Into::into),
    };
    table.make(left(&[0], None));
    let cases = [
        (left(&[], None), "empty"),
        (left(&[3], None), "legal picks"),
        (left(&[1, 1], None), "legal picks"),
        (left(&[1], Some("1/2")), "lighter"),
        (left(&[1], Some("0")), "is 0"),
        (left(&[1], Some("1/0")), "fraction"),
    ];
    for (made, reason) in cases {
        table.make(made);
        assert!(table.now.error.as_ref().unwrap().contains(reason), "{:?}", table.now.error);
        assert_eq!(table.now.moves.len(), 2);
    }
    let request = PlayRequest { moves: table.now.moves.clone(), draft: Some(left(&[0, 2], None)), ..table.request };
    let draft = play(table.source, &request).draft.unwrap();
    assert_eq!((draft.mass.as_str(), draft.legal, draft.weights.join(" ").as_str()), ("2/3", true, "2/3 1/2 1/3 1/6"));
    assert!(!play("X -a->", &request).diagnostics.is_empty());
}
