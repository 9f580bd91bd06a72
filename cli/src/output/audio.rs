//! Writes stereo WAV and FLAC files, a block at a time.

use std::error::Error;
use std::fs::File;
use std::io::BufWriter;
use std::path::Path;

use hound::{SampleFormat, WavSpec, WavWriter};

use super::flac::FlacWriter;
use super::names::extension;
use crate::console::Failure;

/// A WAV file's lengths have 32 bits, and count its header too.
const MAX_WAV_BYTES: u64 = u32::MAX as u64 - 100;

/// `flacenc` takes no higher rate.
const MAX_FLAC_RATE: u32 = 96_000;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Depth {
    #[value(name = "16")]
    Sixteen,
    #[value(name = "24")]
    TwentyFour,
    Float,
}

#[derive(Clone, Copy)]
pub struct AudioFormat {
    is_flac: bool,
    depth: Depth,
    pub rate: u32,
}

pub enum AudioWriter {
    Wav(WavWriter<BufWriter<File>>, AudioFormat),
    Flac(Box<FlacWriter>, AudioFormat),
}

impl AudioFormat {
    /// Gives the format that `path` names by its extension, or WAV if there is no path.
    pub fn new(path: Option<&Path>, depth: Depth, rate: u32) -> Result<Self, Failure> {
        let wrong =
            |cause| Failure::Call(format!("{}: {cause}", path.unwrap_or(Path::new("")).display()));
        match path.map(extension).as_deref() {
            None | Some("wav" | "wave") => Ok(Self { is_flac: false, depth, rate }),
            Some("flac") if depth == Depth::Float => Err(wrong("FLAC takes --depth 16 or 24")),
            Some("flac") if rate > MAX_FLAC_RATE => {
                Err(wrong("FLAC is written at rates up to 96000"))
            }
            Some("flac") => Ok(Self { is_flac: true, depth, rate }),
            Some(_) => Err(wrong("the output must end in .wav or .flac")),
        }
    }

    pub fn extension(self) -> &'static str {
        if self.is_flac { "flac" } else { "wav" }
    }

    pub fn holds(self, frames: u64) -> bool {
        self.is_flac || frames * 2 * u64::from(self.bits() / 8) <= MAX_WAV_BYTES
    }

    fn bits(self) -> u16 {
        match self.depth {
            Depth::Sixteen => 16,
            Depth::TwentyFour => 24,
            Depth::Float => 32,
        }
    }

    fn quantise(self, sample: f32) -> i32 {
        let steps = sample.clamp(-1.0, 1.0) * ((1 << (self.bits() - 1)) - 1) as f32;
        // This equals `round`, which would call the C library in a build for any x86-64 processor.
        (f64::from(steps) + 0.5f64.copysign(steps.into())) as i32
    }

    pub fn create(self, path: &Path) -> Result<AudioWriter, Box<dyn Error>> {
        let file = BufWriter::new(File::create(path)?);
        if self.is_flac {
            return Ok(AudioWriter::Flac(
                Box::new(FlacWriter::new(file, self.rate, self.bits())?),
                self,
            ));
        }
        let sample_format =
            if self.depth == Depth::Float { SampleFormat::Float } else { SampleFormat::Int };
        let spec = WavSpec {
            channels: 2,
            sample_rate: self.rate,
            bits_per_sample: self.bits(),
            sample_format,
        };
        Ok(AudioWriter::Wav(WavWriter::new(file, spec)?, self))
    }
}

impl AudioWriter {
    pub fn write(&mut self, left: &[f32], right: &[f32]) -> Result<(), Box<dyn Error>> {
        let mut samples = left.iter().zip(right).flat_map(|(&left, &right)| [left, right]);
        match self {
            Self::Wav(wav, format) if format.depth == Depth::Float => {
                samples.try_for_each(|sample| wav.write_sample(sample.clamp(-1.0, 1.0)))?;
            }
            Self::Wav(wav, format) if format.depth == Depth::Sixteen => {
                let mut block = wav.get_i16_writer(2 * left.len() as u32);
                samples.for_each(|sample| block.write_sample(format.quantise(sample)));
                block.flush()?;
            }
            Self::Wav(wav, format) => {
                samples.try_for_each(|s| wav.write_sample(format.quantise(s)))?
            }
            Self::Flac(flac, format) => flac.write(samples.map(|s| format.quantise(s)))?,
        }
        Ok(())
    }

    pub fn finish(self) -> Result<(), Box<dyn Error>> {
        match self {
            Self::Wav(wav, _) => Ok(wav.finalize()?),
            Self::Flac(flac, _) => flac.finish(),
        }
    }
}
