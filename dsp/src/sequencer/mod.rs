//! Sings a whole song. The `conductor` hands its notes to the engine. Offline, a `performance` runs
//! both from start to end, and `mixdown` makes many mixes of one performance. `training` sings for
//! the fitting tool.

mod conductor;
mod mixdown;
mod performance;
mod training;

pub use conductor::{Conductor, OwnTime, TimeMap, lead_in_seconds};
pub use mixdown::{DryLines, Mixdown};
pub use performance::{Performance, Rendering};
pub use training::{TrainingLine, training_lines};
