//! Which words are sung on each time through.
//!
//! `translations` picks the language, and `numbers` gives each line of words its verse, by
//! comparing their `texts`. `regions` counts the verses of each passage, `plan` decides how often
//! the music is sung for them, and `underlay` puts their syllables under the notes.

mod numbers;
mod plan;
mod regions;
mod texts;
mod translations;
mod underlay;

pub use plan::Plan;
pub use underlay::underlay;
