//! What shows why: the formula, the game, the unfolding, the grid and proofs for people.

pub mod formula;
pub mod game;
pub mod grid;
pub mod unfolding;
