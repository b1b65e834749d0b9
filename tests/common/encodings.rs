//! Re-encodings and near misses.
