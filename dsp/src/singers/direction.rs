//! What the singers of a part are asked for, and how each follows it a little early or late.

use fearless_simd::prelude::*;

use super::lanes::Lanes;
use super::roster::Roster;
use super::wander::Unsteadiness;
use crate::Choir;
use crate::clock::Clock;
use crate::gestures::Frame;
use crate::melody::Melody;
use crate::stance::Stance;
use crate::voice::Timbre;

/// The RMS of the time between singers' consonants at an Expression of 0 and of 100, and the most.
/// Twice this blurs the words.
const DICTION_SECONDS: (f32, f32) = (0.007, 0.014);
pub(crate) const MOST_EARLY_SECONDS: f64 = 0.03;

/// A part's recent and coming frames, indexed by tick.
pub(crate) type Frames = [Frame; 128];

/// What the singers of a part are asked for during one tick.
pub(crate) struct Direction<'a> {
    pub clock: &'a Clock,
    pub frames: &'a Frames,
    /// Whether frames are drawn ahead, so that a singer may be early.
    pub can_be_early: bool,
    pub melody: &'a Melody,
    pub voice: &'a Timbre,
    pub choir: Option<&'a Choir>,
    pub count: usize,
    pub stance: &'a Stance,
}

/// How many seconds behind the part's gestures each singer is.
#[inline(always)]
pub(super) fn lateness<S: Simd>(
    lanes: Lanes<S>,
    roster: &Roster,
    direction: &Direction<'_>,
    unsteadiness: &Unsteadiness,
) -> S::f32s {
    let most = MOST_EARLY_SECONDS as f32 - 0.002;
    let seconds =
        DICTION_SECONDS.0 + direction.stance.expression * (DICTION_SECONDS.1 - DICTION_SECONDS.0);
    let wander = unsteadiness.diction.of::<S>(lanes.get_bits(&roster.identity));
    let late = (wander * lanes.get(&roster.looseness) * seconds).clamp(-most, most);
    if direction.can_be_early { late } else { late.abs() }
}

/// The frame at each singer's own time, in the order of its fields.
#[inline(always)]
pub(super) fn frames_at<S: Simd>(direction: &Direction<'_>, late: S::f32s) -> [S::f32s; 8] {
    let ticks = (late / direction.clock.tick_seconds() as f32).to_int::<S::i32s>();
    let mut rows = [late; 8];
    for lane in 0..Lanes::<S>::WIDTH {
        let tick = direction.clock.tick - i64::from(ticks[lane]);
        let frame = &direction.frames[tick as usize % direction.frames.len()];
        let [f1, f2, f3] = frame.shape;
        let values = [
            f1,
            f2,
            f3,
            frame.muffling,
            frame.voicing,
            frame.aspiration,
            frame.grain as f32,
            frame.recorded,
        ];
        for (row, value) in rows.iter_mut().zip(values) {
            row[lane] = value;
        }
    }
    rows
}
