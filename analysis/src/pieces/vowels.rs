//! Measures a vowel where it is steadiest.

use std::ops::Range;

use cantoria_dsp::{Phoneme, Vowel};

use super::{BRIEF, Cutter, Reason, UNLIKE, require};
use crate::finding::Phone;
use crate::signal::formants::{self, Formants};
use crate::signal::{cheapest, frames};

const SHORTEST_SECONDS: f32 = 0.04;
/// Accents move the first three formants by up to these ratios. Beyond them it is another vowel.
const FURTHEST: [f32; 3] = [1.7, 1.7, 1.4];

pub struct Measured {
    pub phoneme: Phoneme,
    pub formants: Formants,
    pub frames: Range<usize>,
}

impl Cutter<'_> {
    /// `glide` is the vowel that a diphthong moves on to.
    pub(super) fn vowel(&self, phone: &Phone, glide: Option<&Phone>) -> Result<Measured, Reason> {
        let frames = self.steady(phone, glide).ok_or(BRIEF)?;
        let expected_hz = Vowel::built_in(phone.phoneme)
            .ok_or(UNLIKE)?
            .formants_hz
            .map(|hz| hz * self.tract_scale);
        let sound = self.recording.voice(frames.clone());
        let formants = formants::measure(
            sound,
            &self.recording.pitch[frames.clone()],
            expected_hz,
            self.tract_scale,
        )
        .ok_or(UNLIKE)?;
        let is_near =
            |k: usize| (formants.lower[k].hz / expected_hz[k]).ln().abs() < FURTHEST[k].ln();
        require((0..3).all(is_near), UNLIKE)?;
        Ok(Measured { phoneme: phone.phoneme, formants, frames })
    }

    /// The loudest voiced half of it, clear of the way out to the next sound.
    fn steady(&self, phone: &Phone, glide: Option<&Phone>) -> Option<Range<usize>> {
        let whole = phone.frames.start..glide.unwrap_or(phone).frames.end;
        let (length, latest) = if glide.is_some() { (0.35, 0.55) } else { (0.5, 0.8) };
        let share = |share: f32| (share * whole.len() as f32) as usize;
        let length = share(length).max(frames(SHORTEST_SECONDS));
        let first = whole.start + share(0.1);
        let stretches = (first..=(whole.start + share(latest)).saturating_sub(length).max(first))
            .map(|start| start..start + length);
        let voiced = stretches.filter(|frames| {
            frames.end <= whole.end && self.recording.voicing(frames.clone()) > 0.5
        });
        cheapest(voiced, |frames| {
            -self.level_db(frames.clone(), 0.0..3500.0)
                - 20.0 * self.recording.voicing(frames.clone())
        })
    }
}
