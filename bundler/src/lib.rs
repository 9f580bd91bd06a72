//! Takes the command and the plugins from source to a user.
//!
//! `cargo` runs the builds, and `layout` makes the bundles as each format asks on this system.
//! `install` copies them to the user's `places`, and `dist` zips them with their `notices`. Both
//! go through `files`.

mod cargo;
mod dist;
mod files;
mod install;
mod layout;
mod notices;
mod places;

pub use cargo::{Profile, build_command, build_plugin, cargo, python, root, run, target_dir};
pub use dist::{dist, dist_name};
pub use install::{install, uninstall};
pub use layout::{Bundles, bundle};
pub use notices::write_notices;
pub use places::Places;
