//! The AND and OR gadgets.
