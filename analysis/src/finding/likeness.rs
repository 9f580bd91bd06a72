//! How unlike each frame is to each sound, and how the templates learn the speaker.

use std::ops::Range;

use cantoria_dsp::{Manner, Phoneme};

use super::takes::Take;
use super::templates::{Sound, Template};
use crate::recording::Recording;
use crate::signal::cleaning::{BANDS, BANDS_HZ, Bands};
use crate::signal::{cheapest, db, mean, power_of};

/// Nothing further under a vowel is told from silence, nor is this share of the noise and the echo.
const FLOOR_DB: f32 = -48.0;
const LEFT_BY_CLEANING: f32 = 0.4;
/// Voices differ most in the highest bands.
const WEIGHTS: Bands =
    [1.3, 1.3, 1.3, 1.2, 1.2, 1.2, 1.2, 1.2, 1.1, 1.0, 0.8, 0.7, 0.7, 0.6, 0.6, 0.6];
/// A frame that is further off than this, in decibels RMS, costs more only slowly.
const SPREAD_DB: f32 = 5.0;
/// A breath or a click may lie in a pause.
const MOST_PAUSE_COST: f32 = 1.2;
const OUTSIDE_COST: f32 = 3.0;
/// A template counts for as much as this many frames of the speaker.
const INERTIA: f32 = 25.0;

/// A frame of speech, in decibels against the vowels near it.
struct Heard {
    db: Bands,
    floor_db: Bands,
    is_voiced: bool,
}

pub struct Likeness {
    /// `None` between the takes.
    heard: Vec<Option<Heard>>,
    templates: Vec<Vec<Template>>,
    /// For each sound and frame, 0 if no sound is more like it.
    costs: Vec<Vec<f32>>,
}

impl Likeness {
    pub fn new(recording: &Recording, takes: &[Take], tract_scale: f32) -> Self {
        let mut heard: Vec<Option<Heard>> = recording.frames.iter().map(|_| None).collect();
        for take in takes {
            let top_hz = 0.45 * recording.files[take.file].audio.rate_hz as f32;
            for index in take.frames.clone() {
                let frame = &recording.frames[index];
                let floor_db: Bands = std::array::from_fn(|band| {
                    let masking = (LEFT_BY_CLEANING * frame.masking[band]).max(take.hiss);
                    if BANDS_HZ[band] > top_hz {
                        20.0
                    } else {
                        db(masking / take.level + power_of(FLOOR_DB))
                    }
                });
                let db = std::array::from_fn(|band| {
                    db(frame.clean[band] / take.level).max(floor_db[band])
                });
                heard[index] =
                    Some(Heard { db, floor_db, is_voiced: recording.pitch[index].is_some() });
            }
        }
        let templates = Sound::all().map(|sound| sound.templates(tract_scale)).collect();
        let mut likeness = Self { heard, templates, costs: Vec::new() };
        likeness.guess_colour();
        likeness.compare();
        likeness
    }

    pub fn costs(&self, sound: Sound) -> &[f32] {
        &self.costs[sound.index()]
    }

    pub fn mean_cost(&self, sound: Sound, frames: Range<usize>) -> f32 {
        mean(self.costs(sound)[frames].iter().copied())
    }

    /// Moves the templates toward the frames that were found for them: first all of a kind together,
    /// and then each on its own if `is_trusted`.
    pub fn learn(&mut self, found: &[(Sound, Range<usize>)], is_trusted: impl Fn(Sound) -> bool) {
        let middles = found.iter().flat_map(|(sound, frames)| {
            let edge = frames.len() / 5;
            (frames.start + edge..frames.end - edge).map(move |frame| (*sound, frame))
        });
        let middles: Vec<(Sound, usize)> =
            middles.filter(|found| found.0 != Sound::Pause).collect();
        let is_voice = |sound: Sound, template: &Template| {
            template.is_voice && matches!(sound, Sound::Open(_))
        };
        self.shift(&middles, &is_voice);
        let manner = |sound: Sound| match sound {
            Sound::Open(phoneme) => phoneme.consonant().map(|sound| sound.manner),
            _ => None,
        };
        self.shift(&middles, &|sound, _| manner(sound) == Some(Manner::Nasal));
        self.shift(&middles, &|sound, _| {
            matches!(manner(sound), Some(Manner::Fricative | Manner::Affricate))
        });
        for own in Sound::all().filter(|&sound| is_trusted(sound)) {
            self.shift(&middles, &|sound, _| sound == own);
        }
        self.compare();
    }

