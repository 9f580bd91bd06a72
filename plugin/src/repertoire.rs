//! Words and scores, read and made ready for the audio thread.

use std::collections::BTreeSet;
use std::sync::Arc;

use cantoria_dsp::{Param, Settings, Song};
use cantoria_lyrics::Language;
use cantoria_score::{Options, Score};

use crate::state::{SavedScore, section};
use crate::words::{Ledger, Texts};

/// Each piece is shared, so that the audio thread can tell which of them have changed.
#[derive(Clone)]
pub struct Repertoire {
    pub texts: Arc<Texts>,
    pub ledger: Arc<Ledger>,
    pub piece: Option<Arc<Piece>>,
    pub seed: u64,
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
