//! Bursts and hiss: [`spectra`] describes them, [`bank`] makes a sample of each, and [`player`]
//! plays the samples at any length.

mod bank;
mod player;
mod spectra;

pub(crate) use bank::Bank;
pub(crate) use player::{Cue, MAX_MOUTHS, Mouth, Player};
pub(crate) use spectra::Noise;
