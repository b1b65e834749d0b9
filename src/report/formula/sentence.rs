//! Says a formula in words, as far down as one sentence can go.

use super::layout::Layout;
use super::{FormulaPiece, PieceKind, piece};
use crate::budget::{Budget, Stop};
use crate::evidence::formula::{Node, Truth};
use crate::model::{Action, Configuration, Pair, Term, Terms, Weight};

/// For the exact masses on both sides. Without them the sentence gives the formula's bound.
const MASS_STEPS: u64 = 200_000;
/// The most runs of equal actions in a word.
const MAX_RUNS: usize = 6;

pub fn say(layout: &mut Layout, pair: &Pair, budget: &Budget) -> Result<Vec<FormulaPiece>, Stop> {
    let (root, negated) = layout.literal(layout.root());
    let (own, other) = if negated { ("right", "left") } else { ("left", "right") };
    let certain = layout.ppda.weights().len() <= 1 && layout.ppda.weights().all(|weight| *weight == Weight::ONE);
    let nodes = layout.nodes;
    let mut speech = Speech { layout, certain, pieces: Vec::new() };
    let Node::Diamond(action, demands) = &nodes[root as usize] else {
        speech.words("Only the left side ").predicate(nodes.len() as u32 - 1).words(".");
        return Ok(speech.pieces);
    };
    if let Some(word) = speech.word(root) {
        speech
            .words(&format!("The {own} side can do "))
            .actions(&word)
            .words(&format!(", and the {other} side cannot."));
        return Ok(speech.pieces);
    }
    let outcomes = match demands[..] {
        [(_, operand)] => {
            budget.slice(MASS_STEPS, || outcomes(speech.layout, pair, *action, operand, budget)).unwrap_or(None)
        }
        _ => None,
    };
    budget.tick()?;
    if let Some(outcomes) = outcomes {
        speech.words("After ").action(*action).words(", ").compare(demands[0].1, outcomes);
    } else {
        speech.words(&format!("The {own} side has a move on ")).action(*action);
        if demands.len() > 2 {
            let whole = speech.layout.name(speech.layout.root());
            speech.words(&format!(" that meets all {} demands in ", demands.len())).pieces.push(whole);
        } else {
            for (place, (least, operand)) in demands.iter().enumerate() {
                match place {
                    0 => speech.words(" that leads ").chance(least).words("to a configuration that "),
                    _ if demands.iter().all(|demand| demand.0 == Weight::ONE) => speech.words(" and "),
                    _ => speech.words(", and ").chance(least).words("to one that "),
                };
                speech.predicate(*operand);
            }
        }
        speech.words(&format!("; the {other} side has no such move."));
    }
    if speech.pieces.iter().any(|piece| piece.kind == PieceKind::Name) {
        speech.last_step(root);
    }
    Ok(speech.pieces)
}

/// Where the one move of each side leads.
struct Outcomes {
    /// The mass of the operand on the left and on the right.
    masses: [Weight; 2],
    /// Whether the operand holds at the dead targets and at no others.
    means_dead: bool,
}

/// `None` if a side has a choice of moves with this action.
fn outcomes(
    layout: &Layout,
    pair: &Pair,
    action: Action,
    operand: u32,
    budget: &Budget,
) -> Result<Option<Outcomes>, Stop> {
    let ppda = layout.ppda;
    let only_rule = |side: &Configuration| {
        let head = side.head()?;
        let mut rules = ppda.rules_of(head.state, head.symbol).filter(|rule| rule.action == action);
        rules.next().filter(|_| rules.next().is_none())
    };
    let (Some(left), Some(right)) = (only_rule(&pair.left), only_rule(&pair.right)) else { return Ok(None) };
    let (mut terms, mut truth) = (Terms::new(ppda, budget)?, Truth::default());
    let mut outcomes = Outcomes { masses: [Weight::ZERO, Weight::ZERO], means_dead: true };
    for ((side, rule), mass) in pair.sides().into_iter().zip([left, right]).zip(&mut outcomes.masses) {
        for branch in rule.branches() {
            budget.spend(side.stack().len() + mass.cost())?;
            let target = side.replace_head(branch.state, branch.push);
            let term = terms.of_top(&target, layout.depths[operand as usize] as usize, budget)?;
            let holds = truth.holds(layout.nodes, operand, &mut terms, term, budget)?;
            outcomes.means_dead &= holds == (term == Term::DEAD);
            if holds {
                *mass += branch.weight;
            }
        }
    }
    Ok(Some(outcomes))
}

struct Speech<'s, 'l> {
    layout: &'s mut Layout<'l>,
    /// Whether every move has a single target.
    certain: bool,
    pieces: Vec<FormulaPiece>,
}

