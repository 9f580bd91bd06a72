//! A recorded [`Voice`], made ready for every section to sing.

use super::{Colour, Timbre, VOICE_TYPES, Voice, VoiceError};
use crate::consonants::{Diphones, Takes};

/// The tract that a bank of consonants is taken to have: between a man's and a woman's.
const UNKNOWN_SCALE: f32 = 1.08;

/// The middle of each voice type's range.
const USUAL_HZ: [f32; VOICE_TYPES.len()] = [440.0, 370.0, 310.0, 310.0, 220.0, 175.0, 145.0, 400.0];

/// Making one allocates and takes some milliseconds. It serves any sample rate.
pub struct Choir {
    pub(crate) timbres: [Timbre; VOICE_TYPES.len()],
    /// The speaker's, against which the consonants are played faster or slower.
    pub(crate) tract_scale: f32,
    pub(crate) takes: Takes,
    pub(crate) diphones: Diphones,
}

impl Choir {
    pub fn new(voice: &Voice) -> Result<Self, VoiceError> {
        voice.check()?;
        let speaker = voice.speaker.as_ref();
        let tract_scale = speaker.map_or(UNKNOWN_SCALE, |speaker| speaker.tract_scale);
        let timbres = std::array::from_fn(|index| {
            let built_in = Timbre::built_in()[index];
            speaker.map_or(built_in, |speaker| {
                let fitted = built_in.fitted_to(speaker);
                Timbre { colour: Colour::between(&fitted, USUAL_HZ[index], speaker), ..fitted }
            })
        });
        Ok(Self {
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
