//! The choir itself: notes and syllables in, audio out. It does no I/O, and allocates or takes a
//! lock only when an [`Engine`] or a [`PreparedVoice`] is made.
//!
//! The `sequencer` hands a [`Song`] to the `engine`; a host's notes reach it directly. For each part
//! the `planner` places the phonemes in time, and `gestures` draws curves from them, which the
//! fitted `model` corrects. The `singers` follow those curves and the part's `controls`, while
//! `consonants` adds bursts and hiss. The `mixer` takes the sum through the hall to the output,
//! and the `resampler` on to a rate that the engine lacks.
//!
//! The other modules are data: `phonetics` is what is sung, `music` is when, `voice` is the sound of
//! each kind of singer, and `params` is what a user can set. `base` has the clock that all follow.

mod base;
mod consonants;
mod controls;
mod engine;
mod gestures;
mod mixer;
mod model;
mod music;
mod params;
mod phonetics;
mod planner;
mod resampler;
mod sequencer;
mod singers;
mod voice;

pub use base::clock::{RateError, SAMPLE_RATES};
pub use controls::{Modulation, PreparedVoice};
pub use engine::{Engine, Output, PARTS, SectionStatus};
pub use gestures::training::{AlignedSound, TRAINING_COLUMNS, training_rows};
pub use music::{Articulation, Beat, Curve, Delivery, Join, Line, MAX_PARTS, Note, Section, Song};
pub use params::{EngineParam, EngineSettings, Values};
pub use phonetics::{Consonant, Diction, Lyric, Manner, Phoneme, Place, Syllable};
pub use planner::timeline::{TimedSound, timed_sounds};
pub use resampler::Resampler;
pub use sequencer::{
    Conductor, DryLines, Mixdown, OwnTime, Performance, Rendering, TimeMap, TrainingLine,
    lead_in_seconds, training_lines,
};
pub use voice::{Diphone, NoiseSample, Period, Speaker, Voice, VoiceError, Vowel};
