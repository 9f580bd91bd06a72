//! Plays one instance of a plugin, block by block.

use std::collections::BTreeMap;
use std::path::Path;
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clack_host::prelude::PluginEntry;

use crate::format::Format;
use crate::run::{LONGEST_BLOCK, Run};
use crate::{Description, Input, ParamInfo, Playhead, Recording, Timed, clap, vst3};

pub struct Session {
    plugin: Box<dyn Format>,
    sample_rate: u32,
    /// These block sizes are used in turn. Each may be up to 8,192 frames.
    pub blocks: Vec<usize>,
    /// The plugin is given this many stereo outputs.
    pub outputs: usize,
    pub playhead: Playhead,
    /// In the latest play, the plugin said that it had set its own parameters to these, by id.
    pub reported: BTreeMap<u32, f64>,
}

impl Session {
    /// Loads the library of a CLAP plugin.
    pub fn clap(library: &Path, sample_rate: u32) -> Result<Self> {
        Self::new(
            Box::new(clap::Clap::load(library).with_context(|| library.display().to_string())?),
            sample_rate,
        )
    }

    /// Takes a CLAP plugin that is part of this program.
    pub fn clap_entry(entry: PluginEntry, sample_rate: u32) -> Result<Self> {
        Self::new(Box::new(clap::Clap::new(entry)?), sample_rate)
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
            reported: BTreeMap::new(),
        };
        session.activate(sample_rate)?;
        Ok(session)
    }

    /// Stops the plugin and starts it again, as hosts do when the rate or the latency changes.
    pub fn activate(&mut self, sample_rate: u32) -> Result<()> {
        self.sample_rate = sample_rate;
        self.plugin.activate(sample_rate, LONGEST_BLOCK)
    }

    /// From now on the plugin fills only the left side of each output.
    pub fn choose_mono(&mut self) -> Result<()> {
        self.plugin.choose_mono()?;
        self.activate(self.sample_rate)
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

    /// Gives a parameter's value in the format's own units.
    pub fn value(&mut self, id: u32) -> Option<f64> {
        self.plugin.value(id)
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

    /// A tail that never ends is `u32::MAX`.
    pub fn tail(&mut self) -> u32 {
        self.plugin.tail()
    }

    pub fn save(&mut self) -> Result<Vec<u8>> {
        self.plugin.save()
    }

    /// Says whether the plugin accepted the state.
    pub fn load(&mut self, state: &[u8]) -> bool {
        self.plugin.threads().1(state)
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
        let mut run = Run::new(inputs, seconds, self.sample_rate, self.outputs);
        for &size in self.blocks.iter().cycle() {
            let Some(time) = run.next(size, &mut self.playhead, &mut self.plugin.threads().0)?
            else {
                break;
            };
            took(time);
            self.plugin.idle()?;
        }
        self.reported = run.reported;
        Ok(run.recording)
    }

    /// Plays on another thread, while this one loads the states in turn, again and again. It also
    /// gives the number of loads.
    pub fn play_while_loading(
        &mut self,
        inputs: &[Timed],
        seconds: f64,
        states: &[Vec<u8>],
    ) -> Result<(Recording, usize)> {
        let mut run = Run::new(inputs, seconds, self.sample_rate, self.outputs);
        let (mut process, mut load) = self.plugin.threads();
        let (blocks, playhead) = (&self.blocks, &mut self.playhead);
        thread::scope(|scope| {
            let audio = scope.spawn(move || -> Result<_> {
                for &size in blocks.iter().cycle() {
                    if run.next(size, playhead, &mut process)?.is_none() {
                        break;
                    }
                    // Where the two threads share a core, each must still have many turns.
                    thread::yield_now();
                }
                Ok(run.recording)
            });
            let mut loads = 0;
            for state in states.iter().cycle().take_while(|_| !audio.is_finished()) {
                ensure!(load(state), "it refused a state");
                loads += 1;
                thread::sleep(Duration::from_micros(200));
            }
            Ok((audio.join().ok().context("the audio thread panicked")??, loads))
        })
    }

    /// Gives the plugin inputs between two blocks, with no samples.
    pub fn flush(&mut self, inputs: &[Input]) -> Result<()> {
        self.plugin.flush(&inputs.iter().map(|input| (0, input)).collect::<Vec<_>>())
    }
}
