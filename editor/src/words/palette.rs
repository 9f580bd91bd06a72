//! The dialog in which a syllable's sounds are chosen.

use cantoria_dsp::Phoneme;
use cantoria_lyrics::{Language, read};
use egui::text::LayoutJob;
use egui::{Align, Align2, Color32, Rect, TextFormat, Ui, vec2};

use super::correction::{corrected, sounds_of, word_of};
use super::sounds::example;
use crate::theme::{GAP, GOLD, IVORY, PADDING, ROW, SILVER, SLATE, Type};
use crate::widgets::{Button, Cut, Icon, caption, dialog, sunken, write};

const COLUMNS: usize = 14;
const CELL_HEIGHT: f32 = 49.0;
const BETWEEN: f32 = 4.0;
/// This many sounds fit in the row.
const MOST_SOUNDS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Listen,
    Apply,
    Cancel,
}

pub struct Palette {
    pub entry: usize,
    text: String,
    language: Option<Language>,
    /// The word before, in and after the syllable.
    word: [String; 3],
    sounds: Vec<Phoneme>,
    /// The sound that the next choice replaces.
    place: usize,
}

impl Palette {
    /// Gives `None` for a hold, which has no sounds of its own.
    pub fn new(text: &str, language: Option<Language>, entry: usize) -> Option<Self> {
        let entries = read(text, &language.into()).entries;
        let sounds = sounds_of(&entries.get(entry)?.lyric).to_vec();
        let whole = word_of(&entries, entry);
        let word = [whole.start..entry, entry..entry + 1, entry + 1..whole.end]
            .map(|part| entries[part].iter().map(|entry| entry.text.as_str()).collect());
        let place = sounds.iter().position(|sound| sound.is_vowel()).unwrap_or(0);
        (!sounds.is_empty()).then(|| Self {
            entry,
            text: text.to_owned(),
            language,
            word,
            sounds,
            place,
        })
    }

    pub fn original(&self) -> String {
        self.text.clone()
    }

    pub fn corrected(&self) -> String {
        corrected(&self.text, self.language, self.entry, &self.sounds)
    }

    pub fn show(&mut self, ui: &Ui) -> Option<Outcome> {
        let mut outcome = None;
        let is_dismissed = dialog(ui, "Correct a syllable", vec2(820.0, 470.0), |ui, mut rect| {
            self.syllable(ui, rect.cut_top(56.0));
            for (title, vowels) in [("Vowels", true), ("Consonants", false)] {
                rect.cut_top(GAP);
                caption(ui, rect.cut_top(22.0), title);
                let sounds: Vec<_> =
                    Phoneme::ALL.iter().filter(|sound| sound.is_vowel() == vowels).collect();
                for sounds in sounds.chunks(COLUMNS) {
                    let row = rect.cut_top(CELL_HEIGHT);
                    rect.cut_top(BETWEEN);
                    for (index, &&sound) in sounds.iter().enumerate() {
                        self.swatch(ui, row.column(index, COLUMNS, BETWEEN), sound);
                    }
                }
            }
            let mut foot = rect.cut_bottom(ROW);
            let listen = Button::new("Listen").icon(Icon::Play).tip("Sing it on one note");
            let buttons = [
                (Button::new("Apply").primary().right(ui, &mut foot), Outcome::Apply),
                (Button::new("Cancel").right(ui, &mut foot), Outcome::Cancel),
                (listen.left(ui, &mut foot), Outcome::Listen),
            ];
            outcome = buttons.into_iter().find(|button| button.0.clicked()).map(|button| button.1);
            let hint =
                "Pick one of the syllable's sounds above, then the sound to sing in its place.";
            write(ui, foot.shrink2(vec2(6.0, 0.0)), Align::Min, hint, Type::Body, SLATE);
        });
        outcome.or(is_dismissed.then_some(Outcome::Cancel))
    }

    fn syllable(&mut self, ui: &mut Ui, rect: Rect) {
        sunken(ui, rect);
        let mut row = rect.shrink2(vec2(PADDING, 0.0));
        let mut tools = row.band(ROW);
        let has_room = self.sounds.len() < MOST_SOUNDS;
        let remove = Button::sign(Icon::Minus, "Remove this sound").enabled(self.sounds.len() > 1);
        if remove.right(ui, &mut tools).clicked() {
            self.sounds.remove(self.place);
            self.place = self.place.min(self.sounds.len() - 1);
        }
        for (text, name, side) in
            [("After", "Add a sound after", 1), ("Before", "Add a sound before", 0)]
        {
            let add = Button::new(text).icon(Icon::Plus).named(name).tip(name).enabled(has_room);
            if add.right(ui, &mut tools).clicked() {
                self.place += side;
                self.sounds.insert(self.place, Phoneme::Schwa);
            }
        }
        row.set_right(tools.right() - GAP);
        let word = highlighted(ui, self.word.iter().map(String::as_str), Type::Sung, SLATE);
        let width = (row.width() / self.sounds.len() as f32).min(40.0);
        let room = row
            .cut_left((word.size().x + 24.0).min(row.width() - width * self.sounds.len() as f32));
        let place = Align2::LEFT_CENTER.align_size_within_rect(word.size(), room);
        ui.painter().with_clip_rect(room).galley(place.min, word, IVORY);
        for (index, sound) in self.sounds.iter().enumerate() {
            let (name, place) = (format!("Sound {}", index + 1), row.cut_left(width).band(36.0));
            let chip = Button::new(sound.ipa()).named(&name).kind(Type::Sign);
            if chip.lit(index == self.place, GOLD).at(ui, place.shrink2(vec2(2.0, 0.0))).clicked() {
                self.place = index;
            }
        }
    }

    fn swatch(&mut self, ui: &Ui, mut cell: Rect, sound: Phoneme) {
        let (word, language) = example(sound);
        let name = format!("{sound} as in {language} {}", word.replace('|', "")).replace("  ", " ");
        let response = Button::new("").named(&name).tip(&name).at(ui, cell);
        if response.clicked() {
            self.sounds[self.place] = sound;
        }
        let is_chosen = self.sounds[self.place] == sound;
        if is_chosen {
            ui.painter().rect_stroke(cell, 6, (1.5, GOLD), egui::StrokeKind::Inside);
        }
        cell.cut_top(3.0);
        write(ui, cell.cut_top(26.0), Align::Center, sound.ipa(), Type::Sign, IVORY);
        let word = highlighted(ui, word.split('|'), Type::Small, SILVER);
        let place = Align2::CENTER_TOP.align_size_within_rect(word.size(), cell.shrink(1.0));
        ui.painter().galley(place.min, word, IVORY);
    }
}

/// The second of three pieces stands out.
fn highlighted<'a>(
    ui: &Ui,
    pieces: impl Iterator<Item = &'a str>,
    kind: Type,
    ink: Color32,
) -> std::sync::Arc<egui::Galley> {
    let mut job = LayoutJob::default();
    for (piece, ink) in pieces.zip([ink, GOLD, ink]) {
        job.append(piece, 0.0, TextFormat::simple(kind.font(), ink));
    }
    ui.painter().layout_job(job)
}
