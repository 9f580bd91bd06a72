//! The table of parameters that the plugin and the command share.

mod params;

pub use params::{Param, ParamError, Settings};
