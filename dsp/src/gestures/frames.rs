//! What the singers are asked for in each tick. About every 5 ms the curves are sampled and the fitted
//! model corrects them; the frames of the ticks lie on straight lines between those keyframes.

use super::{Gestures, Pose, SEALED, SILENT_DB};
use crate::Section;
use crate::base::units::{between, db_to_gain};
use crate::controls::{RenderContext, Shaping};
use crate::model::{
    Correction, FEATURES, FILTER_BANDS, Features, Resonances, Situation, features, for_clarity,
    heldness, humming, opening,
};
use crate::phonetics::Shape;
use crate::planner::Segment;

/// The model's level is added to the curve's, taken as no lower than this against its note. What
/// then lies under the second level is silence.
const LOWEST_CURVE_DB: f32 = -60.0;
const INAUDIBLE_DB: f32 = -52.0;
/// As the curve falls through this many decibels into a rest, the model gives up its say.
const REST_FADE_DB: f32 = 30.0;
/// A mean of many singers blurs what tells one consonant from another, and opens its vowels late. So in
/// a closure, and as the voice begins, only this share of the correction is made.
const SHARE_IN_CUES: f32 = 0.25;
/// In the recordings, a note's level owes as much to the microphone as to effort, and the model undoes
/// much of what effort does to the tone. It is told of only this share.
const EFFORT_TOLD: f32 = 0.2;
/// The share of the way to a new key and effort that the model's inputs go in each keyframe.
pub(super) const FOLLOWING: f32 = 0.15;
/// The network is not asked again until its inputs have moved this far in all.
const LEAST_CHANGE: f32 = 0.06;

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
    /// The semitones by which the sound itself moves the pitch.
    pub bend: f32,
    /// The grain of a recorded consonant that a pulse starts, and its share of the voice's power.
    pub grain: u32,
    pub recorded: f32,
}

/// A frame, and what the whole part does at the same instant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Keyframe {
    pub frame: Frame,
    pub resonances: Resonances,
    pub filter_db: [f32; FILTER_BANDS],
}

impl Keyframe {
    pub const SILENT: Self = Self {
        frame: Frame {
            shape: [500.0, 1400.0, 2450.0],
            muffling: 0.0,
            voicing: 0.0,
            aspiration: 0.0,
            bend: 0.0,
            grain: 0,
            recorded: 0.0,
        },
        resonances: Resonances::UNCHANGED,
        filter_db: [0.0; FILTER_BANDS],
    };
}

/// A part's recent and coming frames and keyframes, each in a ring.
pub(crate) struct Frames {
    frames: [Frame; 128],
    keyframes: [Keyframe; 16],
    /// The number of the latest keyframe.
    latest: i64,
    /// The key and the effort, as far as they have been followed.
    followed: [f32; 2],
    /// The last question to the networks, and the number of singers then. Their answers follow.
    asked: (Features, usize),
    correction: Correction,
    clarity: Correction,
    of_level: f32,
}

impl Frames {
    pub fn all(keyframe: Keyframe) -> Self {
        Self {
            frames: [keyframe.frame; 128],
            keyframes: [keyframe; 16],
            latest: i64::MIN,
            followed: [0.0; 2],
            asked: ([0.0; FEATURES], 0),
            correction: Correction::NONE,
            clarity: Correction::NONE,
            of_level: 0.0,
        }
    }

    #[inline(always)]
    pub fn at(&self, tick: i64) -> &Frame {
        &self.frames[tick as usize % self.frames.len()]
    }

    /// Keyframe `number` is reached at the end of the ticks that `Clock::keyframe` gives it for.
    pub fn keyframe(&self, number: i64) -> &Keyframe {
        &self.keyframes[number as usize % self.keyframes.len()]
    }

    /// The number of the latest keyframe, what the network of clarity was last told, and the share
    /// of its level that was used.
    pub fn latest(&self) -> Option<(i64, Features, f32)> {
        let (asked, singers) = self.asked;
        (singers > 0).then(|| (self.latest, for_clarity(asked, singers), self.of_level))
    }

