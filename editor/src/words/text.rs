//! The box in which words are typed, and buttons for the keys that hosts swallow or lack.

use std::ops::Range;

use cantoria_lyrics::{Language, Words};
use egui::text::{CCursor, CCursorRange, LayoutJob};
use egui::{Event, Frame, Id, Rect, ScrollArea, Stroke, TextBuffer, TextEdit, TextFormat, Ui};

use crate::theme::{CORAL, GAP, IVORY, SILVER, SLATE, Type};
use crate::widgets::{Button, Cut, Icon, focus_ring, name_field, sunken, within};

const LETTERS_IN_ROW: usize = 13;
const KEY: f32 = 22.0;
const BETWEEN: f32 = 3.0;

#[derive(Default)]
pub struct TextBox {
    /// What was selected, in characters, when it last had the keyboard.
    selection: Option<Range<usize>>,
}

pub fn id() -> Id {
    Id::unique("words")
}

impl TextBox {
    /// `words` is the reading of the text as it comes in.
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, text: &mut String, words: &Words) {
        let letters = Language::accent_letters(words.language);
        let rows = letters.len().div_ceil(LETTERS_IN_ROW) as f32;
        let keys = rect.cut_bottom(rows * (KEY + BETWEEN) + KEY);
        rect.cut_bottom(GAP);
        let (id, warned) = (id(), text.clone());
        if let Some(typed) = pressed(ui, keys, &letters) {
            self.replace_selection(ui, id, text, &typed);
        }
        // The window delivers a paste as typing, with whatever line ends it had.
        ui.input_mut(|input| {
            for event in &mut input.events {
                if let Event::Text(typed) | Event::Paste(typed) = event {
                    *typed = super::sources::tidied(typed);
                }
            }
        });

        sunken(ui, rect);
        let mut layouter = |ui: &Ui, buffer: &dyn TextBuffer, width: f32| {
            let words = Some(words).filter(|_| buffer.as_str() == warned);
            ui.painter().layout_job(marked(buffer.as_str(), words, width))
        };
        let inner = rect.shrink(1.0);
        let edit =
            TextEdit::multiline(text).id(id).layouter(&mut layouter).font(Type::Verse.font());
        let edit = edit.frame(Frame::NONE.inner_margin(10)).hint_text("Type or paste words here");
        let edit = edit.desired_width(f32::INFINITY).min_size(inner.size());
        let area = ScrollArea::vertical().auto_shrink(false);
        let output = area.show(&mut within(ui, inner, "text"), |ui| edit.show(ui)).inner;
        name_field(ui, id, "Words to sing");
        focus_ring(ui, &output.response.response.clone().with_new_rect(rect));
        if let Some(range) = output.cursor_range.map(|range| range.as_sorted_char_range()) {
            self.selection = Some(range.start.0..range.end.0);
        }
    }

    /// With nothing typed and nothing selected, it erases the character before the cursor.
    fn replace_selection(&mut self, ui: &Ui, id: Id, text: &mut String, typed: &str) {
        let count = text.chars().count();
        let selection = self.selection.clone().unwrap_or(count..count);
        let (start, end) = (selection.start.min(count), selection.end.min(count));
        let start = start.saturating_sub(usize::from(typed.is_empty() && start == end));
        let byte = |at: usize| text.char_indices().nth(at).map_or(text.len(), |(byte, _)| byte);
        text.replace_range(byte(start)..byte(end), typed);
        let cursor = start + typed.chars().count();
        self.selection = Some(cursor..cursor);
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(cursor))));
        state.store(ui.ctx(), id);
        ui.memory_mut(|memory| memory.request_focus(id));
    }
}

/// Gives what a clicked button types.
fn pressed(ui: &Ui, mut rect: Rect, letters: &[char]) -> Option<String> {
    let mut typed = None;
    for letters in letters.chunks(LETTERS_IN_ROW) {
        let row = rect.cut_top(KEY);
        rect.cut_top(BETWEEN);
        for (index, letter) in letters.iter().copied().map(String::from).enumerate() {
            // A stress mark needs a letter to stand on.
            if Button::new(if letter == "\u{301}" { "а\u{301}" } else { &letter })
                .ink(SILVER)
                .at(ui, row.column(index, LETTERS_IN_ROW, BETWEEN))
                .clicked()
            {
                typed = Some(letter);
            }
        }
    }
    let sign = |text, tip| Button::new(text).tip(tip).ink(SILVER);
    let signs = [
        (sign("-", "A hyphen divides a word where you want: Glo-ri-a"), "-", 0, 0),
        (sign("_", "Holds the syllable over one more note: Glo _ _ -ri-a"), "_", 1, 1),
        (sign("‿", "Sings two syllables on one note: de‿a"), "‿", 2, 2),
        (Button::sign(Icon::Space, "Space"), " ", 3, 5),
        (Button::sign(Icon::Erase, "Erase"), "", 6, 7),
        (Button::sign(Icon::Return, "New line"), "\n", 8, 9),
    ];
    for (button, types, first, last) in signs {
        let place = rect.column(first, 10, BETWEEN).union(rect.column(last, 10, BETWEEN));
        if button.at(ui, place).clicked() {
            typed = Some(types.to_owned());
        }
    }
    typed
}

/// Lays out the text with each problem underlined, and what is not sung in grey.
fn marked(text: &str, words: Option<&Words>, width: f32) -> LayoutJob {
    let plain =
        TextFormat { line_height: Some(23.0), ..TextFormat::simple(Type::Verse.font(), IVORY) };
    let wrong = TextFormat { color: CORAL, underline: Stroke::new(1.0, CORAL), ..plain.clone() };
    let grey = TextFormat { color: SLATE, ..plain.clone() };
    let mut spans = Vec::new();
    if let Some(words) = words {
        let faults = words.warnings.iter().filter(|warning| !warning.is_notice);
        spans.extend(faults.map(|warning| (warning.span.clone(), &wrong)));
        spans.extend(words.unsung.iter().map(|span| (span.clone(), &grey)));
    }
    spans.sort_by_key(|(span, _)| span.start);
    let (mut job, mut done) = (LayoutJob::default(), 0);
    for (span, format) in spans {
        if let (Some(before), Some(problem)) = (text.get(done..span.start), text.get(span.clone()))
        {
            job.append(before, 0.0, plain.clone());
            job.append(problem, 0.0, format.clone());
            done = span.end;
        }
    }
    job.append(&text[done..], 0.0, plain);
    (job.wrap.max_width, job.keep_trailing_whitespace) = (width, true);
    job
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_and_chords_are_grey() {
        let text = "Chorus:\nA[G7]mazing grace (x2)";
        let job = marked(text, Some(&cantoria_lyrics::read(text, &None.into())), 100.0);
        let grey = job.sections.iter().filter(|section| section.format.color == SLATE);
        let grey: Vec<_> =
            grey.map(|it| &text[it.byte_range.start.0..it.byte_range.end.0]).collect();
        assert_eq!(grey, ["Chorus:", "[G7]", "(x2)"]);
    }
}
