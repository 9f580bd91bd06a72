//! The store's calls for the notes and pins of a host's tracks.

use super::content::words_of;
use super::store::StateStore;
use crate::events::CHANNELS;
use crate::params::Settings;
use crate::track::{self, PinEdit, TrackView};

impl StateStore {
    /// Gives each channel that has notes.
    pub fn tracks(&self, host: &Settings) -> Vec<TrackView> {
        let content = self.read(|_, content| content.clone());
        let settings = content.choices.apply(host);
        let views = (0..CHANNELS as u8).zip(&content.marks.0).map(|(channel, marks)| {
            TrackView::new(channel, &marks.snapshot(), words_of(&content.words, channel, &settings))
        });
        views.filter(|view| !view.notes.is_empty()).collect()
    }

    pub fn edit_pins(&self, edited: u8, edit: PinEdit, host: &Settings) {
        self.change(|_, content| {
            let (words, settings) = (content.words.clone(), content.choices.apply(host));
            content.change_marks(|channel, marks| {
                if channel == edited {
                    track::edit_pins(marks, words_of(&words, channel, &settings), edit);
                }
            });
        });
    }
}
