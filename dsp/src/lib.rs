//! Notes and syllables in, audio out.

mod params;
mod phoneme;
mod section;
mod song;
mod syllable;

pub use params::{Param, ParamError, Settings, Values};
pub use phoneme::Phoneme;
pub use section::Section;
pub use song::{Curve, Line, MAX_PARTS, Note, Song};
pub use syllable::{Diction, Lyric, Syllable};
