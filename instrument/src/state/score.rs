//! A score, read with the user's choices and made ready for the audio thread.

use std::collections::BTreeSet;
use std::sync::Arc;

use cantoria_dsp::Song;
use cantoria_lyrics::Language;
use cantoria_score::{Options, Score};

use super::document::SavedScore;

pub struct LoadedScore {
    pub score: Arc<Score>,
    pub song: Arc<Song>,
    /// Its last note ends at this time.
    pub seconds: f64,
    /// The host's beat on which it starts.
    pub start_beat: f64,
    /// Each part that is not muted has its bit set.
    pub audible: u64,
    /// The Language parameter that it was read with.
    pub language: Option<Language>,
}

impl LoadedScore {
    /// Gives what decides how it is performed, cheap enough to compare on the audio thread.
    pub fn identity(&self) -> (*const Song, u64, f64) {
        (Arc::as_ptr(&self.song), self.audible, self.start_beat)
    }

    pub fn read(
        saved: &SavedScore,
        language: Option<Language>,
    ) -> Result<Self, cantoria_score::Error> {
        let choices = saved.choices();
        let options = Options {
            reading: language.into(),
            verses: saved.verse.into(),
            sections: choices.sections.into_iter().collect(),
            ..Options::default()
        };
        let mut score = Score::read(&saved.bytes, &options)?;
        for &verse in saved.part_verses.values().collect::<BTreeSet<_>>() {
            let other = Score::read(
                &saved.bytes,
                &Options { verses: Some(verse).into(), ..options.clone() },
            )?;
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

        let seconds = score.timeline.seconds(score.end());
        Ok(Self {
            song: Arc::new(score.song()),
            seconds,
            score: Arc::new(score),
            start_beat: choices.start_beat,
            audible,
            language,
        })
    }
}
