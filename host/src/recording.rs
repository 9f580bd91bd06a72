//! Holds, saves and loads what a plugin has sung.

use std::path::Path;

use anyhow::{Context, Result};

#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    pub sample_rate: u32,
    /// Each output has a left and a right channel, and the mix is the first.
    pub outputs: Vec<[Vec<f32>; 2]>,
}

impl Recording {
    /// Writes the mix as a 24-bit WAV file.
    pub fn save(&self, path: &Path) -> Result<()> {
        let (sample_rate, sample_format) = (self.sample_rate, hound::SampleFormat::Int);
        let spec = hound::WavSpec { channels: 2, sample_rate, bits_per_sample: 24, sample_format };
        let mut wav =
            hound::WavWriter::create(path, spec).with_context(|| path.display().to_string())?;
        let [left, right] = &self.outputs[0];
        for sample in left.iter().zip(right).flat_map(|(left, right)| [left, right]) {
            wav.write_sample((sample * 8_388_607.0).round() as i32)?;
        }
        Ok(wav.finalize()?)
    }

    /// Reads a stereo WAV file of any depth.
    pub fn load(path: &Path) -> Result<Self> {
        let mut wav = hound::WavReader::open(path).with_context(|| path.display().to_string())?;
        let spec = wav.spec();
        let full_scale = 2f32.powi(i32::from(spec.bits_per_sample) - 1);
        let samples: Vec<f32> = match spec.sample_format {
            hound::SampleFormat::Float => wav.samples().collect::<Result<_, _>>()?,
            hound::SampleFormat::Int => wav
                .samples::<i32>()
                .map(|x| x.map(|x| x as f32 / full_scale))
                .collect::<Result<_, _>>()?,
        };
        let channel = |index: usize| {
            samples.iter().skip(index).step_by(spec.channels.into()).copied().collect()
        };
        let outputs =
            (0..usize::from(spec.channels) / 2).map(|pair| [2 * pair, 2 * pair + 1].map(channel));
        Ok(Self { sample_rate: spec.sample_rate, outputs: outputs.collect() })
    }
}
