//! The model that was fitted to recordings of singers. The gestures say roughly where the mouth is;
//! from that and the sounds around, which `features` describes, a small `network` gives the
//! `correction` that brings a part's spectrum, level and pitch to those of real singers. A second
//! network adds what makes the words clearer. What the formants cannot carry becomes the `taps` of a filter.

mod correction;
mod features;
mod network;
mod taps;

pub(crate) use correction::{Correction, FILTER_BANDS, FILTER_BANDS_HZ, Resonances};
pub(crate) use features::{
    FEATURES, Features, Situation, features, for_clarity, heldness, humming, opening,
};
pub(crate) use network::Network;
pub(crate) use taps::{Cepstra, MOST_TAPS, Taps};
