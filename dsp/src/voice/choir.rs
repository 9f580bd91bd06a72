//! A recorded [`Voice`], made ready for every section to sing.

use super::{Timbre, VOICE_TYPES, Voice, VoiceError};

/// Making one allocates and takes some milliseconds. It serves any sample rate.
pub struct Choir {
    pub(crate) timbres: [Timbre; VOICE_TYPES.len()],
}

impl Choir {
    pub fn new(voice: &Voice) -> Result<Self, VoiceError> {
        voice.check()?;
        let mut timbres = Timbre::built_in();
        if let Some(speaker) = &voice.speaker {
            for timbre in &mut timbres {
                for vowel in &speaker.vowels {
                    timbre.vowels[vowel.phoneme as usize] =
                        vowel.formants_hz.map(|hz| hz / speaker.tract_scale);
                }
            }
        }
        Ok(Self { timbres })
    }
}

impl std::fmt::Debug for Choir {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Choir").finish_non_exhaustive()
    }
}
