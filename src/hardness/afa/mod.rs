//! From a one-letter alternating automaton to a unary, fully probabilistic pOCA.
//!
//! Each state q gets a twin q′, with `q Xⁿ Z ~ q′ Xⁿ Z` exactly when q rejects the word of length
//! n. Rejecting swaps the connectives, so ∨ is built from the AND gadget and ∧ from the OR gadget.
//! The states p and p′ try every length, and so are bisimilar exactly when the language is empty.

mod text;

use serde::Serialize;

pub use text::read;

use super::gadgets::{self, Twins};
use crate::model::{Configuration, Head, Pair, Ppda, PpdaBuilder, State, Weight};
use crate::syntax::{Diagnostic, print};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gate {
    And,
    Or,
}

#[derive(Clone, Debug)]
pub struct AfaState {
    pub name: String,
    /// δ(q) is the gate over these two states.
    pub gate: Gate,
    pub next: [usize; 2],
    pub accepting: bool,
}

/// Its states have distinct names, and every index is that of a state.
#[derive(Clone, Debug)]
pub struct Afa {
    pub states: Vec<AfaState>,
    pub start: usize,
}

/// What [`generate_afa`] returns.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct AfaTranslation {
    pub diagnostics: Vec<Diagnostic>,
    /// A rule file, empty after an error. Its first query asks whether the language is empty, and
    /// its second stands on the diagonal whose gaps are the accepted lengths.
    pub text: String,
    /// The names of each state of the automaton and of its twin, as in `text`.
    pub twins: Vec<(String, String)>,
    /// The place of the start state among them.
    pub start: u32,
}

/// Translates the text of a one-letter alternating automaton. Mistakes come back as diagnostics.
pub fn generate_afa(source: &str) -> AfaTranslation {
    let afa = match read(source) {
        Ok(afa) => afa,
        Err(diagnostics) => return AfaTranslation { diagnostics, ..AfaTranslation::default() },
    };
    let Translation { ppda, queries, twins } = translate(&afa);
    let twins: Vec<_> =
        twins.into_iter().map(|[own, twin]| (print::state(&ppda, own), print::state(&ppda, twin))).collect();
    let (start, twin) = &twins[afa.start];
    let [left, right] = queries[0].sides().map(|side| print::configuration(&ppda, side));
    let text = format!(
        "# From a one-letter alternating automaton.\n\
         # {start} X^n Z ~ {twin} X^n Z exactly when it rejects the word of length n.\n\
         # {left} ~ {right} exactly when it accepts nothing.\n{}",
        print::file(&ppda, &queries)
    );
    AfaTranslation { diagnostics: Vec::new(), text, twins, start: afa.start as u32 }
}

pub struct Translation {
    pub ppda: Ppda,
    /// `p X Z ~ p′ X Z`, then `q₀ X Z ~ q₀′ X Z`.
    pub queries: [Pair; 2],
    /// q and q′, for each state of the automaton.
    pub twins: Vec<[State; 2]>,
}

pub fn translate(afa: &Afa) -> Translation {
    let mut builder = PpdaBuilder::default();
    let (x, z, a) = (builder.names.symbol("X"), builder.names.symbol("Z"), builder.names.action("a"));
    let fresh = |builder: &mut PpdaBuilder, wish: &str| State(builder.names.states.fresh(wish));
    let with_twin =
        |builder: &mut PpdaBuilder, wish: &str| ["", "'"].map(|prime| fresh(builder, &format!("{wish}{prime}")));
    let twins: Vec<[State; 2]> = afa.states.iter().map(|state| with_twin(&mut builder, &state.name)).collect();
    let [dead, s1, s2] = ["r", "s1", "s2"].map(|wish| fresh(&mut builder, wish));
    let on_counter = |state| Head { state, symbol: x };
    for (state, own) in afa.states.iter().zip(&twins) {
        if state.accepting {
            builder.rule(Head { state: own[0], symbol: z }, a, &[(Weight::ONE, dead, [z])]);
        }
        let next: [Twins; 2] = state.next.map(|next| twins[next].map(|state| (state, Vec::new())));
        match state.gate {
            Gate::And => {
                let middle =
                    ["12", "1'2'", "12'", "1'2"].map(|index| fresh(&mut builder, &format!("{}_u{index}", state.name)));
                gadgets::or(&mut builder, a, own.map(on_counter), middle, &next[0], &next[1]);
            }
            Gate::Or => {
                // s₁ and s₂ mark the two inputs, which gives the gadget its t₁ ≁ t₂′.
                let marked = [1, 2].map(|index| with_twin(&mut builder, &format!("{}_r{index}", state.name)));
                let [first, second] = marked.map(|pair| pair.map(|state| (state, vec![x])));
                gadgets::and(&mut builder, a, own.map(on_counter), &first, &second);
                for (input, mark) in [s1, s2].into_iter().enumerate() {
                    for (&state, target) in marked[input].iter().zip(&next[input]) {
                        gadgets::halves(&mut builder, on_counter(state), a, target, &(mark, vec![x]));
                    }
                }
            }
        }
    }
    for (mark, stay, leave) in [(s1, 5, 5), (s2, 4, 6)] {
        builder.rule(
            on_counter(mark),
            a,
            &[(Weight::new(stay, 10), mark, vec![x]), (Weight::new(leave, 10), dead, vec![])],
        );
    }
    let guessers = with_twin(&mut builder, "p");
    for (guesser, start) in guessers.into_iter().zip(twins[afa.start]) {
        let targets = [(guesser, vec![x, x]), (start, vec![]), (dead, vec![x])];
        builder.rule(on_counter(guesser), a, &targets.map(|(state, push)| (Weight::new(1, 3), state, push)));
    }
    let queries = [guessers, twins[afa.start]].map(|states| {
        let [left, right] = states.map(|state| Configuration::of_word(state, &[x, z]));
        Pair { left, right }
    });
    Translation { ppda: builder.finish(), queries, twins }
}
