//! The dialog in which a syllable of the score is typed anew.

use cantoria_instrument::{Correction, ScoreChoices};
use cantoria_score::SungNote;
use egui::{Align, Key, Ui, vec2};

use crate::theme::{GAP, ROW, SILVER};
use crate::widgets::{Button, Cut, dialog, field, paragraph};

pub struct CorrectionDialog {
    note: SungNote,
    text: String,
    is_new: bool,
}

impl CorrectionDialog {
    pub fn new(note: &SungNote) -> Self {
        let joint = if note.ends_word || note.text.is_empty() { "" } else { "-" };
        Self { text: format!("{}{joint}", note.text), note: note.clone(), is_new: true }
    }

    /// Says whether the dialog stays open.
    pub fn show(&mut self, ui: &Ui, choices: &mut ScoreChoices) -> bool {
        let mut is_done = false;
        let is_dismissed = dialog(
            ui,
            "Correct the syllable",
            vec2(360.0, 176.0),
            |ui, mut rect| {
                let response = field(ui, rect.cut_top(ROW), "New syllable", &mut self.text);
                if std::mem::take(&mut self.is_new) {
                    response.request_focus();
                }
                rect.cut_top(GAP);
                let advice = "End with a hyphen if the word goes on, or leave it empty for a melisma. \
                          Sounds go in brackets: read[r E d]. Parts that sing the same here change too.";
                paragraph(ui, rect, Align::Min, advice, SILVER);
                let mut foot = rect.cut_bottom(ROW);
                let is_entered =
                    response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
                if Button::new("Correct").primary().right(ui, &mut foot).clicked() || is_entered {
                    Correction::record(&mut choices.corrections, &self.note, &self.text);
                    is_done = true;
                }
                is_done |= Button::new("Cancel").right(ui, &mut foot).clicked();
                let undo =
                    Button::new("Undo all corrections").enabled(!choices.corrections.is_empty());
                if undo.left(ui, &mut foot).clicked() {
                    choices.corrections.clear();
                    is_done = true;
                }
            },
        );
        !is_done && !is_dismissed
    }
}
