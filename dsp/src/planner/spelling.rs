//! Turns a syllable into segments.

use super::{Entry, Planner, Segment, Timing};
use crate::phoneme::Manner;
use crate::{Phoneme, Syllable};

/// A vowel that is not held, after the held one and before it.
const OFFGLIDE_SECONDS: f64 = 0.11;
const ONGLIDE_SECONDS: f64 = 0.07;
/// The scrap of vowel without which a tap beside a consonant is not heard.
const SCRAP_SECONDS: f64 = 0.042;
/// A double consonant against a single one.
const GEMINATE: f64 = 1.8;

impl Planner {
    pub(super) fn spell(&mut self, syllable: Syllable, entry: &Entry, like: Segment) {
        let like = Segment { diction: syllable.diction, ..like };
        let vowel = syllable.sounds()[syllable.onset().len()];
        let mut last_held = None;
        for (sound, held) in syllable.marked() {
            let segment = Segment { sound: Some(sound), ..like };
            if held {
                let on_beat = last_held.is_none();
                let timing = if on_beat { Timing::At(entry.start) } else { Timing::Sharing };
                let repeats_pitch = on_beat && entry.repeats_pitch;
                last_held = Some(self.line.len());
                self.line.push(Segment { timing, repeats_pitch, ..segment });
            } else {
                let glide = if last_held.is_some() { OFFGLIDE_SECONDS } else { ONGLIDE_SECONDS };
                self.push_short(
                    segment,
                    sound.consonant().map_or(glide, |sound| sound.seconds),
                    vowel,
                );
            }
        }
        self.tail = last_held.map_or(0, |held| self.line.len() - 1 - held);
        self.syllable = syllable;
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
                let echoes = if first == Phoneme::Tap { earlier } else { Some(vowel) };
                self.line.push(Segment { sound: Some(Phoneme::Schwa), echoes, timing, ..segment });
            }
        }
        self.line.push(Segment { timing: Timing::Short(seconds), ..segment });
    }
}

/// The same consonant twice, or a stop that closes for its own affricate, as in "faccia".
fn is_geminate(first: Phoneme, second: Phoneme) -> bool {
    let is_affricate = second.consonant().is_some_and(|sound| sound.manner == Manner::Affricate);
    first == second || is_affricate && second.ipa().starts_with(first.ipa())
}
