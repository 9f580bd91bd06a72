//! Turns a syllable into segments.

use super::{PlannedNote, Planner, Segment, Timing};
use crate::phonetics::Manner;
use crate::{Phoneme, Syllable};

/// A vowel that is not held, after the held one and before it.
const OFFGLIDE_SECONDS: f64 = 0.11;
const ONGLIDE_SECONDS: f64 = 0.07;
/// The scrap of vowel without which a tap beside a consonant is not heard.
const SCRAP_SECONDS: f64 = 0.042;
/// How far that scrap goes toward the vowel on the tap's other side.
const SCRAP_ECHO: f32 = 0.6;
/// Singers dwell on a closing m, n or l, and in some languages on the consonants before a
/// stressed vowel.
const DWELLING: f64 = 1.2;
/// Some languages pass quickly over b, d, g and the tap.
const PASSING: f64 = 0.8;
/// A double consonant against a single one.
const GEMINATE: f64 = 1.8;

impl Planner {
    pub(super) fn add_segments(&mut self, syllable: Syllable, note: &PlannedNote, like: Segment) {
        let like = Segment { diction: syllable.diction, ..like };
        let vowel = syllable.sounds()[syllable.onset().len()];
        let mut last_held = None;
        for (sound, held) in syllable.marked() {
            let is_tail = !held && last_held.is_some();
            let leaning = self.leaning(syllable, sound, is_tail);
            let segment = Segment { sound: Some(sound), is_tail, leaning, ..like };
            if held {
                let on_beat = last_held.is_none();
                let timing = if on_beat { Timing::At(note.start) } else { Timing::Sharing };
                let repeats_pitch = on_beat && note.repeats_pitch;
                let opens_syllable = on_beat
                    && syllable.onset().is_empty()
                    && self.line.last().is_some_and(|last| last.sound != Some(sound));
                last_held = Some(self.line.len());
                self.line.push(Segment { timing, repeats_pitch, opens_syllable, ..segment });
            } else {
                self.push_short(segment, short_seconds(syllable, sound, is_tail), vowel);
            }
        }
        self.tail = last_held.map_or(0, |held| self.line.len() - 1 - held);
        self.syllable = syllable;
    }

    /// A wide diphthong spans more than its spelling says: it starts more open and
    /// ends more closed. A vowel that goes on from the note before stays as it was.
    fn leaning(&self, syllable: Syllable, sound: Phoneme, is_tail: bool) -> Option<(Phoneme, f32)> {
        use Phoneme::{E, I, LaxI, LaxU, O, OpenE, U, Wedge};
        let before = self.line.last().filter(|other| other.sound == Some(sound) && !other.is_tail);
        match (sound, syllable.tail().first()) {
            _ if !syllable.diction.wide_diphthongs => None,
            (LaxI, _) if is_tail => Some((I, 0.7)),
            (LaxU, _) if is_tail => Some((U, 0.6)),
            _ if before.is_some() => before?.leaning,
            (E, Some(LaxI)) => Some((OpenE, 0.7)),
            (O, Some(LaxU)) => Some((Wedge, 0.4)),
            _ => None,
        }
    }

    fn push_short(&mut self, segment: Segment, seconds: f64, vowel: Phoneme) {
        let index = self.line.len() - 1;
        let before = &mut self.line[index];
        if let (Some(first), Some(second), true) = (before.sound, segment.sound, before.is_short())
            && !first.is_vowel()
            && !second.is_vowel()
        {
            if is_geminate(first, second) {
                before.sound = Some(second);
                before.timing = Timing::Short(GEMINATE * seconds);
                return;
            }
            if first == Phoneme::Tap || second == Phoneme::Tap {
                let timing = Timing::Short(SCRAP_SECONDS);
                let earlier = index.checked_sub(1).and_then(|index| self.line[index].sound);
                let echoed = if first == Phoneme::Tap { earlier } else { Some(vowel) };
                let leaning = echoed.map(|vowel| (vowel, SCRAP_ECHO));
                let sound = Some(Phoneme::Schwa);
                self.line.push(Segment { sound, leaning, timing, is_scrap: true, ..segment });
            }
        }
        self.line.push(Segment { timing: Timing::Short(seconds), ..segment });
    }
}

/// The length of a sound that is not held.
fn short_seconds(syllable: Syllable, sound: Phoneme, is_tail: bool) -> f64 {
    let Some(consonant) = sound.consonant() else {
        return if is_tail { OFFGLIDE_SECONDS } else { ONGLIDE_SECONDS };
    };
    let is_light = consonant.voiced && matches!(consonant.manner, Manner::Stop | Manner::Tap);
    consonant.seconds
        * match syllable.diction {
            _ if is_tail && sound.can_be_held() => DWELLING,
            _ if is_tail => 1.0,
            diction if diction.long_stressed_onsets && syllable.stressed => DWELLING,
            diction if diction.light_voiced_stops && is_light => PASSING,
            _ => 1.0,
        }
}

/// The same consonant twice, or a stop that closes for its own affricate, as in "faccia".
fn is_geminate(first: Phoneme, second: Phoneme) -> bool {
    let is_affricate = second.consonant().is_some_and(|sound| sound.manner == Manner::Affricate);
    first == second || is_affricate && second.ipa().starts_with(first.ipa())
}
