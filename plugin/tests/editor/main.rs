//! Drives the editor with `egui_kittest`, and checks the saved state and the sound.

mod controls;
mod playing;
mod score;
mod track;
mod user;
mod voice;
mod words;
