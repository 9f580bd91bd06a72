//! Cantoria as a CLAP and VST3 instrument.
//!
//! A host enters through `formats` and the `plugin`, which `guard` it from a panic. On the audio
//! thread, its `events`, `controllers`, `transport` and `params` are translated for the `processor`,
//! which runs `cantoria_instrument` into the `outputs`. All threads meet in `shared`, where `state`
//! that the host loads is stored, and the `host_link` joins the formats to the audio thread. The
//! editor runs in the `window`, changes that state through the `backend`, and reaches the audio
//! thread through the `ui_link`. The host hears of its `changes`. The `harness` runs editor and
//! instrument with no window and no host.

mod backend;
mod changes;
mod controllers;
mod events;
mod formats;
mod guard;
mod harness;
mod host_link;
mod outputs;
mod params;
mod plugin;
mod processor;
mod shared;
mod state;
#[cfg(test)]
mod tests;
mod transport;
mod ui_link;
mod window;

pub use harness::TestHarness;
pub use plugin::Cantoria;
