//! Who sings and when: the four kinds of `section`, and the notes of a `song`.

mod section;
mod song;

pub use section::Section;
pub use song::{Beat, Curve, Line, MAX_PARTS, Note, Song};
