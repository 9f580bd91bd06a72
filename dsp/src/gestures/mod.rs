//! Draws the curves that a part's singers follow, from the segments around the present. `open`
//! draws vowels and glides, and `closed` the other consonants; `recorded` lays a recorded voice's
//! diphones over both, and `shaping` adds the note's articulation. `frames` samples the curves, with the fitted model's corrections, and
//! `training` gives the same curves to the tool that fits the model.

mod breakpoints;
mod closed;
mod frames;
mod neighbours;
mod open;
mod recorded;
mod shaping;
pub(crate) mod training;

use crate::Section;
use crate::consonants::{Noise, NoiseEvent};
use crate::controls::{RenderContext, Shaping};
use crate::phonetics::{Manner, Shape};
use crate::planner::Segment;
use breakpoints::Breakpoints;
pub(crate) use frames::{Frames, Keyframe};
use neighbours::Neighbours;

const SILENT_DB: f32 = -70.0;
const SEALED: f32 = 2.0;
/// When a late note changes the plan, the curves jump. This much of the jump is still held back
/// after each keyframe: of the formants, of a rising level and of a falling one.
const TRACT_LAG: f32 = 0.41;
const RISE_LAG: f32 = 0.45;
const FALL_LAG: f32 = 0.81;
/// How far below its curve a late note starts out of silence.
const SOFT_START_DB: f32 = -12.0;

/// The most that a soft attack or a fade takes from a burst or a hiss, which the words need.
const SOFTEST_NOISE_DB: f32 = -12.0;

/// A breath before a phrase: the longest and shortest that it lasts, and the stillness before it and
/// after it.
const INHALE_SECONDS: (f64, f64) = (0.45, 0.13);
const STILL_SECONDS: (f64, f64) = (0.025, 0.035);
/// A singer takes this long to react to a coming note, so a host's look-ahead leaves no time to breathe.
const WARNING_SECONDS: f64 = 0.1;

/// The curves at one instant.
#[derive(Clone, Copy, Debug)]
struct Pose {
    shape: Shape,
    muffling: f32,
    /// The voice's level on its curve, and what a late change of plan still adds to that.
    voicing_db: f32,
    jump_db: f32,
    aspiration: f32,
}

#[derive(Default)]
pub(crate) struct Gestures {
    /// Three formants and muffling.
    tract: Breakpoints<4>,
    voicing_db: Breakpoints<1>,
    aspiration: Breakpoints<1>,
    /// The grain, and how far the recording has taken over, from 0 to 1.
    recording: Breakpoints<2>,
    /// The burst, hiss or breath of the current segment, and of the next.
    pub noises: [Option<NoiseEvent>; 2],
    /// The level of the note being sung, or about to be.
    pub effort_db: f32,
    /// As of the latest keyframe.
    pub shaping: Shaping,
    tract_jump: [f32; 4],
    voicing_jump_db: f32,
}

