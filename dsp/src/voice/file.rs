//! A [`Voice`] as JSON, with the checks that make any file safe to sing.

use std::ops::RangeInclusive;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Diphone, NoiseSample, Speaker, Voice};
use crate::Phoneme;

const FORMAT: &str = "cantoria-voice";
const VERSION: u32 = 1;

const MOST_PIECES: usize = 512;
const MOST_PERIODS: usize = 200;
const MOST_REFLECTIONS: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum VoiceError {
    #[error("it is not a voice; `cantoria voice build` makes one from a recording")]
    NotAVoice,
    #[error("it is a voice of format {0}, and this Cantoria reads format {VERSION}; update it")]
    Newer(u32),
    #[error("the voice is damaged: {0}")]
    Damaged(String),
}

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct File<V> {
    format: String,
    version: u32,
    voice: V,
}

impl Voice {
    /// The largest file that [`Self::from_bytes`] takes.
    pub const MOST_BYTES: usize = 16 << 20;

    pub fn to_bytes(&self) -> Vec<u8> {
        let file = File { format: FORMAT.to_owned(), version: VERSION, voice: self };
        serde_json::to_vec(&file).expect("a voice has only strings, numbers and lists")
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, VoiceError> {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let damaged = |error: serde_json::Error| VoiceError::Damaged(error.to_string());
        if !String::from_utf8_lossy(&bytes[..bytes.len().min(200)]).contains(FORMAT) {
            // Other programs may have put the keys in another order.
            let header = serde_json::from_slice::<Header>(bytes);
            header.ok().filter(|header| header.format == FORMAT).ok_or(VoiceError::NotAVoice)?;
        }
        if bytes.len() > Self::MOST_BYTES {
            return Err(VoiceError::Damaged("it is larger than 16 MiB".to_owned()));
        }
        match serde_json::from_slice::<Header>(bytes).map_err(damaged)? {
            Header { format, .. } if format != FORMAT => return Err(VoiceError::NotAVoice),
            Header { version, .. } if version > VERSION => return Err(VoiceError::Newer(version)),
            _ => {}
        }
        let voice = serde_json::from_slice::<File<Self>>(bytes).map_err(damaged)?.voice;
        voice.check()?;
        Ok(voice)
    }

    /// Whether every figure is one that a voice can have.
    pub fn check(&self) -> Result<(), VoiceError> {
        let check = || {
            within("the number of noises", self.noises.len(), 0..=MOST_PIECES)?;
            within("the number of diphones", self.diphones.len(), 0..=MOST_PIECES)?;
            self.speaker.iter().try_for_each(check_speaker)?;
            self.noises.iter().try_for_each(check_noise)?;
            self.diphones.iter().try_for_each(check_diphone)
        };
        check().map_err(VoiceError::Damaged)
    }
}

fn check_speaker(speaker: &Speaker) -> Result<(), String> {
    within("pitch_hz", speaker.pitch_hz, 30.0..=1500.0)?;
    within("tract_scale", speaker.tract_scale, 0.6..=1.8)?;
    within("tilt_hz", speaker.tilt_hz, 10.0..=20_000.0)?;
    for hz in speaker.upper_formants_hz {
        within("an upper formant", hz, 1500.0..=8000.0)?;
    }
    for db in speaker.spectrum_db {
        within("a band of spectrum_db", db, -120.0..=0.0)?;
    }
    for vowel in &speaker.vowels {
        let name = vowel.phoneme;
        if !name.is_vowel() {
            return Err(format!("{name} is listed as a vowel"));
        }
        for (hz, width_hz) in vowel.formants_hz.into_iter().zip(vowel.widths_hz) {
            within(&format!("a formant of {name}"), hz, 100.0..=6000.0)?;
            within(&format!("a width of {name}"), width_hz, 1.0..=3000.0)?;
        }
    }
    Ok(())
}

fn check_noise(noise: &NoiseSample) -> Result<(), String> {
    let name = noise.phoneme;
    if name.is_vowel() || noise.vowel.is_some_and(|vowel| !vowel.is_vowel()) {
        return Err(format!("the noise {name} is not a consonant before a vowel"));
    }
    within(&format!("the level of {name}"), noise.db.unwrap_or(0.0), -120.0..=40.0)?;
    let second = NoiseSample::RATE_HZ as usize;
    within(&format!("the number of samples in {name}"), noise.samples.len(), 32..=second)
}

fn check_diphone(diphone: &Diphone) -> Result<(), String> {
    let &Diphone { from, to, join, ref periods } = diphone;
    if from.is_vowel() == to.is_vowel() && (from.is_vowel() || from != to) {
        return Err(format!("the diphone {from}-{to} does not join a vowel and a consonant"));
    }
    let of = |what: &str| format!("{what} of {from}-{to}");
    within(&of("the number of periods"), periods.len(), 1..=MOST_PERIODS)?;
    within(&of("the join"), join, 0..=periods.len())?;
    periods.iter().try_for_each(|period| {
        within(&of("a period"), period.frames, 8..=640)?;
        within(&of("a filter's order"), period.reflections.len(), 0..=MOST_REFLECTIONS)?;
        period.pulses.iter().try_for_each(|pulse| within(&of("a pulse"), pulse.1, -1e4..=1e4))
    })
}

fn within<T>(what: &str, value: T, range: RangeInclusive<T>) -> Result<(), String>
where
    T: PartialOrd + std::fmt::Display,
{
    if range.contains(&value) {
        return Ok(());
    }
    Err(format!("{what} is {value}, and must be from {} to {}", range.start(), range.end()))
}

impl Serialize for Phoneme {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.x_sampa())
    }
}

impl<'de> Deserialize<'de> for Phoneme {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let found = Self::ALL.iter().copied().find(|sound| sound.x_sampa() == name);
        found.ok_or_else(|| de::Error::custom(format!("\"{name}\" is not a phoneme in X-SAMPA")))
    }
}

/// Samples are stored little-endian, in Base64.
pub(super) mod samples {
    use base64::prelude::{BASE64_STANDARD, Engine};
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub fn serialize<S: Serializer>(samples: &[i16], serializer: S) -> Result<S::Ok, S::Error> {
        let bytes: Vec<u8> = samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
        serializer.serialize_str(&BASE64_STANDARD.encode(bytes))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<i16>, D::Error> {
        let text = String::deserialize(deserializer)?;
        let bytes = BASE64_STANDARD.decode(text).map_err(de::Error::custom)?;
        Ok(bytes.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair)).collect())
    }
}
