//! Cuts and levels the hiss of a fricative and the burst of a stop.

use std::ops::{Range, RangeInclusive};

use cantoria_dsp::{Consonant, Manner, NoiseSample, Place};

use super::{BRIEF, Context, Cutter, MASKED, Reason, UNLIKE, middle, require};
use crate::signal::spectrum::Spectrum;
use crate::signal::{
    WIDE_HOP, WIDE_RATE_HZ, cheapest, db, emphasised, fade, frames, high_pass, mean_square,
};

const MILLISECOND: usize = WIDE_RATE_HZ as usize / 1000;
const HISS_SECONDS: (f32, f32) = (0.035, 0.2);
/// A burst is cut before the voice starts, within these lengths. Its level is that of its start.
const BURST_MS: (usize, usize) = (10, 45);
const LEVELLED_MS: usize = 25;
/// It is looked for this many frames either side of the end of the closure.
const BURST_REACH: usize = 4;
const LEAST_RISE_DB: f32 = 8.0;
const LEAST_CLEARANCE_DB: f32 = 4.0;
const MOST_DOUBT: f32 = 0.8;
const LEVELS_DB: RangeInclusive<f32> = -42.0..=9.0;
/// A file of a lower rate has lost the top of every hiss.
const LEAST_RATE_HZ: u32 = 16_000;

/// What lies below the first is voice or echo. Half of the power must lie below a frequency in the
/// second, for a tract of scale 1.
fn shape(sound: Consonant) -> (f32, Range<f32>) {
    let (lowest_hz, middle_hz) = match (sound.manner, sound.place) {
        (Manner::Stop, Place::Lips) => (250.0, 250.0..2500.0),
        (Manner::Stop, Place::Teeth | Place::Ridge) => (900.0, 2200.0..9000.0),
        (_, Place::Lips | Place::Teeth) => (900.0, 2200.0..11_000.0),
        (_, Place::Ridge) => (2000.0, 3900.0..11_000.0),
        (_, Place::BehindRidge | Place::Palate) => (1300.0, 2000.0..6000.0),
        (_, Place::Velum | Place::Glottis) => (550.0, 600.0..4200.0),
    };
    (if sound.voiced { f32::max(lowest_hz, 600.0) } else { lowest_hz }, middle_hz)
}

impl Cutter<'_> {
    /// `None` for a consonant that has no noise of its own.
    pub(super) fn noise(&self, context: &Context) -> Result<Option<NoiseSample>, Reason> {
        let phone = context.phone;
        let Some(sound) = phone.phoneme.consonant() else { return Ok(None) };
        let (lowest_hz, middle_hz) = shape(sound);
        let (samples, frames) = match sound.manner {
            Manner::Stop => self.burst(context, lowest_hz)?,
            // The noise of v and ð is too faint to be had without their voice.
            Manner::Fricative
                if sound.voiced && matches!(sound.place, Place::Lips | Place::Teeth) =>
            {
                return Ok(None);
            }
            Manner::Fricative | Manner::Affricate => self.hiss(context, lowest_hz)?,
            _ => return Ok(None),
        };
        let file = self.recording.files.iter().find(|file| file.frames.contains(&frames.start));
        require(
            file.is_some_and(|file| file.audio.rate_hz >= LEAST_RATE_HZ),
            "cut off by the low sample rate",
        )?;
        require(self.clearance_db(frames, lowest_hz..8000.0) > LEAST_CLEARANCE_DB, MASKED)?;

        let levelled =
            if sound.manner == Manner::Stop { LEVELLED_MS * MILLISECOND } else { samples.len() };
        let start = &samples[..levelled.min(samples.len())];
        let level_db =
            db(mean_square(start) * start.len() as f32 / levelled as f32 / context.level);
        let found_hz = Spectrum::of(start, WIDE_RATE_HZ, 0.008).middle_hz(0.0, 16_000.0)
            / self.tract_scale.sqrt();
        require(middle_hz.contains(&found_hz) && LEVELS_DB.contains(&level_db), UNLIKE)?;
        Ok(Some(NoiseSample {
            phoneme: phone.phoneme,
            vowel: context.after.map(|vowel| vowel.phoneme),
            db: Some((10.0 * level_db).round() / 10.0),
            samples: quantised(&samples),
        }))
    }

    fn hiss(&self, context: &Context, lowest_hz: f32) -> Result<(Vec<f32>, Range<usize>), Reason> {
        let whole = context.phone.release..context.phone.frames.end;
        let share = (frames(HISS_SECONDS.1) as f32 / whole.len().max(1) as f32).min(0.7);
        let kept = middle(&whole, share);
        require(kept.len() >= frames(HISS_SECONDS.0), BRIEF)?;
        require(context.doubt < MOST_DOUBT, UNLIKE)?;
        let mut samples = self.above(whole.start..kept.end, lowest_hz);
        samples.drain(..(kept.start - whole.start) * WIDE_HOP);
        Ok((samples, kept))
    }

    fn burst(&self, context: &Context, lowest_hz: f32) -> Result<(Vec<f32>, Range<usize>), Reason> {
        const NONE: Reason = "without a burst";
        let phone = context.phone;
        let first = phone.release.saturating_sub(BURST_REACH + 2);
        let sound = self.above(first..phone.frames.end + frames(0.04), lowest_hz);
        let sharp = emphasised(&sound, 0.9);
        let power = |from_ms: usize, to_ms: usize| {
            sharp.get(from_ms * MILLISECOND..to_ms * MILLISECOND).map_or(0.0, mean_square)
        };
        // The start of the voice is a rise too, and a louder one, so earlier is better.
        let rise_db =
            |ms: usize| db(power(ms, ms + 3)) - db(power(ms - 10, ms).max(1e-5 * context.level));
        let last_ms = 5 * (phone.frames.end.min(phone.release + BURST_REACH) - first);
        let onset_ms = cheapest(10..last_ms, |&ms| 0.15 * ms as f32 - rise_db(ms)).ok_or(NONE)?;
        require(rise_db(onset_ms) > LEAST_RISE_DB, NONE)?;

        let onset = onset_ms * MILLISECOND - MILLISECOND / 2;
        let until_voice = ((phone.frames.end - first) * WIDE_HOP).saturating_sub(onset);
        require(until_voice >= BURST_MS.0 * MILLISECOND, BRIEF)?;
        let length = until_voice.min(BURST_MS.1 * MILLISECOND);
        let mut samples = sound.get(onset..onset + length).ok_or(BRIEF)?.to_vec();
        fade(&mut samples, MILLISECOND / 2, length / 2);
        let frame = first + onset.div_ceil(WIDE_HOP);
        Ok((samples, frame..(frame + 3).min(self.recording.frames.len())))
    }

    fn above(&self, frames: Range<usize>, hz: f32) -> Vec<f32> {
        let mut samples = self.recording.wide(frames).to_vec();
        (0..2).for_each(|_| high_pass(&mut samples, hz, WIDE_RATE_HZ));
        samples
    }
}

/// With its peak near full scale.
pub fn quantised(samples: &[f32]) -> Vec<i16> {
    let peak = samples.iter().fold(f32::MIN_POSITIVE, |peak, x| peak.max(x.abs()));
    samples.iter().map(|sample| (sample / peak * 32_000.0).round() as i16).collect()
}
