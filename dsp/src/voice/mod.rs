//! Voices as data. A built-in voice type is a `timbre`. A [`Voice`] is what was found in a
//! recording of one `speaker`, and is kept in a `file`; `fitting` and `equaliser` derive timbres
//! from it, with the help of their `harmonics`.

mod diphone;
mod equaliser;
mod file;
mod fitting;
mod harmonics;
mod speaker;
mod timbre;

pub use diphone::{Diphone, Period};
pub(crate) use equaliser::{BANDS, BandGains};
pub use file::VoiceError;
pub(crate) use harmonics::{GLOTTIS_WIDTH, LIFT, WIDTH_HZ_PER_KHZ};
pub use speaker::{NoiseSample, Speaker, Voice, Vowel};
pub(crate) use timbre::{FORMANTS, Timbre, VOICE_TYPES};
