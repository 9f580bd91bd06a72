//! A recorded voice's bursts and hiss, levelled and looped for the player.

use realfft::RealFftPlanner;

use super::bank::{BANK_RATE_HZ, FASTEST, LOOP_FRAMES};
use super::noise::{Envelope, Noise, Sample, speed_for};
use super::resample::{RAISED, Spectrum};
use crate::phonetics::{Consonant, Manner, Place, Shape, vowel_distance};
use crate::{NoiseSample, Phoneme, Voice};

const RATE_HZ: f32 = NoiseSample::RATE_HZ as f32;
/// A burst is levelled over its start, and followed by silence up to the second length.
const BURST_SECONDS: (f32, f32) = (0.025, 0.128);
/// Hiss is evened out over this long, since the player gives it its own swell.
const EVENING_SECONDS: f32 = 0.02;
/// How far a recorded level may lie from the built-in one. Speech has less consonant than song.
const LEVEL_DB: (f32, f32) = (-2.0, 5.0);
/// Sibilants are most of a speaker's treble, so they may be as loud as they were said, up to this.
const MOST_SIBILANT_DB: f32 = 4.0;
/// A speaker keeps half of their hiss's distance from that of a tract of this scale.
const MIDDLING_SCALE: f32 = 1.08;
/// A take of another phoneme counts as one before a vowel this much further off.
const OTHER_PHONEME: f32 = 0.6;
/// The output rate from which a take's whole band is played.
const WIDE_RATE_HZ: f32 = RATE_HZ * FASTEST;
const NARROW_TOP_HZ: f32 = 0.5 * *crate::SAMPLE_RATES.start() as f32 / FASTEST;

struct Take {
    phoneme: Phoneme,
    sound: Consonant,
    vowel: Option<Shape>,
    db: Option<f32>,
    /// One copy serves low output rates, and one the rest. The last sample is the first again.
    samples: [Vec<f32>; 2],
}

#[derive(Default)]
pub(crate) struct Takes {
    takes: Vec<Take>,
    /// The scale of the speaker's tract.
    tract_scale: f32,
}

impl Takes {
    pub fn prepare(voice: &Voice, tract_scale: f32) -> Self {
        let mut planner = RealFftPlanner::new();
        let takes = voice.noises.iter().filter_map(|noise| Take::prepare(noise, &mut planner));
        Self { takes: takes.collect(), tract_scale }
    }

    /// A recording to play in place of `noise`, for `phoneme` before `vowel`. One of another
    /// phoneme serves if the mouth makes the same noise for it, as for s and z.
    pub fn replace(&self, noise: Noise, phoneme: Phoneme, vowel: Shape) -> Option<Noise> {
        let sound = phoneme.consonant()?;
        let is_burst = sound.manner == Manner::Stop;
        let fits = |take: &Take| {
            take.sound.place == sound.place && (take.sound.manner == Manner::Stop) == is_burst
        };
        let cost = |take: &Take| {
            take.vowel.map_or(0.5, |own| vowel_distance(own, vowel))
                + if take.phoneme == phoneme { 0.0 } else { OTHER_PHONEME }
        };
        let fitting = self.takes.iter().enumerate().filter(|(_, take)| fits(take));
        let (index, take) = fitting.min_by(|a, b| cost(a.1).total_cmp(&cost(b.1)))?;
        let own_db = take.db.filter(|_| !take.sound.voiced).unwrap_or(noise.db);
        let is_sibilant = !is_burst && matches!(sound.place, Place::Ridge | Place::BehindRidge);
        let most_db = if is_sibilant { MOST_SIBILANT_DB } else { noise.db + LEVEL_DB.1 };
        Some(Noise {
            sample: Sample::Recorded(index),
            tuning: speed_for((self.tract_scale * MIDDLING_SCALE).sqrt()).recip(),
            db: own_db.max(noise.db + LEVEL_DB.0).min(most_db),
            envelope: if is_burst { Envelope::AsRecorded } else { noise.envelope },
        })
    }

    pub(super) fn samples(&self, index: usize, output_rate_hz: f64) -> Option<&[f32]> {
        let is_wide = output_rate_hz as f32 >= WIDE_RATE_HZ;
        Some(&self.takes.get(index)?.samples[usize::from(is_wide)])
    }
}

impl Take {
    /// A silent recording gives `None`.
    fn prepare(noise: &NoiseSample, planner: &mut RealFftPlanner<f32>) -> Option<Self> {
        let sound = noise.phoneme.consonant()?;
        let mut samples: Vec<f32> = noise.samples.iter().map(|&sample| sample.into()).collect();
        let levelled = if sound.manner == Manner::Stop {
            samples.resize((BURST_SECONDS.1 * RATE_HZ) as usize, 0.0);
            (BURST_SECONDS.0 * BANK_RATE_HZ) as usize
        } else {
            samples.truncate(LOOP_FRAMES / RAISED);
            samples = looped(&evened(&samples));
            RAISED * samples.len()
        };
        let spectrum = Spectrum::of(samples, NoiseSample::RATE_HZ, planner);
        let mut samples = [NARROW_TOP_HZ, 0.5 * RATE_HZ].map(|hz| spectrum.raised(hz, planner));
        let rms = rms(&samples[1][..levelled]);
        for samples in &mut samples {
            samples.iter_mut().for_each(|sample| *sample /= rms);
            samples.push(samples[0]);
        }
        let vowel = noise.vowel.and_then(Phoneme::formants);
        // One step of a sample is silence too.
        let is_heard = samples[1].iter().all(|sample| sample.abs() < 100.0);
        is_heard.then_some(Self { phoneme: noise.phoneme, sound, vowel, db: noise.db, samples })
    }
}

fn rms(samples: &[f32]) -> f32 {
    (samples.iter().map(|x| x * x).sum::<f32>() / samples.len() as f32).sqrt()
}

/// The samples with their swells taken out, as far as that lifts no stretch by more than 12 dB.
fn evened(samples: &[f32]) -> Vec<f32> {
    let (reach, least) = ((0.5 * EVENING_SECONDS * RATE_HZ) as usize, 0.25 * rms(samples));
    let add = |sum: &mut f64, &x: &f32| {
        *sum += f64::from(x * x);
        Some(*sum)
    };
    let energy: Vec<f64> = [0.0].into_iter().chain(samples.iter().scan(0.0, add)).collect();
    let even = |(n, sample): (usize, &f32)| {
        let (from, to) = (n.saturating_sub(reach), samples.len().min(n + reach));
        sample / (((energy[to] - energy[from]) / (to - from) as f64).sqrt() as f32).max(least)
    };
    samples.iter().enumerate().map(even).collect()
}

/// The last fifth or so is faded into the start, which leaves a length that transforms quickly.
fn looped(samples: &[f32]) -> Vec<f32> {
    let most = 5 * samples.len() / 6;
    let unit = 1 << most.ilog2().saturating_sub(3);
    let (body, tail) = samples.split_at(most / unit * unit);
    let mut body = body.to_vec();
    for (n, (sample, late)) in body.iter_mut().zip(tail).enumerate() {
        let share = n as f32 / tail.len() as f32;
        *sample = *sample * share.sqrt() + late * (1.0 - share).sqrt();
    }
    body
}
