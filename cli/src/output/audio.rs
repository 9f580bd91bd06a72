//! Writes stereo WAV, FLAC and MP3 files, a block at a time.

use std::error::Error;
use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use hound::{SampleFormat, WavSpec, WavWriter};
use id3::Tag;
use mp3lame_encoder::Bitrate;

use super::drafts::Drafts;
use super::flac::FlacWriter;
use super::mp3::{MP3_RATES, Mp3Writer};
use super::names::extension;
use crate::console::Failure;

/// A WAV file's lengths have 32 bits, and count its header too.
const MAX_WAV_BYTES: u64 = u32::MAX as u64 - 100;

/// `flacenc` takes no higher rate.
const MAX_FLAC_RATE: u32 = 96_000;

const MP3_RATES_ADVICE: &str = "MP3 takes --rate 22050, 24000, 32000, 44100 or 48000";

/// Where sound goes, a stretch of the left and the right side at a time.
pub trait Sink: Send {
    fn write(&mut self, sides: [&[f32]; 2]) -> Result<(), Failure>;
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Depth {
    #[value(name = "16")]
    Sixteen,
    #[value(name = "24")]
    TwentyFour,
    Float,
}

impl Depth {
    fn bits(self) -> u16 {
        match self {
            Self::Sixteen => 16,
            Self::TwentyFour => 24,
            Self::Float => 32,
        }
    }

    fn quantise(self, sample: f32) -> i32 {
        let steps = sample.clamp(-1.0, 1.0) * ((1 << (self.bits() - 1)) - 1) as f32;
        // This equals `round`, which would call the C library in a build for any x86-64 processor.
        (f64::from(steps) + 0.5f64.copysign(steps.into())) as i32
    }
}

#[derive(Clone, Copy)]
enum Coding {
    Wav(Depth),
    Flac(Depth),
    Mp3(Bitrate),
}

#[derive(Clone, Copy)]
pub struct AudioFormat {
    coding: Coding,
    pub rate: u32,
}

impl AudioFormat {
    /// Gives the format that `path` names by its extension, or WAV if there is no path.
    pub fn new(path: Option<&Path>, depth: Depth, rate: u32) -> Result<Self, Failure> {
        let coding = match path.map(extension).as_deref() {
            None | Some("wav" | "wave") => Ok(Coding::Wav(depth)),
            Some("flac") if depth == Depth::Float => Err("FLAC takes --depth 16 or 24"),
            Some("flac") if rate > MAX_FLAC_RATE => Err("FLAC is written at rates up to 96000"),
            Some("flac") => Ok(Coding::Flac(depth)),
            Some("mp3") if !MP3_RATES.contains(&rate) => Err(MP3_RATES_ADVICE),
            // The two lowest rates have no higher bit rate.
            Some("mp3") if rate < 32_000 => Ok(Coding::Mp3(Bitrate::Kbps160)),
            Some("mp3") => Ok(Coding::Mp3(Bitrate::Kbps192)),
            Some(_) => Err("the output must end in .wav, .flac or .mp3"),
        };
        let wrong =
            |cause| Failure::Call(format!("{}: {cause}", path.unwrap_or(Path::new("")).display()));
        Ok(Self { coding: coding.map_err(wrong)?, rate })
    }

    /// Gives an MP3 that is small enough to send: a megabyte a minute.
    pub fn for_phones(rate: u32) -> Result<Self, Failure> {
        if !MP3_RATES.contains(&rate) {
            return Err(Failure::Call(MP3_RATES_ADVICE.to_owned()));
        }
        Ok(Self { coding: Coding::Mp3(Bitrate::Kbps128), rate })
    }

    pub fn extension(self) -> &'static str {
        match self.coding {
            Coding::Wav(_) => "wav",
            Coding::Flac(_) => "flac",
            Coding::Mp3(_) => "mp3",
        }
    }

    pub fn holds(self, frames: u64) -> bool {
        match self.coding {
            Coding::Wav(depth) => frames * 2 * u64::from(depth.bits() / 8) <= MAX_WAV_BYTES,
            Coding::Flac(_) | Coding::Mp3(_) => true,
        }
    }
}

pub struct AudioWriter {
    encoder: Encoder,
    /// A failure names the file by the path that it was to have.
    path: PathBuf,
}

impl AudioWriter {
    /// Writes to a new draft of `path`. Only an MP3 file gets the tag.
    pub fn create(
        path: &Path,
        drafts: &mut Drafts,
        format: AudioFormat,
        tag: &Tag,
    ) -> Result<Self, Failure> {
        let encoder = Encoder::new(&drafts.create(path)?, format, tag);
        Ok(Self { encoder: encoder.map_err(|error| unwritten(path, &*error))?, path: path.into() })
    }

    pub fn finish(self) -> Result<(), Failure> {
        self.encoder.finish().map_err(|error| unwritten(&self.path, &*error))
    }
}

impl Sink for AudioWriter {
    fn write(&mut self, sides: [&[f32]; 2]) -> Result<(), Failure> {
        self.encoder.write(sides).map_err(|error| unwritten(&self.path, &*error))
    }
}

fn unwritten(path: &Path, error: &dyn Error) -> Failure {
    Failure::of(path, format!("cannot be written: {error}"))
}

enum Encoder {
    Wav(WavWriter<BufWriter<File>>, Depth),
    Flac(Box<FlacWriter>, Depth),
    Mp3(Mp3Writer),
}

impl Encoder {
    fn new(draft: &Path, format: AudioFormat, tag: &Tag) -> Result<Self, Box<dyn Error>> {
        let (file, rate) = (BufWriter::new(File::options().write(true).open(draft)?), format.rate);
        Ok(match format.coding {
            Coding::Wav(depth) => {
                let sample_format =
                    if depth == Depth::Float { SampleFormat::Float } else { SampleFormat::Int };
                let bits_per_sample = depth.bits();
                let spec =
                    WavSpec { channels: 2, sample_rate: rate, bits_per_sample, sample_format };
                Self::Wav(WavWriter::new(file, spec)?, depth)
            }
            Coding::Flac(depth) => {
                Self::Flac(Box::new(FlacWriter::new(file, rate, depth.bits())?), depth)
            }
            Coding::Mp3(bitrate) => Self::Mp3(Mp3Writer::new(file, rate, bitrate, tag)?),
        })
    }

    fn write(&mut self, [left, right]: [&[f32]; 2]) -> Result<(), Box<dyn Error>> {
        let mut samples = left.iter().zip(right).flat_map(|(&left, &right)| [left, right]);
        match self {
            Self::Wav(wav, Depth::Float) => {
                samples.try_for_each(|sample| wav.write_sample(sample.clamp(-1.0, 1.0)))?;
            }
            Self::Wav(wav, Depth::Sixteen) => {
                let mut block = wav.get_i16_writer(2 * left.len() as u32);
                samples.for_each(|sample| block.write_sample(Depth::Sixteen.quantise(sample)));
                block.flush()?;
            }
            Self::Wav(wav, depth) => {
                samples.try_for_each(|s| wav.write_sample(depth.quantise(s)))?
            }
            Self::Flac(flac, depth) => flac.write(samples.map(|s| depth.quantise(s)))?,
            Self::Mp3(mp3) => mp3.write([left, right])?,
        }
        Ok(())
    }

    fn finish(self) -> Result<(), Box<dyn Error>> {
        match self {
            Self::Wav(wav, _) => Ok(wav.finalize()?),
            Self::Flac(flac, _) => flac.finish(),
            Self::Mp3(mp3) => mp3.finish(),
        }
    }
}
