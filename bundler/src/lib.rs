//! Builds the command and the plugin with Cargo, and lays the plugin out as each format asks on
//! this system. `cargo` runs the builds, and `layout` knows the folders.

mod cargo;
mod layout;

pub use cargo::{Profile, build_command, build_plugin, cargo, python, root, run, target_dir};
pub use layout::{Bundles, bundle};
