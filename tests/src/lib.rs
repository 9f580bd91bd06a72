//! What the end-to-end tests share. A [`Take`] of [`notes`] is bounced in a [`Host`], from what is
//! [`built`], and the [`Sound`] is measured.

pub mod built;
mod hosts;
pub mod notes;
mod python;
mod sound;
mod take;

pub use hosts::Host;
pub use sound::{Sound, cents, hertz, spread};
pub use take::{Bounce, Take, document_of, score_document, with_document};
