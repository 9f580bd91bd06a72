//! `copy FILE PULSES OUT.wav` codes speech with so many pulses a period, and writes what that gives.

use std::error::Error;

use cantoria_analysis::Audio;
use hound::{SampleFormat, WavSpec, WavWriter};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, pulses, out] = &arguments[..] else {
        return Err("usage: copy FILE PULSES OUT.wav".into());
    };
    let copy = Audio::read(path.as_ref())?.multipulse_copy(pulses.parse()?);
    let (sample_rate, sample_format) = (copy.rate_hz, SampleFormat::Float);
    let spec = WavSpec { channels: 1, sample_rate, bits_per_sample: 32, sample_format };
    let mut file = WavWriter::create(out, spec)?;
    copy.samples.into_iter().try_for_each(|sample| file.write_sample(sample))?;
    Ok(file.finalize()?)
}
