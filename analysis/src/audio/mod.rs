//! Sound files, and folders of them.

mod folder;
mod wav;

use std::fs::File;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;

pub use folder::sound_files;

use crate::signal::resample;
use crate::{Cause, Error};

pub(crate) const RATES_HZ: RangeInclusive<u32> = 8_000..=384_000;
pub(crate) const MOST_MINUTES: usize = 15;
const MOST_BYTES: u64 = 1 << 30;
/// A float file may hold anything. One that was scaled as 32-bit integers still lies within this.
const LARGEST_SAMPLE: f32 = 1e10;

/// One channel of sound.
#[derive(Clone, Debug)]
pub struct Audio {
    pub samples: Vec<f32>,
    pub rate_hz: u32,
}

struct Layout {
    rate_hz: u32,
}

impl Audio {
    /// The loudest channel of a WAV or FLAC file. A mix could cancel, or add an idle input's noise.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let read = || {
            let file = File::open(path)?;
            if file.metadata()?.len() > MOST_BYTES {
                return Err(Cause::TooLong);
            }
            let mut bytes = Vec::new();
            file.take(MOST_BYTES).read_to_end(&mut bytes)?;
            Self::decode(&bytes)
        };
        read().map_err(|cause| Error::of(path, cause))
    }

    fn decode(bytes: &[u8]) -> Result<Self, Cause> {
        let sane = |sample: f32| if sample.abs() <= LARGEST_SAMPLE { sample } else { 0.0 };
        // Each channel's offset, and its energy about that.
        let (mut channels, mut frames) = (Vec::<(f32, f64)>::new(), 0);
        let Layout { rate_hz } = decode(bytes, |channel, sample| {
            if channel == channels.len() {
                channels.push((sane(sample), 0.0));
            }
            let (slow, energy) = &mut channels[channel];
            *slow += 0.002 * (sane(sample) - *slow);
            *energy += f64::from(sane(sample) - *slow).powi(2);
            frames += usize::from(channel == 0);
        })?;
        if !RATES_HZ.contains(&rate_hz) {
            return Err(Cause::Rate(rate_hz));
        } else if frames > MOST_MINUTES * 60 * rate_hz as usize {
            return Err(Cause::TooLong);
        }
        let loudest = (0..channels.len()).max_by(|&a, &b| channels[a].1.total_cmp(&channels[b].1));
        let mut samples = Vec::with_capacity(frames);
        decode(bytes, |channel, sample| {
            if Some(channel) == loudest {
                samples.push(sane(sample));
            }
        })?;
        Ok(Self { samples, rate_hz })
    }

    pub fn seconds(&self) -> f32 {
        self.samples.len() as f32 / self.rate_hz as f32
    }

    /// The samples at another rate.
    pub fn at(&self, rate_hz: u32) -> Vec<f32> {
        resample(&self.samples, self.rate_hz, rate_hz)
    }
}

fn decode(bytes: &[u8], each: impl FnMut(usize, f32)) -> Result<Layout, Cause> {
    match without_tag(bytes) {
        bytes if wav::is_wav(bytes) => wav::decode(bytes, each),
        bytes if bytes.starts_with(b"fLaC") => decode_flac(bytes, each),
        _ => Err(Cause::NotAudio),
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
fn decode_flac(bytes: &[u8], mut each: impl FnMut(usize, f32)) -> Result<Layout, Cause> {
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
    let (step, channels) = (0.5f32.powi(info.bits_per_sample as i32 - 1), info.channels as usize);
    let most = (MOST_MINUTES * 60 * info.sample_rate as usize + 1).saturating_mul(channels);
    for (index, sample) in reader.samples().enumerate().take(most) {
        match sample {
            Ok(sample) => each(index % channels, sample as f32 * step),
            Err(claxon::Error::IoError(_)) if index > 0 => break,
            Err(error) => return Err(damaged(error)),
        }
    }
    Ok(Layout { rate_hz: info.sample_rate })
}
