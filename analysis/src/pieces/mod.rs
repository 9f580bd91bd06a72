//! Takes a voice's pieces from the prompts that were found. A piece that does not sound like its
//! phoneme is left out, since the built-in voice sings the words better than a wrong sound does.

mod diphones;
mod noises;
mod speaker;
mod vowels;

use std::ops::Range;

use cantoria_dsp::{Diphone, NoiseSample, Phoneme};

pub use noises::quantised;
pub use speaker::speaker;
pub use vowels::Measured;

use crate::finding::{Phone, Reading};
use crate::recording::Recording;
use crate::signal::cleaning::power_within;
use crate::signal::{db, mean, multipulse};

/// What is known of the speaker before any piece is cut.
pub struct Cutter<'a> {
    recording: &'a Recording,
    tract_scale: f32,
    /// 1 or -1: what makes the glottal pulses point up.
    polarity: f32,
}

#[derive(Default)]
pub struct Pieces {
    pub vowels: Vec<Measured>,
    pub noises: Vec<NoiseSample>,
    pub diphones: Vec<Diphone>,
    /// Why each of the others was left out.
    pub left_out: Vec<Reason>,
}

pub type Reason = &'static str;

const UNLIKE: Reason = "not typical of the sound";
const BRIEF: Reason = "too brief to cut";
const MASKED: Reason = "under the noise or the echo";

/// One consonant of a reading.
struct Context<'a> {
    phone: &'a Phone,
    /// The vowels that touch it.
    before: Option<&'a Phone>,
    after: Option<&'a Phone>,
    doubt: f32,
    /// The mean power of the reading's vowels.
    level: f32,
}

impl<'a> Cutter<'a> {
    pub fn new(recording: &'a Recording, readings: &[&Reading], tract_scale: f32) -> Self {
        let phones = readings.iter().flat_map(|reading| &reading.phones);
        let vowels = phones.filter(|phone| phone.phoneme.is_vowel());
        let polarity =
            multipulse::polarity(vowels.map(|phone| recording.voice(middle(&phone.frames, 0.5))));
        Self { recording, tract_scale, polarity }
    }

    pub fn cut(&self, reading: &Reading, targets: &[Phoneme]) -> Pieces {
        let vowels = reading.phones.iter().filter(|phone| phone.phoneme.is_vowel());
        let loud = vowels.flat_map(|phone| middle(&phone.frames, 0.6));
        let power = |frame: usize| power_within(&self.recording.frames[frame].clean, 0.0..8000.0);
        let level = mean(loud.map(power)).max(0.1 * reading.level);

        let mut pieces = Pieces::default();
        for (index, phone) in reading.phones.iter().enumerate() {
            if !targets.contains(&phone.phoneme) {
                continue;
            }
            let vowel = |index: usize| {
                let touches = |other: &Phone| {
                    other.frames.end == phone.frames.start || other.frames.start == phone.frames.end
                };
                reading.phones.get(index).filter(|other| {
                    other.phoneme.is_vowel() && !other.frames.is_empty() && touches(other)
                })
            };
            let (before, after) = (vowel(index.wrapping_sub(1)), vowel(index + 1));
            if phone.phoneme.is_vowel() {
                keep(self.vowel(phone, after).map(Some), &mut pieces.vowels, &mut pieces.left_out);
                continue;
            }
            let context = Context { phone, before, after, doubt: reading.doubts[index], level };
            keep(self.noise(&context), &mut pieces.noises, &mut pieces.left_out);
            keep(self.diphones(&context), &mut pieces.diphones, &mut pieces.left_out);
        }
        pieces
    }

    /// The mean level of some frames of the cleaned sound, in a band.
    fn level_db(&self, frames: Range<usize>, hz: Range<f32>) -> f32 {
        db(mean(
            self.recording.frames[frames]
                .iter()
                .map(|frame| power_within(&frame.clean, hz.clone())),
        ))
    }

    /// How far they stood above the noise and the echo.
    fn clearance_db(&self, frames: Range<usize>, hz: Range<f32>) -> f32 {
        let masking = self.recording.frames[frames.clone()]
            .iter()
            .map(|frame| power_within(&frame.masking, hz.clone()));
        self.level_db(frames, hz.clone()) - db(mean(masking))
    }
}

fn keep<T>(
    cut: Result<impl IntoIterator<Item = T>, Reason>,
    kept: &mut Vec<T>,
    left_out: &mut Vec<Reason>,
) {
    match cut {
        Ok(pieces) => kept.extend(pieces),
        Err(reason) => left_out.push(reason),
    }
}

fn require(holds: bool, reason: Reason) -> Result<(), Reason> {
    if holds { Ok(()) } else { Err(reason) }
}

/// That share of some frames, from their middle.
fn middle(frames: &Range<usize>, share: f32) -> Range<usize> {
    let edge = (0.5 * (1.0 - share) * frames.len() as f32) as usize;
    frames.start + edge..frames.end - edge
}
