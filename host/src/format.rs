//! States what a session needs of a plugin format.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::Result;

use crate::{Description, Input, ParamInfo, Playhead};

pub(crate) struct Block<'a> {
    pub inputs: &'a [(u32, &'a Input)],
    pub playhead: &'a Playhead,
    pub outputs: Vec<[&'a mut [f32]; 2]>,
    /// The values that the plugin reports for its own parameters go here, by id.
    pub reported: &'a mut BTreeMap<u32, f64>,
}

/// Gives the time that the plugin took.
pub(crate) type Process<'a> = Box<dyn FnMut(Block<'_>) -> Result<Duration> + Send + 'a>;
/// Says whether the plugin accepted the state.
pub(crate) type Load<'a> = Box<dyn FnMut(&[u8]) -> bool + 'a>;

pub(crate) trait Format {
    /// Deactivates the plugin first if need be.
    fn activate(&mut self, sample_rate: u32, longest_block: usize) -> Result<()>;
    fn reset(&mut self);
    /// Deactivates the plugin, and agrees one channel for each output: the left of a block's two.
    fn choose_mono(&mut self) -> Result<()>;
    /// Gives the audio thread's call and the main thread's, which may run at the same time.
    fn threads(&mut self) -> (Process<'_>, Load<'_>);
    /// Does on the main thread what the plugin has asked for meanwhile.
    fn idle(&mut self) -> Result<()>;
    /// Gives the plugin inputs, and no samples to fill.
    fn flush(&mut self, inputs: &[(u32, &Input)]) -> Result<()>;
    fn describe(&mut self) -> Description;
    fn params(&mut self) -> Vec<ParamInfo>;
    fn parse(&mut self, id: u32, text: &str) -> Option<f64>;
    fn value(&mut self, id: u32) -> Option<f64>;
    fn show(&mut self, id: u32) -> Option<String>;
    fn latency(&mut self) -> u32;
    fn tail(&mut self) -> u32;
    fn save(&mut self) -> Result<Vec<u8>>;
}
