//! Characters: `tokens` cuts a text up, and `alphabets` finds the words that cannot be read.

pub(crate) mod alphabets;
pub(crate) mod tokens;
