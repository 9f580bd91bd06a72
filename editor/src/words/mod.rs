//! The page of words: the `text` as it is typed, beside the `syllable_view` of how it is sung.
//!
//! Every change goes through the `history`. The `palette` of `sounds` writes a `correction` into
//! the text itself, and `sources` brings words in without typing.

mod correction;
mod history;
mod palette;
mod sounds;
mod sources;
mod syllable_view;
mod tabs;
mod text;

use std::path::Path;

use cantoria_dsp::{Lyric, Section};
use cantoria_instrument::{Param, UiCommand};
use cantoria_lyrics::{Language, Words};
use egui::{Align, Key, KeyboardShortcut, Modifiers, Rect, Ui};

use crate::backend::TypedText;
use crate::browser::Wanted;
use crate::context::UiContext;
use crate::describe::shown;
use crate::keys::Keys;
use crate::theme::{CORAL, GAP, PADDING, ROW, SILVER, SLATE, Type};
use crate::widgets::{Button, Cut, Icon, label, param_choice, width_of};
use history::{Edit, History};
use palette::{Outcome, Palette};
use syllable_view::{Click, SyllableView};
use text::TextBox;

#[derive(Default)]
pub struct WordsPage {
    history: History,
    /// The tab `None` has the shared words.
    tab: Option<Section>,
    /// What `words` was read from.
    source: Option<(String, Option<Language>)>,
    words: Words,
    text_box: TextBox,
    syllable_view: SyllableView,
    chosen: Option<usize>,
    palette: Option<Palette>,
}

