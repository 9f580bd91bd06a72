//! What the MIDI and MusicXML readers both make, and the steps that they share.
//!
//! A `score` has staves, whose `names` say who performs them. `melodies` divides a staff's notes,
//! `written` finds the words that a file's syllables make, and `align` puts those under notes.
//! `joining` puts one verse after another, and `pauses` makes the silences between.

pub mod align;
mod joining;
pub mod melodies;
pub mod names;
mod pauses;
pub mod score;
pub mod written;
