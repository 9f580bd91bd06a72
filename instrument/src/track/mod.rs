//! Keeps each line of the words on the notes of a host's track.
//!
//! Each chord leaves a `mark`, and the first mark of a line carries its pin. While the host plays,
//! a channel's `follower` writes down what it hears in the `store`. `opening` says where a line
//! begins, and `recognise` which pinned line it is.
//!
//! The marks of earlier passes stay as they are until the pass ends, when
//! `merge` puts the lines that were heard in their place. Off the audio thread, `edit` changes the
//! pins, `view` lays the words under the notes for an editor, and `saved` is their form in a project.

mod edit;
mod follower;
mod mark;
mod merge;
mod opening;
mod recognise;
mod saved;
mod store;
mod view;

pub use edit::{PinEdit, edit_pins, follow_text};
pub use follower::{Follower, Track};
pub use mark::{Keys, Mark};
pub use saved::{SavedMark, SavedPin, load, save};
pub use store::{CAPACITY, TrackMarks};
pub use view::{TrackLine, TrackNote, TrackView};