impl WordsPage {
    /// Draws the page, and says if the user has asked for a file.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        cx: &mut UiContext<'_>,
        keys: &mut Keys,
    ) -> Option<Wanted> {
        if self.history.follow(cx.backend.typed_text()) {
            (self.palette, self.chosen) = (None, None);
        }
        self.toolbar(ui, rect.cut_top(ROW), cx);
        rect.cut_top(GAP);
        self.read(cx);

        let mut left = rect.cut_left((rect.width() * 0.35).clamp(244.0, 380.0).round());
        rect.cut_left(PADDING);
        let (fetched, wanted) = sources::buttons(ui, left.cut_top(ROW), cx);
        left.cut_top(GAP);
        let mut text = self.text().to_owned();
        self.text_box.show(ui, left, &mut text, &self.words);
        let edit = if fetched.is_some() { Edit::Whole } else { Edit::Typing(ui.input(|i| i.time)) };
        self.write(fetched.unwrap_or(text), edit, cx);

        self.heading(ui, rect.cut_top(ROW), cx);
        rect.cut_top(GAP);
        let foot = rect.cut_bottom(ROW);
        rect.cut_bottom(GAP);
        let singers: Vec<_> = self.history.now().singers(self.tab).collect();
        if self.words.entries.is_empty() {
            if let Some(text) = sources::empty_page(ui, rect.union(foot), &self.words.warnings) {
                self.write(text, Edit::Whole, cx);
            }
            return wanted;
        }
        let click =
            self.syllable_view.show(ui, rect, &self.words, &cx.meters, &singers, self.chosen);
        if let Some(Click::Start(entry) | Click::Correct(entry)) = click {
            self.chosen = Some(entry);
            singers
                .first()
                .inspect(|&&section| cx.backend.send(UiCommand::StartFrom { section, entry }));
        }
        if self.footer(ui, foot) || matches!(click, Some(Click::Correct(_))) {
            let language = cx.settings.language();
            self.palette = self.chosen.and_then(|entry| Palette::new(self.text(), language, entry));
        }
        self.correct(ui, cx, keys, singers.first().copied());
        wanted
    }

    /// Takes words that another page has changed, as a step that can be undone here.
    pub fn replace(&mut self, typed_text: TypedText, cx: &mut UiContext<'_>) {
        self.history.follow(cx.backend.typed_text());
        (self.palette, self.chosen) = (None, None);
        self.change(typed_text, Edit::Whole, cx);
    }

    pub fn load(&mut self, path: &Path, cx: &mut UiContext<'_>) {
        match sources::read(path) {
            Ok(text) => self.write(text, Edit::Whole, cx),
            Err(problem) => cx.show_problem(problem),
        }
    }

    fn text(&self) -> &str {
        self.history.now().text(self.tab)
    }

    fn write(&mut self, text: String, edit: Edit, cx: &mut UiContext<'_>) {
        if text == self.text() {
            return;
        }
        // Words that came longer than the limit, in a saved project, can still be cut down.
        if text.len() > sources::MAX_BYTES.max(self.text().len()) {
            return cx
                .show_problem(format!("The words were left as they were: {}.", sources::TOO_LONG));
        }
        if edit != Edit::Correction {
            self.chosen = None;
        }
        self.change(self.history.now().clone().with_text(self.tab, text), edit, cx);
    }

    fn change(&mut self, typed_text: TypedText, edit: Edit, cx: &mut UiContext<'_>) {
        self.history.record(typed_text, edit);
        *cx.problem = None;
        cx.backend.set_typed_text(self.history.now());
        self.read(cx);
    }

    fn read(&mut self, cx: &UiContext<'_>) {
        self.tab.take_if(|section| !self.history.now().own.contains_key(section));
        let (text, language) = (self.history.now().text(self.tab), cx.settings.language());
        if self.source.as_ref().is_none_or(|source| source.0 != text || source.1 != language) {
            self.words = cantoria_lyrics::read(text, &language.into());
            // The text box greys what a notice names.
            self.words.warnings.retain(|warning| !warning.is_notice);
            self.source = Some((text.to_owned(), language));
            self.chosen.take_if(|entry| *entry >= self.words.entries.len());
            self.syllable_view.forget();
        }
    }

    fn toolbar(&mut self, ui: &Ui, mut row: Rect, cx: &mut UiContext<'_>) {
        // These keys are taken here, so that the text box does not act on a history of its own.
        // While it does not have the keyboard, they are the host's.
        let pressed = |modifiers, key| {
            let shortcut = KeyboardShortcut::new(Modifiers::COMMAND | modifiers, key);
            ui.memory(|memory| memory.has_focus(text::id()))
                && ui.input_mut(|input| input.consume_shortcut(&shortcut))
        };
        let redo = Button::sign(Icon::Redo, "Redo").enabled(self.history.can_redo());
        let undo = Button::sign(Icon::Undo, "Undo").enabled(self.history.can_undo());
        let redoes = redo.right(ui, &mut row).clicked()
            || pressed(Modifiers::SHIFT, Key::Z)
            || pressed(Modifiers::NONE, Key::Y);
        let undoes = undo.right(ui, &mut row).clicked() || pressed(Modifiers::NONE, Key::Z);
        if redoes && self.history.redo() || undoes && self.history.undo() {
            cx.backend.set_typed_text(self.history.now());
        }
        let was = self.tab;
        if let Some(typed_text) = tabs::show(ui, row, self.history.now(), &mut self.tab) {
            self.change(typed_text, Edit::Whole, cx);
        }
        self.chosen.take_if(|_| self.tab != was);
    }

    fn heading(&self, ui: &Ui, mut row: Rect, cx: &mut UiContext<'_>) {
        let language = match cx.settings.language() {
            None if self.words.entries.is_empty() => "Detect the language".to_owned(),
            None => format!("{} (detected)", self.words.language.name()),
            Some(_) => shown(Param::Language, cx.settings[Param::Language]),
        };
        let place = row.cut_left(Button::new(&language).menu().width(ui));
        param_choice(ui, place, cx, Param::Language, &language);
        let counted = |count: usize, what: &str| match count {
            0 => String::new(),
            1 => format!("1 {what}"),
            _ => format!("{count} {what}s"),
        };
        let problems = counted(self.words.warnings.len(), "problem");
        if !problems.is_empty() {
            let place = row.cut_right(width_of(ui, &problems, Type::Body) + GAP);
            label(ui, place, Align::Max, &problems, Type::Body, CORAL);
        }
        label(ui, row, Align::Max, &counted(self.words.entries.len(), "note"), Type::Body, SLATE);
    }

    /// Says whether the chosen syllable is to be corrected.
    fn footer(&self, ui: &Ui, mut row: Rect) -> bool {
        let chosen = self.chosen.map(|entry| &self.words.entries[entry]);
        let can_correct = chosen.is_some_and(|entry| entry.lyric != Lyric::Hold);
        let button = Button::new("Correct…").tip("Choose the sounds of the chosen syllable");
        let corrects = button.enabled(can_correct).right(ui, &mut row).clicked();
        let (hint, ink) = match chosen {
            Some(_) => ("The next key starts here.", SILVER),
            None => ("Click a syllable to start from it or correct it.", SLATE),
        };
        label(ui, row, Align::Min, hint, Type::Body, ink);
        corrects
    }

    fn correct(
        &mut self,
        ui: &Ui,
        cx: &mut UiContext<'_>,
        keys: &mut Keys,
        singer: Option<Section>,
    ) {
        let Some(palette) = &mut self.palette else { return };
        let (outcome, entry) = (palette.show(ui), palette.entry);
        let Some(outcome) = outcome else { return };
        let text =
            if outcome == Outcome::Cancel { palette.original() } else { palette.corrected() };
        self.write(text, Edit::Correction, cx);
        if let Some(section) = singer {
            cx.backend.send(UiCommand::StartFrom { section, entry });
            if outcome == Outcome::Listen {
                keys.audition(ui, &**cx.backend, section);
            }
        }
        if outcome != Outcome::Listen {
            self.palette = None;
            self.history.seal();
        }
    }
}
