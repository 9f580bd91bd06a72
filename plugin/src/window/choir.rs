//! The plugin's state, as the editor reads and changes it.

use cantoria_dsp::{Section, Settings, VoiceError};
use cantoria_editor::{Casting, Choir, Cue, Libretto, OpenScore, OpenVoice, Sight};
use cantoria_score::Error;

use crate::params::CantoriaParams;
use crate::state::{SavedScore, SavedVoice, section};

impl Choir for CantoriaParams {
    fn settings(&self) -> Settings {
        self.settings()
    }

    fn libretto(&self) -> Libretto {
        self.library.consult(|document, _| {
            let own = document.section_words.iter();
            let own = own.filter_map(|(name, text)| Some((section(name)?, text.clone())));
            Libretto { shared: document.words.clone(), own: own.collect() }
        })
    }

    fn set_libretto(&self, libretto: &Libretto) {
        let own = libretto.own.iter().map(|(&section, text)| (name(section), text.clone()));
        self.library.set_words(libretto.shared.clone(), own.collect(), &self.settings());
    }

    fn score(&self) -> Option<OpenScore> {
        self.library.consult(|document, repertoire| {
            let (saved, piece) = (document.score.as_ref()?, repertoire.piece.as_ref()?);
            let voices = saved.voices.iter();
            let casting = Casting {
                start_beat: piece.start_beat,
                verse: saved.verse,
                part_verses: saved.part_verses.clone(),
                voices: voices
                    .filter_map(|(part, name)| Some((part.clone(), section(name)?)))
                    .collect(),
                muted: saved.muted.clone(),
            };
            Some(OpenScore { name: saved.name.clone(), score: piece.score.clone(), casting })
        })
    }

    fn open_score(&self, name: String, bytes: Vec<u8>) -> Result<(), Error> {
        let saved = SavedScore { name, bytes: bytes.into(), ..SavedScore::default() };
        self.shelve(saved)
    }

    fn recast(&self, casting: &Casting) -> Result<(), Error> {
        let Some(saved) = self.library.consult(|document, _| document.score.clone()) else {
            return Ok(());
        };
        let Casting { start_beat, verse, part_verses, voices, muted } = casting.clone();
        let voices = voices.into_iter().map(|(part, section)| (part, name(section))).collect();
        let saved = SavedScore { start_beat, verse, part_verses, voices, muted, ..saved };
        self.shelve(saved)
    }

    fn close_score(&self) {
        // With nothing to read, nothing can fail.
        let _ = self.library.set_score(None, &self.settings());
    }

    fn voice(&self) -> Option<OpenVoice> {
        let saved = self.library.consult(|document, _| document.voice.clone());
        saved.map(|SavedVoice { name, bytes }| OpenVoice { name, bytes })
    }

    fn set_voice(&self, voice: Option<OpenVoice>) -> Result<(), VoiceError> {
        self.library.set_voice(voice.map(|OpenVoice { name, bytes }| SavedVoice { name, bytes }))
    }

    fn cue(&self, cue: Cue) {
        self.intercom.cue(cue);
    }

    fn look(&self, sound: &mut Vec<f32>) -> Sight {
        self.intercom.look(sound)
    }
}

impl CantoriaParams {
    fn shelve(&self, saved: SavedScore) -> Result<(), Error> {
        self.library.set_score(Some(saved), &self.settings())?;
        // The language may have been changed while it was read.
        self.library.follow_language(&self.settings());
        Ok(())
    }
}

fn name(section: Section) -> String {
    section.name().to_owned()
}
