//! Says what one file holds, and sums it a stretch at a time.

use std::f32::consts::FRAC_1_SQRT_2;

use cantoria_dsp::{DryLines, EngineParam, EngineSettings, Mixdown, Performance};

use super::cues::Cues;
use crate::console::Failure;
use crate::output::Sink;

/// Behind a part that is being learnt, the other parts together have this gain.
const BACKING_GAIN: f32 = 0.5;
/// The accompaniment has this gain there.
const BACKING_ACCOMPANIMENT_GAIN: f32 = 0.5;
/// The part being learnt has this share of the Reverb setting.
const NEAR_REVERB: f32 = 0.35;
/// The other parts have this share of it.
const FAR_REVERB: f32 = 1.4;
/// The count-in is made this many frames at a time.
const COUNT_IN_FRAMES: u64 = 4096;

/// A layer is some of the parts and the accompaniment, in a hall of their own.
#[derive(Clone, Copy)]
pub struct Layer {
    /// Each part that is heard has its bit set.
    pub audible: u64,
    pub settings: EngineSettings,
    pub gain: f32,
    /// The accompaniment's gain against the parts'. With 0 it is left out.
    pub accompaniment: f32,
    /// The whole layer goes to this channel, where 0 is the left. `None` leaves it in stereo.
    pub side: Option<usize>,
}

impl Layer {
    /// These parts as they stand on the stage, with the accompaniment.
    pub fn plain(audible: u64, settings: EngineSettings) -> Self {
        Self { audible, settings, gain: 1.0, accompaniment: 1.0, side: None }
    }

    /// One part by itself, close and nearly dry.
    pub fn in_front(part: usize, settings: EngineSettings) -> Self {
        Self { accompaniment: 0.0, ..Self::plain(1 << part, with_reverb(settings, NEAR_REVERB)) }
    }

    /// All that is not this part, further off.
    pub fn behind(part: usize, parts: usize, settings: EngineSettings) -> Self {
        let gain = BACKING_GAIN / ((parts - 1).max(1) as f32).sqrt();
        let others = Self::plain(!(1 << part), with_reverb(settings, FAR_REVERB));
        Self { gain, accompaniment: BACKING_ACCOMPANIMENT_GAIN / gain, ..others }
    }
}

fn with_reverb(settings: EngineSettings, share: f32) -> EngineSettings {
    settings.with(EngineParam::Reverb, settings[EngineParam::Reverb] * share)
}

/// A mix is the sum of its layers, after the count-in of its cues if it has them.
pub struct Mix {
    pub layers: Vec<Layer>,
    pub cues: Option<Cues>,
    /// It stops at this time in the song, if that is before the end.
    pub end_seconds: f64,
}

impl Mix {
    pub fn new(layers: Vec<Layer>, cues: Option<Cues>) -> Self {
        Self { layers, cues, end_seconds: f64::INFINITY }
    }

    /// Says for how long the count-in delays the performance.
    pub(super) fn delay_frames(&self, performance: &Performance<'_>, rate_hz: f64) -> u64 {
        let delay = |cues: &Cues| cues.count_in_seconds - performance.lead_in_seconds();
        (self.cues.as_ref().map_or(0.0, delay) * rate_hz).round() as u64
    }
}

/// A short stretch of all that the mixes are made of.
pub(super) struct Stretch {
    pub groups_sung: Vec<DryLines>,
    /// The accompaniment, which is empty if there is none.
    pub played: [Vec<f32>; 2],
}

impl Stretch {
    pub fn frames(&self) -> usize {
        self.groups_sung[0].frames()
    }
}

pub(super) struct Mixing<'a> {
    mix: &'a Mix,
    mixdowns: Vec<Mixdown>,
    rate_hz: f64,
    delay_frames: u64,
    end_frames: u64,
    written_frames: u64,
    sides: [Vec<f32>; 2],
    /// A layer that goes to one side is first mixed here.
    aside: [Vec<f32>; 2],
}

impl<'a> Mixing<'a> {
    pub fn new(mix: &'a Mix, performance: &Performance<'_>, rate_hz: f64) -> Self {
        let mixdown = |layer: &Layer| performance.mixdown(layer.audible, layer.settings);
        let delay_frames = mix.delay_frames(performance, rate_hz);
        let frames = (performance.lead_in_seconds() + mix.end_seconds) * rate_hz;
        Self {
            mix,
            mixdowns: mix.layers.iter().map(mixdown).collect(),
            rate_hz,
            delay_frames,
            end_frames: delay_frames.saturating_add(frames as u64),
            written_frames: 0,
            sides: Default::default(),
            aside: Default::default(),
        }
    }

    /// Mixes and writes the next stretch of the performance.
    pub fn append(&mut self, stretch: &Stretch, sink: &mut impl Sink) -> Result<(), Failure> {
        while self.written_frames < self.delay_frames {
            self.begin((self.delay_frames - self.written_frames).min(COUNT_IN_FRAMES) as usize);
            self.write(sink)?;
        }
        let frames = (stretch.frames() as u64).min(self.end_frames - self.written_frames) as usize;
        self.begin(frames);
        for (layer, mixdown) in self.mix.layers.iter().zip(&mut self.mixdowns) {
            let mut add = |sides: &mut [Vec<f32>; 2]| {
                let played = stretch.played.each_ref().map(Vec::as_slice);
                let played = if layer.accompaniment > 0.0 { played } else { [&[][..]; 2] };
                let (sung, sides) = (&stretch.groups_sung, sides.each_mut().map(Vec::as_mut_slice));
                mixdown.add_accompanied(sung, (played, layer.accompaniment), layer.gain, sides);
            };
            let Some(side) = layer.side else {
                add(&mut self.sides);
                continue;
            };
            self.aside.iter_mut().for_each(|aside| silence(aside, frames));
            add(&mut self.aside);
            let [left, right] = &self.aside;
            for (sum, (left, right)) in self.sides[side].iter_mut().zip(left.iter().zip(right)) {
                *sum += FRAC_1_SQRT_2 * (left + right);
            }
        }
        self.write(sink)
    }

    /// Fills the sides with the cues, or with silence.
    fn begin(&mut self, frames: usize) {
        let [left, right] = &mut self.sides;
        silence(left, frames);
        if let Some(cues) = &self.mix.cues {
            cues.add(self.written_frames, self.rate_hz, left);
        }
        right.clone_from(left);
    }

    fn write(&mut self, sink: &mut impl Sink) -> Result<(), Failure> {
        self.written_frames += self.sides[0].len() as u64;
        sink.write(self.sides.each_ref().map(Vec::as_slice))
    }
}

fn silence(samples: &mut Vec<f32>, frames: usize) {
    samples.clear();
    samples.resize(frames, 0.0);
}
