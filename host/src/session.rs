//! One instance of a plugin, played block by block.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};

use crate::{Playhead, Recording, clap, vst3};

const LONGEST_BLOCK: usize = 8192;

/// In the order in which both formats number them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expression {
    Volume,
    Pan,
    Tuning,
    Vibrato,
    Expression,
    Brightness,
    Pressure,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    Midi([u8; 3]),
    /// Any bytes, as CLAP SysEx or a VST3 data event.
    SysEx(Vec<u8>),
    /// The format's own note event; a velocity of `None` is the release.
    Note {
        channel: u8,
        key: u8,
        id: i32,
        velocity: Option<f64>,
    },
    /// In the format's own units.
    Expression {
        id: i32,
        kind: Expression,
        value: f64,
    },
    /// VST3's text or phoneme note expression.
    Text {
        id: i32,
        is_phonemes: bool,
        text: String,
    },
    /// From [`Session::param`].
    Param {
        id: u32,
        value: f64,
    },
}

/// Seconds from the start of [`Session::play`], and what happens then.
pub type Timed = (f64, Input);

pub(crate) struct Block<'a> {
    pub inputs: &'a [(u32, &'a Input)],
    pub playhead: &'a Playhead,
    pub outputs: Vec<[&'a mut [f32]; 2]>,
}

/// What a session needs of a plugin format.
pub(crate) trait Format {
    /// Deactivates the plugin first if need be.
    fn activate(&mut self, sample_rate: u32, longest_block: usize) -> Result<()>;
    fn reset(&mut self);
    /// Gives the time that the plugin took.
    fn process(&mut self, block: Block<'_>) -> Result<Duration>;
    fn params(&mut self) -> Vec<(String, u32)>;
    fn parse(&mut self, id: u32, text: &str) -> Option<f64>;
    fn show(&mut self, id: u32) -> Option<String>;
    fn latency(&mut self) -> u32;
    fn save(&mut self) -> Result<Vec<u8>>;
    fn load(&mut self, state: &[u8]) -> bool;
}

pub struct Session {
    plugin: Box<dyn Format>,
    sample_rate: u32,
    /// Block sizes, used in turn, of up to 8,192 frames.
    pub blocks: Vec<usize>,
    /// How many stereo outputs the plugin is given.
    pub outputs: usize,
    pub playhead: Playhead,
}

impl Session {
    /// Loads the library of a CLAP plugin.
    pub fn clap(library: &Path, sample_rate: u32) -> Result<Self> {
        Self::new(
            Box::new(clap::Clap::load(library).with_context(|| library.display().to_string())?),
            sample_rate,
        )
    }

    /// Loads the library within a VST3 bundle.
    pub fn vst3(library: &Path, sample_rate: u32) -> Result<Self> {
        Self::new(
            Box::new(vst3::Vst3::load(library).with_context(|| library.display().to_string())?),
            sample_rate,
        )
    }

    fn new(plugin: Box<dyn Format>, sample_rate: u32) -> Result<Self> {
        let mut session = Self {
            plugin,
            sample_rate,
            blocks: vec![512],
            outputs: 1,
            playhead: Playhead::default(),
        };
        session.activate(sample_rate)?;
        Ok(session)
    }

    /// Stops the plugin and starts it again, as hosts do when the rate or the latency changes.
    pub fn activate(&mut self, sample_rate: u32) -> Result<()> {
        self.sample_rate = sample_rate;
        self.plugin.activate(sample_rate, LONGEST_BLOCK)
    }

    pub fn reset(&mut self) {
        self.plugin.reset();
    }

    /// Each parameter's name and id.
    pub fn param_ids(&mut self) -> Vec<(String, u32)> {
        self.plugin.params()
    }

    /// The input that sets a parameter, both as a person would write them.
    pub fn param(&mut self, name: &str, text: &str) -> Result<Input> {
        let id = self.param_id(name)?;
        let value =
            self.plugin.parse(id, text).with_context(|| format!("{name} cannot be {text}"))?;
        Ok(Input::Param { id, value })
    }

    pub fn shown(&mut self, name: &str) -> Result<String> {
        let id = self.param_id(name)?;
        self.plugin.show(id).with_context(|| format!("{name} has no text"))
    }

    fn param_id(&mut self, name: &str) -> Result<u32> {
        let found = self.plugin.params().into_iter().find(|param| param.0 == name);
        Ok(found.with_context(|| format!("there is no parameter {name}"))?.1)
    }

    /// Sets parameters as if before the project was opened.
    pub fn configure(&mut self, params: &[(&str, &str)]) -> Result<()> {
        let inputs = params.iter().map(|(name, text)| Ok((0.0, self.param(name, text)?)));
        let inputs = inputs.collect::<Result<Vec<_>>>()?;
        let playhead = std::mem::take(&mut self.playhead);
        self.play(&inputs, 0.001)?;
        self.playhead = playhead;
        self.activate(self.sample_rate)
    }

    pub fn latency(&mut self) -> u32 {
        self.plugin.latency()
    }

    pub fn save(&mut self) -> Result<Vec<u8>> {
        self.plugin.save()
    }

    /// Says whether the plugin took it.
    pub fn load(&mut self, state: &[u8]) -> bool {
        self.plugin.load(state)
    }

    /// Goes on from where the last call ended. Inputs at one time keep their order.
    pub fn play(&mut self, inputs: &[Timed], seconds: f64) -> Result<Recording> {
        self.play_timed(inputs, seconds, |_| {})
    }

    /// Also tells `took` how long the plugin spent on each block, without the host's own work.
    pub fn play_timed(
        &mut self,
        inputs: &[Timed],
        seconds: f64,
        mut took: impl FnMut(Duration),
    ) -> Result<Recording> {
        let rate = f64::from(self.sample_rate);
        let frame = |seconds: f64| (seconds * rate).round() as usize;
        let mut inputs: Vec<_> =
            inputs.iter().map(|(seconds, input)| (frame(*seconds), input)).collect();
        inputs.sort_by_key(|input| input.0);
        let (total, mut done) = (frame(seconds), 0);
        let mut outputs = vec![[vec![f32::NAN; total], vec![f32::NAN; total]]; self.outputs];
        let mut waiting = inputs.into_iter().peekable();
        for &size in self.blocks.iter().cycle() {
            let end = total.min(done + size.clamp(1, LONGEST_BLOCK));
            if end == done {
                break;
            }
            let due = std::iter::from_fn(|| waiting.next_if(|input| input.0 < end));
            let due: Vec<_> = due.map(|(frame, input)| ((frame - done) as u32, input)).collect();
            let buses =
                outputs.iter_mut().map(|sides| sides.each_mut().map(|side| &mut side[done..end]));
            took(self.plugin.process(Block {
                inputs: &due,
                playhead: &self.playhead,
                outputs: buses.collect(),
            })?);
            self.playhead.advance((end - done) as f64 / rate);
            done = end;
        }
        Ok(Recording { sample_rate: self.sample_rate, outputs })
    }
}
