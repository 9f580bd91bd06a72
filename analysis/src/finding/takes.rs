//! Splits a recording at its pauses.

use std::ops::Range;

use crate::recording::Recording;
use crate::signal::cleaning::{Bands, power, power_within};
use crate::signal::{FRAME_SECONDS, db, frames, median, power_of, quantile, runs};

/// Sound is speech if it is within this of the loudest speech, and this near to voice.
const RANGE_DB: f32 = 36.0;
const NEAR_VOICE_SECONDS: f32 = 0.2;
const LEAST_VOICE_SECONDS: f32 = 0.03;
/// Even before cleaning, a pause is this far under the speech.
const LULL_DB: f32 = 9.0;
/// A gap lies inside a prompt if it is under this share of the usual pause, which counts as no
/// longer than a second.
const INNER_GAP: f32 = 0.3;
const PAUSE_SECONDS: (f32, f32) = (0.12, 1.0);
/// A take has this much quiet at each end.
pub const MARGIN_SECONDS: f32 = 0.04;

/// A stretch of speech between pauses: most often one prompt.
pub struct Take {
    pub file: usize,
    pub frames: Range<usize>,
    /// The gap before it, against the usual pause. It is infinite at the start of a file.
    pub gap: f32,
    /// The power of its vowels.
    pub level: f32,
    /// The power a kilohertz of a noise that lies under all of it.
    pub hiss: f32,
}

pub fn find(recording: &Recording) -> Vec<Take> {
    let files = recording.files.iter().enumerate();
    let loudest = loudness(recording, 0..recording.frames.len());
    let stretches = files.flat_map(|(index, file)| {
        // A folder's files need not have been made at one level.
        let loudest = loudness(recording, file.frames.clone()).max(1e-3 * loudest);
        speech(recording, file.frames.clone(), loudest).into_iter().map(move |run| (index, run))
    });
    let stretches: Vec<(usize, Range<usize>)> = stretches.collect();
    let gap_before = |index: usize| match &stretches[index.saturating_sub(1)..=index] {
        [(a, before), (b, after)] if a == b => (after.start - before.end) as f32 * FRAME_SECONDS,
        _ => f32::INFINITY,
    };
    let gaps: Vec<f32> = (0..stretches.len()).map(gap_before).collect();
    let pause = usual_pause(&gaps);

    let mut takes: Vec<Take> = Vec::new();
    for ((file, frames), gap) in stretches.into_iter().zip(gaps) {
        match takes.last_mut() {
            Some(last) if gap < INNER_GAP * pause => last.frames.end = frames.end,
            _ => takes.push(Take { file, frames, gap: gap / pause, level: 0.0, hiss: 0.0 }),
        }
    }
    for take in &mut takes {
        take.level = loudness(recording, take.frames.clone());
        take.hiss = hiss(recording, take);
        let margin = frames(MARGIN_SECONDS).min(frames(0.5 * INNER_GAP * pause));
        let file = &recording.files[take.file].frames;
        take.frames = take.frames.start.saturating_sub(margin).max(file.start)
            ..(take.frames.end + margin).min(file.end);
    }
    takes
}

fn loudness(recording: &Recording, frames: Range<usize>) -> f32 {
    let voiced = frames.filter(|&frame| recording.pitch[frame].is_some());
    let powers = voiced.map(|frame| power_within(&recording.frames[frame].clean, 0.0..3500.0));
    quantile(powers, 0.85).unwrap_or(0.0).max(1e-12)
}

fn speech(recording: &Recording, within: Range<usize>, loudest: f32) -> Vec<Range<usize>> {
    let is_loud = |frame: usize, range_db: f32| {
        let frame = &recording.frames[frame];
        power(&frame.clean) > (loudest * power_of(-range_db)).max(0.6 * power(&frame.masking))
    };
    let is_voice =
        |frame: usize| recording.pitch[frame].is_some() && is_loud(frame, RANGE_DB - 12.0);
    let mut voice = runs(within.clone(), is_voice);
    voice.retain(|run| run.len() >= frames(LEAST_VOICE_SECONDS));
    let reach = frames(NEAR_VOICE_SECONDS);
    let is_near_voice = |frame: usize| {
        let next = voice.partition_point(|run| run.end + reach <= frame);
        voice.get(next).is_some_and(|run| run.start <= frame + reach)
    };
    let mut speech = runs(within, |frame| is_loud(frame, RANGE_DB) && is_near_voice(frame));
    // A faint sound that stands apart is a breath or the end of an echo.
    speech.retain(|run| run.len() > 2 && run.clone().any(|frame| is_loud(frame, RANGE_DB - 10.0)));
    // Cleaning takes held notes for noise, and leaves holes in music that were never pauses.
    let is_lull = |frame: usize| {
        power_within(&recording.frames[frame].raw, 0.0..3500.0) < loudest * power_of(-LULL_DB)
    };
    speech.dedup_by(|next, last| {
        let gap = last.end..next.start;
        let is_hole = 4 * gap.clone().filter(|&frame| is_lull(frame)).count() < gap.len();
        last.end = if is_hole { next.end } else { last.end };
        is_hole
    });
    speech
}

/// The length of gap in which half of the quiet time is spent.
fn usual_pause(gaps: &[f32]) -> f32 {
    let gaps = gaps.iter().map(|gap| gap.min(PAUSE_SECONDS.1));
    let each_frame = gaps.flat_map(|gap| std::iter::repeat_n(gap, frames(gap)));
    median(each_frame).unwrap_or(0.0).max(PAUSE_SECONDS.0)
}

/// Speech leaves some band nearly empty some of the time, and noise does not.
fn hiss(recording: &Recording, take: &Take) -> f32 {
    let top_hz = 0.45 * recording.files[take.file].audio.rate_hz as f32;
    let frames = &recording.frames[take.frames.clone()];
    let emptiest = |band: usize| quantile(frames.iter().map(|frame| frame.raw[band]), 0.2);
    let floor: Bands = std::array::from_fn(|band| emptiest(band).unwrap_or(0.0));
    let carried =
        floor.into_iter().zip(crate::signal::cleaning::BANDS_HZ).filter(|band| band.1 < top_hz);
    1.5 * carried.map(|band| band.0).fold(f32::INFINITY, f32::min)
}

impl Take {
    /// How far its vowels stand above that noise.
    pub fn clearance_db(&self) -> f32 {
        db(self.level) - db(8.0 * self.hiss)
    }
}
