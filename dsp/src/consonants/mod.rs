//! The consonant player. [`spectra`] describes the bursts, hiss and breath, some of them [`fitted`]
//! to recordings. [`bank`] makes samples of each, [`noise`] picks one,
//! [`player`] plays it at any length, and [`air`]
//! plays one under every vowel. A recorded voice brings [`takes`] in their place, and [`grains`] of
//! its voiced consonants, which [`psola`] sings.

mod air;
mod bank;
mod fitted;
mod grains;
mod noise;
mod player;
mod psola;
mod resample;
mod spectra;
mod takes;

pub(crate) use air::Air;
pub(crate) use bank::Bank;
pub(crate) use grains::Diphones;
pub(crate) use noise::Noise;
pub(crate) use player::{MAX_NOISE_SOURCES, NoiseEvent, NoiseSource, Player};
pub(crate) use psola::{Psola, Pulse};
pub(crate) use takes::Takes;
