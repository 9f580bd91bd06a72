//! What is sung: each `phoneme`, the `syllable` that holds them, its `melisma`, a language's
//! `diction`, and the `loci` toward which the formants move in a consonant. A note without words has
//! only a `mouth`.

mod diction;
pub(crate) mod loci;
mod melisma;
mod mouth;
mod phoneme;
mod syllable;

pub use diction::Diction;
pub(crate) use mouth::Mouth;
pub use phoneme::{Consonant, Manner, Phoneme, Place};
pub(crate) use phoneme::{Shape, vowel_distance};
pub use syllable::{Lyric, Syllable};