impl Gestures {
    /// Draws the segment being sung at `now`, and its neighbours' ways into and out of it.
    pub fn draw(
        &mut self,
        line: &[Segment],
        current: usize,
        context: &RenderContext,
        section: Section,
        now: f64,
    ) {
        let (timbre, prepared, life) =
            (context.timbre(section), context.prepared.as_deref(), context.life());
        let (tract_was, db_was) = (self.tract.at(now), self.voicing_at(now));
        let &mut Self { tract_jump, voicing_jump_db, effort_db, shaping, .. } = self;
        *self = Self { tract_jump, voicing_jump_db, effort_db, shaping, ..Self::default() };
        for index in current.saturating_sub(1)..line.len().min(current + 2) {
            let (here, segment) =
                (Neighbours { line, index, timbre, prepared, life }, &line[index]);
            if segment.sound.is_none() {
                if index == current {
                    self.noises[0] = inhaling(&here);
                }
                continue;
            }
            if index <= current || line[current].sound.is_none() && segment.start - now < 2.0 {
                self.effort_db = segment.db;
            }
            match (here.consonant(0), here.murmur(0)) {
                (None, _) => {
                    let shape = here.vowel(segment).unwrap_or(timbre.neutral());
                    self.open(&here, shape, segment.mouth.db())
                }
                (Some(sound), Some((shape, db))) if sound.manner == Manner::Glide => {
                    self.open(&here, shape, db)
                }
                (Some(sound), Some((shape, db))) => self.hummed(&here, sound, shape, db),
                (Some(sound), None) => {
                    let noise = self.closed(&here, sound);
                    if index >= current {
                        self.noises[index - current] = noise.map(|noise| {
                            let middle = segment.start.midpoint(segment.end);
                            let db = Shaping::at(line, middle, &context.settings).db;
                            NoiseEvent { db: noise.db + db.max(SOFTEST_NOISE_DB), ..noise }
                        });
                    }
                }
            }
            self.follow_recording(&here);
        }

        let db_is = self.voicing_at(now);
        match (tract_was, self.tract.at(now)) {
            (Some(was), Some(is)) if db_was > SILENT_DB => {
                self.tract_jump = std::array::from_fn(|i| self.tract_jump[i] + was[i] - is[i]);
                self.voicing_jump_db += (db_was - db_is).max(SOFT_START_DB);
            }
            _ => self.voicing_jump_db = (db_was - db_is).max(SOFT_START_DB),
        }
    }

    /// To be called once for each keyframe. There is no pose far into a rest.
    fn pose(&mut self, time: f64) -> Option<Pose> {
        let tract = self.tract.at(time)?;
        let fade = |jump: f32, lag: f32| if jump.abs() < 1e-3 { 0.0 } else { lag * jump };
        self.tract_jump = self.tract_jump.map(|jump| fade(jump, TRACT_LAG));
        let lag = if self.voicing_jump_db < 0.0 { RISE_LAG } else { FALL_LAG };
        self.voicing_jump_db = fade(self.voicing_jump_db, lag);
        let [f1, f2, f3, muffling] = std::array::from_fn(|i| tract[i] + self.tract_jump[i]);
        Some(Pose {
            shape: [f1, f2, f3],
            muffling: muffling.clamp(0.0, SEALED),
            voicing_db: self.voicing_at(time),
            jump_db: self.voicing_jump_db,
            aspiration: self.aspiration.at(time).map_or(0.0, |[gain]| gain),
        })
    }

    fn voicing_at(&self, now: f64) -> f32 {
        self.voicing_db.at(now).map_or(SILENT_DB, |[db]| db)
    }

    fn shape(&mut self, time: f64, [f1, f2, f3]: Shape, muffling: f32) {
        self.tract.add(time, [f1, f2, f3, muffling]);
    }

    /// Breath from `start` to `end`, which rises and falls over `edges`, as shares of its length.
    fn breathe(&mut self, start: f64, end: f64, edges: (f64, f64), gain: f32) {
        let seconds = end - start;
        let points = [
            (start, 0.0),
            (start + edges.0 * seconds, gain),
            (end - edges.1 * seconds, gain),
            (end, 0.0),
        ];
        points.into_iter().for_each(|(time, gain)| self.aspiration.add(time, [gain]));
    }
}

/// The breath taken in a rest, if there is room and warning enough for one.
fn inhaling(rest: &Neighbours<'_>) -> Option<NoiseEvent> {
    let &Segment { start, end, next_known, .. } = rest.segment();
    let (earliest, end) =
        ((start + STILL_SECONDS.0).max(next_known + WARNING_SECONDS), end - STILL_SECONDS.1);
    let seconds = (end - earliest).min(INHALE_SECONDS.0);
    let next = rest.sound(1).filter(|_| seconds >= INHALE_SECONDS.1 && rest.life > 0.0)?;
    let db = 0.5 * next.db + 20.0 * rest.life.log10();
    Some(NoiseEvent {
        noise: Noise::breath(rest.timbre.is_woman()),
        start: end - seconds,
        seconds,
        db,
    })
}
