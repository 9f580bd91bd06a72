//! A score, read with the user's choices and made ready for the audio thread.

use std::collections::BTreeSet;
use std::sync::Arc;

use cantoria_accompaniment::{Arrangement, Registration};
use cantoria_dsp::{Lyric, Song};
use cantoria_lyrics::Language;
use cantoria_score::{Options, Score, SungNote, TypedWords};

use super::corrections::correct;
use super::document::SavedScore;

pub struct LoadedScore {
    pub score: Arc<Score>,
    pub song: Arc<Song>,
    /// Its last sung note ends at this time, and its last note of any kind at the other.
    pub seconds: f64,
    pub accompanied_seconds: f64,
    /// Each is ready, so that a host can switch between them while it plays.
    arrangements: Arc<[(Registration, Arrangement); 3]>,
    /// The host's beat on which it starts.
    pub start_beat: f64,
    /// Each part that is not muted has its bit set.
    pub audible: u64,
    /// The Language parameter that it was read with.
    pub language: Option<Language>,
    /// The file has no words, and so takes the typed ones.
    pub is_wordless: bool,
}

impl LoadedScore {
    /// Gives what decides how it is performed, cheap enough to compare on the audio thread.
    pub fn identity(&self) -> (*const Song, u64, f64) {
        (Arc::as_ptr(&self.song), self.audible, self.start_beat)
    }

    pub(crate) fn arrangement(&self, registration: Registration) -> Option<&Arrangement> {
        self.arrangements.iter().find(|each| each.0 == registration).map(|each| &each.1)
    }

    pub fn read(
        saved: &SavedScore,
        typed: &[TypedWords],
        language: Option<Language>,
    ) -> Result<Self, cantoria_score::Error> {
        let choices = saved.choices();
        let options = Options {
            reading: language.into(),
            verses: saved.verse.into(),
            sections: choices.sections.clone().into_iter().collect(),
            fixed_default_tempo: saved.fixed_default_tempo,
            ..Options::default()
        };
        let mut score = Score::read(&saved.bytes, &options)?;
        let choices = choices.for_parts_of(&score);
        let is_wordless = score.parts.iter().flat_map(|part| &part.notes).all(is_bare);
        let has_singers = |words: &&TypedWords| {
            let name = words.part.as_deref();
            name.is_none() || score.parts.iter().any(|part| name == Some(part.section.name()))
        };
        let words: Vec<_> = typed.iter().filter(has_singers).cloned().collect();
        if is_wordless && !words.is_empty() {
            // Naming the parts keeps the words from changing which of them are sung.
            let parts = score.parts.iter().map(|part| part.name.clone()).collect();
            score = Score::read(&saved.bytes, &Options { words, parts, ..options.clone() })
                .unwrap_or(score);
        }
        for &verse in choices.part_verses.values().collect::<BTreeSet<_>>() {
            let other = Score::read(
                &saved.bytes,
                &Options { verses: Some(verse).into(), ..options.clone() },
            )?;
            let wanted = |name: &String| choices.part_verses.get(name) == Some(&verse);
            for part in score.parts.iter_mut().filter(|part| wanted(&part.name)) {
                if let Some(same) = other.parts.iter().find(|same| same.name == part.name) {
                    *part = same.clone();
                }
            }
        }
        score.parts.iter_mut().for_each(|part| correct(part, &saved.corrections));
        let sung =
            score.parts.iter().enumerate().filter(|(_, part)| !choices.muted.contains(&part.name));
        let audible = sung.fold(0, |bits, (line, _)| bits | 1 << line);

        let seconds = score.timeline.seconds(score.end());
        let (song, instruments) = (score.song(), score.accompaniment());
        let arrangements = [Registration::Auto, Registration::Piano, Registration::Organ]
            .map(|each| (each, Arrangement::new(&instruments, each, &song)));
        Ok(Self {
            accompanied_seconds: arrangements
                .iter()
                .fold(seconds, |end, (_, each)| end.max(each.seconds())),
            arrangements: Arc::new(arrangements),
            song: Arc::new(song),
            seconds,
            score: Arc::new(score),
            start_beat: choices.start_beat,
            audible,
            language,
            is_wordless,
        })
    }
}

/// A `.pho` file has sounds and no text, and those are its words.
fn is_bare(note: &SungNote) -> bool {
    note.text.is_empty() && !matches!(note.lyric, Lyric::Exact(_))
}