impl Speech<'_, '_> {
    fn words(&mut self, text: &str) -> &mut Self {
        match self.pieces.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if last.kind == PieceKind::Words => last.text.push_str(text),
            _ => self.pieces.push(piece(PieceKind::Words, text)),
        }
        self
    }

    fn action(&mut self, action: Action) -> &mut Self {
        self.pieces.push(piece(PieceKind::Action, self.layout.ppda.action_name(action)));
        self
    }

    fn weight(&mut self, weight: &Weight) -> &mut Self {
        self.pieces.push(piece(PieceKind::Weight, weight));
        self
    }

    fn chance(&mut self, least: &Weight) -> &mut Self {
        match *least == Weight::ONE {
            true if self.certain => self,
            true => self.words("for certain "),
            false => self.words("with probability at least ").weight(least).words(" "),
        }
    }

    fn actions(&mut self, word: &[(Action, u32)]) -> &mut Self {
        for (place, &(action, count)) in word.iter().enumerate() {
            self.words(if place > 0 { ", then " } else { "" }).action(action);
            if count > 1 {
                self.words(&if count == 2 { " twice".into() } else { format!(" {count} times") });
            }
        }
        self
    }

    /// The runs of actions, if all that `node` says is that they can be done in turn.
    fn word(&self, mut node: u32) -> Option<Vec<(Action, u32)>> {
        let mut word: Vec<(Action, u32)> = Vec::new();
        while let (Node::Diamond(action, demands), true) = (&self.layout.nodes[node as usize], word.len() < MAX_RUNS) {
            match word.last_mut() {
                Some(run) if run.0 == *action => run.1 += 1,
                _ => word.push((*action, 1)),
            }
            match demands[..] {
                [] => return Some(word),
                [(_, operand)] if self.certain => node = operand,
                _ => break,
            }
        }
        None
    }

    fn compare(&mut self, operand: u32, Outcomes { mut masses, means_dead }: Outcomes) {
        let (literal, negated) = self.layout.literal(operand);
        let word = self.word(literal).filter(|_| self.layout.depths[literal as usize] == 1);
        if negated && !(means_dead && word.is_some()) {
            masses = masses.map(|mass| Weight::ONE.saturating_sub(&mass));
        }
        let [left, right] = &masses;
        match word {
            Some(_) if negated && means_dead => self.words("the left side can stop with probability ").weight(left),
            _ if masses.iter().all(|mass| mass.is_zero() || *mass == Weight::ONE) => {
                let side = if left.is_zero() { "right" } else { "left" };
                self.words(&format!("only the {side} side ")).predicate(literal).words(".");
                return;
            }
            Some(word) => self.words("the left side can do ").actions(&word).words(" with probability ").weight(left),
            None if self.layout.depths[literal as usize] > 2 && self.word(literal).is_none() => {
                self.words("the left side ").predicate(literal).words(" with probability ").weight(left)
            }
            None => {
                self.words("the left side is with probability ").weight(left);
                self.words(" in a configuration that ").predicate(literal)
            }
        };
        self.words(", the right side with ").weight(right).words(".");
    }

    /// Says where a deepest path through `node` ends.
    fn last_step(&mut self, node: u32) {
        let Layout { nodes, depths, .. } = &*self.layout;
        let deepest = |node: &u32| nodes[*node as usize].operands().max_by_key(|&operand| depths[operand as usize]);
        let action = |node: u32| if let Node::Diamond(action, _) = nodes[node as usize] { Some(action) } else { None };
        let path: Vec<Action> = std::iter::successors(Some(node), deepest).filter_map(action).collect();
        let Some((&last, before @ [_, ..])) = path.split_last() else { return };
        let word: Vec<_> = before.chunk_by(Action::eq).map(|run| (run[0], run.len() as u32)).collect();
        self.words(" It comes down to whether ").action(last).words(" can be done after ");
        if word.len() <= MAX_RUNS / 2 {
            self.actions(&word).words(".");
        } else {
            self.words(&format!("{} steps.", before.len()));
        }
    }

    /// "can do a", or a clause with one more step, or else "satisfies φ₁".
    fn predicate(&mut self, node: u32) -> &mut Self {
        let (literal, negated) = self.layout.literal(node);
        let simple = |node: &u32| self.word(self.layout.literal(*node).0).is_some();
        match &self.layout.nodes[literal as usize] {
            _ if simple(&node) => self.ability(node),
            Node::And(operands) if !negated && operands.len() == 2 && operands.iter().all(simple) => {
                self.ability(operands[0]).words(" and ").ability(operands[1])
            }
            Node::Diamond(action, demands) if !negated && demands.len() == 1 && simple(&demands[0].1) => {
                self.words("can do ").action(*action).words(" and get ").chance(&demands[0].0);
                self.words("to one that ").ability(demands[0].1)
            }
            _ => {
                let name = self.layout.name(literal);
                self.words(if negated { "fails " } else { "satisfies " }).pieces.push(name);
                self
            }
        }
    }

    fn ability(&mut self, node: u32) -> &mut Self {
        let (literal, negated) = self.layout.literal(node);
        let word = self.word(literal).unwrap_or_default();
        self.words(if negated { "cannot do " } else { "can do " }).actions(&word)
    }
}
