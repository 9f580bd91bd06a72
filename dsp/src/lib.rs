//! The choir itself: notes and syllables in, audio out. It does no I/O and takes no locks, and
//! allocates only when an [`Engine`] or a [`Choir`] is made.
//!
//! A [`Song`] reaches the `engine` through the `conductor`; a host's notes reach it directly. In
//! each `part`, `expression` weighs a note, the `planner` places its phonemes in time and `gestures`
//! draws curves from them. The `singers` follow the curves, the `melody` and the part's `stance`,
//! while `consonants` adds bursts and hiss, all in a built-in or recorded `voice`. The `mixer` takes
//! the sum through the `upsampler`, the `hall` and the `limiter`. All of it moves on the ticks of
//! one `clock`. Offline, a `performance` sings a whole song, and `mixdown` makes many mixes of it.

mod articulation;
mod clock;
mod conductor;
mod consonants;
mod diction;
mod engine;
mod expression;
mod gestures;
mod hall;
mod limiter;
mod melody;
mod mixdown;
mod mixer;
mod params;
mod part;
mod performance;
mod phoneme;
mod planner;
mod random;
mod section;
mod singers;
mod song;
mod stance;
mod syllable;
mod units;
mod upsampler;
mod voice;

pub use clock::{RateError, SAMPLE_RATES};
pub use conductor::{Conductor, OwnPace, Pace, lead_in_seconds};
pub use diction::Diction;
pub use engine::{Engine, Output, PARTS};
pub use mixdown::{Mixdown, Tape};
pub use params::{Param, ParamError, Settings, Values};
pub use part::Glance;
pub use performance::{Performance, Rendering};
pub use phoneme::{Consonant, Manner, Phoneme, Place};
pub use section::Section;
pub use song::{Beat, Curve, Line, MAX_PARTS, Note, Song};
pub use stance::Shade;
pub use syllable::{Lyric, Syllable};
pub use voice::{Choir, Diphone, NoiseSample, Period, Speaker, Voice, VoiceError, Vowel};
