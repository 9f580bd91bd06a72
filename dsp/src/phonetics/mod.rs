//! What is sung: each `phoneme`, the `syllable` that holds them, its `melisma`, a language's
//! `diction`, and the `loci` toward which the formants move in a consonant.

mod diction;
pub(crate) mod loci;
mod melisma;
mod phoneme;
mod syllable;

pub use diction::Diction;
pub use phoneme::{Consonant, Manner, Phoneme, Place};
pub(crate) use phoneme::{Shape, vowel_distance};
pub use syllable::{Lyric, Syllable};
