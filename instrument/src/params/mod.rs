//! The one `table` of parameters that the plugin and the command share, their `text` form, and
//! `settings` that hold a value for each. Choices that hosts have no step for are `named`, and
//! `mappings` let MIDI controllers move them.

mod mappings;
mod named;
mod settings;
mod table;
mod text;

pub use mappings::Mappings;
pub use named::NamedChoices;
pub use settings::Settings;
pub use table::Param;
pub use text::ParamError;
