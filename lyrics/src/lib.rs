//! Text to syllables.
