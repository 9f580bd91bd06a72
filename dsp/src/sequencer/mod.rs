//! Sings a whole song. The `conductor` hands its notes to the engine. Offline, a `performance` runs
//! both from start to end, and `mixdown` makes many mixes of one performance.

mod conductor;
mod mixdown;
mod performance;

pub use conductor::{Conductor, OwnPace, Pace, lead_in_seconds};
pub use mixdown::{Mixdown, Tape};
pub use performance::{Performance, Rendering};
