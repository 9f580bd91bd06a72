//! Choosing a `preset`, and saving one.

mod preset;

use std::path::PathBuf;

use egui::{Align, Key, Rect, Ui, vec2};

use crate::context::UiContext;
use crate::files::{self, has_extension, name_of};
use crate::theme::{CORAL, GAP, ROW, SLATE, Type};
use crate::widgets::{Button, Cut, Icon, dialog, field, label, menu, menu_heading, menu_item};
use preset::{EXTENSION, Preset, params, path_for};

pub struct Presets {
    folder: PathBuf,
    built_in: Vec<Preset>,
    /// The user's files, each with its preset or what is wrong with it. `None` until they are read.
    own: Option<Vec<(PathBuf, Result<Preset, String>)>>,
    /// The preset that the settings last matched.
    latest: Option<Preset>,
    /// The name in the dialog, while that is open.
    saving: Option<String>,
}

impl Presets {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, built_in: Preset::built_in(), own: None, latest: None, saving: None }
    }

    pub fn show(&mut self, ui: &Ui, mut row: Rect, cx: &mut UiContext<'_>) {
        if self.own.is_none() {
            self.list();
        }
        let matches = |preset: &&Preset| preset.matches(&cx.settings);
        let current = self.latest.iter().chain(self.all()).find(matches).cloned();
        let text = match (&current, &self.latest) {
            (Some(preset), _) => preset.name.clone(),
            (None, Some(latest)) => format!("{} (edited)", latest.name),
            (None, None) => "Your own settings".to_owned(),
        };
        self.latest = current.or(self.latest.take());

        if Button::new("Save…").tip("Keep these settings as a preset").right(ui, &mut row).clicked()
        {
            self.saving = Some(String::new());
        }
        let count = self.all().count();
        let place = self.all().position(|preset| Some(preset) == self.latest.as_ref());
        let mut chosen = None;
        for (icon, name, step) in
            [(Icon::Right, "Next preset", 1), (Icon::Left, "Previous preset", count - 1)]
        {
            if Button::sign(icon, name).at(ui, row.cut_right(26.0)).clicked() {
                chosen = self.all().nth(place.map_or(0, |place| (place + step) % count)).cloned();
            }
            row.cut_right(2.0);
        }
        let button = Button::new(&text).named("Preset").kind(Type::Strong).menu().at(ui, row);
        if button.clicked() {
            self.list();
        }
        menu(&button, 230.0, |ui| chosen = self.items(ui, cx).or(chosen.take()));
        if let Some(preset) = chosen {
            for param in params() {
                if cx.settings[param] != preset.settings[param] {
                    cx.set(param, preset.settings[param]);
                }
            }
            self.latest = Some(preset);
        }
        self.save(ui, cx);
    }

    fn all(&self) -> impl Iterator<Item = &Preset> {
        self.built_in
            .iter()
            .chain(self.own.iter().flatten().filter_map(|file| file.1.as_ref().ok()))
    }

    fn list(&mut self) {
        let paths = files::list(&self.folder).into_iter().flatten();
        let paths = paths.filter(|path| has_extension(path, &[EXTENSION]));
        let mut own: Vec<_> = paths.map(|path| (path.clone(), Preset::read(&path))).collect();
        own.sort_by_cached_key(|file| name_of(&file.0).to_lowercase());
        self.own = Some(own);
    }

    fn items(&self, ui: &mut Ui, cx: &mut UiContext<'_>) -> Option<Preset> {
        let mut chosen = None;
        let mut item = |ui: &mut Ui, preset: &Preset| {
            let mut response =
                menu_item(ui, &preset.name, "", Some(preset) == self.latest.as_ref());
            if !preset.description.is_empty() {
                response = response.on_hover_text(&preset.description);
            }
            if response.clicked() {
                chosen = Some(preset.clone());
            }
        };
        self.built_in.iter().for_each(|preset| item(ui, preset));
        for (index, (path, preset)) in self.own.iter().flatten().enumerate() {
            if index == 0 {
                menu_heading(ui, "Your presets");
            }
            match preset {
                Ok(preset) => item(ui, preset),
                Err(problem) => {
                    if menu_item(ui, &name_of(path), "unreadable", false).clicked() {
                        cx.show_problem(problem.clone());
                    }
                }
            }
        }
        chosen
    }

    fn save(&mut self, ui: &Ui, cx: &mut UiContext<'_>) {
        let Some(mut name) = self.saving.take() else { return };
        // Where the host swallows every key, a preset can still be saved under this name.
        let mut numbered = (1..).map(|number| format!("My choir {number}"));
        let spare =
            numbered.find(|name| !path_for(&self.folder, name).exists()).unwrap_or_default();
        let named = |typed: &str| {
            if typed.trim().is_empty() { spare.clone() } else { typed.trim().to_owned() }
        };
        let (mut saves, mut cancels) = (false, false);
        cancels |= dialog(ui, "Save a preset", vec2(420.0, 140.0), |ui, mut rect| {
            let place = rect.cut_top(ROW + 4.0);
            let typed = field(ui, place, "Preset name", &mut name);
            let entered = typed.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if !typed.lost_focus() && ui.memory(|memory| memory.focused().is_none()) {
                typed.request_focus();
            }
            if name.is_empty() {
                label(ui, place.shrink2(vec2(10.0, 0.0)), Align::Min, &spare, Type::Body, SLATE);
            }
            rect.cut_top(GAP);
            let (action, hint, ink) = match path_for(&self.folder, &named(&name)).exists() {
                true => ("Replace", "You already have a preset of this name.", CORAL),
                false => ("Save", "It keeps the sound of the choir, and not the words.", SLATE),
            };
            label(ui, rect.cut_top(18.0), Align::Min, hint, Type::Body, ink);
            let mut foot = rect.cut_bottom(ROW);
            saves = Button::new(action).primary().right(ui, &mut foot).clicked() || entered;
            cancels = Button::new("Cancel").right(ui, &mut foot).clicked();
        });
        if saves {
            let preset =
                Preset { name: named(&name), description: String::new(), settings: cx.settings };
            let path = path_for(&self.folder, &preset.name);
            match preset.write(&path).and_then(|()| Preset::read(&path)) {
                Ok(saved) => (self.latest, self.own) = (Some(saved), None),
                Err(problem) => cx.show_problem(problem),
            }
        } else if !cancels {
            self.saving = Some(name);
        }
    }
}
