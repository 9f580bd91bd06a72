//! A recorded [`Voice`], made ready for every section to sing.

use crate::consonants::{Diphones, Takes};
use crate::voice::{Timbre, VOICE_TYPES, Voice, VoiceError};

/// The tract that a bank of consonants is taken to have: between a man's and a woman's.
const UNKNOWN_SCALE: f32 = 1.08;

/// A recorded voice as the engine sings it. Making one allocates and takes some milliseconds. It serves any sample rate.
pub struct PreparedVoice {
    pub(crate) timbres: [Timbre; VOICE_TYPES.len()],
    /// A bank of consonants has none, and keeps the built-in timbres.
    pub(crate) has_speaker: bool,
    /// The speaker's tract, against which the consonants are played faster or slower.
    pub(crate) tract_scale: f32,
    pub(crate) takes: Takes,
    pub(crate) diphones: Diphones,
}

impl PreparedVoice {
    pub fn new(voice: &Voice) -> Result<Self, VoiceError> {
        voice.check()?;
        let speaker = voice.speaker.as_ref();
        let tract_scale = speaker.map_or(UNKNOWN_SCALE, |speaker| speaker.tract_scale);
        let timbres = speaker.map_or_else(Timbre::built_in, Timbre::all_fitted_to);
        Ok(Self {
            timbres,
            has_speaker: speaker.is_some(),
            tract_scale,
            takes: Takes::prepare(voice, tract_scale),
            diphones: Diphones::decode(voice, tract_scale),
        })
    }
}

impl std::fmt::Debug for PreparedVoice {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PreparedVoice").finish_non_exhaustive()
    }
}
