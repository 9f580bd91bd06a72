//! Holds what a plugin tells a host about itself.

use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq)]
pub struct Description {
    /// This is the CLAP id, or the VST3 class id in hexadecimal.
    pub id: String,
    pub name: String,
    pub outputs: Vec<OutputInfo>,
    /// VST3 carries MIDI controllers as parameters, whose ids are here by channel and controller.
    pub controller_ids: BTreeMap<(u8, u8), u32>,
    /// VST3 declares a default for each note expression, which are here by their ids.
    pub expression_defaults: BTreeMap<u32, f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct OutputInfo {
    /// CLAP gives an output an id, and VST3 knows it by its index.
    pub id: u32,
    pub name: String,
    pub channels: u32,
    pub is_main: bool,
}

/// The values are in the format's own units, which are those that a host stores as automation.
#[derive(Clone, Debug, PartialEq)]
pub struct ParamInfo {
    pub id: u32,
    pub name: String,
    pub min: f64,
    pub max: f64,
    pub default: f64,
    /// A continuous parameter has no steps, and a switch has one.
    pub steps: u32,
    pub is_automatable: bool,
}
