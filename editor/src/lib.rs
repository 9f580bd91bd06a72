//! Cantoria's window, drawn with egui and apart from any plugin framework.
//!
//! The plugin gives the [`Editor`] a [`Choir`] to watch and direct, and a [`Host`] to report
//! gestures to. Each frame, `app` gathers these on a `desk` and lays out the `header`, one page
//! (`words`, `score` or `controls`), the `stage` with its `voices` and `mixer`, the `spectrum` and
//! the `keys`. `presets` and the file `browser` open over them, and a `loader` reads what is slow.
//! All are made of `widgets`, in one `theme`.

mod app;
mod browser;
mod choir;
mod controls;
mod desk;
mod files;
mod header;
mod keys;
mod loader;
mod mixer;
mod presets;
mod score;
mod spectrum;
mod stage;
mod theme;
mod voices;
mod widgets;
mod words;

pub use app::{DEFAULT_SIZE, Editor, SMALLEST_SIZE};
pub use choir::{
    Casting, Choir, Cue, Gesture, Host, Libretto, OpenScore, OpenVoice, SectionSight, Sight,
};
pub use files::Folders;
pub use theme::dress;
