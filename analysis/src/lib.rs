//! Recordings to a [`Voice`](cantoria_dsp::Voice).

mod error;
mod load;

pub use error::{Cause, Error};
pub use load::{Loaded, load};
