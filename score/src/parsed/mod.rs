//! What the MIDI and MusicXML readers both make, and the steps that they share.
//!
//! A `score` has staves, whose `names` say who performs them. `melodies` divides a staff's notes,
//! `written` finds the words that a file's syllables make, and `align` puts those under notes.

pub mod align;
pub mod melodies;
pub mod names;
pub mod score;
pub mod written;
