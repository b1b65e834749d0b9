//! The paper's two hardness constructions.

pub mod afa;
pub mod gadgets;
pub mod game;
