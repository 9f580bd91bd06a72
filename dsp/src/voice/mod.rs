//! Voices as data. A built-in voice type is a `timbre`. A [`Voice`] is what was found in a
//! recording of one `speaker`, and is kept in a `file`; a [`Choir`] is derived from it.

mod choir;
mod diphone;
mod file;
mod speaker;
mod timbre;

pub use choir::Choir;
pub use diphone::{Diphone, Period};
pub use file::VoiceError;
pub use speaker::{NoiseSample, Speaker, Voice, Vowel};
pub(crate) use timbre::{FORMANTS, Shape, Timbre, VOICE_TYPES};
