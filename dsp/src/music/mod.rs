//! Who sings and when: the four kinds of `section`, and the notes of a `song`, each with its
//! `articulation`.

mod articulation;
mod section;
mod song;

pub use articulation::{Articulation, Delivery, Join};
pub use section::Section;
pub use song::{Beat, Curve, Line, MAX_PARTS, Note, Song};
