//! Words, score and voice, read and made ready for the audio thread.

use std::collections::BTreeSet;
use std::sync::Arc;

use cantoria_dsp::{Choir, Param, Settings, Song};
use cantoria_lyrics::Language;
use cantoria_score::{Options, Score};

use crate::recorded::Recorded;
use crate::state::{Document, SavedScore, StateError, section};
use crate::words::{Ledger, Texts};

/// Each piece is shared, so that the audio thread can tell which of them have changed.
#[derive(Clone)]
pub struct Repertoire {
    pub texts: Arc<Texts>,
    pub ledger: Arc<Ledger>,
    pub piece: Option<Arc<Piece>>,
    pub voice: Option<Arc<Recorded>>,
    pub seed: u64,
}

impl Repertoire {
    pub fn read(document: &Document, language: Option<Language>) -> Result<Self, StateError> {
        let piece = document.score.as_ref().map(|saved| Piece::read(saved, language));
        let voice = document.voice.as_ref().map(|saved| Recorded::read(&saved.bytes));
        Ok(Self {
            piece: piece.transpose()?.map(Arc::new),
            voice: voice.transpose()?,
            texts: Arc::new(Texts::read(document, language)),
            ledger: Arc::new(Ledger::load(&document.marks)),
            seed: document.seed,
        })
    }

    pub fn is_read_in(&self, language: Option<Language>) -> bool {
        self.texts.is_read_in(language)
            && self.piece.as_ref().is_none_or(|piece| piece.language == language)
    }

    pub fn choir(&self) -> Option<&Arc<Choir>> {
        self.voice.as_ref().map(|voice| &voice.choir)
    }
}

/// A loaded score.
pub struct Piece {
    pub score: Arc<Score>,
    pub song: Arc<Song>,
    /// When its last note ends.
    pub seconds: f64,
    /// The host's beat on which it starts.
    pub start_beat: f64,
    /// One bit a line.
    pub audible: u64,
    /// The Language parameter that it was read with.
    pub language: Option<Language>,
}

impl Piece {
    /// What decides how it is performed, cheap enough to compare on the audio thread.
    pub fn identity(&self) -> (*const Song, u64, f64) {
        (Arc::as_ptr(&self.song), self.audible, self.start_beat)
    }

    pub fn read(
        saved: &SavedScore,
        language: Option<Language>,
    ) -> Result<Self, cantoria_score::Error> {
        let voices =
            saved.voices.iter().filter_map(|(part, name)| Some((part.clone(), section(name)?)));
        let options = Options {
            reading: language.into(),
            verse: saved.verse,
            voice_types: voices.collect(),
            ..Options::default()
        };
        let mut score = Score::read(&saved.bytes, &options)?;
        for &verse in saved.part_verses.values().collect::<BTreeSet<_>>() {
            let other =
                Score::read(&saved.bytes, &Options { verse: Some(verse), ..options.clone() })?;
            let wanted = |name: &String| saved.part_verses.get(name) == Some(&verse);
            for part in score.parts.iter_mut().filter(|part| wanted(&part.name)) {
                if let Some(same) = other.parts.iter().find(|same| same.name == part.name) {
                    *part = same.clone();
                }
            }
        }
        let sung =
            score.parts.iter().enumerate().filter(|(_, part)| !saved.muted.contains(&part.name));
        let audible = sung.fold(0, |bits, (line, _)| bits | 1 << line);
        let start_beat = saved.start_beat.clamp(-1e6, 1e6);
        let seconds = score.timeline.seconds(score.end());
        Ok(Self {
            song: Arc::new(score.song()),
            seconds,
            score: Arc::new(score),
            start_beat,
            audible,
            language,
        })
    }
}

/// `None` is to detect it from the words.
pub fn language(settings: &Settings) -> Option<Language> {
    let code = settings.choice(Param::Language)?;
    Language::ALL.into_iter().find(|language| language.code() == code)
}
