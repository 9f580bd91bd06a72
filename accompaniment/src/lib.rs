//! Plays the instruments of a score beside the choir. No file system is touched.
//!
//! An `arrangement` gives each `note` a sound, applies the pedal, and sets their `balance` with the
//! singers. The `accompanist` presses and releases those notes in time on a `synthesizer`: either
//! the `built_in` piano and organ, which are real-time safe, or a `soundfont`.

mod accompanist;
mod arrangement;
mod balance;
mod built_in;
mod note;
mod soundfont;
mod synthesizer;

pub use accompanist::Accompanist;
pub use arrangement::{Arrangement, Registration};
pub use soundfont::{SoundFont, SoundFontError};
