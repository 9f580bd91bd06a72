//! Voices as data. A built-in voice type is a `timbre`. A [`Voice`] is what was found in a
//! recording of one `speaker`, and is kept in a `file`; `fitting` and `colour` derive a [`Choir`]
//! from it.

mod choir;
mod colour;
mod diphone;
mod file;
mod fitting;
mod speaker;
mod timbre;

pub use choir::Choir;
pub(crate) use colour::{BANDS, Colour};
pub use diphone::{Diphone, Period};
pub use file::VoiceError;
pub use speaker::{NoiseSample, Speaker, Voice, Vowel};
pub(crate) use timbre::{FORMANTS, Shape, Timbre, VOICE_TYPES, vowel_distance};
