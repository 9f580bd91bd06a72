//! The plugin's state, as the editor reads and changes it.

use std::collections::BTreeMap;

use cantoria_dsp::VoiceError;
use cantoria_editor::{Backend, OpenScore, OpenVoice, TypedText};
use cantoria_instrument::{
    Mappings, Meters, PinEdit, SavedScore, SavedVoice, ScoreChoices, Settings, StyleKeys, Switch,
    TrackView, UiCommand,
};
use cantoria_score::Error;

use crate::shared::Shared;

impl Backend for Shared {
    fn settings(&self) -> Settings {
        self.store.settings(&self.params.settings())
    }

    fn typed_text(&self) -> TypedText {
        self.store.read(|document, _| TypedText {
            shared: document.words.clone(),
            own: document.own_words(),
        })
    }

    fn set_typed_text(&self, typed_text: &TypedText) {
        self.store.set_words(typed_text.shared.clone(), &typed_text.own, &self.params.settings());
        self.changes.report();
    }

    fn tracks(&self) -> Vec<TrackView> {
        self.store.tracks(&self.params.settings())
    }

    fn edit_pins(&self, channel: u8, edit: PinEdit) {
        self.store.edit_pins(channel, edit, &self.params.settings());
        self.changes.report();
    }

    fn pedals(&self) -> BTreeMap<u8, Switch> {
        self.store.read(|document, _| document.pedals.clone())
    }

    fn set_pedals(&self, pedals: BTreeMap<u8, Switch>) {
        self.store.set_pedals(pedals);
        self.changes.report();
    }

    fn style_keys(&self) -> Option<StyleKeys> {
        self.store.read(|document, _| document.style_keys)
    }

    fn set_style_keys(&self, keys: Option<StyleKeys>) {
        self.store.set_style_keys(keys);
        self.changes.report();
    }

    fn mappings(&self) -> Mappings {
        self.store.read(|document, _| document.controllers.clone())
    }

    fn set_mappings(&self, mappings: Mappings) {
        self.store.set_mappings(mappings);
        self.changes.report();
    }

    fn score(&self) -> Option<OpenScore> {
        self.store.read(|document, content| {
            let (saved, loaded) = (document.score.as_ref()?, content.score.as_ref()?);
            Some(OpenScore {
                name: saved.name.clone(),
                score: loaded.score.clone(),
                accompanied_seconds: loaded.accompanied_seconds,
                choices: saved.choices().for_parts_of(&loaded.score),
            })
        })
    }

    fn open_score(&self, name: String, bytes: Vec<u8>) -> Result<(), Error> {
        store_score(self, SavedScore { name, bytes: bytes.into(), ..SavedScore::default() })
    }

    fn set_score_choices(&self, choices: &ScoreChoices) -> Result<(), Error> {
        let saved = self.store.read(|document, _| document.score.clone());
        saved.map_or(Ok(()), |saved| store_score(self, saved.with_choices(choices.clone())))
    }

    fn close_score(&self) {
        // With nothing to read, nothing can fail.
        let _ = self.store.set_score(None, &self.params.settings());
        self.changes.report();
    }

    fn voice(&self) -> Option<OpenVoice> {
        let saved = self.store.read(|document, _| document.voice.clone());
        saved.map(|SavedVoice { name, bytes }| OpenVoice { name, bytes })
    }

    fn set_voice(&self, voice: Option<OpenVoice>) -> Result<(), VoiceError> {
        self.store.set_voice(voice.map(|OpenVoice { name, bytes }| SavedVoice { name, bytes }))?;
        self.changes.report();
        Ok(())
    }

    fn send(&self, command: UiCommand) {
        self.ui_link.send(command);
    }

    fn read_meters(&self, sound: &mut Vec<f32>) -> Meters {
        self.ui_link.read_meters(sound)
    }
}

fn store_score(shared: &Shared, saved: SavedScore) -> Result<(), Error> {
    shared.store.set_score(Some(saved), &shared.params.settings())?;
    // The language may have been changed while the score was read.
    shared.follow_language();
    shared.changes.report();
    Ok(())
}
