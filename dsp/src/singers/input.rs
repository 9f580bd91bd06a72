//! What the singers of a part are asked for, and how each follows it a little early or late.

use fearless_simd::prelude::*;

use super::lanes::Lanes;
use super::traits::Traits;
use super::unsteadiness::Unsteadiness;
use crate::PreparedVoice;
use crate::base::clock::Clock;
use crate::controls::PartControls;
use crate::gestures::Frames;
use crate::model::Cepstra;
use crate::planner::melody::Melody;
use crate::voice::Timbre;

/// The RMS of the time between singers' consonants at an Expression of 0 and of 100, and the most.
/// Twice this blurs the words.
const DICTION_SECONDS: (f32, f32) = (0.0055, 0.012);
pub(crate) const MOST_EARLY_SECONDS: f64 = 0.03;

/// What the singers of a part are asked for during one tick.
pub(crate) struct Input<'a> {
    pub clock: &'a Clock,
    pub frames: &'a Frames,
    /// Whether frames are drawn ahead, so that a singer may be early.
    pub can_be_early: bool,
    pub melody: &'a Melody,
    pub timbre: &'a Timbre,
    pub prepared: Option<&'a PreparedVoice>,
    pub cepstra: &'a Cepstra,
    pub count: usize,
    pub controls: &'a PartControls,
}

/// How many seconds behind the part's gestures each singer is.
#[inline(always)]
pub(super) fn lateness<S: Simd>(
    lanes: Lanes<S>,
    traits: &Traits,
    input: &Input<'_>,
    unsteadiness: &Unsteadiness,
) -> S::f32s {
    let most = MOST_EARLY_SECONDS as f32 - 0.002;
    let seconds =
        DICTION_SECONDS.0 + input.controls.expression * (DICTION_SECONDS.1 - DICTION_SECONDS.0);
    let noise = unsteadiness.diction.of::<S>(lanes.get_bits(&traits.identity));
    let late = (noise * lanes.get(&traits.looseness) * seconds).clamp(-most, most);
    if input.can_be_early { late } else { late.abs() }
}

/// The frame at each singer's own time, in the order of its fields.
#[inline(always)]
pub(super) fn frames_at<S: Simd>(input: &Input<'_>, late: S::f32s) -> [S::f32s; 9] {
    let ticks = (late / input.clock.tick_seconds() as f32).to_int::<S::i32s>();
    let mut rows = [late; 9];
    for lane in 0..Lanes::<S>::WIDTH {
        let tick = input.clock.tick - i64::from(ticks[lane]);
        let frame = input.frames.at(tick);
        let [f1, f2, f3] = frame.shape;
        let values = [
            f1,
            f2,
            f3,
            frame.muffling,
            frame.voicing,
            frame.aspiration,
            frame.bend,
            frame.grain as f32,
            frame.recorded,
        ];
        for (row, value) in rows.iter_mut().zip(values) {
            row[lane] = value;
        }
    }
    rows
}
