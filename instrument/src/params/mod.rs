//! The one `table` of parameters that the plugin and the command share, their `text` form, and
//! `settings` that hold a value for each.

mod settings;
mod table;
mod text;

pub use settings::Settings;
pub use table::Param;
pub use text::ParamError;
