//! The entry points that hosts load. Each puts a thin layer of our own around the framework's
//! wrapper, for what that cannot do:
//!
//! - It stays silent, or reads past the host's array, when given fewer channels than were declared.
//!   The layer lends it `spare` ones, and so also serves a mono output.
//! - It drops the events of a block with no samples, and knows no tail before the first block.
//! - It cannot tell a host that state was refused, that the project has changed, or that a MIDI
//!   controller has moved a parameter.
//! - In CLAP, it may announce a new latency at a time that the format forbids.
//! - In VST3, it drops a note's text, phonemes and tuning, and makes up its controllers' values.
//! - It lets a host unload the library, which must stay `resident`.
//!
//! All the plugin's handling of raw pointers is here.
#![allow(unsafe_code)]

pub(crate) mod clap;
mod resident;
mod spare;
mod vst3;

/// Each format runs this on a host's first call.
fn enter() {
    crate::guard::guarded(|| {
        resident::stay_loaded();
        nice_plug::wrapper::setup_logger::<crate::plugin::Cantoria>();
    });
}
