//! Cantoria's window, drawn with egui and apart from any plugin framework.
//!
//! The plugin gives the [`Editor`] a `backend` to watch and direct, and a [`Host`] to report
//! gestures to. Each frame, `app` gathers these in a `context` and lays out the `header`, one page
//! (`words`, `track`, `score`, or `controls` with the `styles`), the `stage` with its `voice_menu`
//! and `mixer`, the `spectrum`, and the `keys` with their `switches`. `presets`, MIDI `learn` and
//! the file `browser` open over them, and a `loader` reads the `files` that are slow. All are made
//! of `widgets` in one `theme`, both piano rolls have a `scroller`, and `describe` puts parameters
//! in words.

mod app;
mod backend;
mod browser;
mod context;
mod controls;
mod describe;
mod files;
mod header;
mod keys;
mod learn;
mod loader;
mod mixer;
mod presets;
mod score;
mod scroller;
mod spectrum;
mod stage;
mod styles;
mod switches;
mod theme;
mod track;
mod voice_menu;
mod widgets;
mod words;

pub use app::{DEFAULT_SIZE, Editor, SMALLEST_SIZE};
pub use backend::{Backend, Host, OpenScore, OpenVoice, ParamGesture, TypedText};
pub use files::Folders;
pub use theme::install_theme;
