//! The transition system around a pair.
