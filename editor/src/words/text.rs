//! The box in which words are typed, and buttons for the keys that hosts swallow or lack.

use std::ops::Range;
use std::sync::LazyLock;

use cantoria_lyrics::{Language, Warning};
use egui::text::{CCursor, CCursorRange, LayoutJob};
use egui::{Event, Frame, Id, Rect, ScrollArea, Stroke, TextBuffer, TextEdit, TextFormat, Ui};

use crate::theme::{CORAL, GAP, IVORY, SILVER, Type};
use crate::widgets::{Button, Cut, Icon, focus_ring, name_field, sunken, within};

static LETTERS: LazyLock<Vec<char>> = LazyLock::new(Language::accent_letters);
const LETTERS_IN_ROW: usize = 11;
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
    /// The warnings are those of the text as it comes in.
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, text: &mut String, warnings: &[Warning]) {
        let rows = LETTERS.len().div_ceil(LETTERS_IN_ROW) as f32;
        let keys = rect.cut_bottom(rows * (KEY + BETWEEN) + KEY);
        rect.cut_bottom(GAP);
        let (id, warned) = (id(), text.clone());
        if let Some(typed) = pressed(ui, keys) {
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
            let warnings = if buffer.as_str() == warned { warnings } else { &[] };
            ui.painter().layout_job(marked(buffer.as_str(), warnings, width))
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
fn pressed(ui: &Ui, mut rect: Rect) -> Option<String> {
    let mut typed = None;
    for letters in LETTERS.chunks(LETTERS_IN_ROW) {
        let row = rect.cut_top(KEY);
        rect.cut_top(BETWEEN);
        for (index, letter) in letters.iter().copied().map(String::from).enumerate() {
            if Button::new(&letter)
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

/// Lays out the text with each problem underlined.
fn marked(text: &str, warnings: &[Warning], width: f32) -> LayoutJob {
    let plain =
        TextFormat { line_height: Some(23.0), ..TextFormat::simple(Type::Verse.font(), IVORY) };
    let wrong = TextFormat { color: CORAL, underline: Stroke::new(1.0, CORAL), ..plain.clone() };
    let mut spans: Vec<_> = warnings.iter().map(|warning| warning.span.clone()).collect();
    spans.sort_by_key(|span| span.start);
    let (mut job, mut done) = (LayoutJob::default(), 0);
    for span in spans {
        if let (Some(before), Some(problem)) = (text.get(done..span.start), text.get(span.clone()))
        {
            job.append(before, 0.0, plain.clone());
            job.append(problem, 0.0, wrong.clone());
            done = span.end;
        }
    }
    job.append(&text[done..], 0.0, plain);
    (job.wrap.max_width, job.keep_trailing_whitespace) = (width, true);
    job
}
