//! Someone at the editor, with the real instrument behind it. The examples use this too.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use cantoria_editor::{DEFAULT_SIZE, Folders};
use cantoria_plugin::TestHarness;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

const FRAME_SECONDS: f32 = 0.05;

pub struct User {
    pub window: Harness<'static, TestHarness>,
    pub home: TempDir,
}

pub fn demo_score() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../assets/demo/demo.mid")
}

/// Its "a" has the second formant at 1,850 Hz.
pub fn fronted_voice() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/fronted.voice")
}

impl User {
    pub fn new() -> Self {
        Self::with_window(DEFAULT_SIZE, 1.0)
    }

    pub fn with_window(size: Vec2, scale: f32) -> Self {
        let home = TempDir::new().unwrap();
        let folders = Folders { home: home.path().into(), presets: home.path().join(".presets") };
        let window = Harness::builder()
            .with_size(size)
            .with_pixels_per_point(scale)
            .with_step_dt(FRAME_SECONDS)
            .allow_missing_glyphs()
            .with_context_setup(cantoria_editor::install_theme)
            .build_ui_state(
                |ui, plugin: &mut TestHarness| plugin.show(ui),
                TestHarness::new(folders),
            );
        Self { window, home }
    }

    pub fn plugin(&mut self) -> &mut TestHarness {
        self.window.state_mut()
    }

    /// Gives what a host would save.
    pub fn saved(&mut self) -> serde_json::Value {
        serde_json::from_str(&self.plugin().save()).unwrap()
    }

    pub fn sees(&self, text: &str) -> bool {
        self.window.query_all_by_label_contains(text).next().is_some()
    }

    pub fn place_of(&self, label: &str) -> Pos2 {
        self.window.get_by_label(label).rect().center()
    }

    pub fn click(&mut self, label: &str) {
        self.window.get_by_label(label).click();
        self.window.run_steps(3);
    }

    pub fn right_click(&mut self, label: &str) {
        self.window.get_by_label(label).click_secondary();
        self.window.run_steps(3);
    }

    /// Picks an item from the open menu.
    pub fn pick(&mut self, item: &str) {
        self.window.get_by_role_and_label(egui::Role::MenuItem, item).click();
        self.window.run_steps(3);
    }

    pub fn types(&mut self, text: &str) {
        self.window.event(Event::Text(text.to_owned()));
        self.window.run_steps(2);
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.window.key_press_modifiers(modifiers, key);
        self.window.run_steps(2);
    }

    pub fn write_words(&mut self, text: &str) {
        self.click("Words to sing");
        self.types(text);
    }

    pub fn mouse(&mut self, pos: Pos2, pressed: bool) {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.window.hover_at(pos);
        self.window.event(Event::PointerButton { pos, button, pressed, modifiers });
        self.window.step();
    }

    /// Chooses a file in the dialog, which must be open, and waits until the file has been read.
    pub fn choose_file(&mut self, path: &Path) {
        self.click("File name");
        self.types(path.to_str().unwrap());
        self.press(Modifiers::NONE, Key::Enter);
        self.wait_until(|user| !user.sees("Reading ") && !user.voice().starts_with("Reading "));
    }

    pub fn open_score(&mut self, path: &Path) {
        self.click("Score");
        self.click(if self.sees("Open a score…") { "Open a score…" } else { "Open…" });
        self.choose_file(path);
    }

    pub fn open_voice(&mut self, path: &Path) {
        self.click("Voice");
        self.pick("Open a voice…");
        self.choose_file(path);
    }

    /// Gives the voice as the window names it.
    pub fn voice(&self) -> String {
        self.window.get_by_label("Voice").value().unwrap()
    }

    pub fn wait_until(&mut self, is_done: impl Fn(&mut Self) -> bool) {
        let start = Instant::now();
        while !is_done(self) {
            assert!(start.elapsed() < Duration::from_secs(120), "it never happened");
            std::thread::sleep(Duration::from_millis(5));
            self.window.step();
        }
        self.window.run_steps(2);
    }

    /// Plays chords on a track from its start, each for so many beats. An empty one is a rest.
    pub fn play_track(&mut self, chords: &[(&[u8], f32)]) {
        let plugin = self.plugin();
        plugin.beat = Some(0.0);
        plugin.sing(0.002);
        for &(keys, beats) in chords {
            plugin.play(keys);
            plugin.sing(beats / 2.0);
        }
        plugin.play(&[]);
        plugin.beat = None;
        plugin.sing(0.1);
        self.window.run_steps(2);
    }

    /// Lets the sound and the window run together, and gives the peak of the sound.
    pub fn listen(&mut self, seconds: f32) -> f32 {
        let frames = (0..(seconds / FRAME_SECONDS).round() as usize).flat_map(|_| {
            let sound = self.plugin().sing(FRAME_SECONDS);
            self.window.step();
            sound
        });
        frames.fold(0.0, |peak, sample| sample.abs().max(peak))
    }
}
