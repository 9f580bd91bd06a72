//! Sings a whole song. The `conductor` hands its notes to the engine. Offline, a `performance` runs
//! both from start to end, and `mixdown` makes many mixes of one performance.

mod conductor;
mod mixdown;
mod performance;

pub use conductor::{Conductor, OwnTime, TimeMap, lead_in_seconds};
pub use mixdown::{DryLines, Mixdown};
pub use performance::{Performance, Rendering};
