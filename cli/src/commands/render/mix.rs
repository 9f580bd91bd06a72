//! Plans the files of one rendering: the whole choir, the stems and the practice tracks.

use std::path::PathBuf;

use cantoria_dsp::{EngineParam, EngineSettings, Performance};
use cantoria_score::Score;

use super::count_in::CountIn;
use super::options::RenderOptions;
use crate::output::{AudioFormat, part_file_name};

/// In a practice track, the other parts together have this gain against the part being learnt.
const BACKING_GAIN: f32 = 0.5;
/// The part being learnt has this share of the Reverb setting.
const NEAR_REVERB: f32 = 0.35;
/// The other parts have this share of it.
const FAR_REVERB: f32 = 1.4;

/// A layer is some of the parts, in a hall of their own.
pub struct Layer {
    /// Each part that is heard has its bit set.
    pub audible: u64,
    pub settings: EngineSettings,
    pub gain: f32,
}

/// A mix is one file to make: the sum of its layers, after a count-in if it has one.
pub struct Mix {
    pub path: PathBuf,
    pub layers: Vec<Layer>,
    pub count_in: Option<CountIn>,
}

impl Mix {
    pub fn all(
        options: &RenderOptions,
        score: &Score,
        settings: EngineSettings,
        format: AudioFormat,
    ) -> Vec<Self> {
        let plain = |path: PathBuf, audible: u64| Self {
            path,
            layers: vec![Layer { audible, settings, gain: 1.0 }],
            count_in: None,
        };
        let mut mixes: Vec<Self> =
            options.output.iter().map(|path| plain(path.clone(), u64::MAX)).collect();
        let (count, extension) = (score.parts.len(), format.extension());
        for (index, part) in score.parts.iter().enumerate() {
            let name = part_file_name(index, count, &part.name);
            if let Some(folder) = &options.stems {
                mixes.push(plain(folder.join(format!("{name}.{extension}")), 1 << index));
            }
            if let Some(folder) = &options.practice {
                mixes.push(Self {
                    path: folder.join(format!("{name}-practice.{extension}")),
                    layers: practice_layers(settings, index, count),
                    count_in: Some(CountIn::new(score, index)),
                });
            }
        }
        mixes
    }

    /// Says for how long the count-in delays the performance.
    pub fn delay_frames(&self, performance: &Performance<'_>, format: AudioFormat) -> u64 {
        let delay = |count_in: &CountIn| count_in.seconds - performance.lead_in_seconds();
        (self.count_in.as_ref().map_or(0.0, delay) * f64::from(format.rate)).round() as u64
    }
}

/// Puts one part in front, and the others behind it.
fn practice_layers(settings: EngineSettings, part: usize, parts: usize) -> Vec<Layer> {
    let layer = |audible: u64, reverb: f32, gain: f32| Layer {
        audible,
        settings: settings.with(EngineParam::Reverb, settings[EngineParam::Reverb] * reverb),
        gain,
    };
    let mut layers = vec![layer(1 << part, NEAR_REVERB, 1.0)];
    if parts > 1 {
        layers.push(layer(!(1 << part), FAR_REVERB, BACKING_GAIN / ((parts - 1) as f32).sqrt()));
    }
    layers
}
