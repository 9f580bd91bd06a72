//! Draws the curves that a part's singers follow, from the segments around the present. `open`
//! draws vowels and glides, and `closed` the other consonants; `recorded` lays a recorded voice's
//! diphones over both.

mod breakpoints;
mod closed;
mod neighbours;
mod open;
mod recorded;

use crate::base::units::db_to_gain;
use crate::consonants::NoiseEvent;
use crate::controls::RenderContext;
use crate::phonetics::{Manner, Shape};
use crate::planner::Segment;
use crate::{PreparedVoice, Section};
use breakpoints::Breakpoints;
use neighbours::Neighbours;

const SILENT_DB: f32 = -70.0;
const SEALED: f32 = 2.0;
/// When a late note changes the plan, the curves jump. This much of the jump is still held back
/// after each frame: of the formants, of a rising level and of a falling one.
const TRACT_LAG: f32 = 0.8;
const RISE_LAG: f32 = 0.85;
const FALL_LAG: f32 = 0.95;
/// How far below its curve a late note starts out of silence.
const SOFT_START_DB: f32 = -12.0;

/// A breath before a phrase: its level against a vowel, the longest and shortest that it lasts, and
/// the stillness between it and the phrase.
const INHALE_DB: f32 = -36.0;
const INHALE_SECONDS: (f64, f64) = (0.38, 0.2);
const POISE_SECONDS: f64 = 0.07;

/// Where the singers of a part should be at one instant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub shape: Shape,
    /// 0 through the mouth, 1 through the nose, and [`SEALED`] through neither.
    pub muffling: f32,
    /// The RMS of the voice, where 1 is a vowel at a middling velocity.
    pub voicing: f32,
    /// The same for breath through the tract.
    pub aspiration: f32,
    /// The grain of a recorded consonant that a pulse starts, and its share of the voice's power.
    pub grain: u32,
    pub recorded: f32,
}

impl Frame {
    pub const SILENT: Self = Self {
        shape: [500.0, 1400.0, 2450.0],
        muffling: 0.0,
        voicing: 0.0,
        aspiration: 0.0,
        grain: 0,
        recorded: 0.0,
    };
}

#[derive(Default)]
pub(crate) struct Gestures {
    /// Three formants and muffling.
    tract: Breakpoints<4>,
    voicing_db: Breakpoints<1>,
    aspiration: Breakpoints<1>,
    /// The grain, and how far the recording has taken over, from 0 to 1.
    recording: Breakpoints<2>,
    /// The current segment's burst or hiss.
    pub event: Option<NoiseEvent>,
    /// The level of the note being sung, or about to be.
    pub effort_db: f32,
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
        let &mut Self { tract_jump, voicing_jump_db, effort_db, .. } = self;
        *self = Self { tract_jump, voicing_jump_db, effort_db, ..Self::default() };
        for index in current.saturating_sub(1)..line.len().min(current + 2) {
            let (here, segment) =
                (Neighbours { line, index, timbre, prepared, life }, &line[index]);
            if segment.sound.is_none() {
                if index == current {
                    self.inhale(&here);
                }
                continue;
            }
            if index <= current || line[current].sound.is_none() && segment.start - now < 2.0 {
                self.effort_db = segment.db;
            }
            match (here.consonant(0), here.murmur(0)) {
                (None, _) => self.open(&here, here.vowel(segment).unwrap_or(timbre.neutral()), 0.0),
                (Some(sound), Some((shape, db))) if sound.manner == Manner::Glide => {
                    self.open(&here, shape, db)
                }
                (Some(sound), Some((shape, db))) => self.hummed(&here, sound, shape, db),
                (Some(sound), None) => self.closed(&here, sound, index == current),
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

    pub fn frame(&mut self, prepared: Option<&PreparedVoice>, now: f64) -> Frame {
        let Some(tract) = self.tract.at(now) else { return Frame::SILENT };
        let fade = |jump: f32, lag: f32| if jump.abs() < 1e-3 { 0.0 } else { lag * jump };
        self.tract_jump = self.tract_jump.map(|jump| fade(jump, TRACT_LAG));
        let lag = if self.voicing_jump_db < 0.0 { RISE_LAG } else { FALL_LAG };
        self.voicing_jump_db = fade(self.voicing_jump_db, lag);
        let [f1, f2, f3, muffling] = std::array::from_fn(|i| tract[i] + self.tract_jump[i]);
        let db = self.voicing_at(now);
        let [grain, taken] = self.recording.at(now).unwrap_or_default();
        let grain = (grain + 0.5) as u32;
        let muffling = muffling.clamp(0.0, SEALED);
        Frame {
            shape: [f1, f2, f3],
            // Under a recording the formant voice closes, and leaves little but its fundamental.
            muffling: muffling + taken * (SEALED - muffling),
            grain,
            recorded: prepared.map_or(0.0, |prepared| taken * prepared.diphones.share(grain)),
            voicing: if db > SILENT_DB { db_to_gain(db + self.voicing_jump_db) } else { 0.0 },
            aspiration: self.aspiration.at(now).map_or(0.0, |[gain]| gain),
        }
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

    /// The breath taken in a rest, if there is room and warning enough for one.
    fn inhale(&mut self, rest: &Neighbours<'_>) {
        let &Segment { start, end, next_known, .. } = rest.segment();
        let earliest = (start + POISE_SECONDS).max(next_known);
        let seconds = (end - POISE_SECONDS - earliest).min(INHALE_SECONDS.0);
        if let Some(next) = rest.sound(1).filter(|_| seconds >= INHALE_SECONDS.1) {
            let end = next.start - POISE_SECONDS;
            let gain = rest.life * db_to_gain(INHALE_DB + 0.5 * next.db);
            self.breathe(end - seconds, end, (0.65, 0.2), gain);
            self.shape(end - seconds, rest.timbre.neutral(), 0.0);
        }
    }
}
