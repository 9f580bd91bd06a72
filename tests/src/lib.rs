//! The end-to-end tests share this library. A [`Take`] of [`notes`] is bounced in a [`Host`], from
//! what is [`built`], and the [`Sound`] is measured. `documents` and `state` make what it loads,
//! and [`released`] observes what a release has promised.

pub mod built;
mod documents;
mod hosts;
pub mod notes;
mod python;
pub mod released;
mod sound;
mod state;
mod take;

pub use documents::{ACCOMPANIED, FRONTED, midi_file, score_document, voice_document};
pub use hosts::{Host, play, set_up};
pub use sound::{Sound, cents, hertz, spread};
pub use state::{document_of, params_of, with_document, with_length, with_params};
pub use take::{Bounce, Take};
