//! A recorded [`Voice`], made ready for every section to sing.

use super::{Colour, Timbre, VOICE_TYPES, Voice, VoiceError};
use crate::consonants::{Diphones, Takes};

/// The tract that a bank of consonants is taken to have: between a man's and a woman's.
const UNKNOWN_SCALE: f32 = 1.08;

/// Soprano, alto, tenor and bass, among the voice types.
const USUAL_TYPES: [usize; 4] = [0, 2, 4, 6];

/// Making one allocates and takes some milliseconds. It serves any sample rate.
pub struct Choir {
    pub(crate) timbres: [Timbre; VOICE_TYPES.len()],
    /// The speaker's, against which the consonants are played faster or slower.
    pub(crate) tract_scale: f32,
    pub(crate) colour: Colour,
    pub(crate) takes: Takes,
    pub(crate) diphones: Diphones,
}

impl Choir {
    pub fn new(voice: &Voice) -> Result<Self, VoiceError> {
        voice.check()?;
        let speaker = voice.speaker.as_ref();
        let tract_scale = speaker.map_or(UNKNOWN_SCALE, |speaker| speaker.tract_scale);
        let timbres = Timbre::built_in()
            .map(|timbre| speaker.map_or(timbre, |speaker| timbre.fitted_to(speaker)));
        // The voice type that is most like the speaker gets their spectrum, and the rest keep their
        // differences from it.
        let gap = |&index: &usize| (Timbre::built_in()[index].tract_scale - tract_scale).abs();
        let nearest = USUAL_TYPES.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        Ok(Self {
            colour: nearest
                .zip(speaker)
                .map_or(Colour::NONE, |(index, speaker)| Colour::between(&timbres[index], speaker)),
            timbres,
            tract_scale,
            takes: Takes::prepare(voice, tract_scale),
            diphones: Diphones::decode(voice, tract_scale),
        })
    }
}

impl std::fmt::Debug for Choir {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Choir").finish_non_exhaustive()
    }
}
