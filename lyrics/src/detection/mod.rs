//! Guesses from how likely words are. `surprise` weighs one word in one language, `choice` picks
//! the language of a text, and `word_breaks` joins unmarked syllables into words.

pub(crate) mod choice;
pub(crate) mod surprise;
pub(crate) mod word_breaks;
