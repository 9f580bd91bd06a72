//! All that shapes the sound apart from the notes. Every part shares one `context`, which may hold a
//! `prepared_voice`. With its own `modulation` and `moment`, that gives the controls of each `part`, and the
//! mouth of its `wordless` notes.

mod context;
mod modulation;
mod moment;
mod part;
mod prepared_voice;
mod wordless;

pub(crate) use context::RenderContext;
pub use modulation::Modulation;
pub(crate) use moment::{Moment, Shaping};
pub(crate) use part::PartControls;
pub use prepared_voice::PreparedVoice;
pub(crate) use wordless::Wordless;
