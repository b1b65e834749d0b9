//! The paper's construction: pα and its copy p′α are bisimilar exactly when Player 0 wins from pα.

use super::normal::Normal;
use super::{Player, Target};
use crate::model::{Action, Configuration, Head, Pair, Ppda, PpdaBuilder, State, Symbol, Weight};

pub(super) fn translate(normal: &Normal) -> (Ppda, Pair) {
    let game = &normal.game;
    let mut builder = PpdaBuilder::new(game.names.clone());
    let names = &mut builder.names;
    let copies = game.names.states.iter().map(|name| State(names.states.fresh(&format!("{name}'")))).collect();
    let (z, actions) = (State(names.states.fresh("z")), ["ret", "int", "call"].map(|name| names.action(name)));
    let mut automaton = Automaton { builder, copies, z, actions, gadgets: 0 };
    for (&head, targets) in &game.moves {
        match &targets[..] {
            [first, second] if game.owners[&head.state] == Player::Zero => automaton.or(head, first, second),
            [first, second] => automaton.and(head, first, second),
            only => automaton.mirrored(head, only),
        }
    }
    for state in (0..normal.first_new_state).map(State) {
        for head in (0..game.names.symbols.len() as u32).map(|symbol| Head { state, symbol: Symbol(symbol) }) {
            if !game.moves.contains_key(&head) {
                automaton.dead(head);
            }
        }
    }
    let copy = Configuration::new(automaton.copies[game.start.state.index()], game.start.stack().iter().cloned());
    (automaton.builder.finish(), Pair { left: game.start.clone(), right: copy })
}

struct Automaton {
    builder: PpdaBuilder,
    /// p′ for each p.
    copies: Vec<State>,
    /// The state without rules.
    z: State,
    /// By the number of symbols pushed.
    actions: [Action; 3],
    gadgets: usize,
}

impl Automaton {
    /// A rule with equal shares, whose action tells what it pushes.
    fn rule(&mut self, (state, top): &Target, targets: &[&Target]) {
        let share = Weight::new(1, targets.len() as u64);
        let branches: Vec<_> = targets.iter().map(|(state, word)| (share.clone(), *state, word)).collect();
        self.builder.rule(Head { state: *state, symbol: top[0] }, self.actions[targets[0].1.len()], &branches);
    }

    fn copy(&self, (state, word): &Target) -> Target {
        (self.copies[state.index()], word.clone())
    }

    fn sides(&self, head: Head) -> [Target; 2] {
        let plain = (head.state, vec![head.symbol]);
        [plain.clone(), self.copy(&plain)]
    }

    fn mirrored(&mut self, head: Head, only: &[Target]) {
        let [s, s_] = self.sides(head);
        self.rule(&s, &[&only[0]]);
        self.rule(&s_, &[&self.copy(&only[0])]);
    }

    fn dead(&mut self, head: Head) {
        let [s, s_] = self.sides(head);
        self.rule(&s, &[&s]);
        self.rule(&s_, &[&(self.z, vec![head.symbol])]);
    }

    /// The inner states of a gadget, fresh for each head and each side of its choice.
    fn inner(&mut self, kind: &str, indices: [&str; 4], symbol: Symbol) -> [Target; 4] {
        self.gadgets += 1;
        let states = &mut self.builder.names.states;
        indices.map(|index| (State(states.fresh(&format!("{kind}{}_{index}", self.gadgets))), vec![symbol]))
    }

    fn or(&mut self, head: Head, t1: &Target, t2: &Target) {
        let ([s, s_], t1_, t2_) = (self.sides(head), self.copy(t1), self.copy(t2));
        let [u12, u1_2_, u12_, u1_2] = self.inner("or", ["12", "1'2'", "12'", "1'2"], head.symbol);
        self.rule(&s, &[&u12, &u1_2_]);
        self.rule(&s_, &[&u12_, &u1_2]);
        self.rule(&u12, &[t1, t2]);
        self.rule(&u1_2_, &[&t1_, &t2_]);
        self.rule(&u12_, &[t1, &t2_]);
        self.rule(&u1_2, &[&t1_, t2]);
    }

    /// Only the second way can lead to z, which keeps Defender from crossing the two.
    fn and(&mut self, head: Head, t1: &Target, t2: &Target) {
        let ([s, s_], z) = (self.sides(head), (self.z, vec![head.symbol]));
        let [u1, u2, u1_, u2_] = self.inner("and", ["1", "2", "1'", "2'"], head.symbol);
        self.rule(&s, &[&u1, &u2]);
        self.rule(&s_, &[&u1_, &u2_]);
        self.rule(&u1, &[t1]);
        self.rule(&u1_, &[&self.copy(t1)]);
        self.rule(&u2, &[t2, &z]);
        self.rule(&u2_, &[&self.copy(t2), &z]);
    }
}
