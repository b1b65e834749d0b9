//! The bisimulation game.