    /// Draws the frame of `tick`. The ticks of a phrase must come in order.
    pub fn draw(
        &mut self,
        tick: i64,
        gestures: &mut Gestures,
        (line, key, singers): (&[Segment], f32, usize),
        (context, section): (&RenderContext, Section),
    ) -> &Frame {
        let clock = &context.clock;
        let (number, share) = clock.keyframe(tick);
        let time = clock.seconds_at(tick);
        if self.latest != number {
            let last = self.keyframe(number - 1).frame;
            let is_voiced = self.latest == number - 1 && last.voicing > 0.0;
            let time = clock.seconds_at((number + 1) * clock.keyframe_ticks - 1);
            let shaping = Shaping::at(line, time, &context.settings);
            gestures.follow_shaping(shaping, is_voiced);
            let key = key + shaping.speech * (context.timbre(section).speaking_key - key);
            let wanted = [key, gestures.effort_db];
            self.followed = between(self.followed, wanted, if is_voiced { FOLLOWING } else { 1.0 });
            let next = match gestures.pose(time) {
                Some(pose) => {
                    self.corrected(pose, gestures, (line, time, singers), (context, section))
                }
                None => Keyframe::SILENT,
            };
            let count = self.keyframes.len();
            if self.latest != number - 1 {
                let frame = Frame { voicing: 0.0, aspiration: 0.0, ..next.frame };
                self.keyframes[(number - 1) as usize % count] = Keyframe { frame, ..next };
            }
            (self.keyframes[number as usize % count], self.latest) = (next, number);
        }

        let [from, to] = [number - 1, number].map(|number| {
            let Frame { shape: [f1, f2, f3], muffling, voicing, aspiration, bend, .. } =
                self.keyframe(number).frame;
            [f1, f2, f3, muffling, voicing, aspiration, bend]
        });
        let [f1, f2, f3, muffling, voicing, aspiration, bend] = between(from, to, share);
        let [grain, taken] = gestures.recording.at(time).unwrap_or_default();
        let grain = (grain + 0.5) as u32;
        let prepared = context.prepared.as_deref();
        self.frames[tick as usize % self.frames.len()] = Frame {
            shape: [f1, f2, f3],
            // Under a recording the formant voice closes, and leaves little but its fundamental.
            muffling: muffling + taken * (SEALED - muffling),
            voicing,
            aspiration,
            bend,
            grain,
            recorded: prepared.map_or(0.0, |prepared| taken * prepared.diphones.share(grain)),
        };
        self.at(tick)
    }

    fn corrected(
        &mut self,
        pose: Pose,
        gestures: &Gestures,
        (line, time, singers): (&[Segment], f64, usize),
        (context, section): (&RenderContext, Section),
    ) -> Keyframe {
        let Pose { shape, muffling, voicing_db, jump_db, aspiration } = pose;
        let is_resting = line
            .iter()
            .find(|segment| segment.end > time)
            .is_none_or(|segment| segment.sound.is_none());
        if is_resting && voicing_db <= SILENT_DB {
            let last = *self.keyframe(self.latest);
            return Keyframe { frame: Frame { voicing: 0.0, aspiration, ..last.frame }, ..last };
        }
        let [key, effort_db] = self.followed;
        let situation = pose.situation(effort_db, key, context, section);
        let asked = features(
            line,
            time,
            &Situation { effort_db: EFFORT_TOLD * effort_db.max(-7.0), ..situation },
        );
        let change: f32 = asked.iter().zip(&self.asked.0).map(|(new, old)| (new - old).abs()).sum();
        if change > LEAST_CHANGE || singers != self.asked.1 {
            self.asked = (asked, singers);
            let told = for_clarity(asked, singers);
            self.clarity = Correction::new(context.clarity.outputs(context.simd, &told));
            self.correction = Correction::new(context.network.outputs(context.simd, &asked));
        }
        let is_cue = opening(&asked).max(muffling - 1.0);
        let share = 1.0 - (1.0 - SHARE_IN_CUES) * is_cue;
        // A held vowel keeps its written level and pitch, and what was recorded keeps its tone too.
        let in_join = 1.0 - heldness(&asked);
        let [_, taken] = gestures.recording.at(time).unwrap_or_default();
        let of_spectrum = (1.0 - taken).powi(2) * if context.has_speaker() { in_join } else { 1.0 };
        self.of_level = share * in_join;
        // A hum has no word to make clear, and stays as dull as the singers'.
        let of_words = 1.0 - humming(&asked);
        let clarity = self.clarity.lessened(of_words * of_spectrum, self.of_level);
        let of_spectrum =
            of_spectrum * (1.0 + of_words * (context.timbre(section).correction - 1.0));
        let correction =
            self.correction.lessened(share * of_spectrum, self.of_level).with_clarity(&clarity);
        let aspiration = aspiration * db_to_gain(self.clarity.aspiration_db());

        let say = if is_resting { ((voicing_db - SILENT_DB) / REST_FADE_DB).min(1.0) } else { 1.0 };
        let db = situation.level_db + say * correction.level_db();
        let voicing = db_to_gain(effort_db + gestures.shaping.db)
            * (db_to_gain(db) - db_to_gain(INAUDIBLE_DB)).max(0.0)
            * db_to_gain(jump_db);
        // The filter was fitted to the voice, and knows nothing of breath.
        let share = if aspiration > 0.0 { voicing / (voicing + aspiration) } else { 1.0 };
        Keyframe {
            frame: Frame {
                shape: correction.shape(shape),
                muffling,
                voicing,
                aspiration,
                bend: situation.life * correction.bend_semitones()
                    + gestures.shaping.bend_semitones,
                ..Keyframe::SILENT.frame
            },
            resonances: correction.resonances(),
            filter_db: correction.filter_db().map(|db| share * db),
        }
    }
}

impl Pose {
    /// What the model is told of this pose, in a note of this level and key.
    pub(super) fn situation(
        &self,
        effort_db: f32,
        key: f32,
        context: &RenderContext,
        section: Section,
    ) -> Situation {
        let level_db =
            if self.voicing_db > SILENT_DB { self.voicing_db - effort_db } else { SILENT_DB };
        Situation {
            shape: self.shape,
            muffling: self.muffling,
            level_db: level_db.max(LOWEST_CURVE_DB),
            key,
            effort_db,
            sections: context.timbre(section).sections,
            life: context.life(),
        }
    }
}