    /// Moves the chosen templates by their mean error.
    fn shift(&mut self, found: &[(Sound, usize)], is_chosen: &dyn Fn(Sound, &Template) -> bool) {
        let (mut sums, mut counts) = ([0.0; BANDS], [INERTIA; BANDS]);
        for &(sound, frame) in found {
            let templates = &self.templates[sound.index()];
            let is_wanted = templates.iter().any(|template| is_chosen(sound, template));
            let Some(heard) = self.heard[frame].as_ref().filter(|_| is_wanted) else { continue };
            let nearest = cheapest(templates, |template| heard.distance(template));
            let Some(template) = nearest.filter(|template| is_chosen(sound, template)) else {
                continue;
            };
            for (band, error) in heard.errors(template).into_iter().enumerate() {
                sums[band] += error;
                counts[band] += f32::from(error != 0.0);
            }
        }
        for (sound, templates) in Sound::all().zip(&mut self.templates) {
            for template in templates.iter_mut().filter(|template| is_chosen(sound, template)) {
                (0..BANDS).for_each(|band| template.db[band] += sums[band] / counts[band]);
            }
        }
    }

    /// Every script is mostly a, i and u, so the mean of the loud frames should be theirs.
    fn guess_colour(&mut self) {
        let is_loud = |heard: &&Heard| heard.is_voiced && heard.db[..5].iter().any(|&db| db > -2.0);
        let loud: Vec<&Heard> = self.heard.iter().flatten().filter(is_loud).collect();
        let corners = [Phoneme::A, Phoneme::I, Phoneme::U, Phoneme::Schwa];
        let corners = corners.map(|vowel| self.templates[Sound::Open(vowel).index()][0].db);
        let colour: Bands = std::array::from_fn(|band| {
            let expected =
                |heard: &Heard| mean(corners.map(|db| db[band].max(heard.floor_db[band])));
            mean(loud.iter().map(|heard| heard.db[band] - expected(heard)))
        });
        let opens = Sound::all()
            .zip(&mut self.templates)
            .filter(|(sound, _)| matches!(sound, Sound::Open(_)));
        for template in
            opens.flat_map(|(_, templates)| templates).filter(|template| template.is_voice)
        {
            template.db.iter_mut().zip(colour).for_each(|(db, colour)| *db += 0.8 * colour);
        }
    }

    fn compare(&mut self) {
        let costs = Sound::all().zip(&self.templates).map(|(sound, templates)| {
            let (outside, voicing) =
                (if sound == Sound::Pause { 0.0 } else { OUTSIDE_COST }, sound.voicing_costs());
            let cost = |heard: &Heard| {
                let distances = templates.iter().map(|template| heard.distance(template));
                let nearest = distances.fold(f32::INFINITY, f32::min);
                (nearest / SPREAD_DB.powi(2)).ln_1p() + voicing[usize::from(heard.is_voiced)]
            };
            self.heard.iter().map(|heard| heard.as_ref().map_or(outside, cost)).collect()
        });
        self.costs = costs.collect();
        for (frame, heard) in self.heard.iter().enumerate() {
            let least = self.costs.iter().map(|costs| costs[frame]).fold(f32::INFINITY, f32::min);
            self.costs.iter_mut().for_each(|costs| costs[frame] -= least);
            if heard.as_ref().is_some_and(|heard| !heard.is_voiced) {
                let pause = &mut self.costs[Sound::Pause.index()][frame];
                *pause = pause.min(MOST_PAUSE_COST);
            }
        }
    }
}

impl Heard {
    /// At the level that suits the template best, and none where both are under the floor.
    fn errors(&self, template: &Template) -> Bands {
        let (mut sum, mut count) = (0.0, 1e-3);
        for (band, weight) in WEIGHTS.into_iter().enumerate() {
            let weight = if template.db[band] > self.floor_db[band] { weight } else { 0.0 };
            sum += weight * (self.db[band] - template.db[band]);
            count += weight;
        }
        let gain_db = (sum / count).clamp(-template.leeway_db, template.leeway_db);
        std::array::from_fn(|band| {
            self.db[band] - (template.db[band] + gain_db).max(self.floor_db[band])
        })
    }

    /// The mean square of the errors.
    fn distance(&self, template: &Template) -> f32 {
        let errors = self.errors(template);
        errors.iter().zip(WEIGHTS).map(|(error, weight)| weight * error * error).sum::<f32>()
            / BANDS as f32
    }
}
