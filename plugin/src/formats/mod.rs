//! The entry points that hosts load. Each puts a thin layer of our own around the framework's
//! wrapper, for what that cannot do:
//!
//! - It stays silent, or reads past the host's array, when given fewer outputs than were declared.
//!   The layer lends it `spare` ones.
//! - It cannot tell a host that state was refused, or that the project has changed.
//! - In VST3, it drops text and phoneme note expressions.
//! - It lets a host unload the library, which must stay `resident`.
//!
//! All the plugin's handling of raw pointers is here.
#![allow(unsafe_code)]

mod clap;
mod resident;
mod spare;
mod vst3;

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Each format runs this on a host's first call.
fn enter() {
    resident::stay_loaded();
    nice_plug::wrapper::setup_logger::<crate::plugin::Cantoria>();
}

/// Runs a host's call to load state. It gives `None` if the state was refused or caused a panic.
fn load_state<T>(load: impl FnOnce() -> T) -> Option<T> {
    crate::state::unless_refused(|| catch_unwind(AssertUnwindSafe(load)).ok()).flatten()
}
