//! What a score or a player asks of a part. Every value is brought within bounds here.

use super::part::PartRenderer;
use super::{Engine, LATEST_SECONDS};
use crate::music::Chord;
use crate::singers::MAX_SINGERS;
use crate::{Beat, Delivery, EngineParam, Lyric, Modulation, Note, Phoneme, Section, Syllable};

/// The shortest and longest beat, which lie beyond any tempo.
const BEAT_SECONDS: (f32, f32) = (1e-3, 1e3);

impl Engine {
    /// Whether the part can plan another note. If not, [`Self::sing`] loses the note's syllable.
    pub fn has_room(&self, part: usize) -> bool {
        self.parts.busy(part).is_none_or(PartRenderer::has_room)
    }

    /// Gives a part a section's voice and place; a part that is singing moves there smoothly.
    /// `looks_ahead` promises that notes will be given early, so that singers may be early too.
    pub fn assign(&mut self, part: usize, section: Section, looks_ahead: bool) {
        let part = self.parts.get(part);
        (part.section, part.looks_ahead) = (section, looks_ahead);
    }

    /// Gives a part its own number of singers, or with `None` that of the Singers parameter.
    pub fn set_singers(&mut self, part: usize, singers: Option<u8>) {
        self.parts.get(part).own_count =
            singers.map(|count| usize::from(count).clamp(1, MAX_SINGERS));
    }

    pub fn modulate(&mut self, part: usize, modulation: Modulation) {
        self.parts.get(part).modulation = modulation.within_bounds();
    }

    /// Gives a part its next note, which ends the one before. The end may be infinite until
    /// [`Self::release`]. A note given too late for its consonants starts late.
    pub fn sing(&mut self, part: usize, note: &Note) {
        self.sing_in_phrase(part, note, None);
    }

    pub(crate) fn sing_in_phrase(&mut self, part: usize, note: &Note, in_phrase: Option<f32>) {
        let Some(note) = self.as_set(note) else { return };
        self.parts.wake(part).sing(&note, in_phrase, &self.context);
    }

    /// Ends a part's latest note.
    pub fn release(&mut self, part: usize, seconds: f64) {
        let seconds = if seconds.abs() < LATEST_SECONDS { seconds } else { self.seconds() };
        self.parts.get(part).release(seconds, &self.context);
    }

    /// Ends a part's latest note on its vowel, for when another part goes on with the syllable.
    pub fn hand_over(&mut self, part: usize, seconds: f64) {
        self.parts.get(part).drop_tail();
        self.release(part, seconds);
    }

    /// Stops a part softly, and drops all that it had planned.
    pub fn stop(&mut self, part: usize) {
        if !self.is_idle(part) {
            self.parts.get(part).stop(&self.context);
        }
    }

    /// Moves what a part has planned, as when the tempo changes. `moved` must keep times in order.
    pub(crate) fn retime(&mut self, part: usize, moved: impl Fn(f64) -> f64) {
        if !self.is_idle(part) {
            self.parts.get(part).retime(moved, &self.context);
        }
    }

    /// The note within bounds, and without its consonants if it is hummed or the Sing parameter
    /// leaves out the words. Its vowel stays, for when they come back.
    pub(crate) fn as_set(&self, note: &Note) -> Option<Note> {
        let note = within_bounds(note)?;
        let has_words = self.context.settings.choice(EngineParam::Sing) == Some("words")
            && !matches!(note.articulation.delivery, Delivery::Hummed | Delivery::Wordless);
        let Lyric::Sing(syllable) = note.lyric else { return Some(note) };
        let vowel = Some(syllable.nucleus()).filter(|sound| sound.is_vowel()).unwrap_or(Phoneme::A);
        Some(if has_words {
            note
        } else {
            Note { lyric: Lyric::Sing(Syllable::of(vowel)), ..note }
        })
    }

    /// Says which of a song's notes sound, heard or not, for its lines to be tuned to.
    pub(crate) fn hear_chord(&mut self, chord: Chord) {
        self.song_chord = chord;
    }
}

/// `None` for a note that has no time or no pitch.
fn within_bounds(note: &Note) -> Option<Note> {
    let within = |x: f32, low, high, usual| if x.is_nan() { usual } else { x.clamp(low, high) };
    let is_placed = note.start.abs() < LATEST_SECONDS && !note.end.is_nan();
    (is_placed && note.key.is_finite()).then(|| Note {
        key: note.key.clamp(0.0, 127.0),
        velocity: within(note.velocity, 0.0, 1.0, 0.0),
        beat: Beat {
            strength: within(note.beat.strength, 0.0, 1.0, Beat::UNKNOWN.strength),
            seconds: within(
                note.beat.seconds,
                BEAT_SECONDS.0,
                BEAT_SECONDS.1,
                Beat::UNKNOWN.seconds,
            ),
        },
        articulation: note.articulation.within_bounds(),
        ..*note
    })
}
