//! Who sings and when: the four kinds of `section`, and the notes of a `song`, each with its
//! `articulation`. Those that sound together are a `chord`.

mod articulation;
mod chord;
mod section;
mod song;

pub use articulation::{Articulation, Delivery, Join};
pub(crate) use chord::Chord;
pub use section::Section;
pub use song::{Beat, Curve, Line, MAX_PARTS, Note, Song};
