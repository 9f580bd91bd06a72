//! Plays the instruments of a score beside the choir. No file system is touched.
//!
//! An `arrangement` gives each of their notes a sound, and applies the pedal. The `accompanist`
//! presses and releases those notes in time on a `synthesizer`: either the `built_in` piano and
//! organ, which are real-time safe, or a `soundfont`.

mod accompanist;
mod arrangement;
mod built_in;
mod soundfont;
mod synthesizer;

pub use accompanist::Accompanist;
pub use arrangement::{Arrangement, Registration};
pub use soundfont::{SoundFont, SoundFontError};
