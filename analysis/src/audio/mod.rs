//! Sound files, and folders of them.

mod channels;
mod folder;
mod wav;

use std::fs::File;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;

pub use channels::Channels;
pub use folder::sound_files;

use crate::signal::resample;
use crate::{Cause, Error};

pub(crate) const RATES_HZ: RangeInclusive<u32> = 8_000..=384_000;
pub(crate) const MOST_MINUTES: usize = 15;
const MOST_BYTES: u64 = 1 << 30;

/// One channel of sound.
#[derive(Clone, Debug)]
pub struct Audio {
    pub samples: Vec<f32>,
    pub rate_hz: u32,
}

/// Reads further formats. The plugin links this crate, so a decoder whose licence it may not link
/// comes from the program that wants it.
#[derive(Clone, Copy)]
pub struct Decoder {
    /// The endings of its files' names, in small letters.
    pub endings: &'static [&'static str],
    /// Gives a whole file's samples to the channels.
    pub decode: fn(&[u8], &mut Channels) -> Result<(), Cause>,
}

impl Decoder {
    /// With this, only WAV and FLAC are read.
    pub const NONE: Self =
        Self { endings: &[], decode: |_, _| Err(Cause::NotAudio("WAV or FLAC")) };
}

impl Audio {
    /// Reads a WAV or FLAC file.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::read_with(path, Decoder::NONE)
    }

    pub(crate) fn read_with(path: &Path, decoder: Decoder) -> Result<Self, Error> {
        let read = || {
            let file = File::open(path)?;
            if file.metadata()?.len() > MOST_BYTES {
                return Err(Cause::TooLong);
            }
            let mut bytes = Vec::new();
            file.take(MOST_BYTES).read_to_end(&mut bytes)?;
            Self::decode(&bytes, decoder)
        };
        read().map_err(|cause| Error::of(path, cause))
    }

    /// The channel that is most like speech. A mix could cancel, or add an idle input's noise.
    pub fn decode(bytes: &[u8], decoder: Decoder) -> Result<Self, Cause> {
        let keeping = |channel: usize| {
            let mut channels = Channels::keeping(channel);
            match without_tag(bytes) {
                bytes if wav::is_wav(bytes) => wav::decode(bytes, &mut channels),
                bytes if bytes.starts_with(b"fLaC") => decode_flac(bytes, &mut channels),
                bytes => (decoder.decode)(bytes, &mut channels),
            }
            .map(|()| channels)
        };
        let mut channels = keeping(0)?;
        if let best @ 1.. = channels.best() {
            drop(channels);
            channels = keeping(best)?;
        }
        match channels.rate_hz {
            0 => Err(Cause::Damaged("it has no samples".into())),
            rate_hz => Ok(Self { samples: channels.samples, rate_hz }),
        }
    }

    pub fn seconds(&self) -> f32 {
        self.samples.len() as f32 / self.rate_hz as f32
    }

    /// The samples at another rate.
    pub fn at(&self, rate_hz: u32) -> Vec<f32> {
        resample(&self.samples, self.rate_hz, rate_hz)
    }
}

/// Some programs put an ID3 tag in front of any file.
fn without_tag(bytes: &[u8]) -> &[u8] {
    let Some(&[b'I', b'D', b'3', _, _, _, ref length @ ..]) = bytes.first_chunk::<10>() else {
        return bytes;
    };
    let length = length.iter().fold(0, |high, &byte| high << 7 | usize::from(byte & 127));
    bytes.get(10 + length..).unwrap_or(bytes)
}

/// A file that breaks off gives what it has.
fn decode_flac(bytes: &[u8], channels: &mut Channels) -> Result<(), Cause> {
    let damaged = |error: claxon::Error| match error {
        claxon::Error::Unsupported(_) => Cause::Compressed,
        error => Cause::Damaged(error.to_string()),
    };
    let options = claxon::FlacReaderOptions { metadata_only: false, read_vorbis_comment: false };
    let mut reader = claxon::FlacReader::new_ext(bytes, options).map_err(damaged)?;
    let info = reader.streaminfo();
    if info.bits_per_sample > 24 {
        return Err(Cause::Compressed);
    }
    channels.set_layout(info.sample_rate, info.channels as usize)?;
    let step = 0.5f32.powi(info.bits_per_sample as i32 - 1);
    for (index, sample) in reader.samples().enumerate() {
        match sample {
            Ok(sample) => channels.push(sample as f32 * step)?,
            Err(claxon::Error::IoError(_)) if index > 0 => break,
            Err(error) => return Err(damaged(error)),
        }
    }
    Ok(())
}
