//! The instrument, driven with plain events.

mod choices;
mod harness;
mod keyboard;
mod playback;
mod words;

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;
