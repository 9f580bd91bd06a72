//! States what a session needs of a plugin format.

use std::time::Duration;

use anyhow::Result;

use crate::{Description, Input, ParamInfo, Playhead};

pub(crate) struct Block<'a> {
    pub inputs: &'a [(u32, &'a Input)],
    pub playhead: &'a Playhead,
    pub outputs: Vec<[&'a mut [f32]; 2]>,
}

pub(crate) trait Format {
    /// Deactivates the plugin first if need be.
    fn activate(&mut self, sample_rate: u32, longest_block: usize) -> Result<()>;
    fn reset(&mut self);
    /// Gives the time that the plugin took.
    fn process(&mut self, block: Block<'_>) -> Result<Duration>;
    fn describe(&mut self) -> Description;
    fn params(&mut self) -> Vec<ParamInfo>;
    fn parse(&mut self, id: u32, text: &str) -> Option<f64>;
    fn show(&mut self, id: u32) -> Option<String>;
    fn latency(&mut self) -> u32;
    fn save(&mut self) -> Result<Vec<u8>>;
    fn load(&mut self, state: &[u8]) -> bool;
}
