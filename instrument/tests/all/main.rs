//! The instrument, driven with plain events.

mod choices;
mod doubling;
mod hands;
mod harness;
mod keyboard;
mod playback;
mod score_words;
mod styles;
mod switches;
mod takes;
mod track;
mod words;

#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;
