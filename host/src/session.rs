//! Plays one instance of a plugin, block by block.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};

use crate::format::{Block, Format};
use crate::{Description, Input, ParamInfo, Playhead, Recording, Timed, clap, vst3};

const LONGEST_BLOCK: usize = 8192;

pub struct Session {
    plugin: Box<dyn Format>,
    sample_rate: u32,
    /// These block sizes are used in turn. Each may be up to 8,192 frames.
    pub blocks: Vec<usize>,
    /// The plugin is given this many stereo outputs.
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

    pub fn describe(&mut self) -> Description {
        self.plugin.describe()
    }

    /// Lists the parameters in the plugin's order.
    pub fn params(&mut self) -> Vec<ParamInfo> {
        self.plugin.params()
    }

    /// Gives the input that sets a parameter, from its name and value as a person would write them.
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
        let found = self.plugin.params().into_iter().find(|param| param.name == name);
        Ok(found.with_context(|| format!("there is no parameter {name}"))?.id)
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

    /// Says whether the plugin accepted the state.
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
