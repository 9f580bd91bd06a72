//! All that shapes the sound apart from the notes. Every part shares one `context`, which may hold a
//! `prepared_voice`. With its own `modulation`, that gives the controls of each `part`.

mod context;
mod modulation;
mod part;
mod prepared_voice;

pub(crate) use context::RenderContext;
pub use modulation::Modulation;
pub(crate) use part::PartControls;
pub use prepared_voice::PreparedVoice;
