//! Where a voiced consonant is in its recording, and how much of the voice that recording has.

use super::Gestures;
use super::neighbours::Neighbours;

/// The recording is heard for up to this long in the vowel on either side, fading.
const SPILL_SECONDS: f64 = 0.03;
const SHORTEST_FADE_SECONDS: f64 = 0.006;
/// A recording beside a vowel this far from the one being sung stays out of the vowel.
const STRANGE_VOWEL: f32 = 0.45;
/// A longer consonant holds its middle period, and moves no slower than this.
const MOST_STRETCH: f64 = 1.5;

impl Gestures {
    pub(super) fn follow_recording(&mut self, here: &Neighbours<'_>) {
        let segment = here.segment();
        let (Some(prepared), Some(phoneme)) = (here.prepared, segment.sound) else { return };
        if here.is_dark_l(0) {
            return;
        }
        let halves =
            [-1, 1].map(|side| prepared.diphones.find(phoneme, side, here.vowel_near(side)));
        let [Some(entry), Some(exit)] = halves else { return };

        for (side, at, (half, distance)) in [(-1, segment.start, entry), (1, segment.end, exit)] {
            let outward = |seconds: f64| at + side as f64 * seconds;
            let lasts =
                |from: f32, to: f32| (f64::from((to - from).abs()) + 1.0) * half.period_seconds;
            let inside =
                (MOST_STRETCH * lasts(half.edge, half.middle)).min(0.49 * segment.seconds());
            match here.sound(side) {
                None => {
                    self.recording.add(here.time_in_rest(side, 0.025), [half.edge, 0.0]);
                    self.recording.add(at, [half.edge, 1.0]);
                }
                Some(other) if other.sound.is_some_and(|sound| sound.is_vowel()) => {
                    let likeness = f64::from(1.0 - distance / STRANGE_VOWEL);
                    let recorded = lasts(half.edge, half.outer);
                    let spill = (likeness * SPILL_SECONDS).min(recorded).max(SHORTEST_FADE_SECONDS);
                    let spill = spill.min(0.3 * other.seconds());
                    let reached = (spill / recorded).min(1.0) as f32 * f32::from(likeness > 0.0);
                    let grain = half.edge + reached * (half.outer - half.edge);
                    self.recording.add(outward(spill), [grain, 0.0]);
                    self.recording.add(at, [half.edge, 1.0]);
                }
                // The recorded edge leans toward a vowel that is not there.
                Some(_) => {
                    self.recording.add(outward(-1e-6), [half.middle, 0.0]);
                    self.recording
                        .add(outward(-SHORTEST_FADE_SECONDS.min(0.5 * inside)), [half.middle, 1.0]);
                }
            }
            self.recording.add(outward(-inside), [half.middle, 1.0]);
            if side > 0 {
                self.recording.add(outward(-inside) - 1e-6, [entry.0.middle, 1.0]);
            }
        }
    }
}
