//! From pPDA to PDA.
