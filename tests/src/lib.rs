//! What the end-to-end tests share. A [`Take`] of [`notes`] is bounced in a [`Host`], from what is
//! [`built`], and the [`Sound`] is measured.

pub mod built;
mod documents;
mod hosts;
pub mod notes;
mod python;
mod sound;
mod take;

pub use documents::{FRONTED, midi_file, score_document, voice_document};
pub use hosts::{Host, play};
pub use sound::{Sound, cents, hertz, spread};
pub use take::{Bounce, Take, document_of, params_of, with_document};
