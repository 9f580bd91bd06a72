//! What a player or a score does to one part.

use crate::base::units::within;

/// What a player or a score does to a part beyond its notes. The default does nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Modulation {
    pub bend_semitones: f32,
    /// Sung louder or softer, and so also brighter or darker.
    pub swell_db: f32,
    /// Turned up or down, with no change of tone.
    pub volume_db: f32,
    /// Added to the Vibrato parameter.
    pub vibrato_cents: f32,
    /// From -1, dark, to 1, bright.
    pub brightness: f32,
    /// From -1, far left, through the section's own place, to 1, far right.
    pub pan: f32,
    /// Added to the Vowel and Whisper parameters, where 1 is their whole range.
    pub vowel: f32,
    pub whisper: f32,
}

impl Modulation {
    pub(crate) fn within_bounds(self) -> Self {
        Self {
            bend_semitones: within(self.bend_semitones, -127.0, 127.0),
            swell_db: within(self.swell_db, -120.0, 24.0),
            volume_db: within(self.volume_db, -120.0, 24.0),
            vibrato_cents: within(self.vibrato_cents, 0.0, 100.0),
            brightness: within(self.brightness, -1.0, 1.0),
            pan: within(self.pan, -1.0, 1.0),
            vowel: within(self.vowel, -1.0, 1.0),
            whisper: within(self.whisper, -1.0, 1.0),
        }
    }
}
